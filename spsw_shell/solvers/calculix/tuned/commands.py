"""Runs the tools of a build, keeping their output in one log."""

import shlex
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from spsw_shell.errors import AnalysisError


@dataclass(frozen=True)
class BuildLog:
    """The file that takes every command of a build, and what it printed."""

    path: Path

    def note(self, text: str) -> None:
        with self.path.open("a", encoding="utf-8") as log:
            log.write(f"{text.rstrip()}\n")

    def run(self, command: Sequence[str | Path], folder: Path, failure: str | None) -> None:
        """Run a command. If it fails, raise with the words `failure`, unless they are None."""
        done = subprocess.run(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            check=False,
        )
        self.note(f"$ {shlex.join(map(str, command))}\n{done.stdout}")
        if done.returncode and failure:
            tail = "".join(f"  {line}\n" for line in done.stdout.strip().splitlines()[-6:])
            raise AnalysisError(f"{failure}\n{tail}The whole log is {self.path}.")
