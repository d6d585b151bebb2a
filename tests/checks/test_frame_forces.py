"""The continuous columns and the collapse load, against statics and closed forms."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spsw_shell.checks import walls
from spsw_shell.checks.collapse import collapse
from spsw_shell.checks.demands import Demands
from spsw_shell.checks.members import check_members
from spsw_shell.checks.resistance import resistance
from spsw_shell.formulas import hbe
from spsw_shell.formulas.mechanisms import reduced_moment_ratio
from spsw_shell.formulas.plastic_push import Influence, push
from spsw_shell.model.cases import change, validate
from spsw_shell.model.design import DesignSettings
from spsw_shell.model.sections import section
from spsw_shell.model.steel import Steel
from spsw_shell.results.section_forces import ColumnEnds, ColumnForces, CutForces, SectionForces

KIP, FOOT = 4448.22, 304.8
PINNED = {"frame.joints": "pinned", "frame.base": "pinned"}


def wall(thicknesses=(4, 3, 2), changes=()):
    storeys = [
        {"height": 3500, "beam": "W24X94", "column": "W14X398"}
        | {"plate": {"thickness": t, "material": {"fy": 250}}}
        for t in thicknesses
    ]
    storeys[-1]["beam"] = "W33X169"
    tables = {
        "kind": "wall",
        "frame": {"bay": 5000, "material": {"fy": 345}},
        "storey": storeys,
        "load": {"pattern": "triangular"},
        "design": {"ry": 1, "plate_ry": 1, "cpr": 1},
    }
    return change(validate(tables), dict(changes))


def test_two_springs_side_by_side_yield_in_turn():
    springs = np.array([2.0, 1.0])
    influence = Influence(np.zeros(2), springs, -np.diag(springs), np.arange(2))
    states = push(influence, np.array([2.0, 3.0]), 5.0)
    assert states == pytest.approx(np.array([[0, 0], [2, 1], [2, 3], [2, 3]]))


@settings(max_examples=15)
@given(st.lists(st.floats(1, 4), min_size=1, max_size=5), st.sampled_from(["rigid", "pinned"]))
def test_every_storey_is_in_equilibrium_with_the_floor_forces(thicknesses, joints):
    case = wall(thicknesses, {"frame.joints": joints, "storey.gravity": 0})
    demands = Demands(case)
    state, middle, shears = demands._pushed[-1:], np.array([0.5]), []
    for index, pair in enumerate(demands.model.columns):
        axial, shear, moment = np.array([bar.diagrams(state, middle)[:, 0, 0] for bar in pair]).T
        box, angle = case.panel(index), walls.panel(case, index).angle
        pull = state[0, demands.model.plates[index]] * box.width * math.cos(angle)
        shears.append(pull * math.sin(angle) - shear.sum())
        assert axial.sum() + pull * math.cos(angle) == pytest.approx(0, abs=1)
        pattern = np.array(walls.floor_forces(case))
        forces = shears[0] * pattern[index:] / pattern.sum()
        assert shears[-1] == pytest.approx(forces.sum(), rel=1e-5)
        overturning = forces @ (np.array(case.levels[index + 1 :]) - box.centre[1])
        assert (axial[0] - axial[1]) * 2500 - moment.sum() == pytest.approx(overturning, rel=1e-5)


def test_a_yielded_wall_gives_the_free_body_of_berman_and_bruneau():
    case = wall([2], {"frame.base": "pinned"})
    demands, field, box = Demands(case), walls.field(case, 0), case.panel(0)
    beam = demands.beams[1]
    hinges = hbe.hinge_moment(beam.loaded, beam.capacity.hinges.left + beam.capacity.hinges.right)
    along = field.horizontal * (box.height + beam.section.d / 2) + hinges / box.width
    (demand,) = demands.columns
    assert demand.pressed.axial == pytest.approx(along + field.vertical * box.width / 2)
    assert demand.lifted.axial == pytest.approx(-along + field.vertical * box.width / 2)


def test_a_bare_cantilever_pair_has_its_elastic_period():
    case = wall([1], {"frame.bare": True, "frame.joints": "pinned", "storey.mass": 100})
    case = change(case, {"storey.beam": "W8X10", "storey.height": 9000})
    stiffness = 2 * 3 * 200_000 * section("W14X398").ix / 9000**3
    assert Demands(case).model.period() == pytest.approx(math.tau * (100 / stiffness) ** 0.5, 0.015)


def test_a_further_push_tends_to_the_full_mechanism():
    case = wall([3] * 6)
    at_drift, far = (Demands(case, drift).columns[3].moment for drift in (0.025, 50))
    assert at_drift < far == pytest.approx(Demands(case).mechanism_moment(3), rel=1e-3)


def test_a_pinned_frame_adds_nothing_to_its_plate_and_gravity_takes_away():
    case = wall([3], PINNED | {"storey.leaning_load": 4e6, "storey.gravity": 5e5})
    found, plate = collapse(case), walls.panel(case, 0).shear
    assert found.base_shear == pytest.approx(plate)
    assert found.at_drift(0.02) == pytest.approx(plate - 0.02 * 5e6)


def test_axial_force_weakens_the_base_hinges():
    column, bare = section("W14X398"), {"frame.bare": True, "frame.joints": "pinned"}
    squash = 345 * column.area
    found = collapse(wall([1], bare | {"storey.gravity": 0.6 * squash}))
    moment = 345 * column.zx * reduced_moment_ratio(column.profile, 0.6)
    assert found.base_shear == pytest.approx(2 * moment / 3500, rel=1e-4)
    assert moment == pytest.approx(1.18 * 0.4 * 345 * column.zx, rel=0.1)


def test_equal_plates_leave_the_top_storeys_out_of_the_mechanism():
    case = wall([2] * 8, {"storey.column": "W14X500"})
    found = collapse(case)
    assert found.weakest.first == 1 < found.weakest.last < 8
    assert found.name == f"storeys 1 to {found.weakest.last}"
    assert found.base_shear < found.run(1, 8) < walls.paper_collapse(case).uniform


def test_a_slender_wall_squashes_a_column_first():
    case = wall([8] * 10, {"storey.column": "W14X132", "load.pattern": "roof"})
    found = collapse(case)
    assert found.name == "overturning"
    assert found.base_shear == pytest.approx(345 * section("W14X132").area * 5000 / 35_000)


def test_columns_with_thin_webs_slip_before_they_hinge():
    column = {"d": 600, "bf": 400, "tf": 50, "tw": 10}
    case = wall([3], {"storey.column": column, "design.angle": 45})
    box, angles = case.panel(0), np.linspace(0, math.pi / 2, 9001)
    band = (box.width * np.cos(angles) - box.height * np.sin(angles)) * np.sin(angles)
    found = collapse(case)
    assert found.name == "sheared storey 1"
    webs = 2 * 600 * 10 * 345 / math.sqrt(3)
    assert found.base_shear == pytest.approx(webs + 250 * 3 * band.max(), rel=1e-6)


@pytest.mark.parametrize("bay", [2800, 7000])
def test_a_central_hole_takes_the_work_of_the_strips_that_it_cuts(bay):
    hole = {"frame.bay": bay, "design.angle": 40, "storey.openings": [{"diameter": 500}]}
    case, angle = wall([3], PINNED | hole), math.radians(40)
    box = case.panel(0)
    longest = min(box.height / math.cos(angle), box.width / math.sin(angle))
    left = 1 - 0.7 * 500 * longest / (box.width * box.height)
    assert collapse(case).base_shear == pytest.approx(
        left * 250 * 3 * bay * math.sin(2 * angle) / 2
    )
    assert walls.panel(case, 0).shear < collapse(case).base_shear


def test_the_stubs_carry_the_base_shear_and_bend_as_cantilevers():
    stubs = {"frame.bottom_beam": "W33X169", "frame.base": "pinned", "frame.pin_offset": 2000}
    demands, beam = Demands(case := wall([3], stubs)), section("W33X169")
    state, middle, model = demands._pushed[-1:], np.array([0.5]), demands.model
    under, above = (
        -sum(bar.diagrams(state, middle)[1].item() for bar in bars)
        for bars in (model.stubs, model.columns[0])
    )
    plate = walls.field(case, 0).horizontal * case.panel(0).width
    assert under == pytest.approx(above + plate)

    stiff = {"d": 900, "bf": 4000, "tf": 290, "tw": 1000}
    slender = wall([3], stubs | {"frame.bottom_beam": stiff, "frame.pin_offset": 20_000})
    sway = Demands(slender).model.floor_flexibility()[0, 0]
    # The joint is rigid, and the stub makes up for that by the share of its length that it lost.
    cantilevers = 19_550**3 / (6 * 200_000 * section("W14X398").ix)
    assert sway == pytest.approx(cantilevers * 20_000 / 19_550, rel=0.04)
    assert demands.stubs[0].moment == pytest.approx(demands.stubs[0].shear * (2000 - beam.d / 2))


def test_the_base_hinge_forms_half_a_depth_above_the_base():
    bare = wall([1], {"frame.bare": True, "frame.joints": "pinned", "design.drift": 0.05})
    column, (demand,) = section("W14X398"), Demands(bare).columns
    height = bare.height
    assert demand.moment == pytest.approx(345 * column.zx * height / (height - column.d / 2), 1e-3)


def test_resistances_are_those_of_the_aisc_manual():
    steel, rules = Steel.model_validate({"fy": "50 ksi", "modulus": "29000 ksi"}), DesignSettings()
    # Design Examples E.1A and F.1-3A; the second has Cb = 1.01. Unverified in the source.
    column = resistance(section("W14X132"), steel, 30 * FOOT, rules)
    assert column.compression == pytest.approx(893 * KIP, rel=0.01)
    beam = resistance(section("W18X50"), steel, 11.7 * FOOT, rules)
    assert beam.moment == pytest.approx(305 / 1.01 * KIP * FOOT, rel=0.02)


def test_the_models_forces_are_checked_above_the_base_hinge():
    case, column = wall([3]), section("W14X398")
    plastic, cut = 345 * column.zx, CutForces(axial=0, shear=0, moment=0)

    def use(*moments):
        forces = ColumnForces(
            name="column1_right",
            storey=1,
            position=[0, 1500, 3000],
            axial=[0] * 3,
            shear=[0] * 3,
            moment=[plastic * share for share in moments],
            faces=ColumnEnds(bottom=cut, top=cut),
        )
        members = SectionForces(members=[forces], equilibrium={"error": 0, "ok": True})
        return check_members(case, members)[0]

    assert use(-1, -0.2, 0.45).use == pytest.approx(0.45 / 0.9)
    assert not use(-1, 0, 0.95).ok
