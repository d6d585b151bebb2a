"""Sends a case to its model, and draws its report."""

from collections.abc import Callable
from itertools import count
from pathlib import Path

from spsw_shell.analysis.driver import Model, drive
from spsw_shell.api.result import Result, open_run
from spsw_shell.errors import InputError
from spsw_shell.files.folders import safe_name
from spsw_shell.model.cases import Case
from spsw_shell.model.wall import Wall


def run(
    case: Case,
    out: str | Path | None = None,
    *,
    solver: str | None = None,
    threads: int | None = None,
    progress: Callable[[float, str], None] | None = None,
    report: bool = True,
) -> Result:
    """Solve a case into the folder `out`; by default, a new one under runs/.

    An analysis that stops short is returned, with the status "partial" or "failed". `progress` is
    called with the share done and a line of text.
    """
    if not isinstance(case, Case):
        raise InputError(f"run() takes a case, not {case!r:.60}; read a file with load() first")
    if threads is not None and threads < 1:
        raise InputError(f"threads: must be 1 or more, not {threads}")
    folder = Path(out) if out is not None else _new_folder(case)
    drive(_model(case, solver, threads), folder, progress)
    result = open_run(folder)
    if report:
        if progress:
            progress(1.0, "drawing the report")
        result.report()
    return result


def _model(case: Case, solver: str | None, threads: int | None) -> Model:
    """Each is imported here, so that the strip model loads no mesher."""
    if isinstance(case, Wall) and case.analysis.model == "strip":
        from spsw_shell.analysis.strip_model import StripModel

        return StripModel(case)
    from spsw_shell.analysis.shell_model import ShellModel

    return ShellModel(case, solver, threads)


def _new_folder(case: Case) -> Path:
    """Results in hand read their folder later, so a second run must not take it over."""
    name = safe_name(case.name.lower() or case.kind)
    folders = (Path("runs") / (name if n == 1 else f"{name}-{n}") for n in count(1))
    return next(folder for folder in folders if not folder.exists())
