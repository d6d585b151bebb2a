"""What a batch shows in the terminal: live progress, and tables."""

from collections.abc import Iterable, Sequence
from types import TracebackType
from typing import Self

from rich import box
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskID, TextColumn, TimeElapsedColumn
from rich.table import Table
from rich.text import Text


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Print plain text in columns. Nothing in it is taken for markup."""
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for heading in headings:
        table.add_column(Text(heading), overflow="fold")
    for row in rows:
        table.add_row(*map(Text, row))
    # In a pipe or a log a row stays on one line, so that it can be searched.
    Console(width=None if Console().is_terminal else 400).print(table)


class Watcher:
    """Follows a batch. This one is silent."""

    def begin(self, total: int, stored: int) -> None:
        """So many distinct runs are wanted, of which so many are in the store."""

    def say(self, message: str) -> None:
        """Something happened that the user should know."""

    def advance(self, label: str, fraction: float) -> None:
        """A run is under way."""

    def finish(self, label: str, outcome: str) -> None:
        """A run has ended."""


class TerminalWatcher(Watcher):
    """A bar for the batch and for each run under way, and a line for each run that ends."""

    def __init__(self) -> None:
        console = Console(stderr=True)
        self._bars = Progress(
            TextColumn("{task.description}", markup=False),
            BarColumn(),
            TextColumn("{task.percentage:>3.0f}%"),
            TimeElapsedColumn(),
            console=console,
            transient=True,
            refresh_per_second=2,
            disable=not console.is_terminal,
        )
        self._batch = self._bars.add_task("All runs")
        self._running: dict[str, TaskID] = {}
        self._done = self._total = 0

    def __enter__(self) -> Self:
        self._bars.start()
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        if not self._bars.disable:
            self._bars.stop()

    def begin(self, total: int, stored: int) -> None:
        self._done, self._total = stored, total
        self._bars.update(self._batch, total=total, completed=stored)
        self.say(f"Runs: {total}. In the store: {stored}. To do: {total - stored}.")

    def say(self, message: str) -> None:
        self._bars.console.print(Text(message), soft_wrap=True)

    def advance(self, label: str, fraction: float) -> None:
        if label not in self._running:
            self._running[label] = self._bars.add_task(label, total=1)
        self._bars.update(self._running[label], completed=fraction)

    def finish(self, label: str, outcome: str) -> None:
        if label in self._running:
            self._bars.remove_task(self._running.pop(label))
        self._done += 1
        self._bars.update(self._batch, completed=self._done)
        self.say(f"[{self._done}/{self._total}] {label}: {outcome}")
