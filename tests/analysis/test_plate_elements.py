"""Our own plate meshes and steel tables on the real solver, against exact answers."""

import math

import numpy as np
import pytest

import spsw_shell as spsw
from spsw_shell.fe.steps import Static
from spsw_shell.fe.structure import Structure
from spsw_shell.mesh import build
from spsw_shell.mesh.builder import Builder
from spsw_shell.mesh.elements import QUADRATIC
from spsw_shell.mesh.parts import Owner, Part, Role
from spsw_shell.model.steel import Steel
from spsw_shell.post.fields import Fields
from spsw_shell.solvers.calculix.job import Effort, Runner
from spsw_shell.solvers.calculix.solvers import find_solver

E = 200_000
ONE_HOLE = "strip.holes=1", "strip.length=800"


def solve(folder, structure, step):
    *_, last = Runner(find_solver(), folder, 1, Effort()).solve("job", structure, [step])
    return Fields(structure.mesh, last)


@pytest.mark.parametrize("kind", ["perforated", "diamonds", "strip"])
def test_a_patch_takes_a_uniform_strain_exactly(small_wall, template, tmp_path, kind):
    case = {
        "perforated": small_wall("storey.holes={diameter=120,diagonal_spacing=400}"),
        "diamonds": small_wall(),
        "strip": template("strip", "mesh.preset=coarse"),
    }[kind]
    whole = build(case)
    mesh, _ = whole.extract(whole.where(Role.PLATE))
    assert kind != "diamonds" or mesh.triangles.any()
    stretch = np.array([[8, 3], [3, -2]]) * 1e-4
    moves = (mesh.points[:, :2] - mesh.points[:, :2].mean(axis=0)) @ stretch
    rim = np.union1d(mesh.sides[mesh.free_sides], mesh.midsides[mesh.free_sides]).tolist()
    structure = Structure(mesh)
    structure.fix("flat", np.arange(len(mesh.points)), (2,))
    held = {(node, axis): moves[node, axis] for node in rim for axis in (0, 1)}
    inside = solve(tmp_path, structure, Static("Patch", held, first=1)).strains.inside
    exact = math.log1p(np.linalg.eigvalsh(stretch).max())
    assert np.abs(inside / exact - 1).max() < 0.005


def test_the_strain_on_a_holes_edge_gives_kirschs_factor(template, tmp_path):
    """The hole is a twentieth of the width and twenty thicknesses wide, so the factor is 3."""
    changes = "strip.hole_diameter=20", "strip.thickness=1", "mesh.hole_elements=32", "mesh.size=70"
    case = template("strip", *ONE_HOLE, *changes, "load.elongation=1e-4")
    data = spsw.run(case, tmp_path, report=False).data
    assert data["mesh"]["elements"] < 300
    final = data["final"]
    assert E * final["strain"] / (final["force"] / 400) == pytest.approx(3, rel=0.02)
    assert math.hypot(final["location"]["x"], final["location"]["y"]) == pytest.approx(10, rel=0.01)


def test_a_strip_scaled_in_every_length_stretches_alike(template, tmp_path):
    def monitor(times):
        lengths = {"length": 400, "width": 400, "thickness": 5, "hole_diameter": 100}
        changes = [f"strip.{key}={times * length}" for key, length in lengths.items()]
        changes += [
            "load.elongation=0.01",
            "load.monitors=[0.02]",
            "load.stop_at_last_monitor=true",
        ]
        case = template("strip", *ONE_HOLE, *changes, "mesh.preset=coarse")
        return spsw.run(case, tmp_path / str(times), report=False).monitor(0.02)

    small, large = monitor(1), monitor(3.7)
    assert large.elongation == pytest.approx(small.elongation, rel=0.01)
    assert large.force == pytest.approx(3.7**2 * small.force, rel=0.01)


def ribbon(length, count, thickness, steel):
    """A row of elements 20 mm wide, from x = 0."""
    builder = Builder(QUADRATIC)
    grid = np.stack(np.meshgrid(np.linspace(0, length, count + 1), [0.0, 20]), axis=-1)
    builder.add_grid(builder.nodes(grid), Part(Owner.plate(0), Role.PLATE, thickness, steel))
    return builder.mesh()


def test_pure_bending_strains_the_surfaces_by_half_the_thickness_times_the_curvature(tmp_path):
    """Under four-point bending, the middle third has a constant moment."""
    mesh = ribbon(300, 12, 4, Steel(fy=345, poisson=0))
    x, structure, load = mesh.points[:, 0], Structure(mesh), 5.0

    def across(at):
        corners = np.intersect1d(np.flatnonzero(np.isclose(x, at)), mesh.cells)
        return mesh.line_set([(corners, 1.0)])

    structure.fix("sides", np.arange(len(x)), (1,))  # a single row of elements would hourglass
    structure.fix("pin", across(0).nodes, (0, 2))
    structure.fix("roller", across(300).nodes, (2,))
    loads = {
        (node, 2): load * weight
        for line in (across(100), across(200))
        for node, weight in zip(line.nodes.tolist(), line.weights, strict=True)
    }
    fields = solve(tmp_path, structure, Static("Bend", loads=loads, first=1))
    middle, exact = np.abs(mesh.centres[:, 0] - 150) < 25, load * 100 / (E * 20 * 4**2 / 6)
    front, back = (face.of_cells[middle] for face in fields.face_strains)
    # It bulges towards +z, so the front stretches. The back only shortens.
    assert front == pytest.approx(exact, rel=0.02)
    assert np.abs(back).max() < 0.02 * exact
    assert np.abs(fields.strain[middle]).max() < 0.02 * exact


def test_a_hardening_table_of_over_200_rows_keeps_its_knee(tmp_path):
    """The solver would resample it evenly, which cuts the corner at the start of the curve."""

    def stress_at(strain):
        return 300 + 150 * (1 - np.exp(-(strain - 0.0015) / 0.002))

    strains = np.geomspace(0.0015, 0.02, 200)
    steel = Steel(points=list(zip(strains.tolist(), stress_at(strains).tolist(), strict=True)))
    assert len(steel.true_curve()) > 200
    mesh = ribbon(100, 1, 1, steel)
    x, structure = mesh.points[:, 0], Structure(mesh)
    structure.fix("grip", np.flatnonzero(x == 0), (0,))
    structure.fix("corner", np.array([0]), (1,))
    structure.fix("flat", np.arange(len(x)), (2,))
    end = np.flatnonzero(x == 100).tolist()
    fields = solve(tmp_path, structure, Static("Pull", {(node, 0): 0.4 for node in end}, first=0.5))
    assert fields.solution.force[end, 0].sum() / 20 == pytest.approx(stress_at(0.004), rel=0.005)
