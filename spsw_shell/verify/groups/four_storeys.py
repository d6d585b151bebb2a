"""The four-storey wall of Dhar (2015), pushed over."""

from typing import TYPE_CHECKING

from spsw_shell.checks import compare as formulas_against
from spsw_shell.model.cases import load
from spsw_shell.model.templates import template_path
from spsw_shell.results.rows import Column
from spsw_shell.results.wall import PushoverResult
from spsw_shell.results.wall_state import WallRow
from spsw_shell.verify import CannotRun, Context, Findings, Illustration, inform, require, typed

if TYPE_CHECKING:
    from matplotlib.axes import Axes

TITLE = "A four-storey pushover (Dhar 2015)"
ORDER = 55
COST = 1

PUBLISHED = 4940  # kN: Γ times the yield strength of the equivalent oscillator
DRIFT = 0.025

METHOD = """
The template `dhar-4` on the normal mesh, pushed to 2.5% roof drift under its first mode's forces,
with its leaning column. The published strength is the yield point of a bilinear fit, so it lies
under the peak of the curve. Plastic analysis leaves out P-Δ.
"""


def check(context: Context) -> Findings:
    if context.quick:
        raise CannotRun("it has no quick part")
    case = load(template_path("dhar-4"), {"load.drift": DRIFT})
    (run,) = context.solve([case])
    result = typed(PushoverResult, run)
    reached = f"{result.final.drift:.2%}" if result.final else "no drift"
    finished = result.status == "complete"
    rows = [require("Reaches 2.5% roof drift", finished, ours=reached, note=result.message)]
    if not (finished and result.peak_base_shear and result.mechanism):
        return Findings(METHOD, rows)
    peak = result.peak_base_shear / 1000
    rows.append(inform("Peak base shear, beside Γ Fy*", PUBLISHED, peak, unit="kN"))
    rows += [
        inform(
            f"Peak, beside the formula: {row.quantity.lower()}",
            row.formula / 1000,
            peak,
            unit="kN",
        )
        for row in formulas_against(case, result)
        if "mechanism" in row.quantity and row.unit == "N"
    ]

    def draw(axes: "Axes") -> None:
        curve = [row for row in run.rows if isinstance(row, WallRow)]
        drift, first = Column.of(curve, "drift").shown, [row.storeys[0] for row in curve]
        axes.plot(drift, Column.of(curve, "base_shear").shown, label="Base shear")
        axes.plot(drift, Column.of(first, "plate_shear").shown, label="First plate")
        axes.axhline(PUBLISHED, color="0.4", linestyle="--", label="Published Γ Fy*")
        axes.set(xlabel="Roof drift (%)", ylabel="Shear (kN)")

    storeys = ", ".join(map(str, result.mechanism.storeys))
    formed = f"The mechanism is {result.mechanism.kind}; storeys that sway in it: {storeys}."
    return Findings(METHOD, rows, [Illustration("curve", "The four-storey wall.", draw)], formed)
