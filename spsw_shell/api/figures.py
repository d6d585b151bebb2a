"""Any figure of a folder that a command wrote."""

from pathlib import Path
from typing import TYPE_CHECKING

from spsw_shell.errors import InputError
from spsw_shell.report.figure_store import FIGURES
from spsw_shell.report.figures import Figures, run_figures, stored_figures
from spsw_shell.report.paper import Paper, Width
from spsw_shell.report.stored import StoredRun
from spsw_shell.report.stored_shells import Drift

if TYPE_CHECKING:
    from spsw_shell.report.canvas import Plot

# Folders that hold no figures.json if an earlier release wrote them, by a file that they do hold.
_EARLIER = {".spsw-study": "study", ".spsw-converge": "converge", ".spsw-assessment": "assess"}


def figure(
    folder: str | Path, name: str, *, drift: Drift = None, width: Width = None, units: str = "si"
) -> "Plot":
    """A matplotlib figure of a run, a study, a comparison or an assessment. Nothing is solved.

    Args:
        folder: What `run`, `run_study`, `compare` or `spsw assess` wrote.
        name: One that `spsw figure FOLDER` lists, or its first letters.
        drift: That of a run's contours, as 0.02 or "2%". By default, the furthest.
        width: For print, in 8 pt type: "single" (90 mm), "double" (190 mm), or a length.
        units: "si" or "us".

    Example:
        >>> spsw.figure("runs/wall", "strain", drift=0.02, width="single").save("strain.pdf")
        >>> spsw.figure("runs/wall", "curve", width="3.5 in", units="us").save("curve.svg")
    """
    return figures_of(Path(folder), Paper.of(width, units), drift).draw(name)


def figures_of(folder: Path, paper: Paper, drift: Drift) -> Figures:
    if (folder / FIGURES).is_file():
        if drift is not None:
            raise InputError(
                f"drift: is for a run's own contours, and {folder} is no run. "
                "For those of a comparison, give it to `spsw compare`"
            )
        return stored_figures(folder, paper)
    for marker, command in _EARLIER.items():
        if (folder / marker).exists():
            raise InputError(
                f"{folder}: holds no {FIGURES}; give `spsw {command}` again to write it"
            )
    return run_figures(StoredRun.read(folder), paper, drift)
