"""A run's progress, on standard error."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

_LOG_INTERVAL = 10.0  # s between lines, where there is no terminal to draw in


@contextmanager
def progress_bar() -> Iterator[Callable[[float, str], None]]:
    """A function that shows the share done and a line of text."""
    console = Console(stderr=True)
    if not console.is_terminal:
        due = 0.0

        def log(share: float, text: str) -> None:
            nonlocal due
            if time.monotonic() >= due:
                due = time.monotonic() + _LOG_INTERVAL
                print(f"{share:4.0%} {text}", file=sys.stderr, flush=True)

        yield log
        return
    text = TextColumn("{task.description}", markup=False)
    columns = BarColumn(), TaskProgressColumn(), TimeElapsedColumn(), text
    with Progress(*columns, console=console, transient=True, refresh_per_second=3) as bar:
        task = bar.add_task("starting", total=1.0)
        yield lambda share, text: bar.update(task, completed=share, description=text)
