"""Figures for print: their size, their type and their units."""

import re
from itertools import pairwise

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text
from PIL import Image

import spsw_shell as spsw
from spsw_shell.report.chart_figures import chart_figure
from spsw_shell.report.charts import Chart, ChartLine
from spsw_shell.report.figure_store import StoredFigures
from spsw_shell.report.paper import Paper

KIP, INCH = 4448.2216, 25.4


def check_legible(figure):
    """All its type is 6 pt or more, and lies within it."""
    renderer = FigureCanvasAgg(figure).get_renderer()
    drawn, draw = [], Text.draw
    with pytest.MonkeyPatch.context() as patch:  # an axis holds labels that it never draws
        patch.setattr(Text, "draw", lambda text, to: drawn.append(text) or draw(text, to))
        figure.draw(renderer)
    texts = [text for text in drawn if text.get_text() and text.get_visible()]
    assert len(texts) > 5
    for text in texts:
        box = text.get_window_extent(renderer)
        assert 6 <= text.get_fontsize() <= 8, text
        assert all(figure.bbox.padded(2).contains(*corner) for corner in box.corners()), text


def test_a_file_is_as_wide_as_was_asked_and_its_type_stays_type(stored_run, tmp_path):
    run = spsw.open_run(stored_run)
    run.plot("curve", width="single").save(tmp_path / "a.pdf")
    run.plot("curve", width="3.5 in").save(tmp_path / "a.svg")
    run.plot("curve", width="double").save(tmp_path / "a.png")

    pdf = (tmp_path / "a.pdf").read_bytes()
    assert float(re.search(rb"MediaBox \[ 0 0 ([\d.]+)", pdf)[1]) == pytest.approx(90 / INCH * 72)
    assert b"/FontFile2" in pdf and b"/Type3" not in pdf
    svg = (tmp_path / "a.svg").read_text(encoding="utf-8")
    assert 'width="252pt"' in svg and ">Base shear (kN)</text>" in svg
    with Image.open(tmp_path / "a.png") as png:
        assert png.width / png.info["dpi"][0] * INCH == pytest.approx(190, abs=0.1)
        assert png.info["dpi"][0] == pytest.approx(600, abs=0.1)


def test_a_curve_in_us_units(stored_run):
    run = spsw.open_run(stored_run)
    (axes,) = run.plot("curve", units="US").axes
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("Drift (%)", "Base shear (kip)")
    assert axes.lines[1].get_ydata() == pytest.approx(run.curve["base_shear"] / KIP)
    (axes,) = spsw.figure(stored_run, "moment along", units="us").axes
    beam = run.data["section_forces"]["members"][0]
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("x (in)", "Moment (kip·ft)")
    assert axes.lines[0].get_xdata() == pytest.approx(np.divide(beam["position"], INCH))
    assert axes.lines[0].get_ydata() == pytest.approx(np.divide(beam["moment"], KIP * 12 * INCH))


def test_contours_in_us_units_are_on_round_bands_and_say_nothing_in_si(stored_run):
    run = spsw.open_run(stored_run)
    figure = run.plot("stress", width="single", units="us")
    check_legible(figure)
    bar = figure.axes[-1]
    assert bar.get_xlabel() == "Von Mises membrane stress (ksi)"
    assert bar.get_xlim() in [(0, 50), (0, 60), (0, 70)]  # the frame is of 50 ksi, and has yielded
    assert not any(re.search(r"\b(kN|MPa|mm)\b", text.get_text()) for text in figure.findobj(Text))


@pytest.mark.parametrize("name", ["curve", "deflection", "buckling", "mesh", "close-up"])
def test_a_runs_figure_is_legible_in_one_column(stored_run, name):
    check_legible(spsw.figure(stored_run, name, width="single"))


def test_a_probes_figure_is_legible_in_one_column(stored_run):
    probe = spsw.open_run(stored_run).probe
    for read in (
        probe.holes(),
        probe.peaks(),
        probe.line((0, 0), (1200, 1000)),
        probe.point((600, 500)),
    ):
        check_legible(read.plot(width="single", units="us"))


def test_a_long_legend_and_long_names_fit_and_stay_text():
    labels = [
        f"_{n}: a user's $long$ words, which are far too many for any one line" for n in range(12)
    ]
    lines = [ChartLine(label, [0, 1, 2], [n, 2 * n, 0], "points") for n, label in enumerate(labels)]
    names = ["rigid-floor", "unbraced", "a restraint that has a long name"]
    figure = chart_figure(Chart("", "Restraint", "Shear (kN)", lines, x_names=names), Paper(90))
    check_legible(figure)
    assert [" ".join(text.get_text().split()) for text in figure.legends[0].texts] == labels
    assert figure.axes[0].bbox.height / figure.dpi > 1.3


def test_numbers_do_not_touch_in_the_narrowest_figure():
    line = ChartLine("", [-11_500, 23_000], [0, 1])
    figure = chart_figure(Chart("", "Moment (kN·m)", "Floor", [line]), Paper(50))
    check_legible(figure)
    boxes = [t.get_window_extent() for t in figure.axes[0].get_xticklabels() if t.get_text()]
    assert len(boxes) > 2 and all(a.x1 < b.x0 for a, b in pairwise(boxes))


def test_stored_charts_come_back_as_they_were(tmp_path):
    chart = Chart("A", "x (mm)", "y (MPa)", [ChartLine("b", [0, 25.4], np.array([0, 689.476]))])
    StoredFigures({"si": {"a": chart}, "us": {"a": chart.in_units("us")}}).write(tmp_path)
    (axes,) = spsw.figure(tmp_path, "a", units="us").axes
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("x (in)", "y (ksi)")
    assert axes.lines[0].get_xydata() == pytest.approx(np.array([[0, 0], [1, 100]]), rel=1e-5)
    (tmp_path / "figures.json").write_text("{")
    with pytest.raises(spsw.InputError, match="is damaged"):
        spsw.figure(tmp_path, "a")


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        ({"width": 3.5}, "3.5 mm is not between 50 and 400 mm"),
        ({"width": "wide"}, 'give "single", "double", or a length'),
        ({"units": "imperial"}, 'give "si" or "us"'),
        ({"name": "s"}, "unknown figure 's'"),
    ],
)
def test_bad_choices(stored_run, choice, message):
    with pytest.raises(spsw.InputError, match=message):
        spsw.figure(stored_run, **{"name": "curve"} | choice)
