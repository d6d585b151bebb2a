"""`spsw verify`: run published cases and set our values beside theirs."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from spsw_shell.cli.options import Jobs, SolverChoice
from spsw_shell.errors import AnalysisError, InputError

if TYPE_CHECKING:
    from spsw_shell.verify import Findings


def register(app: typer.Typer) -> None:
    app.command()(verify)


def verify(
    groups: Annotated[
        list[str] | None, typer.Argument(metavar="[GROUP]...", help="Default: every group.")
    ] = None,
    quick: Annotated[bool, typer.Option("--quick", help="Only the parts that are fast.")] = False,
    show: Annotated[bool, typer.Option("--list", help="Name the groups and stop.")] = False,
    records: Annotated[
        Path | None,
        typer.Option(exists=True, file_okay=False, help="Folder of ground-motion records."),
    ] = None,
    reference: Annotated[
        Path | None,
        typer.Option(exists=True, file_okay=False, help="Folder of reference loops, to draw over."),
    ] = None,
    docs: Annotated[Path, typer.Option(help="Folder of validation.md.")] = Path("docs"),
    store: Annotated[Path, typer.Option(help="Run store.")] = Path("runs/store"),
    jobs: Jobs = None,
    solver: SolverChoice = None,
) -> None:
    """Run published cases, print published value, ours, error and verdict. Exits 1 on a miss."""
    from spsw_shell.study.batch import job_count
    from spsw_shell.study.store import Store
    from spsw_shell.verify import CannotRun, Context
    from spsw_shell.verify.catalogue import find_groups
    from spsw_shell.verify.page import ValidationPage

    chosen = find_groups(groups)
    if show:
        for group in chosen:
            print(f"{group.name:<20}{group.title}")
        return
    page = ValidationPage(docs)
    page.read()
    root = Store.open(store).root
    passed, missed, not_run, broken = 0, 0, [], []
    for group in chosen:
        print(f"\n{group.title} [{group.name}]", flush=True)
        work = root / "verify" / group.name
        work.mkdir(parents=True, exist_ok=True)
        context = Context(work, root, quick, records, job_count(jobs), solver, reference)
        try:
            findings = group.check(context)
        except CannotRun as reason:
            print(f"NOT RUN: {reason}")
            not_run.append(group.name)
            continue
        except (AnalysisError, InputError) as error:
            if len(chosen) == 1:
                raise
            print(f"FAILED: {error}")
            broken.append(group.name)
            continue
        _print(findings)
        passed += sum(row.ok is True for row in findings.rows)
        missed += len(findings.misses)
        written = page.update(group, findings, quick=quick)
        print(f"Wrote {page.path}" if written else f"{page.path} keeps its full results")
    print(
        f"\n{passed} passed, {missed} missed"
        + (f"; failed: {', '.join(broken)}" if broken else "")
        + (f"; not run: {', '.join(not_run)}" if not_run else "")
    )
    # A group that was asked for by name has not been verified unless it ran.
    if missed or broken or (not_run and (groups or not passed)):
        raise typer.Exit(1)


def _print(findings: "Findings") -> None:
    from spsw_shell.study.terminal import print_table
    from spsw_shell.verify.findings import HEADINGS

    print_table(HEADINGS, [row.cells for row in findings.rows])
    for note in dict.fromkeys(row.note for row in findings.misses if row.note):
        print(f"Miss: {note}")
