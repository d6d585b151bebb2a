"""Formula beside finite elements, for the report of a run and the map of a study."""

from collections.abc import Iterator
from dataclasses import replace

from spsw_shell.checks.beam_comparison import beam_rows
from spsw_shell.checks.comparison_row import Comparison
from spsw_shell.checks.plate_sheet import PURBA
from spsw_shell.checks.strip_sheet import strip_strengths
from spsw_shell.checks.wall_comparison import wall_rows
from spsw_shell.model.cases import Case
from spsw_shell.model.hbe import Hbe
from spsw_shell.model.strip import Strip
from spsw_shell.model.wall import Wall
from spsw_shell.results.beam import BeamResult
from spsw_shell.results.run import RunResult
from spsw_shell.results.strip import StripResult
from spsw_shell.results.wall import WallResult


def compare(case: Case, result: RunResult) -> list[Comparison]:
    """A row for each value of a result that a formula predicts.

    The model has the steels as they are given, so the formulas take no Ry and no Cpr.
    """
    match case, result:
        case Wall() as wall, WallResult() as of_wall:
            rows = list(wall_rows(wall, of_wall))
        case Hbe() as beam, BeamResult() as of_beam:
            rows = list(beam_rows(beam, of_beam))
        case Strip() as strip, StripResult() as of_strip:
            rows = list(_strip(strip, of_strip))
        case _:
            raise TypeError(f"a {type(result).__name__} is not the result of a {case.kind} case")
    if result.status == "complete":
        return rows
    return [replace(row, note=f"The run stopped short. {row.note}".strip()) for row in rows]


def _strip(case: Strip, result: StripResult) -> Iterator[Comparison]:
    if result.peak_force is None:
        return
    forces = strip_strengths(case)
    for formula, force, equation in (
        ("r Fy S t", forces.strength, 4),
        ("Fy (S − D) t", forces.net_yield, 3),
        ("Fu (S − D) t", forces.net_ultimate, 1),
    ):
        source = f"{PURBA}, Eq. {equation}"
        yield Comparison(f"Peak force: {formula}", "N", force, result.peak_force, source)
