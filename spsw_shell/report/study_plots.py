"""Plots of one column of a study against another."""

import io
from dataclasses import dataclass
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure

# A user's "$" is no mathematics, and the same study gives the same file.
_SETTINGS: Any = {"text.parse_math": False, "svg.hashsalt": "spsw", "svg.fonttype": "none"}
_NO_DATE = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
_SHOWN = {"N": ("kN", 1e3), "N·mm": ("kN·m", 1e6)}


@dataclass(frozen=True)
class Series:
    label: str
    points: list[tuple[Any, float]]
    joined: bool = True
    formula: bool = False


@dataclass(frozen=True)
class Chart:
    x: str
    x_unit: str
    y: str
    y_unit: str
    series: list[Series]


def draw_chart(chart: Chart, file_format: str) -> bytes:
    """The chart as the content of an SVG, PDF or PNG file."""
    with mpl.rc_context(_SETTINGS):
        figure = Figure(figsize=(7, 4.4), layout="constrained")
        axes = figure.subplots()
        plot_chart(chart, axes)
        if axes.get_legend_handles_labels()[0]:
            axes.legend(fontsize="x-small")
        stream = io.BytesIO()
        figure.savefig(stream, format=file_format, dpi=150, metadata=_NO_DATE.get(file_format))
    return stream.getvalue()


def plot_chart(chart: Chart, axes: Axes) -> None:
    y_unit, y_size = _SHOWN.get(chart.y_unit, (chart.y_unit, 1.0))
    by_name = any(isinstance(x, str) for series in chart.series for x, _ in series.points)
    dashes = ["--", ":", "-."]
    for series in chart.series:
        points = series.points if by_name else sorted(series.points)
        xs = [str(x) if by_name else x for x, _ in points]
        ys = [y / y_size for _, y in points]
        joined = series.joined and not by_name and len(points) > 1
        if series.formula:
            dashes.append(dashes.pop(0))
            style = dashes[-1] if joined else "x"
            axes.plot(xs, ys, style, color="0.2", linewidth=1.2, label=series.label, zorder=3)
        else:
            axes.plot(xs, ys, "o-" if joined else "o", markersize=4, label=series.label)
    axes.set_xlabel(f"{chart.x} ({chart.x_unit})" if chart.x_unit else chart.x)
    axes.set_ylabel(f"{chart.y} ({y_unit})" if y_unit else chart.y)
    axes.grid(alpha=0.3)
