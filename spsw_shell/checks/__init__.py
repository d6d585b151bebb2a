"""The design formulas applied to a case: as a calculation sheet, and beside a run's results."""

from spsw_shell.checks.beam_sheet import check_hbe
from spsw_shell.checks.comparison import compare
from spsw_shell.checks.comparison_row import Comparison
from spsw_shell.checks.sheet import Line, Sheet, SheetPart
from spsw_shell.checks.strip_sheet import check_strip
from spsw_shell.checks.wall_sheet import check_wall
from spsw_shell.model.cases import Case

__all__ = ["Comparison", "Line", "Sheet", "SheetPart", "check", "compare"]


def check(case: Case) -> Sheet:
    """The calculation sheet: every formula that applies to a case. Nothing is solved.

    A failed check raises nothing. The sheet's `ok` is then false, and `to_dict()` gives all that
    `spsw check --json` does.

    Example:
        The steel beside a strip's holes yields at 345 MPa × 5 mm × (400 − 100) mm.

        >>> spsw.check(spsw.load("strip.toml")).to_dict()["net_yield"]
        517500.0
    """
    if case.kind == "wall":
        return check_wall(case)
    return check_hbe(case) if case.kind == "hbe" else check_strip(case)
