"""The page of a comparison, and the stored steps whose contours it shows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from string import ascii_uppercase

import numpy as np

from spsw_shell.errors import InputError
from spsw_shell.formats import Units, percent
from spsw_shell.report.blocks import Gallery, Table
from spsw_shell.report.charts import Chart
from spsw_shell.report.contour_figures import Panel, common_scale
from spsw_shell.report.contours import GraphicsError
from spsw_shell.report.pages import render
from spsw_shell.report.pictures import contour, picture
from spsw_shell.report.stored import StoredRun

_FIELDS = {"strain": "Strain", "stress": "Stress"}
_BOX = (880, 760)


def common_steps(
    runs: Sequence[StoredRun], drift: float | None
) -> tuple[dict[int, int], list[str]]:
    """For each run that has contours, by its place, the stored step to show; and notes on the rest.

    With no `drift`, runs of one kind are shown at the furthest that all the complete ones reached.
    """
    steps, notes, drawn = {}, [], {}
    for place, run in enumerate(runs):
        if run.is_loaded and (run.folder / run.frames[-1].file).is_file():
            drawn[place] = run
        elif run.has_shells:
            why = "its fields were deleted" if run.is_loaded else "it has no load steps"
            notes.append(f"Run {ascii_uppercase[place]} has no contours, since {why}.")
    if drift is not None and drawn and not any(_reached(run, drift) for run in drawn.values()):
        raise InputError(f"drift: no run reached {drift:g}; give a fraction, such as 0.02 for 2%")
    for place, run in drawn.items():
        wanted = drift
        if wanted is None:
            peers = [other for other in drawn.values() if other.case.kind == run.case.kind]
            complete = [other for other in peers if other.result.status == "complete"]
            wanted = min((o.advance[o.furthest()] for o in complete or peers), key=abs)
        is_end = np.isclose(wanted, run.advance[run.furthest()], rtol=1e-3)
        steps[place] = (
            run.frame_at(wanted) if _reached(run, wanted) and not is_end else run.furthest()
        )
        if not _reached(run, wanted):
            letter = ascii_uppercase[place]
            notes.append(
                f"Run {letter} never reached {percent(wanted)}; its contours are its furthest."
            )
    return steps, notes


def _reached(run: StoredRun, drift: float) -> bool:
    slack = 1e-3 * np.ptp(run.advance)
    return bool(run.advance.min() - slack <= drift <= run.advance.max() + slack)


@dataclass(frozen=True)
class ComparisonPage:
    """`links` leads to each of the `runs`. A table with no rows is left out."""

    runs: Table
    links: Sequence[str]
    inputs: Table
    key_figures: Table
    charts: Mapping[str, Chart]
    panels: Sequence[Panel]
    notes: Sequence[str]
    complete: bool

    @property
    def tables(self) -> list[Table]:
        return [table for table in (self.runs, self.inputs, self.key_figures) if table.rows]


def render_comparison(page: ComparisonPage, units: Units) -> tuple[str, list[str]]:
    """The page, and its notes. If its contours cannot be drawn, one of those says why."""
    notes, fields = list(page.notes), _FIELDS if page.panels else {}
    try:
        contours = {title: _contours(page.panels, field, units) for field, title in fields.items()}
    except GraphicsError as error:
        contours = {}
        notes.append(f"The page has no contours: {error}.")
    return render("comparison.html", page=page, notes=notes, contours=contours), notes


def _contours(panels: Sequence[Panel], field: str, units: Units) -> list[Gallery]:
    scale, shown = common_scale(panels, field, units)
    galleries = []
    for panel in panels:
        painting = contour(panel.run, field, panel.frame, _BOX, scale, lossless=False, units=units)
        caption = ". ".join(panel.caption(units))
        galleries.append(Gallery([picture(caption, replace(painting, scale=shown))]))
    return galleries
