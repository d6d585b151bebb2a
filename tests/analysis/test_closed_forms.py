"""The real solver against theory."""

import math

import numpy as np
import pytest
import pyvista as pv
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import spsw_shell as spsw
from spsw_shell.fe.steps import Static
from spsw_shell.fe.structure import Structure, terms
from spsw_shell.mesh.builder import Builder
from spsw_shell.mesh.elements import ELEMENTS, LINEAR, QUADRATIC
from spsw_shell.mesh.members import Ring, across_flange, across_web, add_member, name_section
from spsw_shell.mesh.parts import Owner, Part, Role
from spsw_shell.model.sections import Section
from spsw_shell.model.settings import MeshSettings
from spsw_shell.model.sizing import member_sizes
from spsw_shell.model.steel import Steel
from spsw_shell.post.strains import principal_strains
from spsw_shell.solvers.calculix.job import Effort, Runner
from spsw_shell.solvers.calculix.solvers import find_solver

E, NU = 200_000, 0.3


@pytest.mark.parametrize("element", ELEMENTS.values(), ids=ELEMENTS)
@given(st.floats(1, 1.5), st.floats(0.6, 1), st.tuples(*[st.floats(-3, 3)] * 3))
def test_strain_is_the_log_of_the_stretch_whatever_the_rotation(element, along, across, turn):
    corners = np.array([(0, 0, 0), (2, 0.2, 0), (1.7, 1, 0), (0.1, 1.4, 0)])
    before = LINEAR.shapes(element.nodes) @ corners[[[0, 1, 2, 3], [0, 1, 2, 2]]]
    after = (before * (along, across, 1)) @ Rotation.from_rotvec(turn).as_matrix()
    strains = principal_strains(element, before, after)
    assert strains == pytest.approx(np.full((2, 4), math.log(along)), abs=1e-7)


@pytest.mark.parametrize("hole", ["", "storey.openings=[{diameter=20,x=380,y=380}]"])
def test_a_clamped_plate_buckles_in_shear(small_wall, tmp_path, hole):
    """k = 14.71 for a square (Timoshenko and Gere). A small hole in a corner forces a free mesh."""
    stiff = "{d=200,bf=200,tf=40,tw=30}"
    frame = [f"{key}={stiff}" for key in ("storey.beam", "storey.column", "frame.bottom_beam")]
    frame += ["frame.base=pinned", "storey.plate.thickness=1"]
    changes = ["analysis.type=buckling", "mesh.scale=1.3", *frame]
    changes += [hole, "mesh.preset=normal", "mesh.scale=0.8"] if hole else []
    result = spsw.run(small_wall(*changes), tmp_path, report=False)
    critical = 14.71 * math.pi**2 * E / (12 * (1 - NU**2)) / (1000 - 160) ** 2
    assert result.data["buckling"][0]["shear_stress"] == pytest.approx(critical, rel=0.05)


def test_linear_shells_find_the_stress_peak_at_a_small_hole(template, tmp_path):
    """Kirsch's factor is 3. The hole is a twentieth of the width, which adds under 1%."""
    changes = "strip.holes=1", "strip.hole_diameter=20", "mesh.hole_size=0.25", "mesh.size=50"
    changes += ("mesh.element=linear",)
    result = spsw.run(template("strip", *changes, "load.elongation=1e-4"), tmp_path, report=False)
    gross = result.data["peak_force"] / (400 * 5)
    assert gross == pytest.approx(E * 1e-4, rel=0.005)
    grid = pv.read(tmp_path / result.data["frames"][-1]["file"])
    assert grid["stress_tensor"][:, 0].max() / gross == pytest.approx(3, rel=0.05)
    assert E * result.data["final"]["strain"] / gross == pytest.approx(3, rel=0.05)


def test_a_plain_strip_follows_its_engineering_curve(template, tmp_path):
    case = template("strip", "strip.holes=0", "mesh.size=100", "load.elongation=0.15")
    result = spsw.run(case, tmp_path, report=False)
    assert result.data["peak_force"] == pytest.approx(450 * 400 * 5, rel=0.01)
    assert result.monitor(0.10).elongation == pytest.approx(math.expm1(0.10), rel=1e-3)
    area = 345 * 0.015 + (345 + 450) / 2 * 0.135
    assert result.data["final"]["work"] == pytest.approx(area * 1000 * 200 * 5, rel=0.025)


def test_an_i_cantilever(tmp_path):
    shape, length = Section(d=400, bf=200, tf=16, tw=10), 3000
    steel = Steel(fy=345, true_stress=True)  # no hardening at all, as the theory has it
    sizes, builder = member_sizes(MeshSettings()), Builder(QUADRATIC)
    web, flange = across_web(shape, 0, sizes), across_flange(shape.bf, sizes)
    rings = [Ring(x, web, flange) for x in np.linspace(0, length, 31)]
    parts = [
        Part(Owner("beam"), Role.WEB, shape.tw, steel),
        *[Part(Owner("beam"), Role.FLANGE, shape.tf, steel)] * 2,
    ]
    member = add_member(builder, "beam", 0, 0, rings, lambda x: parts)
    name_section(builder, "root", member, 0, shape)
    name_section(builder, "tip", member, -1, shape)
    mesh = builder.mesh()
    structure = Structure(mesh)
    structure.fix("root", mesh.sets["root"].nodes, (0, 1, 2))
    structure.fix("braced", member.webs[:, [0, -1]].ravel(), (2,))
    tip = structure.hold("Tip", terms(mesh.sets["tip_web"], 1))
    runner = Runner(find_solver(), tmp_path, 1, Effort())

    *_, elastic = runner.solve("elastic", structure, [Static("Bend", {(tip, 0): 1.0}, first=1)])
    flexibility = length**3 / (3 * E * shape.ix) + length / (E / 2.6 * shape.lever_arm * shape.tw)
    assert elastic.force[tip, 0] == pytest.approx(1 / flexibility, rel=0.05)

    *_, plastic = runner.solve(
        "plastic", structure, [Static("Hinge", {(tip, 0): 50.0}, largest=0.2)]
    )
    # The hinge is in the first row of elements, whose middle is 50 mm from the root.
    assert plastic.force[tip, 0] * (length - 50) == pytest.approx(345 * shape.zx, rel=0.05)
