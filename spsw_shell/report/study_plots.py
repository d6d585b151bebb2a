"""Plots of one column of a study against another."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from matplotlib.axes import Axes

from spsw_shell.formats import heading, shown_unit
from spsw_shell.report.canvas import file_content, line_plot


@dataclass(frozen=True)
class StudyLine:
    label: str
    points: Sequence[tuple[float | str, float]]
    joined: bool = True
    formula: bool = False


@dataclass(frozen=True)
class StudyChart:
    x: str
    x_unit: str
    y: str
    y_unit: str
    series: list[StudyLine]


def draw_chart(chart: StudyChart, file_format: str) -> bytes:
    """The chart as the content of an SVG, PDF or PNG file."""
    return file_content(line_plot(partial(plot_chart, chart), dpi=150), file_format)


def plot_chart(chart: StudyChart, axes: Axes) -> None:
    y_unit, y_size = shown_unit(chart.y_unit)
    by_name = any(isinstance(x, str) for series in chart.series for x, _ in series.points)
    dashes = ["--", ":", "-."]
    for series in chart.series:
        points = series.points if by_name else sorted(series.points)
        xs = [str(x) for x, _ in points] if by_name else [float(x) for x, _ in points]
        ys = [y / y_size for _, y in points]
        joined = series.joined and not by_name and len(points) > 1
        if series.formula:
            dashes.append(dashes.pop(0))
            style = dashes[-1] if joined else "x"
            axes.plot(xs, ys, style, color="0.2", linewidth=1.2, label=series.label, zorder=3)
        else:
            axes.plot(xs, ys, "o-" if joined else "o", markersize=4, label=series.label)
    axes.set_xlabel(heading(chart.x, chart.x_unit))
    axes.set_ylabel(heading(chart.y, y_unit))
