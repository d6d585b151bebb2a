"""Monotonic pushovers against the peaks of two laboratory tests."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from spsw_shell.model.cases import load
from spsw_shell.model.templates import template_path
from spsw_shell.results.rows import Column, Row
from spsw_shell.results.wall import PushoverResult
from spsw_shell.verify import CannotRun, Context, Findings, Illustration, compare, require, typed

if TYPE_CHECKING:
    from matplotlib.axes import Axes

TITLE = "Laboratory tests (Lubell et al. 2000; Driver et al. 1997)"
ORDER = 50

# By template: the specimen, and its peak in kN (Berman and Bruneau 2003, Table 1).
PEAKS = {"lubell": ("Lubell's SPSW2", 260), "driver": ("Driver's wall", 3080)}

METHOD = """
The templates `lubell` (pushed to 50 mm) and `driver` (to 1.5% roof drift), on the normal mesh.
Their `[assumed]` tables list what the sources leave out, above all the steels' hardening. The tests
were cyclic and ended in tearing, while these pushes are monotonic and the steel never fails.
"""


def check(context: Context) -> Findings:
    if context.quick:
        raise CannotRun("it has no quick part")
    results = context.solve([load(template_path(name)) for name in PEAKS])
    rows, plots = [], []
    for (name, (specimen, peak)), result in zip(PEAKS.items(), results, strict=True):
        ours = typed(PushoverResult, result).peak_base_shear
        rows += [
            require(f"{specimen} finishes", result.status == "complete", note=result.message),
            compare(f"{specimen}, peak", peak, ours and ours / 1000, tolerance=0.10, unit="kN"),
        ]
        if ours:
            plots.append(_curve(name, specimen, peak, result.rows))
    return Findings(METHOD, rows, plots)


def _curve(name: str, specimen: str, peak: float, curve: Sequence[Row]) -> Illustration:
    def draw(axes: "Axes") -> None:
        sway, shear = (Column.of(curve, field) for field in ("displacement", "base_shear"))
        axes.plot(sway.shown, shear.shown, label="Shell model")
        axes.axhline(peak, color="0.4", linestyle="--", label="Test peak")
        axes.set(xlabel=sway.quantity.heading, ylabel=shear.quantity.heading)

    return Illustration(name, f"{specimen}.", draw)
