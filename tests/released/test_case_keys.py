"""The keys of users' files. Design briefs are run in test_commands.py."""

import spsw_shell as spsw

from . import surface

RELEASED = surface.released()


def test_cases_keep_their_keys_and_choices():
    assert surface.lost(RELEASED["case keys"], surface.case_keys()) == {}


def test_shorthands_and_named_files_are_still_read(inputs):
    now = surface.resolved(spsw.load("shorthands.toml"), inputs)
    assert surface.changed_values(RELEASED["shorthands"], now) == []


def test_a_study_keeps_its_keys(inputs):
    # Two diameters, two elongations and two samples.
    assert "Cases: 8" in surface.command("study every-study-key.toml --dry-run")
