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
    """Every formula that applies to a case. A failed check is a result, not an error."""
    if case.kind == "wall":
        return check_wall(case)
    return check_hbe(case) if case.kind == "hbe" else check_strip(case)
