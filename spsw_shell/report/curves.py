"""A run's load curve, with its monitors and any measured curve on it."""

import numpy as np

from spsw_shell.model.wall import Wall
from spsw_shell.report.charts import COLOURS, Chart, Line
from spsw_shell.report.formats import short_percent
from spsw_shell.report.stored import StoredRun

_AXES = {
    "drift": ("Drift (%)", 100),
    "displacement": ("Roof displacement (mm)", 1),
    "elongation": ("Elongation (%)", 100),
    "base_shear": ("Base shear (kN)", 1e-3),
    "force": ("Force on the whole strip (kN)", 1e-3),
    "peak_strain": ("Peak principal strain (%)", 100),
}


def load_curve(run: StoredRun) -> Chart | None:
    """None if the run has no such curve."""
    if run.case.kind == "hbe":
        return _beam_curve(run)
    measured = run.case.measured if isinstance(run.case, Wall) else None
    x, y = ("elongation", "force") if run.case.kind == "strip" else ("drift", "base_shear")
    x = measured.against if measured else x
    if len(run.curve.get(x, ())) < 2 or y not in run.curve:
        return None
    (x_label, across), (y_label, up) = _AXES[x], _AXES[y]
    name = "Shell model" if run.has_shells else "Strip model"
    lines = []
    if measured:
        test_x, test_y = np.array(measured.points).T
        lines.append(Line(measured.label, test_x * across, test_y * up, colour="#8b929b"))
    lines.append(Line(name, run.curve[x] * across, run.curve[y] * up, colour=COLOURS[0]))
    follows_storey = isinstance(run.case, Wall) and run.case.cyclic.storey
    if "backbone" in run.results and x == "drift" and not follows_storey:
        lines.append(backbone(run))
    if monitors := run.results.get("monitors"):
        xs, ys = np.array([(monitor[x] * across, monitor[y] * up) for monitor in monitors]).T
        tags = [short_percent(monitor["strain"]) for monitor in monitors]
        lines.append(Line("Peak strain reaches a monitor", xs, ys, "points", tags, COLOURS[1]))
    title = f"{y_label.partition(' (')[0]} against {x_label.partition(' (')[0].lower()}"
    if run.results["status"] != "complete":
        title += ", until the run stopped"
    return Chart(title, x_label, y_label, lines)


def backbone(run: StoredRun) -> Line:
    drifts, shears = (np.array(run.results["backbone"][key]) for key in ("drift", "base_shear"))
    return Line("Backbone", 100 * drifts, shears / 1000, "dashed", colour=COLOURS[2])


def _beam_curve(run: StoredRun) -> Chart | None:
    if not np.any(run.curve.get("rotation", 0)):
        return None
    lines = [
        Line(
            f"{side.capitalize()} face",
            100 * run.curve["rotation"],
            run.curve[f"moment_{side}"] / 1e6,
        )
        for side in ("left", "right")
    ]
    return Chart("End moments against end rotation", "End rotation (%)", "Moment (kN·m)", lines)


def strain_curve(run: StoredRun) -> Chart | None:
    x = "elongation" if run.case.kind == "strip" else "drift"
    if x not in run.curve or not np.any(run.curve.get("peak_strain", 0)):
        return None
    line = Line("", 100 * run.curve[x], 100 * run.curve["peak_strain"])
    return Chart("Peak strain in the plate", _AXES[x][0], _AXES["peak_strain"][0], [line])
