"""Monotonic pushovers against the peaks of the tests in Berman and Bruneau's Table 1."""

from typing import TYPE_CHECKING

from spsw_shell.model.cases import load
from spsw_shell.model.templates import template_path
from spsw_shell.results.wall import PushoverResult
from spsw_shell.verify import (
    CannotRun,
    Context,
    Finding,
    Findings,
    Illustration,
    compare,
    finishes,
    inform,
    mean_error,
    tested,
    typed,
)
from spsw_shell.verify.groups._tested_walls import RULE, TABLE_1, Specimen

if TYPE_CHECKING:
    from matplotlib.axes import Axes

TITLE = "Laboratory walls on the shell model"
PAPER, ORDER = "berman-bruneau", 50
COST = 500

METHOD = f"""
The twelve tests of Table 1, on the default mesh. Two were stopped early, and are left out of the
mean, as they are in the paper. The tests were cyclic and ended in tearing, while these pushes are
monotonic and the steel never fails.

Lubell's and Driver's frames are known, and are those of the templates `lubell` and `driver`, whose
`[assumed]` tables list what the sources leave out. The table gives no frame for the other nine.
They follow one rule, which was fixed before any of them was solved:

{RULE}
"""


def check(context: Context) -> Findings:
    if context.quick:
        raise CannotRun("it has no quick part")
    walls = [specimen.wall() for specimen in TABLE_1]
    *runs, retested = context.solve([*walls, load(template_path("behbahanifard"))])
    peaks = [_peak(typed(PushoverResult, run)) for run in runs]
    rows = [_row(specimen, peak) for specimen, peak in zip(TABLE_1, peaks, strict=True)]
    counted = [row for row in rows if row.ok is not None]
    mean = mean_error(f"The mean error of those {len(counted)}", counted, 0.08)
    done = sum(run.status == "complete" for run in (*runs, retested))
    rows = [
        finishes("Every wall finishes", done == len(runs) + 1, ours=f"{done} of {len(runs) + 1}"),
        *tested([*rows, mean]),
    ]

    def draw(axes: "Axes") -> None:
        for number, (specimen, run) in enumerate(zip(TABLE_1, runs, strict=True)):
            if not specimen.stopped_by:
                share = run.curve["base_shear"] / 1e3 / specimen.peak
                axes.plot(100 * run.curve["drift"], share, label=f"{number + 1}")
        axes.axhline(1, color="0.4", linestyle="--")
        axes.set(xlabel="Drift (%)", ylabel="Base shear over the test's peak")

    plot = Illustration("curves", "The walls, by their numbers in the table.", draw)
    return Findings(
        METHOD, rows, [plot], headline=f"Mean error {mean.ours} on {len(counted)} walls"
    )


def _peak(result: PushoverResult) -> float | None:
    """In kN. A push that stopped short has none."""
    complete = result.status == "complete"
    return result.peak_base_shear / 1e3 if complete and result.peak_base_shear else None


def _row(specimen: Specimen, peak: float | None) -> Finding:
    name = f"{TABLE_1.index(specimen) + 1}. {specimen.name}"
    if specimen.stopped_by:
        return inform(f"{name}, where {specimen.stopped_by}", specimen.peak, peak, unit="kN")
    return compare(name, specimen.peak, peak, tolerance=0.10, unit="kN")
