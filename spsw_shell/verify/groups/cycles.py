"""A thin plate under cycles: how slack it hangs, on two meshes and beside another program."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from spsw_shell.model.cases import change, load
from spsw_shell.model.templates import template_path
from spsw_shell.model.wall import Wall
from spsw_shell.results.reversals import CyclicResult
from spsw_shell.verify import (
    CannotRun,
    Context,
    Finding,
    Findings,
    Illustration,
    compare,
    finishes,
    fitted,
    inform,
    require,
    typed,
)
from spsw_shell.verify.groups._studies import percent

if TYPE_CHECKING:
    from matplotlib.axes import Axes

TITLE = "Cyclic loading"
ORDER = 60
MODELS = ("shell", "strip")
COST, LONGEST = 1200, 850
DRIFT = 0.03
SLACK = {"normal": 0.25, "fine": 0.18}  # the most, by preset
REFERENCE = "panel-four-cycles.csv"  # drift, and shear over ½ Fy t L
ON_STRIPS, LAWS = {"analysis.model": "strip"}, ("tension-only", "pinched")
FOLDED = "The pinched strips' strength in compression, 0.08 Fy, was set by this wall's loops."

METHOD = """\
The wall of `templates/cyclic.toml`: a 1 mm plate in a pinned frame, under one cycle to 1% drift,
and then under one each at 0.5, 1, 2 and 3%. `slack` is the mean force on the way back to zero, from
0.4 to 0.05 of the last peak's drift, over the peak force. There is no test to compare it with. An
independent explicit shell program gives 0.08 and 18.4 kN·m for the single cycle, on a plate whose
edges are free to turn in a rigid frame; ours is clamped by its flanges, so it should hang somewhat
less slack. The limits on `slack` are our own. The strip model takes the same four cycles, with
each of its two laws.
"""


def check(context: Context) -> Findings:
    if context.quick:
        raise CannotRun("has no quick part")
    wall = load(template_path("cyclic"))
    assert isinstance(wall, Wall)
    plate = wall.storeys[0].plate
    assert plate is not None
    once = [change(wall, {"cyclic.amplitudes": [0.01], "mesh.preset": name}) for name in SLACK]
    run, *singles = context.solve([wall, *once])
    rows = _one_cycle([typed(CyclicResult, single) for single in singles])
    rows += _growing_cycles(typed(CyclicResult, run))
    strips = context.solve([change(wall, ON_STRIPS | {"seismic.strip_law": law}) for law in LAWS])
    rows += _on_strips(*(typed(CyclicResult, one) for one in (run, *strips)))
    strength = plate.material.fy * plate.thickness * wall.frame.bay / 2

    def loops(axes: Axes) -> None:
        if context.reference and (path := context.reference / REFERENCE).exists():
            drift, shear = np.loadtxt(path, delimiter=",", skiprows=1).T
            axes.plot(100 * drift, shear, color="0.6", lw=1, label="Explicit shell program")
        drift, shear = 100 * run.curve["drift"], run.curve["base_shear"] / strength
        axes.plot(drift, shear, lw=1.3, label="Default mesh")
        axes.set(xlabel="Drift (%)", ylabel="Base shear over ½ Fy t L")

    def on_strips(axes: Axes) -> None:
        names = "Shell model", *(f"Strips, {law}" for law in LAWS)
        for one, name, colour in zip((run, *strips), names, ("0.6", "C0", "C1"), strict=True):
            drift, shear = 100 * one.curve["drift"], one.curve["base_shear"] / strength
            axes.plot(drift, shear, color=colour, lw=1.1, label=name)
        axes.set(xlabel="Drift (%)", ylabel="Base shear over ½ Fy t L")

    plots = [
        Illustration("loops", "The four cycles.", loops),
        Illustration("strips", "The same on the strip model.", on_strips),
    ]
    return Findings(
        METHOD, rows, plots, headline=f"A slack plate carries {rows[0].ours} of its peak"
    )


def _on_strips(shell: CyclicResult, plain: CyclicResult, pinched: CyclicResult) -> list[Finding]:
    if not (shell.energy and plain.energy and pinched.energy):
        return [finishes("Both models take the cycles", False)]
    theirs, *ours = (energy.input / 1e6 for energy in (shell.energy, plain.energy, pinched.energy))
    name = "External work on {} strips, against the shell's".format
    return [
        inform(name(LAWS[0]), theirs, ours[0], unit="kN·m"),
        *fitted(FOLDED, [compare(name(LAWS[1]), theirs, ours[1], tolerance=0.1, unit="kN·m")]),
    ]


def _one_cycle(results: list[CyclicResult]) -> list[Finding]:
    rows, energies = [], []
    for (preset, most), result in zip(SLACK.items(), results, strict=True):
        statement = f"One cycle, {preset} mesh: slack is at most {most}"
        if not result.cycles or (slack := result.cycles[0].slack) is None:
            return [require(statement, False, ours="not reached", note=result.message)]
        rows.append(require(statement, slack <= most, reference="0.08", ours=f"{slack:.3f}"))
        energies.append(result.cycles[0].energy / 1e6)
    quantity = "Its energy on the normal mesh, against the fine one"
    return [*rows, compare(quantity, *energies[::-1], tolerance=0.05, unit="kN·m")]


def _growing_cycles(result: CyclicResult) -> list[Finding]:
    cycles, peaks, energy = result.cycles, result.peaks, result.energy
    if not (cycles and peaks and energy):
        return [finishes("The wall completes a cycle", False, note=result.message)]
    reached = min(cycles[-1].drift_max, -cycles[-1].drift_min)
    miss = max(abs(peak.drift / peak.asked - 1) for peak in peaks)
    return [
        finishes(
            "It completes growing cycles to 3% drift unaided",
            result.status == "complete" and reached >= 0.995 * DRIFT,
            ours=f"{len(cycles)} cycles, to {reached:.2%}",
            note=result.message,
        ),
        require("Every peak is within 1% of the drift asked for", miss <= 0.01, ours=f"{miss:.2%}"),
        *(inform(f"Slack at {c.drift_max:.1%} drift", None, c.slack) for c in cycles),
        require(
            "Work matches stored, dissipated and damped energy within 5% throughout",
            energy.error <= 0.05,
            ours=f"{energy.error:.2%}",
        ),
        inform("External work", None, energy.input / 1e6, unit="kN·m"),
        inform("Dissipated by yielding", None, energy.dissipated / 1e6, unit="kN·m"),
        inform("Let go in snaps, and damped", None, (energy.damping or 0.0) / 1e6, unit="kN·m"),
        inform("Damping and inertia, over the peak shear", None, percent(result.inertia), unit="%"),
    ]
