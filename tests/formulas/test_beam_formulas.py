import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

from spsw_shell.formulas import hbe
from spsw_shell.formulas.hbe_capacity import simple_capacity, solve_hinges, sway_capacity
from spsw_shell.formulas.plastic_moment import OverloadedError, moment_reduction, web_stress_limits
from spsw_shell.formulas.rbs import hinge_shift
from spsw_shell.formulas.tension_field import TensionField
from spsw_shell.verify.groups import beam_formulas

BEAM = beam_formulas.REDESIGNED
SHAPE = BEAM.shape
seeded = settings(derandomize=True, max_examples=40, deadline=None)


def test_published_tables_are_met_but_for_the_original_beams_disputed_face():
    findings = beam_formulas.check(None)
    assert len(findings.rows) == 28
    assert not findings.misses
    assert [row.reference for row in findings.rows if row.disputed] == ["571 kN·m", "1.31"]


@seeded
@given(st.floats(-0.7, 0.7), st.floats(0, 0.4))
def test_web_limits_lie_on_the_yield_surface(vertical, shear):
    for axial in web_stress_limits(1, vertical, shear):
        assert axial**2 - axial * vertical + vertical**2 + 3 * shear**2 == pytest.approx(1)


def test_beta_under_axial_force_alone_is_the_textbook_parabola():
    expected = 1 - 1e6**2 / (4 * SHAPE.tw * 346**2 * SHAPE.plastic_modulus)
    assert moment_reduction(SHAPE, 346, 0, 0) == pytest.approx(1)
    assert moment_reduction(SHAPE, 346, -1e6, 0) == pytest.approx(expected)


@settings(seeded, max_examples=12)
@given(st.floats(-3e6, 3e6), st.floats(0, 110), st.floats(0, 200), st.floats(0, 200))
def test_beta_is_the_greatest_moment_of_any_admissible_stress(axial, shear, first, second):
    share = (np.arange(200) + 0.5) / 200
    flange = SHAPE.web_depth / 2 + SHAPE.tf * share
    level = np.r_[flange, SHAPE.web_depth * (0.5 - share), -flange]
    area = np.repeat([SHAPE.bf * SHAPE.tf, SHAPE.tw * SHAPE.web_depth, SHAPE.bf * SHAPE.tf], 200)
    web = [web_stress_limits(346, first + (second - first) * s, shear) for s in share]
    bounds = [(-346, 346)] * 200 + web + [(-346, 346)] * 200
    best = linprog(-level * area / 200, A_eq=[area / 200], b_eq=[axial], bounds=bounds)
    beta = moment_reduction(SHAPE, 346, axial, shear, first, second)
    assert beta == pytest.approx(-best.fun / (346 * SHAPE.plastic_modulus), abs=5e-4)


def test_positive_flexure_is_the_stronger_sense():
    positive = moment_reduction(SHAPE, 346, -8e5, 80, 150, 20)
    assert positive > moment_reduction(SHAPE, 346, -8e5, 80, 20, 150) + 0.02


@pytest.mark.parametrize(("axial", "shear", "reason"), [(-6e6, 0, "axial"), (0, 201, "web yields")])
def test_an_overloaded_section_gives_its_reason(axial, shear, reason):
    with pytest.raises(OverloadedError, match=reason):
        moment_reduction(SHAPE, 346, axial, shear)


def test_shifted_hinge_follows_equations_35_to_39():
    centre = replace(BEAM, shifted_hinge=False).hinge_modulus
    assert centre == pytest.approx(2.08e6, rel=0.015)  # Table 2
    assert BEAM.hinge_modulus == pytest.approx((centre + BEAM.modulus) / 2)
    rise = (BEAM.modulus - centre) / (4 * SHAPE.tf * (SHAPE.d - SHAPE.tf))
    assert hinge_shift(BEAM.cut) == pytest.approx(math.sqrt(2 * rise * BEAM.cut.radius - rise**2))


def test_face_moments_are_equations_31_and_32():
    capacity = sway_capacity(BEAM)
    left, right = (hbe.hinge_moment(BEAM, b) for b in (capacity.hinges.left, capacity.hinges.right))
    e, w, m, length = BEAM.hinge_offset, BEAM.net_load, BEAM.couple, BEAM.hinge_spacing
    v_right = (left + right) / length + w * length / 2 + m
    v_left = w * length / 2 - (left + right) / length - m
    assert -capacity.right.moment == pytest.approx(right + v_right * e + w * e**2 / 2 - m * e)
    assert capacity.left.moment == pytest.approx(left - v_left * e - w * e**2 / 2 - m * e)


@pytest.mark.parametrize("sign", [1, -1])
def test_at_the_least_modulus_the_span_just_hinges(sign):
    beam = replace(BEAM, below=TensionField(), above=TensionField(), gravity=sign * 900, cpr=1.1)
    least = hbe.least_modulus(beam, 0.8, 0.7, 0.9)
    scale = least / beam.modulus
    left, right = scale * hbe.hinge_moment(beam, 0.8), scale * hbe.hinge_moment(beam, 0.7)
    peak = hbe.bending_moment(beam, hbe.peak_moment_position(beam, left + right), left, right)
    assert peak == pytest.approx(sign * 0.9 * beam.fy * least)


def test_without_a_cut_the_hinges_are_at_the_faces():
    capacity = sway_capacity(replace(BEAM, cut=None))
    assert capacity.left.moment == pytest.approx(capacity.left.strength, rel=1e-5)
    assert -capacity.right.moment == pytest.approx(capacity.right.strength, rel=1e-5)


def test_simple_ends_carry_the_fields_alone():
    capacity = simple_capacity(BEAM)
    assert capacity.left.moment == capacity.right.moment == 0
    assert capacity.peak.moment == pytest.approx(157 * 3508**2 / 8)
    assert capacity.left.axial == -capacity.right.axial == pytest.approx(-139 * 3508 / 2)


def test_an_iteration_cut_short_says_so():
    assert "did not settle" in solve_hinges(BEAM, most_iterations=2).failure


def test_a_first_guess_that_overloads_the_web_does_not_fail_the_beam():
    beam = replace(BEAM, span=1900)
    with pytest.raises(OverloadedError):
        shear = hbe.shear_force(beam, 1900 - beam.hinge_offset, hbe.hinge_moment(beam, 2))
        hbe.reduction_at(beam, 1900 - beam.hinge_offset, 0, shear, False)
    assert solve_hinges(beam).failure is None


@settings(seeded, max_examples=150)
@given(st.floats(1400, 12000), st.floats(0, 3000), st.floats(0, 3000), st.floats(1, 1.4))
def test_any_beam_settles_or_is_overloaded_and_never_gives_nan(span, below, above, cpr):
    fields = {"below": TensionField(below, below), "above": TensionField(above, above)}
    capacity = sway_capacity(replace(BEAM, span=span, cpr=cpr, **fields))
    assert "settle" not in (capacity.hinges.failure or "")
    for state in (capacity.left, capacity.right):
        assert math.isfinite(state.shear + state.moment + state.strength)
        assert (state.strength > 0) != bool(state.failure)
