"""One earthquake on both models of the four-storey wall."""

from __future__ import annotations

from typing import TYPE_CHECKING

from spsw_shell.formulas.design_spectrum import PRESETS
from spsw_shell.model.cases import change
from spsw_shell.motion.demand import read_motion
from spsw_shell.motion.spectra import partial_area_scale
from spsw_shell.results.reversals import HistoryResult
from spsw_shell.verify import CannotRun, Context, Findings, Illustration, inform, require
from spsw_shell.verify.groups._records import dhar_wall, find_record

if TYPE_CHECKING:
    from matplotlib.axes import Axes

TITLE = "Response history of the shell model"
ORDER = 74
COST = 1
START, DURATION = 1.0, 11.0

METHOD = """\
The wall of `templates/dhar-4.toml` on the coarse mesh, under El Centro 1940 from 1 to 12 s, scaled
by {scale:.2f} to the Vancouver spectrum (unverified) at the thesis's period of 0.73 s. Strong
shaking begins at 5% of the record's Arias intensity. Both models have 5% Rayleigh damping in their
own first two modes. The column "Published" holds the strip model, and "Ours" the shell.
"""


def _compared(run: HistoryResult) -> list[tuple[str, str, float]]:
    """The name, the unit and the value of each figure that the models are compared by."""
    assert run.periods and run.peak_displacements and run.peak_drifts and run.peak_base_shear
    assert run.energy and run.members
    members = run.members.values()
    return [
        ("First period", "s", run.periods[0]),
        ("Peak roof displacement", "mm", run.peak_displacements[-1]),
        ("Greatest storey drift", "%", 100 * max(run.peak_drifts)),
        ("Peak base shear", "kN", run.peak_base_shear / 1e3),
        ("Input energy", "kN·m", run.energy.input / 1e6),
        ("Energy absorbed by the steel", "kN·m", run.energy.absorbed / 1e6),
        ("Greatest member axial force", "kN", max(member.axial for member in members) / 1e3),
        ("Greatest member moment", "kN·m", max(member.moment for member in members) / 1e6),
    ]


def check(context: Context) -> Findings:
    if context.quick:
        raise CannotRun("has no quick part")
    motion = find_record(context, "ELC180")
    record = read_motion(motion)
    scale = round(partial_area_scale(record, PRESETS["vancouver-c"], 0.73), 2)
    window = {"file": motion.file, "start": START, "duration": DURATION, "scale": scale}
    settings = {"analysis.type": "history", "seismic.record": window, "mesh.preset": "coarse"}
    wall = change(dhar_wall(4), settings)
    shell, strips = context.solve([wall, change(wall, {"analysis.model": "strip"})])
    method = METHOD.format(scale=scale)
    ours, theirs = shell.typed, strips.typed
    assert isinstance(ours, HistoryResult) and isinstance(theirs, HistoryResult)
    if ours.energy is None:
        return Findings(method, [require("The shell model is shaken", False, note=shell.message)])

    strong = START + float(shell.curve["time"][-1]) - record.strong_shaking[0]
    error = ours.energy.error
    rows = [
        require(
            "The shell model lasts 10 s of strong shaking",
            shell.status == "complete" and strong >= 10,
            ours=f"{strong:.2f} s",
            note=shell.message,
        ),
        require("Its energy balances within 5% throughout", error <= 0.05, ours=f"{error:.2%}"),
    ]
    for (name, unit, strip), (*_, value) in zip(_compared(theirs), _compared(ours), strict=True):
        rows.append(inform(name, strip, value, unit=unit))

    def roof(axes: Axes) -> None:
        axes.plot(shell.curve["time"], shell.curve["displacement"], label="Shell")
        axes.plot(strips.curve["time"], strips.curve["displacement"], "--", label="Strips")
        axes.set(xlabel="Time (s)", ylabel="Roof displacement (mm)")

    def energy(axes: Axes) -> None:
        time, spent = shell.curve["time"], ["absorbed", "damping", "kinetic"]
        parts = [shell.curve[f"energy_{name}"] / 1e6 for name in spent]
        axes.stackplot(time, *parts, labels=spent, alpha=0.6)
        axes.plot(time, shell.curve["energy_input"] / 1e6, "k", label="input")
        axes.set(xlabel="Time (s)", ylabel="Energy (kN·m)")

    plots = [
        Illustration("roof", "Roof displacement of both models.", roof),
        Illustration("energy", "The shell model's energy balance.", energy),
    ]
    return Findings(method, rows, plots)
