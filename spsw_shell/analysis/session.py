"""What a recipe works with, and what it leaves in the run folder."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from spsw_shell.calculix.job import Runner
from spsw_shell.mesh.mesh import Mesh
from spsw_shell.post.fields import Fields
from spsw_shell.post.grids import Series

Progress = Callable[[float, str], None]  # the share done, and a line about the present state


@dataclass
class Session:
    """A recipe fills `results` and `curve` as it goes, so a run that stops keeps what it had."""

    folder: Path
    runner: Runner
    progress: Progress
    results: dict[str, Any] = field(default_factory=dict)
    curve: list[dict[str, float]] = field(default_factory=list)
    frames: list[dict[str, Any]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    timings: dict[str, float] = field(default_factory=dict)
    series: Series | None = None

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        """Time a part of the run."""
        started = time.monotonic()
        try:
            yield
        finally:
            self.timings[name] = self.timings.get(name, 0.0) + time.monotonic() - started

    def record(self, row: dict[str, float], fields: Fields | None) -> None:
        """Add a row to the curve, and store its fields if they are given."""
        self.curve.append(row)
        if fields is not None:
            self.frames.append(
                {"file": self._series(fields.mesh).add(fields), "row": len(self.curve) - 1}
            )

    def _series(self, mesh: Mesh) -> Series:
        self.series = self.series or Series(self.folder, mesh)
        return self.series
