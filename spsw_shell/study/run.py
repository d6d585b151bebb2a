"""Runs a study from its file to its summary and page."""

import os
import time
from contextlib import suppress
from pathlib import Path

from spsw_shell.files.folders import claimed, write_atomically
from spsw_shell.model.overrides import Overrides
from spsw_shell.study.batch import Batch
from spsw_shell.study.columns import result_columns
from spsw_shell.study.plan import Plan, load_plan
from spsw_shell.study.store import Entry, Store
from spsw_shell.study.strength import Row
from spsw_shell.study.summary import Summary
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


def solve_plan(plan: Plan, batch: Batch, out: Path, *, detach: bool = False) -> Summary:
    """Bring the plan's cases into the store, keeping summary.csv up to date as they end."""
    tasks = [batch.task(member.label, member.case) for member in plan.members]
    known: dict[str, Row] = {}

    def summarise() -> Summary:
        summary = Summary.of(plan, [known.get(task.key, {"status": "pending"}) for task in tasks])
        write_atomically(out / SUMMARY, summary.to_csv())
        return summary

    due = 0.0
    for key, entry in batch.run(tasks, detach=detach):
        known[key] = _row(batch.store, key, entry, out)
        if (start := time.monotonic()) > due:
            with suppress(OSError):  # a full disk is reported by the runs, and by the last write
                summarise()
            # However long the table, rewriting it takes a small share of the time.
            due = start + 50 * (time.monotonic() - start)
    return summarise()


def _row(store: Store, key: str, entry: Entry, out: Path) -> Row:
    from spsw_shell.api import open_run

    row: Row = {"status": entry.status, "message": entry.message or None}
    if store.folder(key).is_dir():
        row["run"] = os.path.relpath(store.folder(key), out.resolve())
    if store.has_results(key):
        result = open_run(store.folder(key))
        row = result_columns(result.data, result.curve) | row
    return row
