"""A solver's process: it never outlives ours, and what it uses is counted."""

import os
import re
import subprocess
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from subprocess import DEVNULL, PIPE, STDOUT
from typing import IO

import psutil

from spsw_shell.errors import AnalysisError
from spsw_shell.solvers.calculix import tether

KERNEL_TETHERS = sys.platform == "linux"  # whether a child can ask to die with its parent
_TETHER = [sys.executable, "-I", "-S", tether.__file__]


class SolverProcess:
    """A running command, whose output goes to `log`. Call `poll` often, and `stop` at the end."""

    def __init__(
        self, command: Sequence[str], folder: Path, environment: Mapping[str, str], log: Path
    ) -> None:
        self.cpu_seconds = self.peak_memory_mb = 0.0
        self._watcher: subprocess.Popen[bytes] | None = None
        prefix = [*_TETHER, "become", str(os.getpid())] if KERNEL_TETHERS else []
        with log.open("wb") as output:
            try:
                self._child = _apart([*prefix, *command], DEVNULL, output, folder, environment)
            except OSError as error:
                raise AnalysisError(f"{command[0]} cannot start: {error.strerror}") from None
        try:
            if not KERNEL_TETHERS:
                self._watcher = _apart([*_TETHER, "watch", str(self._child.pid)], PIPE, DEVNULL)
        except BaseException:
            self.stop()
            raise

    def poll(self) -> int | None:
        """The exit status, if it has ended; under zero for a signal."""
        if self._child.returncode is None:
            # First, since the system forgets a process once its status has been taken.
            self._count()
        if (status := self._child.poll()) is not None and self._watcher:
            # At once: the solver's number is now free for another process to take.
            self._watcher.kill()
            self._watcher.communicate()
            self._watcher = None
        return status

    def stop(self) -> None:
        """End it, if it still runs."""
        if self.poll() is None:
            self._child.kill()
            self._child.wait()
            self.poll()

    def _count(self) -> None:
        with suppress(psutil.Error):
            process = psutil.Process(self._child.pid)
            times = process.cpu_times()
            # The children's share is for a script that wraps the solver.
            self.cpu_seconds = sum(times[:4])
            self.peak_memory_mb = max(self.peak_memory_mb, peak_memory_mb(process))


def peak_memory_mb(process: psutil.Process) -> float:
    """The most memory that a process has held, where the system notes it; else what it holds."""
    with suppress(OSError):  # psutil does not give Linux's mark
        if found := re.search(rb"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_bytes()):
            return int(found[1]) / 1024
    memory = process.memory_info()
    return float(getattr(memory, "peak_wset", memory.rss)) / 2**20


def _apart(
    command: Sequence[str],
    source: int,
    output: IO[bytes] | int,
    folder: Path | None = None,
    environment: Mapping[str, str] | None = None,
) -> subprocess.Popen[bytes]:
    """Start a process in a group of its own, so that Ctrl-C reaches us alone, and we stop it."""
    return subprocess.Popen(
        command,
        cwd=folder,
        env=environment,
        stdin=source,
        stdout=output,
        stderr=STDOUT,
        process_group=0 if os.name == "posix" else None,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )
