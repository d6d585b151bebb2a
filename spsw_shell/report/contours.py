"""Asks for pictures of the model, which another process draws.

VTK ends its process when OpenGL cannot start, and gmsh loads an OpenGL that clashes with the
off-screen one. Neither can then reach a run's results or a user's notebook.
"""

import os
import pickle
import signal
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from spsw_shell.errors import AnalysisError
from spsw_shell.report.scales import Scale

_WINDOW = "VTK_DEFAULT_OPENGL_WINDOW"
_OFF_SCREEN = [{_WINDOW: "vtkOSOpenGLRenderWindow"}, {_WINDOW: "vtkEGLRenderWindow"}]
if sys.platform != "linux":
    _OFF_SCREEN.insert(0, {})  # the system's own OpenGL, which needs no display there


class GraphicsError(AnalysisError):
    """Pictures could not be drawn."""


@dataclass(frozen=True)
class Order:
    """Pictures that share a view and a scale: each fits in `box` pixels.

    The subject is "mesh"; a field or "sway", in each of `files`; or "buckling", whose modes are
    `arrays` of one file.
    """

    subject: str
    box: tuple[int, int]
    files: Sequence[str] = ()
    arrays: Sequence[str] = ()
    lossless: bool = False


@dataclass(frozen=True)
class Painting:
    images: list[bytes]
    size: tuple[int, int]
    scale: Scale | None = None
    roles: Sequence[int] = ()


def paint(folder: Path, orders: Sequence[Order]) -> list[Painting]:
    """Draw from the grids in a folder, with no display."""
    with tempfile.TemporaryDirectory(prefix="spsw-") as scratch:
        answer = Path(scratch) / "pictures"
        request = pickle.dumps((folder.absolute(), orders, answer))
        for window in _OFF_SCREEN:
            ended = run_graphics("painter", request, window)
            if answer.exists():
                break
        else:
            raise GraphicsError(
                f"the graphics library failed ({cause(ended)}); it needs OSMesa, which Debian and "
                "Ubuntu install with `sudo apt-get install libosmesa6`"
            )
        outcome = pickle.loads(answer.read_bytes())
    if isinstance(outcome, str):
        raise GraphicsError(f"{outcome}; run the case again to make it")
    return list(outcome)


def run_graphics(
    module: str, request: bytes, defaults: dict[str, str]
) -> subprocess.CompletedProcess[bytes]:
    """Run a module of this package, finding libraries where this process does."""
    paths = [*filter(None, sys.path), str(Path(__file__).parents[2])]
    environment = defaults | dict(os.environ) | {"PYTHONPATH": os.pathsep.join(paths)}
    environment |= {"MPLBACKEND": "agg", "OPENBLAS_NUM_THREADS": "1", "LP_NUM_THREADS": "0"}
    command = [sys.executable, "-P", "-m", f"{__package__}.{module}"]
    return subprocess.run(command, input=request, capture_output=True, env=environment, check=False)


def leave_no_core_dump() -> None:
    """For a process that VTK may crash, so that no large file lands in the user's folder."""
    with suppress(ImportError):  # Windows has no such module, and writes no such file
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def cause(ended: subprocess.CompletedProcess[bytes]) -> str:
    """Why a process failed, in a few words."""
    if ended.returncode < 0:
        return str(signal.strsignal(-ended.returncode)).lower()
    lines = ended.stderr.decode(errors="replace").strip().splitlines()
    return lines[-1][:200] if lines else f"exit status {ended.returncode}"
