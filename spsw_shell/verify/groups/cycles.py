"""A one-storey wall under growing cycles."""

from __future__ import annotations

from typing import TYPE_CHECKING

from spsw_shell.model.cases import load
from spsw_shell.model.templates import template_path
from spsw_shell.results.reversals import CyclicResult
from spsw_shell.results.rows import Column
from spsw_shell.verify import CannotRun, Context, Findings, Plot, inform, require, typed
from spsw_shell.verify.groups._studies import percent

if TYPE_CHECKING:
    from matplotlib.axes import Axes

TITLE = "Cyclic loading"
ORDER = 60
DRIFT = 0.03

METHOD = """\
The wall of `templates/cyclic.toml`: a 1 mm plate in a pinned frame, on the normal mesh, under one
cycle each at 0.5, 1, 2 and 3% drift. There is no test to compare it with. The work is the jack's
force times its travel. Stored and dissipated energy come from the stresses and the plastic strains
alone. Pinching is a loop's height at zero drift over its whole height.
"""
FULL_LOOPS = (
    "The loops are pinched, but less than a thin plate's should be. Four-node shells stiffen deep "
    "buckles, so the plate carries too much compression; a coarser mesh gives fuller loops still. "
    "The limit of a half is our own."
)


def check(context: Context) -> Findings:
    if context.quick:
        raise CannotRun("has no quick part")
    (run,) = context.solve([load(template_path("cyclic"))])
    result = typed(CyclicResult, run)
    cycles, peaks, energy, spine = result.cycles, result.peaks, result.energy, result.backbone
    if not (cycles and peaks and energy and spine):
        return Findings(METHOD, [require("The wall completes a cycle", False, note=run.message)])
    last = cycles[-1]
    reached = min(last.drift_max, -last.drift_min)
    miss = max(abs(peak.drift / peak.asked - 1) for peak in peaks)
    rows = [
        require(
            "It completes growing cycles to 3% drift unaided",
            run.status == "complete" and reached >= 0.995 * DRIFT,
            ours=f"{len(cycles)} cycles, to {reached:.2%}",
            note=run.message,
        ),
        require("Every peak is within 1% of the drift asked for", miss <= 0.01, ours=f"{miss:.2%}"),
        require(
            "The last loop is pinched to under half",
            last.pinching is not None and last.pinching < 0.5,
            ours="not closed" if last.pinching is None else f"{last.pinching:.2f}",
            note=FULL_LOOPS,
        ),
        require(
            "Work matches stored plus dissipated energy within 5% throughout",
            energy.error <= 0.05,
            ours=f"{energy.error:.2%}",
        ),
        inform("External work", None, energy.input / 1e6, unit="kN·m"),
        inform("Stored energy", None, energy.stored / 1e6, unit="kN·m"),
        inform("Dissipated energy", None, energy.dissipated / 1e6, unit="kN·m"),
        inform(
            "Greatest inertia force, over the peak shear", None, percent(result.inertia), unit="%"
        ),
    ]

    def loops(axes: Axes) -> None:
        drift, shear = (Column.of(run.rows, name) for name in ("drift", "base_shear"))
        axes.plot(drift.shown, shear.shown, lw=1, label="Loops")
        drifts, shears = [100 * d for d in spine.drift], [v / 1e3 for v in spine.base_shear]
        axes.plot(drifts, shears, "o--", label="Backbone")
        axes.set(xlabel=drift.quantity.heading, ylabel=shear.quantity.heading)

    return Findings(METHOD, rows, [Plot("loops", "Hysteresis loops and backbone.", loops)])
