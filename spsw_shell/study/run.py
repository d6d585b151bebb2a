"""Runs a study from its file to its summary and page."""

import os
import time
from contextlib import suppress
from pathlib import Path

from spsw_shell.files.folders import claimed, write_atomically
from spsw_shell.model.overrides import Overrides
from spsw_shell.study.batch import Batch
from spsw_shell.study.plan import Plan, load_plan
from spsw_shell.study.store import Entry, Store
from spsw_shell.study.summary import Outcome, Summary
from spsw_shell.study.task import Task
from spsw_shell.study.terminal import Watcher

SUMMARY = "summary.csv"


def run_study(
    path: str | Path,
    out: str | Path,
    *,
    overrides: Overrides = (),
    jobs: int | None = None,
    store: str | Path | None = None,
    solver: str | None = None,
    slurm: bool = False,
    reports: bool = True,
) -> Summary:
    """Solve the cases of a study file that are not yet stored, and write the summary and page.

    A case that fails is a row with that status; nothing is raised for it.

    Args:
        path: A study file.
        out: The folder for summary.csv and study.html.
        overrides: Changes to every case, as for `load`.
        jobs: How many cases are solved at once. By default, one on each core.
        store: A folder of runs to share with other studies. By default it is store/ in `out`.
        solver: As for `run`.
        slurm: Send the cases to a cluster, and wait for them.
        reports: False leaves out each run's own report.html.

    Example:
        >>> summary = spsw.run_study("strip-study.toml", "runs/study", reports=False)
        >>> summary["strip.hole_diameter"]
        [100.0, 150.0, 200.0]
        >>> summary["status"]
        ['complete', 'complete', 'complete']
    """
    from spsw_shell.study.page import write_page

    plan, out = load_plan(path, overrides), Path(out)
    with claimed(out, "study"):
        cluster = plan.slurm if slurm else None
        batch = Batch(open_store(out, store), solver, Watcher(), jobs, cluster, reports)
        summary = solve_plan(plan, batch, out)
        write_page(plan, summary, out, "svg")
    return summary


def open_store(out: Path, store: str | Path | None) -> Store:
    return Store.open(Path(store) if store else out / "store")


def solve_plan(
    plan: Plan, batch: Batch, out: Path, *, detach: bool = False, table: str = SUMMARY
) -> Summary:
    """Bring the plan's cases into the store, keeping the file `table` up to date as they end."""
    tasks = [batch.task(member.label, member.case) for member in plan.members]
    known = [Outcome("pending", Outcome.numbers_of(task.case, None)) for task in tasks]

    def summarise() -> Summary:
        summary = Summary.of(plan, known)
        write_atomically(out / table, summary.to_csv())
        return summary

    due = 0.0
    for key, entry in batch.run(tasks, detach=detach):
        # Cases that share a run may still differ in their formulas.
        for index in (index for index, task in enumerate(tasks) if task.key == key):
            known[index] = _outcome(tasks[index], entry, out)
        if (start := time.monotonic()) > due:
            with suppress(OSError):  # a full disk is reported by the runs, and by the last write
                summarise()
            # However long the table, rewriting it takes a small share of the time.
            due = start + 50 * (time.monotonic() - start)
    return summarise()


def path_from(out: Path, folder: Path) -> str:
    """A run's folder, as the files in `out` name it."""
    try:
        return Path(os.path.relpath(folder, out.resolve())).as_posix()
    except ValueError:  # on Windows, no relative path leads to another drive
        return folder.as_posix()


def _outcome(task: Task, entry: Entry, out: Path) -> Outcome:
    from spsw_shell.api import open_run

    result = open_run(task.folder) if task.store.has_results(task.key) else None
    run = path_from(out, task.folder) if task.folder.is_dir() else None
    return Outcome.of(task.case, result, entry.status, entry.message or None, run)
