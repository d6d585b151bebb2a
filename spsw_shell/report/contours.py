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
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from spsw_shell.arrays import Floats
from spsw_shell.errors import AnalysisError
from spsw_shell.model.openings import Box
from spsw_shell.report.blocks import Sign
from spsw_shell.report.scales import Scale

_WINDOW = "VTK_DEFAULT_OPENGL_WINDOW"
_OFF_SCREEN = [{_WINDOW: "vtkOSOpenGLRenderWindow"}, {_WINDOW: "vtkEGLRenderWindow"}]
if sys.platform != "linux":
    _OFF_SCREEN.insert(0, {})  # the system's own OpenGL, which needs no display there


class GraphicsError(AnalysisError):
    """Pictures could not be drawn."""


@contextmanager
def stored_fields_needed() -> Iterator[None]:
    """A file of fields that cannot be read is a GraphicsError, since the results are unharmed."""
    try:
        yield
    except OSError as error:
        raise GraphicsError(f"{error}; run the case again to make it") from None


@dataclass(frozen=True)
class Order:
    """Pictures that share a view and a scale: each fits in `box` pixels.

    The subject is "mesh"; a field or "sway", in each of `files`; or "buckling", whose modes are
    `arrays` of one file. With no `scale`, one is made that reaches their peak. A `window` shows
    only that part of the deformed model, and `elements` outlines each element.
    """

    subject: str
    box: tuple[int, int]
    files: Sequence[str] = ()
    arrays: Sequence[str] = ()
    lossless: bool = False
    scale: Scale | None = None
    window: Box | None = None
    elements: bool = False


@dataclass(frozen=True)
class Painting:
    """`to_pixels` takes a point (x, y, z, 1) into the images. `signs` are for each of them."""

    images: list[bytes]
    size: tuple[int, int]
    scale: Scale | None = None
    roles: Sequence[int] = ()
    to_pixels: Floats | None = None
    signs: Sequence[Sequence[Sign]] = ()


class Easel:
    """The process that draws one set of pictures, while this one gets on with other work.

    Starting it takes a good part of its time, so a run calls `warm_up` before it solves.
    """

    def __init__(self) -> None:
        self._windows, self._cleanup = iter(_OFF_SCREEN), ExitStack()
        self._process: subprocess.Popen[bytes] | None = None
        self._request = b""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._cleanup.close()

    @cached_property
    def _scratch(self) -> Path:
        return Path(self._cleanup.enter_context(tempfile.TemporaryDirectory(prefix="spsw-")))

    def warm_up(self) -> None:
        if self._process is None:
            self._start(next(self._windows))

    def order(self, folder: Path, orders: Sequence[Order]) -> None:
        """Have it draw from the grids in a folder, with no display."""
        self.warm_up()
        self._request = pickle.dumps((folder.absolute(), orders, self._scratch / "pictures"))
        self._send()

    def paintings(self) -> list[Painting]:
        """Wait for what was ordered."""
        answer = self._scratch / "pictures"
        assert self._process is not None
        self._process.wait()
        while not answer.exists():
            if (window := next(self._windows, None)) is None:
                why = cause(self._process.returncode, (self._scratch / "log").read_bytes())
                raise GraphicsError(
                    f"the graphics library failed ({why}); it needs OSMesa, which Debian and "
                    "Ubuntu install with `sudo apt-get install libosmesa6`"
                )
            self._start(window)
            self._send()
            self._process.wait()
        with stored_fields_needed():
            if isinstance(outcome := pickle.loads(answer.read_bytes()), OSError):
                raise outcome
        return list(outcome)

    def _start(self, window: dict[str, str]) -> None:
        command, environment = graphics_command("painter", window)
        with (self._scratch / "log").open("wb") as log:
            streams: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": log, "stderr": log}
            self._process = subprocess.Popen(command, env=environment, **streams)
        self._cleanup.enter_context(self._process)
        self._cleanup.callback(self._process.kill)

    def _send(self) -> None:
        assert self._process is not None and self._process.stdin is not None
        with suppress(OSError), self._process.stdin as pipe:  # it is gone if OpenGL did not start
            pipe.write(self._request)


def paint(folder: Path, orders: Sequence[Order]) -> list[Painting]:
    """Order pictures and wait for them."""
    with Easel() as easel:
        easel.order(folder, orders)
        return easel.paintings()


def graphics_command(module: str, defaults: dict[str, str]) -> tuple[list[str], dict[str, str]]:
    """What runs a module of this package, and the environment that finds this one's libraries."""
    paths = [*filter(None, sys.path), str(Path(__file__).parents[2])]
    environment = defaults | dict(os.environ) | {"PYTHONPATH": os.pathsep.join(paths)}
    environment |= {"MPLBACKEND": "agg", "OPENBLAS_NUM_THREADS": "1", "LP_NUM_THREADS": "0"}
    return [sys.executable, "-P", "-m", f"{__package__}.{module}"], environment


def leave_no_core_dump() -> None:
    """For a process that VTK may crash, so that no large file lands in the user's folder."""
    with suppress(ImportError):  # Windows has no such module, and writes no such file
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def cause(status: int, printed: bytes) -> str:
    """Why a process failed, in a few words."""
    if status < 0:
        return str(signal.strsignal(-status)).lower()
    lines = printed.decode(errors="replace").strip().splitlines()
    return lines[-1][:200] if lines else f"exit status {status}"
