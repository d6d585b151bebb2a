"""The calculation sheet's column demands and collapse load, against the shell model."""

from dataclasses import replace
from statistics import median
from typing import TYPE_CHECKING

import numpy as np

from spsw_shell.arrays import Flags
from spsw_shell.checks import compare
from spsw_shell.checks.topics import Topic
from spsw_shell.model.cases import change
from spsw_shell.model.templates import template_path
from spsw_shell.model.wall import Wall
from spsw_shell.study.formula_map import Trust, formula_map
from spsw_shell.study.plan import load_plan
from spsw_shell.study.summary import Summary
from spsw_shell.verify import CannotRun, Context, Finding, Findings, Illustration, finishes, require
from spsw_shell.verify.groups._studies import solve_study

if TYPE_CHECKING:
    from matplotlib.axes import Axes

TITLE = "The sheet against the shell model"
ORDER = 57
COST = 2200

LEAST_RATIO, GREATEST_MEDIAN = 0.9, 1.5
COLLAPSE_TOLERANCE, COLLAPSE_SHARE = 0.1, 0.9
HOLE_KEYS = ("storey.holes.diameter", "storey.openings.diameter")
TALL = 4  # storeys
TICKS = (0.8, 1, 1.2, 1.5, 2, 3, 5, 10)
DEMANDS = Topic.COLUMN_MOMENT, Topic.COLUMN_SHEAR
COLLAPSES = Topic.COLLAPSE, Topic.COLLAPSE_AT_DRIFT

METHOD = """
The 64 seeded walls of the template `formula-map`, of one to eight storeys, pushed to 2.5% roof
drift on the coarse mesh of eight-node shells. The steels do not harden, and Ry = Cpr = 1. A
storey's demand is set against the greatest value in either of its columns. The collapse load is
set against the peak base shear, and with P-Δ against the base shear at the end of the push. The
first walls of one and of two storeys are solved again on the default mesh.
[The map](formula-map.md) has the other formulas.
"""


def check(context: Context) -> Findings:
    if context.quick:
        raise CannotRun("it has no quick part")
    template = template_path("formula-map")
    found = findings(solve_study(context, template))
    cases = [case for case in load_plan(template).cases if isinstance(case, Wall)]
    firsts = [next(wall for wall in cases if len(wall.storeys) == count) for count in (1, 2)]
    rows = [row for wall in firsts for row in _on_the_default_mesh(context, wall)]
    return replace(found, rows=[*found.rows, *rows])


def findings(summary: Summary) -> Findings:
    trusts = {trust.topic: trust for trust in formula_map(summary)}
    finished = summary["status"].count("complete")
    reached = f"{finished} of {len(summary.rows)}"
    rows = [finishes("Every wall reaches its drift", summary.complete, ours=reached)]
    if not {*DEMANDS, *COLLAPSES} <= set(trusts):
        return Findings(METHOD, rows)
    rows += [row for topic in DEMANDS for row in _demand(trusts[topic])]
    rows += [row for topic in COLLAPSES for row in _collapse(trusts[topic])]

    def draw(axes: "Axes") -> None:
        for shift, topic in zip((-0.24, -0.08, 0.08, 0.24), DEMANDS + COLLAPSES, strict=True):
            trust = trusts[topic]
            axes.plot(trust.keys["storey.count"] + shift, trust.ratios, ".", label=topic.label)
        axes.axhline(1, color="0.4", linestyle="--")
        axes.set(xlabel="Storeys in the wall", ylabel="Sheet over shell model", yscale="log")
        axes.set_yticks(TICKS, [f"{tick:g}" for tick in TICKS])
        axes.minorticks_off()

    plot = Illustration("ratios", "A point for each storey, or each wall.", draw)
    least = min(trusts[topic].ratios.min() for topic in DEMANDS)
    return Findings(METHOD, rows, [plot], headline=f"Demands at least {least:.2f} of the model's")


def _collapse(trust: Trust) -> list[Finding]:
    holed = np.nansum([trust.keys[key] for key in HOLE_KEYS], axis=0) > 0
    near = abs(trust.ratios - 1) <= COLLAPSE_TOLERANCE

    def tally(kept: Flags) -> str:
        ratios = trust.ratios[kept]
        return f"{near[kept].sum()} of {kept.sum()}; {ratios.min():.2f} to {ratios.max():.2f}"

    statement = f"{trust.topic.label}: within {COLLAPSE_TOLERANCE:.0%}"
    holds = near.mean() >= COLLAPSE_SHARE
    kinds = {
        "solid walls": ~holed,
        "walls with holes": holed,
        f"walls of {TALL} storeys or more": trust.keys["storey.count"] >= TALL,
    }
    return [
        require(f"{statement} on nine walls in ten", holds, ours=tally(np.ones_like(near))),
        *(
            Finding(f"{statement}, on {kind}", "", tally(kept))
            for kind, kept in kinds.items()
            if kept.any()
        ),
    ]


def _on_the_default_mesh(context: Context, wall: Wall) -> list[Finding]:
    """How much the coarse mesh adds to each of the model's values, at its worst storey."""
    runs = context.solve([wall, change(wall, {"mesh.preset": "normal"})])
    coarse, default = (compare(wall, run.typed) for run in runs)
    rows = []
    for topic in (*DEMANDS, Topic.COLLAPSE):
        values = ([row.fe for row in found if row.topic is topic] for found in (coarse, default))
        excesses = [ours / finer - 1 for ours, finer in zip(*values, strict=True)]
        name = f"{topic.label}, {len(wall.storeys)}-storey wall: coarse mesh over default"
        rows.append(Finding(name, "", f"{max(excesses, key=abs):+.1%}"))
    return rows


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
