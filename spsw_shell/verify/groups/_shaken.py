"""One earthquake on the shell model of one of Dhar's walls, and on each form of its strip model."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from spsw_shell.model.cases import change
from spsw_shell.model.wall import Wall
from spsw_shell.results.reversals import HistoryResult
from spsw_shell.verify import (
    CannotRun,
    Context,
    Finding,
    Findings,
    Illustration,
    all_finish,
    compare,
    inform,
    require,
    typed,
)
from spsw_shell.verify.groups._dhar import Thesis

if TYPE_CHECKING:
    from matplotlib.axes import Axes

START, DURATION = 1.0, 11.0
STRIPS = {
    "pinched": {"seismic.strip_law": "pinched"},
    "tangent damping": {"seismic.damping_stiffness": "tangent"},
    "pinched, tangent damping": {
        "seismic.strip_law": "pinched",
        "seismic.damping_stiffness": "tangent",
    },
}
SLACK = (
    "The default strips carry no compression, and a yielded one carries nothing until it is taut "
    "again. The next rows change that law and the damping, each alone: the law closes the gap. "
    "It was set on the wall of `cyclic`, and not on this one."
)

METHOD = """\
The template `dhar-{storeys}` under El Centro 1940 from 1 to 12 s, scaled to the Vancouver spectrum
(unverified) at the thesis's period. The reference is the shell model, on the coarse mesh of
eight-node shells, and "Ours" the strip model. Each has 5% Rayleigh damping in its own first two
modes.
"""


def shaken_wall(context: Context, thesis: Thesis) -> Wall:
    window = thesis.motion(context, "ELC180") | {"start": START, "duration": DURATION}
    settings = {"analysis.type": "history", "seismic.record": window, "mesh.preset": "coarse"}
    return change(thesis.wall, settings)


def on_both_models(context: Context, thesis: Thesis) -> Findings:
    if context.quick:
        raise CannotRun("has no quick part")
    wall, method = shaken_wall(context, thesis), METHOD.format(storeys=thesis.storeys)
    plain = change(wall, {"analysis.model": "strip"})
    runs = context.solve([wall, plain, *(change(plain, form) for form in STRIPS.values())])
    rows = [all_finish("Every model lasts the record", (run.status for run in runs))]
    if not rows[0].ok:
        return Findings(method, rows)
    shell, strips, *others = (typed(HistoryResult, run) for run in runs)
    assert shell.energy is not None
    error = shell.energy.error
    roof, pinched = (
        compare("Peak roof displacement", roof_of(shell), roof_of(run), tolerance=0.2, unit="mm")
        for run in (strips, others[0])
    )
    if pinched.ok and not roof.ok:
        roof = replace(roof, note=SLACK)
    rows += [
        require("The shell's energy balances within 5%", error <= 0.05, ours=f"{error:.2%}"),
        roof,
        *(
            inform(f"The same, {form}", roof_of(shell), roof_of(other), unit="mm")
            for form, other in zip(STRIPS, others, strict=True)
        ),
        *_figures(shell, strips),
        *_figures(shell, others[0], ", pinched")[1:],
    ]

    def sway(axes: Axes) -> None:
        names = "Shell", "Strips", "Pinched strips"
        for run, style, name in zip(runs, ("-", "--", ":"), names, strict=False):
            axes.plot(run.curve["time"], run.curve["displacement"], style, label=name)
        axes.set(xlabel="Time (s)", ylabel="Roof displacement (mm)")

    def energy(axes: Axes) -> None:
        curve, spent = runs[0].curve, ["absorbed", "damping", "kinetic"]
        parts = [curve[f"energy_{name}"] / 1e6 for name in spent]
        axes.stackplot(curve["time"], *parts, labels=spent, alpha=0.6)
        axes.plot(curve["time"], curve["energy_input"] / 1e6, "k", label="input")
        axes.set(xlabel="Time (s)", ylabel="Energy (kN·m)")

    plots = [
        Illustration("roof", "Roof displacement of both models.", sway),
        Illustration("energy", "The shell model's energy balance.", energy),
    ]
    headline = f"Roof on strips {roof.error}; pinched, {pinched.error}"
    return Findings(method, rows, plots, headline=headline)


def roof_of(run: HistoryResult) -> float:
    assert run.peak_displacements
    return run.peak_displacements[-1]


def _figures(shell: HistoryResult, strips: HistoryResult, form: str = "") -> list[Finding]:
    pairs = zip(_compared(shell), _compared(strips), strict=True)
    return [
        inform(name + form, theirs, ours, unit=unit) for (name, unit, theirs), (*_, ours) in pairs
    ]


def _compared(run: HistoryResult) -> list[tuple[str, str, float]]:
    """The name, the unit and the value of each figure that the models are compared by."""
    assert run.periods and run.peak_drifts and run.peak_base_shear and run.energy and run.members
    members = run.members.values()
    return [
        ("First period", "s", run.periods[0]),
        ("Greatest storey drift", "%", 100 * max(run.peak_drifts)),
        ("Peak base shear", "kN", run.peak_base_shear / 1e3),
        ("Input energy", "kN·m", run.energy.input / 1e6),
        ("Energy absorbed by the steel", "kN·m", run.energy.absorbed / 1e6),
        ("Greatest member axial force", "kN", max(member.axial for member in members) / 1e3),
        ("Greatest member moment", "kN·m", max(member.moment for member in members) / 1e6),
    ]
