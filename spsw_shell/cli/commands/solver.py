"""`spsw solver`: list, build and remove solvers."""

import json
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from spsw_shell.errors import AnalysisError
from spsw_shell.solvers.calculix.solvers import find_solver, installed_solvers

group = typer.Typer(help="List the CalculiX solvers, or build a faster one.", no_args_is_help=True)


@group.command("list")
def list_solvers(
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
) -> None:
    """Show the solvers present, and mark the one that a run would use."""
    from spsw_shell.cli.offer import tuned_advice

    chosen = find_solver()
    solvers = list(dict.fromkeys([*installed_solvers(), chosen]))
    if as_json:
        rows = [
            {"name": s.name, "version": s.version, "path": str(s.path), "used": s == chosen}
            for s in solvers
        ]
        print(json.dumps({"solvers": rows}, indent=2))
        return
    for solver in solvers:
        print(
            f"{'*' if solver == chosen else ' '} {solver.name:6} {solver.version:6} {solver.path}"
        )
    if advice := tuned_advice():
        print(advice)


@group.command()
def build(
    jobs: Annotated[
        int | None, typer.Option(min=1, help="Compilers at a time; by default one a core.")
    ] = None,
    source: Annotated[
        Path | None, typer.Option(help="CalculiX's source archive, in place of a download.")
    ] = None,
    if_needed: Annotated[
        bool,
        typer.Option(
            "--if-needed",
            help="Do nothing if it is up to date, and succeed if any other solver can stand in.",
        ),
    ] = False,
) -> None:
    """Build a faster ccx for this processor, check it against plain CalculiX, and use it."""
    from spsw_shell.cli.progress import progress_bar
    from spsw_shell.solvers.calculix.tuned.build import build_solver, tuned_state

    if if_needed and tuned_state() == "current":
        return
    print("Building the tuned solver. This is done once, and takes a minute or two.", flush=True)
    try:
        with progress_bar() as progress:
            solver = build_solver(progress, jobs, source)
    except AnalysisError as error:
        present = installed_solvers()
        carry_on = f" Runs go on with the {present[0].name} solver." if present else ""
        message = f"{error}\nNo solver was installed.{carry_on}"
        if not (if_needed and (present or os.environ.get("SPSW_SOLVER"))):
            raise AnalysisError(message) from None
        print(message, file=sys.stderr)
        return
    print(f"Installed {solver.path}")


@group.command()
def remove() -> None:
    """Delete the tuned solver and the source of CalculiX from the cache."""
    from spsw_shell.solvers.calculix.tuned.build import remove_solver

    print("Removed the tuned solver." if remove_solver() else "There is no tuned solver.")


def register(app: typer.Typer) -> None:
    app.add_typer(group, name="solver")
