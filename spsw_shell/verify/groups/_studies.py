"""Shared by the groups that run a study template."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from spsw_shell.model.cases import Case, load
from spsw_shell.model.templates import template_path
from spsw_shell.study.plan import load_plan
from spsw_shell.study.summary import Summary
from spsw_shell.verify import Context

if TYPE_CHECKING:
    from matplotlib.axes import Axes

STRIP_GAUGE = {"load.strain_gauge": 2.5}  # as in the template `purba-strip-study`


def solve_study(context: Context, path: Path) -> Summary:
    plan = load_plan(path)
    return Summary.of_results(plan, context.solve(plan.cases))


def single_strip(changes: Mapping[str, object]) -> Case:
    """Purba and Bruneau's strip, pulled until its last monitor."""
    return load(template_path("strip"), {"load.stop_at_last_monitor": True, **changes})


def percent(fraction: float | None) -> float | None:
    return None if fraction is None else 100 * fraction


def plot_columns(
    rows: Sequence[Mapping[str, float]],
    columns: Mapping[str, str],
    quantity: str,
    published: Mapping[float, float] | None = None,
) -> Callable[[Axes], None]:
    """Draws labelled columns, in percent, against D/S, with published points over them."""

    def draw(axes: Axes) -> None:
        for label, column in columns.items():
            reached = [row for row in rows if column in row]
            ratios = [row["perforation_ratio"] for row in reached]
            axes.plot(ratios, [100 * row[column] for row in reached], ".-", label=label)
        if published:
            axes.plot(list(published), list(published.values()), "k*", ms=10, label="published")
        axes.margins(y=0.2)  # room for the legend
        axes.legend(loc="upper center", ncols=3, fontsize="small")
        axes.set(xlabel="D/S", ylabel=f"{quantity} (%)", xlim=(0, None), ylim=(0, None))

    return draw
