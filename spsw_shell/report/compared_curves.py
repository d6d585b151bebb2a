"""The curves of several runs on shared axes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from spsw_shell.report.charts import COLOURS, Chart, ChartLine, LineStyle, stepped
from spsw_shell.report.key_labels import in_a_sentence
from spsw_shell.report.stored import StoredRun
from spsw_shell.results.wall_state import StoreyRow, WallRow

# Each chart's name, and its columns of curve.csv. It holds the runs that have both.
_CURVES = {
    "base-shear": ("drift", "base_shear"),
    "strip-force": ("elongation", "force"),
    "left-moment": ("rotation", "moment_left"),
    "right-moment": ("rotation", "moment_right"),
    "roof-displacement": ("time", "displacement"),
    "wall-strain": ("drift", "peak_strain"),
    "strip-strain": ("elongation", "peak_strain"),
    "beam-strain": ("rotation", "peak_strain"),
}
_TITLES = {"left-moment": "Moment at the left face", "right-moment": "Moment at the right face"}
_STYLES: tuple[LineStyle, ...] = ("line", "dashed", "dotted")  # for grey print, and lines that meet
_DENSE = 300  # rows; dashes would only blur so many loops


def compared_curves(runs: Sequence[StoredRun], labels: Sequence[str]) -> dict[str, Chart]:
    """By name, in SI units. The first is called "curve". A run has one colour in them all."""
    charts = dict(_curves(runs, labels))
    named = {name if rank else "curve": chart for rank, (name, chart) in enumerate(charts.items())}
    return named | dict(_storey_drifts(runs, labels))


def _as_run(line: ChartLine, rank: int, label: str) -> ChartLine:
    style = _STYLES[rank % len(_STYLES)] if len(line.points) < _DENSE else "line"
    return replace(line, label=label, style=style, colour=COLOURS[rank % len(COLOURS)])


def _holds(run: StoredRun, column: str) -> bool:
    return len(run.rows) > 1 and any(getattr(row, column, None) for row in run.rows)


def _curves(runs: Sequence[StoredRun], labels: Sequence[str]) -> Iterator[tuple[str, Chart]]:
    for name, (x, y) in _CURVES.items():
        having = {rank: run for rank, run in enumerate(runs) if _holds(run, x) and _holds(run, y)}
        if not having:
            continue
        lines = []
        for rank, run in having.items():
            across, up = run.column(x), run.column(y)
            lines.append(_as_run(ChartLine("", across.shown, up.shown), rank, labels[rank]))
        title = f"{up.quantity.label} against {in_a_sentence(across.quantity.label)}"
        title = _TITLES.get(name, title)
        yield name, Chart(title, across.quantity.heading, up.quantity.heading, lines)


def _storey_drifts(runs: Sequence[StoredRun], labels: Sequence[str]) -> Iterator[tuple[str, Chart]]:
    quantity, lines, tallest = StoreyRow.quantity("drift"), [], 0
    for rank, run in enumerate(runs):
        if len(rows := run.rows_of(WallRow)) > 1:
            drifts = np.abs([[storey.drift for storey in row.storeys] for row in rows]).max(axis=0)
            lines.append(_as_run(stepped("", drifts * quantity.unit.factor), rank, labels[rank]))
            tallest = max(tallest, len(drifts))
    if tallest > 1:
        yield "storey-drifts", Chart("Peak storey drifts", quantity.heading, "Floor", lines, "y")
