import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import pyvista as pv

from spsw_shell import checks
from spsw_shell.analysis.driver import drive
from spsw_shell.analysis.shell_model import ShellModel
from spsw_shell.mesh import build
from spsw_shell.verify.groups import beam_shell
from spsw_shell.verify.groups.beam_shell import beam_case
from spsw_shell.verify.groups.plastic_moment import Loading


def run(case, folder):
    return drive(ShellModel(case, threads=1), folder)


@pytest.fixture(scope="module")
def redesigned(tmp_path_factory):
    case = beam_case()
    return case, run(case, tmp_path_factory.mktemp("beam"))


@pytest.mark.parametrize("number", [1, 2])
def test_table_1(number, tmp_path):
    case = beam_shell.table_1_case(beam_shell.TABLE_1[number - 1][0], "coarse")
    results = run(case, tmp_path)
    assert [row.ok for row in beam_shell.table_1_rows(number, results)] == [True, True]
    (member,) = results.section_forces.members
    x, net = np.array(member.position), case.below.vertical - case.above.vertical
    assert member.moment == pytest.approx(net * x * (3508 - x) / 2, abs=2e6)
    assert results.hinges == []


def test_table_3_and_the_hinges(redesigned):
    case, results = redesigned
    rows = beam_shell.table_3_rows(results) + beam_shell.hinge_rows(case, results)
    assert [row.quantity for row in rows if row.ok is False] == []
    assert results.final.rotation == pytest.approx(0.035, rel=0.005)


def test_formulas_stand_beside_the_model(redesigned):
    rows = checks.compare(*redesigned)
    rows, hinges = rows[:6], rows[6:]
    assert [row.quantity for row in hinges] == [
        f"{s} hinge from the face" for s in ("Left", "Right")
    ]
    assert max(abs(row.difference) for row in rows) < 0.07


def test_a_hinge_in_the_span_is_found_where_statics_puts_it(tmp_path):
    roof = ("above=none", "below.vertical=160", "below.horizontal=140", "beam.rbs=none")
    case = beam_case(*roof, "beam.span=8000", "load.rotation=0.045", "mesh.scale=4")
    results = run(case, tmp_path)
    (hinge,) = (hinge for hinge in results.hinges if hinge.place == "span")
    # The moment falls by 2 Mp along a parabola, from its peak to the hinge at the right face.
    peak = 8000 - (4 * 346 * case.beam.section.zx / 160) ** 0.5
    assert hinge.x == pytest.approx(peak, abs=case.beam.section.d / 2)
    assert "Step 10. No hinge in the span: Span moment" in checks.check(case).failures
    assert any("in the span" in note for note in results.notes)


def test_beta_against_the_shell_model(tmp_path):
    loading = Loading(axial=0.4, at_tension=0.1, at_compression=0.58)
    assert loading.shell(tmp_path, "coarse") == pytest.approx(loading.formula(), abs=0.02)


def test_a_section_that_yields_right_through_does_not_stop_the_solver(tmp_path):
    loading = Loading(axial=0, at_tension=0, at_compression=0)
    assert loading.shell(tmp_path, "normal") == pytest.approx(loading.formula(), abs=0.02)


def test_the_mesh_has_the_steel_of_the_beam():
    case = beam_case()
    mesh, section, cut = build(case), case.beam.section, case.beam.rbs
    radius = (4 * cut.c**2 + cut.b**2) / (8 * cut.c)
    segment = radius**2 * np.arcsin(cut.b / 2 / radius) - (radius - cut.c) * cut.b / 2
    flanges = mesh.areas[mesh.where("flange")].sum()
    assert flanges == pytest.approx(2 * section.bf * 3508 - 8 * segment, rel=1e-3)
    assert len(mesh.cells) == pytest.approx(case.estimated_elements(), rel=0.15)


def test_the_manuals_commands_give_a_report_with_diagrams(tmp_path):
    manual = (Path(__file__).parents[2] / "docs" / "beams.md").read_text(encoding="utf-8")
    for command in re.findall(r"^spsw (.*)$", manual, re.MULTILINE):
        words = [sys.executable, "-m", "spsw_shell", *shlex.split(command)]
        subprocess.run(words, cwd=tmp_path, check=True, capture_output=True)
    folder = tmp_path / "runs" / "beam"
    assert json.loads((folder / "results.json").read_text())["status"] == "complete"
    page = (folder / "report.html").read_text(encoding="utf-8")
    assert "Moment along the beam" in page
    assert "Right face: moment" in page


def test_a_slender_beam_buckles_sideways_unless_it_is_braced(tmp_path):
    """Its ends are turned well past the rotation at which it buckles elastically."""
    slender = "beam.section=W24X55", "beam.span=24000", "beam.rbs=none", "load.rotation=0.02"
    light = "above=none", "below.vertical=0.01", "below.horizontal=0.01"

    def end_moment_and_sway(restraint):
        mesh = "mesh.preset=coarse", "mesh.size=1200"
        case = beam_case(*slender, *light, *mesh, f"beam.restraint={restraint}")
        result = run(case, tmp_path / restraint)
        assert result.status == "complete"
        moved = pv.read(tmp_path / restraint / result.frames[-1].file)["displacement"]
        return result.faces.left.moment, np.abs(moved[:, 2]).max()

    held, held_sway = end_moment_and_sway("braced")
    free, free_sway = end_moment_and_sway("unbraced")
    elastic = 6 * 200_000 * beam_case(*slender).beam.section.ix * 0.02 / 24000
    assert held == pytest.approx(elastic, rel=0.05)
    assert held_sway < 1
    assert free < 0.8 * held
    assert free_sway > 3 * 24  # times its sweep
