"""The four-storey wall of Dhar (2015), pushed over."""

from typing import Any

from spsw_shell.checks import compare as formulas_against
from spsw_shell.model.cases import load
from spsw_shell.model.templates import template_path
from spsw_shell.verify import CannotRun, Context, Findings, Plot, inform, require

TITLE = "A four-storey pushover (Dhar 2015)"
ORDER = 55

PUBLISHED = 4940  # kN: Γ times the yield strength of the equivalent oscillator
DRIFT = 0.025

METHOD = """
The template `dhar-4` on the normal mesh, pushed to 2.5% roof drift under its first mode's forces,
with its leaning column. The published strength is the yield point of a bilinear fit, so it lies
under the peak of the curve. Plastic analysis leaves out P-Δ and the axial force in the hinges.
"""


def check(context: Context) -> Findings:
    if context.quick:
        raise CannotRun("it has no quick part")
    case = load(template_path("dhar-4"), {"load.drift": DRIFT})
    (result,) = context.solve([case])
    data, curve = result.data, result.curve
    reached = f"{data['final']['drift']:.2%}" if "final" in data else "no drift"
    finished = result.status == "complete"
    rows = [require("Reaches 2.5% roof drift", finished, ours=reached, note=result.message)]
    if not finished:
        return Findings(METHOD, rows)
    peak = data["peak_base_shear"] / 1000
    rows.append(inform("Peak base shear, beside Γ Fy*", PUBLISHED, peak, unit="kN"))
    rows += [
        inform(
            f"Peak, beside the formula: {row['quantity'].lower()}",
            row["formula"] / 1000,
            peak,
            unit="kN",
        )
        for row in formulas_against(case, data)
        if "mechanism" in row["quantity"] and row["unit"] == "N"
    ]

    def draw(axes: Any) -> None:
        axes.plot(100 * curve["drift"], curve["base_shear"] / 1000, label="Base shear")
        axes.plot(100 * curve["drift"], curve["plate_shear_1"] / 1000, label="First plate")
        axes.axhline(PUBLISHED, color="0.4", linestyle="--", label="Published Γ Fy*")
        axes.set(xlabel="Roof drift (%)", ylabel="Shear (kN)")

    storeys = ", ".join(map(str, data["mechanism"]["storeys"]))
    formed = f"The mechanism is {data['mechanism']['kind']}; storeys that sway in it: {storeys}."
    return Findings(METHOD, rows, [Plot("curve", "The four-storey wall.", draw)], formed)
