"""Doors, stiffeners, slits and box columns, on the real solver, against theory and equilibrium."""

import math

import numpy as np
import pytest
import pyvista as pv

import spsw_shell as spsw
from spsw_shell.fe.steps import Static
from spsw_shell.fe.structure import Structure, terms
from spsw_shell.mesh.builder import Builder
from spsw_shell.mesh.elements import QUADRATIC
from spsw_shell.mesh.members import Ring, add_member, name_section
from spsw_shell.mesh.parts import Owner, Part, Role
from spsw_shell.model.cases import validate
from spsw_shell.model.sections import Section
from spsw_shell.model.steel import Steel
from spsw_shell.solvers.calculix.job import Effort, Runner
from spsw_shell.solvers.calculix.solvers import find_solver

E, NU = 200_000, 0.3
MEMBERS = ("storey.beam", "storey.column", "frame.bottom_beam")
STIFF_FRAME = [f"{key}={{d=200,bf=200,tf=30,tw=20}}" for key in MEMBERS] + ["frame.base=pinned"]


def test_a_door_on_the_base_weakens_a_wall_and_its_framing_mends_that(tmp_path):
    """The wall is typed as a user would: the door's foot is 450 + 1,050 mm under the centre."""

    def pushed(name, *openings):
        storey = {
            "height": 3200,
            "beam": {"d": 400, "bf": 180, "tf": 13.5, "tw": 8.6},
            "column": {"d": 300, "bf": 300, "tf": 19, "tw": 11},
            "plate": {"thickness": 3, "material": "S235"},
            "openings": openings,
        }
        frame, mesh = {"bay": 4000, "material": "S355"}, {"preset": "coarse", "scale": 1.5}
        case = {"kind": "wall", "frame": frame, "storey": [storey], "mesh": mesh}
        case |= {"load": {"drift": 0.005}, "imperfection": {"modes": 2}}
        result = spsw.run(validate(case), tmp_path / name, report=False).typed
        assert result.status == "complete"
        assert result.equilibrium.ok and result.section_forces.equilibrium.ok
        return result.final.storeys[0].plate_shear

    door = {"width": 900, "height": 2100, "y": -450}
    angles = {"corner_radius": 200, "framing": {"shape": "angle", "width": 90, "thickness": 9}}
    solid = 235 * 3 * 3700 / 2
    assert 0.3 * solid < pushed("door", door) < 0.9 * pushed("framed", door | angles) < solid


@pytest.mark.parametrize("element", ["quadratic", "linear"])
@pytest.mark.parametrize(("vertical", "horizontal"), [(1, 1), (2, 0)])
def test_a_stiffened_plate_buckles_between_its_simple_and_its_clamped_subpanel(
    small_wall, tmp_path, element, vertical, horizontal
):
    bars = f"storey.stiffeners={{vertical={vertical},horizontal={horizontal},width=25,thickness=3}}"
    changes = "analysis.type=buckling", "mesh.scale=0.8", f"mesh.element={element}"
    result = spsw.run(small_wall(*STIFF_FRAME, bars, *changes), tmp_path, report=False).typed
    short, long = sorted((800 / (vertical + 1), 800 / (horizontal + 1)))
    unit, aspect = math.pi**2 * E / (12 * (1 - NU**2)) * (1.5 / short) ** 2, (short / long) ** 2
    simple, clamped = (5.34 + 4 * aspect) * unit, (8.98 + 5.6 * aspect) * unit
    assert simple < result.buckling[0].shear_stress < clamped


def test_no_subpanel_starts_flat(small_wall, tmp_path):
    """A hole makes the two differ, so that the one mode goes to the right one alone."""
    changes = "storey.stiffeners={vertical=1,width=50,thickness=10}", "imperfection.modes=1"
    changes += "storey.openings=[{diameter=250,x=-200}]", "analysis.type=buckling"
    spsw.run(small_wall(*changes), tmp_path, report=False)
    grid = pv.read(tmp_path / "modes.vtu")
    left = grid.points[:, 0] < 500
    assert np.abs(grid["mode_1"][left]).max() < 0.2
    assert np.abs(grid["imperfection"][left]).max() == pytest.approx(2, rel=0.15)


def test_a_stocky_slit_plate_is_as_strong_as_its_links_in_bending(small_wall, tmp_path):
    """A link hinges where its straight sides end, a slit's width short of the slit's length.

    The strength is read once all have hinged. Further on, their stretch adds to it.
    """
    changes = "storey.slits={count=4,length=600,width=16}", "storey.plate.thickness=12"
    changes += "frame.joints=pinned", "load.drift=0.0075", "imperfection.amplitude=0.5"
    result = spsw.run(small_wall(*STIFF_FRAME, *changes), tmp_path, report=False)
    hinge = 250 * 12 * (800 / 5 - 16) ** 2 / 4
    links = 5 * 2 * hinge / (600 - 16)
    assert result.typed.final.storeys[0].plate_shear == pytest.approx(links, rel=0.1)
    shears, drifts = result.curve["base_shear"], result.curve["drift"]
    tangent = (shears[-1] - shears[-2]) / (drifts[-1] - drifts[-2])
    assert tangent < 0.1 * shears[2] / drifts[2]
    assert result.typed.section_forces.equilibrium.ok and result.typed.stabilisation.ok


def test_a_box_cantilever(tmp_path):
    shape, length = Section(shape="box", d=400, bf=300, tf=20, tw=14), 3000
    steel = Steel(fy=345, true_stress=True)  # no hardening at all, as the theory has it
    web, flange = np.linspace(-190, 190, 3), np.linspace(-143, 143, 3)
    rings = [Ring(x, web, flange) for x in length * np.linspace(0, 1, 11) ** 1.5]
    plates = (Role.WEB, shape.tw), (Role.FLANGE, shape.tf), (Role.FLANGE, shape.tf)
    parts, builder = [Part(Owner("beam"), *plate, steel) for plate in plates], Builder(QUADRATIC)
    member = add_member(builder, "beam", 0, 0, rings, lambda x: parts, box=True)
    name_section(builder, "root", member, 0, shape)
    name_section(builder, "tip", member, -1, shape)
    mesh = builder.mesh()
    structure = Structure(mesh)
    structure.fix("root", mesh.sets["root"].nodes, (0, 1, 2))
    tip = structure.hold("Tip", terms(mesh.sets["tip_web"], 1))
    runner = Runner(find_solver(), tmp_path, 1, Effort())

    *_, elastic = runner.solve("elastic", structure, [Static("Bend", {(tip, 0): 1.0}, first=1)])
    inertia = (300 * 400**3 - 272 * 360**3) / 12
    flexibility = length**3 / (3 * E * inertia) + length / (E / 2.6 * 2 * 380 * 14)
    assert elastic.force[tip, 0] == pytest.approx(1 / flexibility, rel=0.05)

    *_, plastic = runner.solve(
        "plastic", structure, [Static("Hinge", {(tip, 0): 50.0}, largest=0.2)]
    )
    modulus = (300 * 400**2 - 272 * 360**2) / 4
    # The hinge is in the first row of elements.
    lever = length - rings[1].station / 2
    assert plastic.force[tip, 0] * lever == pytest.approx(345 * modulus, rel=0.05)


@pytest.mark.parametrize("model", ["shell", "strip"])
def test_the_box_columns_of_a_pinned_frame_are_two_cantilevers(small_wall, tmp_path, model):
    changes = "storey.column={shape='box',d=200,bf=180,tf=12,tw=9}", "storey.height=3000"
    changes += "frame.bare=true", "frame.joints=pinned", "frame.bottom_beam=none", "frame.bay=4000"
    changes += "frame.material={fy=345,true_stress=true}", "load.drift=0.04", "mesh.scale=0.5"
    curve = spsw.run(small_wall(*changes, f"analysis.model={model}"), tmp_path, report=False).curve
    inertia, modulus = (180 * 200**3 - 162 * 176**3) / 12, (180 * 200**2 - 162 * 176**2) / 4
    stiffness = np.interp(0.005, curve["drift"], curve["base_shear"]) / (0.005 * 3000)
    assert stiffness == pytest.approx(2 * 3 * E * inertia / 3000**3, rel=0.05)
    assert max(curve["base_shear"]) == pytest.approx(2 * 345 * modulus / 3000, rel=0.05)


@pytest.mark.parametrize(
    "change", ["stiffeners={vertical=1,width=30,thickness=4}", "slits={count=3,length=500,width=9}"]
)
def test_the_strip_model_refuses_what_it_would_take_for_a_plain_plate(small_wall, tmp_path, change):
    with pytest.raises(
        spsw.InputError, match=rf"storey\.1\.{change.partition('=')[0]}.*shell model"
    ):
        spsw.run(small_wall(f"storey.{change}", "analysis.model=strip"), tmp_path)


@pytest.mark.parametrize(
    ("name", "gauge"), [("perforated-wall", 700), ("slit", 500), ("door", 2000), ("strip", 210)]
)
def test_a_gauge_with_no_room_is_refused_before_meshing(template, tmp_path, name, gauge):
    with pytest.raises(spsw.InputError, match=rf"load\.strain_gauge: {gauge} mm fits nowhere"):
        spsw.run(template(name, f"load.strain_gauge={gauge}"), tmp_path / "run")
    assert not (tmp_path / "run").exists()
