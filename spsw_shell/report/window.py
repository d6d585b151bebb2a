"""Opens a run's fields in a window."""

import os
import pickle
import sys

from spsw_shell.report.contours import GraphicsError, cause, run_graphics
from spsw_shell.report.scales import field_named
from spsw_shell.report.stored import StoredRun


def open_window(run: StoredRun, field: str) -> None:
    """Returns when the user closes it."""
    field, start = field_named(field), run.frame_at(None)
    instead = (
        f"Open {run.folder / 'report.html'} in a browser, or {run.folder / 'fields.pvd'} in "
        "ParaView; over ssh, connect with `ssh -X`"
    )
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        raise GraphicsError(f"there is no display to open a window on. {instead}")
    states = {frame.file: run.describe(index) for index, frame in enumerate(run.frames)}
    request = pickle.dumps((run.folder.absolute(), states, field, start))
    if (ended := run_graphics("viewer", request, {})).returncode:
        raise GraphicsError(f"the window could not be shown ({cause(ended)}). {instead}")
