"""The design formulas applied to a case: as a calculation sheet, and beside a run's results."""

from spsw_shell.design.beam_sheet import check_hbe
from spsw_shell.design.comparison import compare
from spsw_shell.design.sheet import Line, Part, Sheet
from spsw_shell.design.strip_sheet import check_strip
from spsw_shell.design.wall_sheet import check_wall
from spsw_shell.model.cases import Case

__all__ = ["Line", "Part", "Sheet", "check", "compare"]


def check(case: Case) -> Sheet:
    """Every formula that applies to a case. A failed check is a result, not an error."""
    if case.kind == "wall":
        return check_wall(case)
    return check_hbe(case) if case.kind == "hbe" else check_strip(case)
