import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spsw_shell.formulas import mechanisms, perforation, plate, stiffness
from spsw_shell.formulas.plastic_moment import moment_reduction
from spsw_shell.formulas.shapes import IShape
from spsw_shell.formulas.tension_field import strip_strain, tension_field_angle, yielded_field
from spsw_shell.verify.groups import plastic_analysis

seeded = settings(derandomize=True, max_examples=40, deadline=None)
angles = st.floats(0.5, 1.0)
lengths = st.floats(1500, 9000)


def test_every_row_of_berman_and_bruneau_table_1():
    rows = plastic_analysis.check(None).rows
    assert [row.ok for row in rows if row.ok is not None] == [True] * 12


def test_a_rigid_frame_gives_45_degrees():
    assert tension_field_angle(5, 4000, 3000, 1e15, 1e15, 1e25) == pytest.approx(math.pi / 4)


def test_angle_of_drivers_first_storey():
    # W310X60 and W310X118; Berman and Bruneau's Table 1 prints 41.1°.
    angle = tension_field_angle(4.8, 3050, 1927, 7550, 15000, 275e6)
    assert math.degrees(angle) == pytest.approx(41.1, abs=3)
    assert math.tan(angle) ** 4 == pytest.approx(1.488 / 2.4442, rel=1e-3)


@seeded
@given(angles)
def test_field_components_are_those_of_a_uniaxial_stress(angle):
    field = yielded_field(350, 3, angle)
    assert field.vertical + field.across_column == pytest.approx(350 * 3)
    assert field.angle == pytest.approx(angle)
    assert field.horizontal * 4000 == pytest.approx(plate.plate_shear(350, 3, 4000, angle))


@seeded
@given(lengths, lengths, angles)
def test_strips_summed_one_by_one_give_the_closed_form(bay, height, angle):
    strips = plate.strip_model_shear(250, 4, bay, height, angle, 400)
    assert strips == pytest.approx(plate.plate_shear(250, 4, bay, angle), rel=1e-3)


@seeded
@given(lengths, lengths, angles)
def test_corrected_brace_gives_the_plate_of_plastic_analysis(bay, height, angle):
    area = 1e6 / (250 * math.sin(math.atan2(bay, height)))
    correction = plate.brace_correction(bay, height, angle, 1.2)
    thickness = plate.brace_thickness(area, bay, height, angle, correction)
    assert thickness == pytest.approx(plate.required_thickness(1e6, 250, bay, angle, 1.2))
    assert plate.plate_shear(250, thickness, bay, angle) == pytest.approx(1.2e6)
    assert plate.brace_area(thickness, bay, height, angle) == pytest.approx(area * correction)


def test_uncorrected_brace_loses_a_fifth_at_an_aspect_ratio_of_two():
    assert 1 / plate.brace_correction(6000, 3000, math.pi / 4) == pytest.approx(0.8)


def test_code_strengths_and_factors():
    assert plate.csa_shear(350, 3, 6000, math.pi / 4) == pytest.approx(2268e3)
    assert plate.aisc_shear(350, 3, 5600, math.pi / 4) == pytest.approx(2469.6e3)
    assert plate.capacity_amplification(9e6, 1e6) == 5
    assert plate.force_reduction(5, 1, 1, 1.5) == 7.5


def test_one_storey_mechanisms_agree_with_equation_14():
    expected = plate.rigid_frame_shear(1e6, 5e8, 2000)
    assert expected == 2e6
    assert mechanisms.soft_storey_shear(1e6, 4 * 5e8, 2000) == expected
    assert mechanisms.uniform_mechanism_shear([1e6], [2000], [1], 4 * 5e8) == expected


def test_uniform_mechanism_is_equation_16_as_printed():
    shears, levels, pattern = [3e6, 2e6, 1e6, 0], [4000, 7000, 10000], [1, 2, 3]
    work = sum((shears[i] - shears[i + 1]) * levels[i] for i in range(3))
    base = mechanisms.uniform_mechanism_shear(shears[:3], [4000, 3000, 3000], pattern)
    assert sum(base * f / 6 * h for f, h in zip(pattern, levels, strict=True)) == pytest.approx(
        work
    )


def test_a_storey_with_no_shear_never_collapses():
    assert mechanisms.storey_shares([1, 3, 0]) == [1, 0.75, 0]
    assert mechanisms.soft_storey_shear(1e6, 1e9, 3000, 0) == math.inf


def test_column_limit_is_a_flexibility_of_two_and_a_half():
    inertia = stiffness.least_column_inertia(4, 3800, 6000)
    assert stiffness.column_flexibility(4, 3800, 6000, inertia) == pytest.approx(2.5, rel=1e-3)


def test_anchor_beams_need_more_inertia_between_softer_columns():
    rigid = stiffness.least_anchor_inertia(4, 3800, 6000, math.inf, 650)
    assert rigid == pytest.approx(4 * 6000**3 / 650)
    assert stiffness.least_anchor_inertia(4, 3800, 6000, 1e9, 650) > rigid
    assert stiffness.least_anchor_inertia(4, 3800, 6000, 1e6, 650) == math.inf


def test_perforation_formulas():
    assert perforation.perforated_strength_ratio(200, 400) == pytest.approx(0.65)
    assert perforation.net_section_ratio(200, 400) == 0.5
    assert perforation.gross_yield_limit(50, 65) == pytest.approx(0.23, abs=0.001)
    assert strip_strain(0.04, math.pi / 4) == pytest.approx(0.02)


@given(st.floats(-0.99, 0.99))
def test_the_reduced_moment_is_that_of_the_integrated_stress_block(ratio):
    shape = IShape(600, 230, 20, 12)
    integrated = moment_reduction(shape, 345, ratio * 345 * shape.area, 0)
    assert mechanisms.reduced_moment_ratio(shape, ratio) == pytest.approx(integrated)


def test_a_span_hinge_leaves_the_moment_diagram_at_the_spans_strength():
    total = mechanisms.sway_moments_with_span_hinge(900e6, 700e6, 300, 5000)
    diagram = (300 * x * (5000 - x) / 2 + total * (1 - x / 5000) - 700e6 for x in range(5000))
    assert max(diagram) == pytest.approx(900e6)


def test_openings_on_one_strip_cut_it_only_once():
    assert perforation.uncut_strip_ratio([(0, 300), (200, 400), (900, 1000)], 2000) == 0.75
