from dataclasses import replace

import numpy as np
import pytest

from spsw_shell import checks
from spsw_shell.analysis.driver import drive
from spsw_shell.analysis.shell_model import ShellModel
from spsw_shell.fe.solution import at_rest
from spsw_shell.fe.structure import Structure
from spsw_shell.mesh import build
from spsw_shell.model.cases import validate
from spsw_shell.post import sections
from spsw_shell.post.fields import Fields
from spsw_shell.report import diagrams
from spsw_shell.report.stored import StoredRun
from spsw_shell.solvers.calculix.dat import DatReader
from spsw_shell.verify.groups.beam_shell import beam_case

WALL = {
    "kind": "wall",
    "frame": {"bay": 2000, "material": "A992"},
    "storey": [
        {
            "height": 1500,
            "beam": "W12X50",
            "column": "W10X68",
            "plate": {"thickness": 3, "material": {"fy": 200}},
            "gravity": 2e5,
        }
    ],
    "imperfection": {"modes": 2, "amplitude": 4},
    "load": {"drift": 0.012},
    "mesh": {"preset": "coarse", "scale": 2},
}


@pytest.fixture(scope="module")
def pushed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wall")
    drive(ShellModel(validate(WALL), threads=1), folder)
    return StoredRun.read(folder)


def test_beam_theory_stresses_integrate_to_their_resultants():
    case = beam_case("beam.rbs=none", "mesh.preset=coarse")
    mesh, section = build(case), case.beam.section
    rest, depth = at_rest(Structure(mesh)), section.lever_arm
    stress = rest.stress.copy()
    stress[..., 0] = 20 - 0.5 * np.tile(mesh.points[mesh.cells, 1], 2)
    stress[mesh.where("web"), :, 3] = -30
    actions = sections.integrate(Fields(mesh, replace(rest, stress=stress)))
    web, flanges = section.tw * depth, 2 * section.bf * section.tf
    inertia = flanges * depth**2 / 4 + web * depth**2 / 12
    expected = {"axial": 20 * (web + flanges), "shear": 30 * web, "moment": 0.5 * inertia}
    assert dict(sections.diagram(actions, mesh.members["beam"]).at(1234)) == pytest.approx(expected)


def test_every_cut_of_a_yielded_wall_balances(pushed):
    assert pushed.result.final.yielded_fraction > 0.5
    assert pushed.result.section_forces.equilibrium.error < 0.02


def test_the_frame_passes_the_push_and_the_weight_to_the_ground(pushed):
    data = pushed.result.model_dump()
    beam, left, right = data["section_forces"]["members"]
    final, width = data["final"], np.ptp(beam["position"]) + np.diff(beam["position"])[0]
    (pull,) = beam["plate_loads"]
    shear = left["shear"][-1] + right["shear"][-1] + pull["mean_along"] * width
    assert shear == pytest.approx(final["base_shear"], rel=0.05)
    weight = pull["mean_across"] * width + left["axial"][-1] + right["axial"][-1]
    assert weight == pytest.approx(-4e5, abs=0.05 * final["base_shear"])
    # From a pure tension field to about the shear yield of von Mises.
    assert 0.8 * 200 * 3 / 2 < pull["mean_along"] < 1.05 * 200 * 3 / 3**0.5


def test_the_report_shows_them_beside_the_formulas(pushed):
    rows = {row.quantity: row for row in checks.compare(pushed.case, pushed.result)}
    assert abs(rows["Storey 1: plate shear"].difference) < 0.15
    assert rows["Storey 1, right column: axial force"].fe < -2e5
    assert rows["Beam 1, right face: moment"].fe > 0
    (section,) = diagrams.sections(pushed)
    assert (
        len([chart for block in section.blocks if isinstance(block, list) for chart in block]) == 7
    )


def test_printed_stresses_are_read_whole_or_not_at_all(tmp_path):
    mesh = build(beam_case("mesh.scale=10"))
    heading = (
        "\n stresses (elem, integ.pnt.,sxx,syy,szz,sxy,sxz,syz) for set SHELLS and time  {}\n\n"
    )
    cells = range(1, len(mesh.cells) + 1)
    lines = [
        f" {c} {p} {c}.0E+00 {p}.0E+00 1.0-100 4.0 5.0 6.0\n" for c in cells for p in range(1, 9)
    ]
    block = "".join(lines) + "\n displacements (vx,vy,vz)\n"
    text = heading.format("0.5E+00") + block + heading.format("0.1E+01") + lines[0]
    (tmp_path / "push.dat").write_text(text)
    reader = DatReader(tmp_path / "push.dat", mesh)
    stresses = reader.stresses(0.5)
    assert stresses[4, 2].tolist() == [5, 4, 1e-100, 4, 6, 5]
    assert reader.stresses(0.7) is None
    assert reader.stresses(1.0) is None
