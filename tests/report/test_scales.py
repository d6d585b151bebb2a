"""Axes, colour bands and the choice of frames."""

from pathlib import Path

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from spsw_shell.report.charts import Chart, ChartLine
from spsw_shell.report.scales import FIELDS, scale_for
from spsw_shell.report.stored import StoredRun
from spsw_shell.results.reversals import CyclicResult
from spsw_shell.results.run import StoredStep
from spsw_shell.results.wall_state import WallRow

sizes = st.floats(1e-5, 1e8)


@given(st.sampled_from(list(FIELDS.values())), sizes)
def test_bands_rise_and_just_cover_the_peak(field, peak):
    scale = scale_for(field, peak)
    assert len(scale.levels) == len(scale.colours) + 1 == len(set(scale.key.labels))
    assert scale.levels == sorted(scale.levels)
    assert peak * (1 - 1e-9) <= scale.levels[-1] < 1.7 * peak


@given(st.lists(sizes | sizes.map(lambda size: -size) | st.just(0.0), min_size=1, max_size=9))
def test_every_point_falls_inside_its_chart(values):
    chart = Chart("", "", "", [ChartLine("", values, values[::-1])])
    assert np.abs(np.array(chart.places(chart.lines[0])) - 50).max() <= 52
    assert all(0 in ticks and 2 <= len(ticks) <= 10 for ticks in chart.ticks)


def test_a_thinned_line_keeps_its_peaks():
    noise = np.random.default_rng(1).normal(size=50_000)
    points = ChartLine("", np.arange(len(noise)), noise).points
    assert len(points) <= 3002
    assert (points[:, 1].min(), points[:, 1].max()) == (noise.min(), noise.max())


def run_through(drifts):
    frames = [StoredStep(file="", row=row) for row in range(len(drifts))]
    rows = [WallRow(drift=drift, base_shear=0, displacement=0, storeys=[]) for drift in drifts]
    return StoredRun(Path(), None, CyclicResult(frames=frames), rows)


def test_cycles_are_shown_at_their_reversals_and_found_on_first_reaching_a_drift():
    peaks = [0, 0.01, -0.01, 0.02, -0.02, 0.03, -0.03, 0]
    run = run_through(np.interp(np.arange(71) / 10, range(8), peaks))
    assert run.spread(6, turns=True) == [10, 20, 30, 40, 50, 60]
    assert (run.frame_at(0.017), run.frame_at(-0.01), run.frame_at(None)) == (29, 20, 60)


@given(st.lists(st.floats(-0.05, 0.05), min_size=1, max_size=60), st.booleans())
def test_the_chosen_frames_are_few_and_hold_the_furthest(drifts, turns):
    run = run_through([0.0, *drifts])
    chosen = run.spread(6, turns)
    assert chosen == sorted(set(chosen)) and len(chosen) <= 6 and run.furthest() in chosen
