"""The four-storey wall of Dhar (2015): its mechanism, beside plastic analysis."""

from typing import TYPE_CHECKING

from spsw_shell.checks import compare as formulas_against
from spsw_shell.results.rows import Column
from spsw_shell.results.wall import PushoverResult
from spsw_shell.results.wall_state import WallRow
from spsw_shell.verify import CannotRun, Context, Findings, Illustration, finishes, inform, typed
from spsw_shell.verify.groups._dhar import FOUR

if TYPE_CHECKING:
    from matplotlib.axes import Axes

TITLE = "The mechanism of a four-storey wall"
ORDER = 55
COST = 100

METHOD = """
The template `dhar-4` on the default mesh, pushed by its first mode's forces, with its leaning
column. Plastic analysis leaves out P-Δ.
"""


def check(context: Context) -> Findings:
    if context.quick:
        raise CannotRun("it has no quick part")
    case = FOUR.wall
    (run,) = context.solve([case])
    result = typed(PushoverResult, run)
    rows = [finishes("The push finishes", result.status == "complete", note=result.message)]
    if not (rows[0].ok and result.peak_base_shear and result.mechanism):
        return Findings(METHOD, rows)
    peak = result.peak_base_shear / 1000
    rows += [
        inform(f"Peak, against the {row.quantity.lower()}", row.formula / 1000, peak, unit="kN")
        for row in formulas_against(case, result)
        if "mechanism" in row.quantity and row.unit == "N"
    ]

    def draw(axes: "Axes") -> None:
        curve = [row for row in run.rows if isinstance(row, WallRow)]
        drift, first = Column.of(curve, "drift").shown, [row.storeys[0] for row in curve]
        axes.plot(drift, Column.of(curve, "base_shear").shown, label="Base shear")
        axes.plot(drift, Column.of(first, "plate_shear").shown, label="First plate")
        axes.set(xlabel="Roof drift (%)", ylabel="Shear (kN)")

    formed = f"Storeys {', '.join(map(str, result.mechanism.storeys))} sway"
    plot = Illustration("curve", f"The four-storey wall. {formed} in its mechanism.", draw)
    return Findings(METHOD, rows, [plot], headline=formed)
