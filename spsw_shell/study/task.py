"""One run of a batch, carried out in the same way on a local core and on a cluster's node."""

from __future__ import annotations

import shutil
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from spsw_shell.calculix.solvers import Solver
from spsw_shell.model.cases import Case
from spsw_shell.model.errors import SpswError
from spsw_shell.study.store import Entry, Store

# With less than this free, a run that stopped short is put down to the disk.
LEAST_FREE_BYTES = 1_000_000

Progress = Callable[[float, str], None]


@dataclass(frozen=True)
class Task:
    """A case to be present in the store. `retry` solves again one that stopped short."""

    label: str
    key: str
    case: Case
    store: Store
    solver: Solver
    threads: int = 1
    report: bool = False
    prune: bool = False
    retry: bool = False

    @property
    def folder(self) -> Path:
        return self.store.folder(self.key)

    def needs_solving(self, entry: Entry) -> bool:
        return not entry.settled or (self.retry and entry.status != "complete")

    def needs_report(self) -> bool:
        """Whether a page is wanted and lacking, and the fields to draw it from are there."""
        return self.report and (self.folder / "fields").is_dir() and not has_report(self.folder)


def has_report(folder: Path) -> bool:
    try:
        with (folder / "report.html").open("rb") as page:
            page.seek(-64, 2)
            return b"</html>" in page.read()
    except OSError:
        return False


def carry_out(task: Task, *, wait: bool, progress: Progress | None = None) -> Entry:
    """Bring the run into the store. A failure is returned, never raised.

    Raises Busy if another process has the run and `wait` is false.
    """
    try:
        with task.store.lock(task.key, wait=wait):
            # Looked up under the lock: another study may have solved it since we planned.
            entry = task.store.look_up(task.key)
            if task.needs_solving(entry):
                entry = _solve(task, progress)
            if task.needs_report():
                entry = _report(task, entry)
            if task.prune:
                task.store.drop_bulk(task.key)
            return entry
    except OSError as error:
        return Entry("failed", _describe(error))


def _solve(task: Task, progress: Progress | None) -> Entry:
    from spsw_shell import api

    task.store.clear(task.key)
    try:
        result = api.run(
            task.case,
            task.folder,
            solver=str(task.solver.path) if task.solver.name == "user" else task.solver.name,
            threads=task.threads,
            progress=progress,
            report=False,
        )
        settled = result.status == "complete" or result.data.get("cause") == "diverged"
        entry = Entry(result.status, result.message, settled)
    except Exception as error:  # whatever befalls one case must not stop the others
        entry = Entry("failed", _describe(error))
    if entry.status != "complete" and shutil.disk_usage(task.store.root).free < LEAST_FREE_BYTES:
        task.store.clear(task.key)
        advice = "Free some space, or add --prune, and run again."
        return Entry("failed", f"the disk that holds {task.store.root} is full. {advice}")
    task.store.seal(task.key, entry)
    return entry


def _report(task: Task, entry: Entry) -> Entry:
    """Draw the run's page. The results are sealed by now, so a failure here loses nothing."""
    from spsw_shell import api

    try:
        api.open_run(task.folder).report()
    except Exception as error:
        message = f"{entry.message} Its page was not drawn: {_describe(error)}".strip()
        return Entry(entry.status, message, entry.settled)
    return entry


def _describe(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return str(error) if isinstance(error, SpswError) else f"{type(error).__name__}: {error}"
