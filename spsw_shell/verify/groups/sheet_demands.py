"""The calculation sheet's column demands and collapse load, against the shell model."""

from statistics import median
from typing import TYPE_CHECKING

import numpy as np

from spsw_shell.arrays import Flags
from spsw_shell.checks.topics import Topic
from spsw_shell.model.templates import template_path
from spsw_shell.study.formula_map import Trust, formula_map
from spsw_shell.study.summary import Summary
from spsw_shell.verify import CannotRun, Context, Finding, Findings, Illustration, require
from spsw_shell.verify.groups._studies import solve_study

if TYPE_CHECKING:
    from matplotlib.axes import Axes

TITLE = "The sheet against the shell model"
ORDER = 57

LEAST_RATIO, GREATEST_MEDIAN = 0.9, 1.5
COLLAPSE_TOLERANCE, COLLAPSE_SHARE = 0.1, 0.9
HOLE_KEYS = ("storey.holes.diameter", "storey.openings.diameter")

METHOD = """
The 60 seeded walls of the template `formula-map`, of one to eight storeys, pushed to 2.5% roof
drift on its coarse mesh of four-node shells. The steels do not harden, and Ry = Cpr = 1. A
storey's demand is set against the greatest value in either of its columns, and the collapse load
against the peak base shear. [The map](formula-map.md) has the other formulas.
"""


def check(context: Context) -> Findings:
    if context.quick:
        raise CannotRun("it has no quick part")
    return findings(solve_study(context, template_path("formula-map")))


def findings(summary: Summary) -> Findings:
    trusts = {trust.topic: trust for trust in formula_map(summary)}
    finished = summary["status"].count("complete")
    reached = f"{finished} of {len(summary.rows)}"
    rows = [require("Every wall reaches its drift", summary.complete, ours=reached)]
    demands = Topic.COLUMN_MOMENT, Topic.COLUMN_SHEAR
    if not {*demands, Topic.COLLAPSE} <= set(trusts):
        return Findings(METHOD, rows)
    for topic in demands:
        rows += _demand(trusts[topic])
    rows += _collapse(trusts[Topic.COLLAPSE])

    def draw(axes: "Axes") -> None:
        for shift, topic in zip((-0.15, 0.0, 0.15), (*demands, Topic.COLLAPSE), strict=True):
            trust = trusts[topic]
            axes.plot(trust.keys["storey.count"] + shift, trust.ratios, ".", label=topic.label)
        axes.axhline(1, color="0.4", linestyle="--")
        axes.set(xlabel="Storeys in the wall", ylabel="Sheet over shell model", ylim=(0, None))

    return Findings(
        METHOD, rows, [Illustration("ratios", "A point for each storey, or each wall.", draw)]
    )


def _collapse(trust: Trust) -> list[Finding]:
    holed = np.nansum([trust.keys[key] for key in HOLE_KEYS], axis=0) > 0
    near = abs(trust.ratios - 1) <= COLLAPSE_TOLERANCE

    def tally(kept: Flags) -> str:
        ratios = trust.ratios[kept]
        return f"{near[kept].sum()} of {kept.sum()}; {ratios.min():.2f} to {ratios.max():.2f}"

    statement = f"Collapse within {COLLAPSE_TOLERANCE:.0%}"
    holds = near.mean() >= COLLAPSE_SHARE
    note = "The formulas for holes are lower bounds, so the misses are all on the safe side."
    return [
        require(f"{statement} on nine walls in ten", holds, ours=tally(holed | ~holed)),
        Finding(f"{statement}, on solid walls", "", tally(~holed), "", "", None),
        Finding(f"{statement}, on walls with holes", "", tally(holed), "", "", None, note),
    ]


def _demand(trust: Trust) -> list[Finding]:
    ratios, name = trust.ratios, trust.topic.label
    enough = int((ratios >= LEAST_RATIO).sum())
    return [
        require(
            f"{name}: at least {LEAST_RATIO} of the model's in every storey",
            enough == len(ratios),
            ours=f"{enough} of {len(ratios)}; least {ratios.min():.2f}",
        ),
        require(
            f"{name}: median ratio under {GREATEST_MEDIAN}",
            median(ratios) < GREATEST_MEDIAN,
            ours=f"{median(ratios):.2f}",
        ),
    ]
