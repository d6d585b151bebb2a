import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spsw_shell.assess.capacity_spectrum import EquivalentSystem, performance_point
from spsw_shell.assess.modal_pushover import modal_peaks, modal_system, srss
from spsw_shell.formulas.bilinear import fit_bilinear
from spsw_shell.formulas.design_spectrum import GRAVITY, PRESETS, vidic_ductility, vidic_reduction
from spsw_shell.motion.records import synthetic_record
from spsw_shell.motion.spectra import elastic_spectrum
from spsw_shell.results.modes import FloorModes
from spsw_shell.results.response import FloorResponse

# A shear building of two equal storeys: the golden ratio gives its modes.
GOLDEN = (1 + math.sqrt(5)) / 2
MODES = FloorModes(
    np.array([1.0, 1 / GOLDEN**2]), np.array([[1 / GOLDEN, 1], [-GOLDEN, 1]]), np.array([9.0, 9.0])
)
STEPS = np.linspace(0, 100, 101)


@pytest.mark.parametrize(
    ("system", "roof"),
    [((1342, 1.354, 3650e3, 40.5), 85.3), ((2052, 1.566, 3800e3, 128.9), 217.6)],
)
def test_dhars_table_4_3(system, roof):
    spectrum = replace(PRESETS["vancouver-c"], logarithmic=True)
    point = performance_point(EquivalentSystem(*system), spectrum)
    assert point.roof_displacement == pytest.approx(roof, rel=0.03)


def test_a_short_period_moves_further_than_an_elastic_wall():
    system = EquivalentSystem(1000, 1, 0.47 * GRAVITY * 1000, 1.0)
    point = performance_point(system, PRESETS["vancouver-c"])
    assert point.reduction == pytest.approx(2)
    assert point.ductility == pytest.approx(0.35 / system.period + 1)  # Eq. 4.9, with To = Ts
    assert point.displacement == pytest.approx(point.ductility)


@settings(derandomize=True, max_examples=50, deadline=None)
@given(st.floats(1, 8), st.floats(0.05, 3), st.floats(0.2, 1))
def test_vidics_reduction_inverts(ductility, period, corner):
    reduction = vidic_reduction(ductility, period, corner)
    assert vidic_ductility(reduction, period, corner) == pytest.approx(ductility)


def test_a_bilinear_curve_is_its_own_fit():
    fit = fit_bilinear(STEPS, np.minimum(10 * STEPS, 190 + 0.5 * STEPS), hardening=True)
    assert (fit.yield_displacement, fit.yield_force, fit.hardening) == pytest.approx(
        (20, 200, 0.05)
    )


@pytest.mark.parametrize("hardening", [False, True])
def test_a_fit_has_the_curves_area_and_crosses_it_at_60_percent(hardening):
    force = 500 * np.tanh(STEPS / 20)
    fit = fit_bilinear(STEPS, force, hardening=hardening)
    assert np.trapezoid(*fit.corners[::-1]) == pytest.approx(np.trapezoid(force, STEPS))
    crossing = np.interp(0.6 * fit.yield_displacement, STEPS, force)
    assert crossing == pytest.approx(0.6 * fit.yield_force)


def test_rayleigh_damping_gives_dhars_third_mode():
    modes = FloorModes(np.array([0.72773, 0.222405, 0.072428]), np.eye(3), np.ones(3))
    assert modes.damping_ratios(0.05) == pytest.approx([0.05, 0.05, 0.1213], abs=2e-4)


def elastic_push(mode, sense):
    roof = sense * 10 * STEPS
    shear = roof * (2 * math.pi / MODES.periods[mode]) ** 2 * MODES.equivalent_masses[mode]
    return FloorResponse(shear, np.outer(roof, MODES.shapes[mode]))


@pytest.mark.parametrize("pushes", [[None, None], [elastic_push(0, 1), elastic_push(1, -1)]])
def test_for_an_elastic_wall_mpa_is_response_spectrum_analysis(pushes):
    record = synthetic_record().window(0, 8)
    systems = [modal_system(MODES, n, push, 0.05) for n, push in enumerate(pushes)]
    peaks = modal_peaks(systems, record, np.array([3000.0, 3000.0]))
    sa = elastic_spectrum(record, MODES.periods) * GRAVITY
    roof = MODES.participation * sa * (MODES.periods / 2 / math.pi) ** 2
    assert peaks.floors[:, -1] == pytest.approx(roof, rel=0.015)
    assert srss(peaks.base_shear) == pytest.approx(math.hypot(*MODES.effective_masses * sa), 0.015)


def test_when_the_roof_reverses_another_floor_measures_the_mode():
    # Past yield the first storey sways alone, and carries the roof back with it.
    elastic, plastic = np.minimum(STEPS, 20), np.maximum(STEPS - 20, 0)
    floors = np.column_stack([-GOLDEN * elastic - plastic, elastic - plastic])
    system = modal_system(
        MODES, 1, FloorResponse(elastic_push(1, 1).base_shear[1] * elastic / 10, floors), 0.05
    )
    assert (system.floor, system.note) == (1, "the roof reverses; floor 1 is used")
    assert system.period == pytest.approx(MODES.periods[1])

    floors[:, 0] = -GOLDEN * (elastic - plastic)
    assert modal_system(MODES, 1, FloorResponse(STEPS, floors), 0.05).fit is None
