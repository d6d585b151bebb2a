import json
import subprocess
import sys

import pytest

from spsw_shell import checks
from spsw_shell.design.beam_sizing import lightest_beam
from spsw_shell.model.cases import load
from spsw_shell.model.sections import catalogue, section
from spsw_shell.model.templates import template_path

HBE = template_path("hbe")


def spsw(*words, flags=()):
    command = [sys.executable, *flags, "-m", "spsw_shell", *map(str, words)]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_a_failed_check_is_a_result_and_nothing_heavy_is_imported():
    done = spsw("check", HBE, "--json", "--set", "design.cpr=1.15", flags=["-X", "importtime"])
    assert done.returncode == 0
    assert json.loads(done.stdout)["ok"] is False
    imported = {row.split("|")[-1].strip() for row in done.stderr.splitlines()}
    assert "spsw_shell.checks.sheet" in imported
    assert not imported & {"gmsh", "vtkmodules", "scipy", "matplotlib"}


def test_the_sheet_in_us_units_keeps_a_name_as_text():
    done = spsw("check", HBE, "--units", "us", "--set", 'name="[bold]B1\\u001b[2J"')
    assert "kip·ft" in done.stdout
    assert done.stdout.startswith("[bold]B1 [2J\n")


def test_design_writes_a_case_that_passes_and_never_overwrites(tmp_path):
    out = tmp_path / "beam.toml"
    words = ("design", "hbe", HBE, "--compact", "--max-depth", "24 in", "--out", out)
    answer = json.loads(spsw(*words, "--json").stdout)
    case = load(out)
    assert checks.check(case).ok
    assert case.beam.section.name == answer["section"]
    assert all(section(row["section"]).mass <= case.beam.section.mass for row in answer["rejected"])
    before = out.read_bytes()
    assert spsw(*words).returncode == 2
    assert out.read_bytes() == before


def test_design_refuses_a_wall():
    done = spsw("design", "hbe", template_path("perforated-wall"))
    assert (done.returncode, "kind" in done.stderr) == (2, True)


@pytest.mark.parametrize("with_rbs", [True, False])
def test_the_lightest_beam_passes_and_every_lighter_one_fails(with_rbs):
    shapes = [shape for shape in catalogue("W") if shape.d > 400]
    sizing = lightest_beam(load(HBE), shapes, with_rbs=with_rbs)
    assert checks.check(sizing.case).ok
    assert (sizing.case.beam.rbs is not None) == with_rbs
    assert [shape for shape, _ in sizing.rejected] == shapes[
        : shapes.index(sizing.case.beam.section)
    ]


def test_no_shape_may_do():
    done = spsw("design", "hbe", HBE, "--family", "m", "--json")
    assert (done.returncode, json.loads(done.stdout)["section"]) == (0, None)
