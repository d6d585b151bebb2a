"""Commands, their flags, and what they print and write."""

import pytest

from . import surface

RELEASED = surface.released()


@pytest.fixture(scope="module")
def commands():
    return surface.commands()


def test_commands_keep_their_flags_choices_and_defaults(commands):
    now = {words: surface.parameter_facts(parameters) for words, parameters in commands.items()}
    assert RELEASED["commands"].keys() <= now.keys()
    assert surface.lost(RELEASED["commands"], now) == {}


def test_no_command_needs_a_new_parameter(commands):
    for words, facts in RELEASED["commands"].items():
        for name, parameter in surface.parameter_names(commands[words]).items():
            assert not parameter.required or f"{name} takes a value" in facts, f"{words}: {name}"


def test_templates_and_validation_groups_keep_their_names():
    now = {line: surface.listed(line) for line in RELEASED["lists"]}
    assert surface.lost(RELEASED["lists"], now) == {}


@pytest.mark.parametrize("line", RELEASED["outputs"])
def test_a_command_keeps_its_json_keys_default_files_and_columns(inputs, line):
    assert surface.lost(RELEASED["outputs"][line], surface.command_facts(line)) == {}
