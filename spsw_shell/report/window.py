"""Opens a run's fields in a window."""

import os
import pickle
import subprocess
import sys

from spsw_shell.report.contours import GraphicsError, cause, graphics_command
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
    command, environment = graphics_command("viewer", {})
    ended = subprocess.run(command, input=request, capture_output=True, env=environment)
    if ended.returncode:
        why = cause(ended.returncode, ended.stderr)
        raise GraphicsError(f"the window could not be shown ({why}). {instead}")
