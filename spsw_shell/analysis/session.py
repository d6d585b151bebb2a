"""What a recipe works with, on either model."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Generic, TypeVar

from spsw_shell.results.rows import Row
from spsw_shell.results.run import RunResult

Progress = Callable[[float, str], None]  # the share done, and a line about the present state
AnyResult = TypeVar("AnyResult", bound=RunResult, covariant=True)


@dataclass(frozen=True)
class Session(Generic[AnyResult]):
    """A recipe fills `result` and `curve` as it goes, so a run that stops keeps what it had."""

    folder: Path
    result: AnyResult
    progress: Progress
    curve: list[Row] = field(default_factory=list, kw_only=True)

    def note(self, sentence: str) -> None:
        """Tell the user something about this run, in its report."""
        self.result.notes.append(sentence)

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        """Time a part of the run."""
        started, timings = time.monotonic(), self.result.timings
        try:
            yield
        finally:
            timings[name] = timings.get(name, 0.0) + time.monotonic() - started


def silent(share: float, text: str) -> None:
    """Progress that nobody watches."""
