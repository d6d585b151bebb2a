"""`spsw solver`: list, build and remove solvers."""

import json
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
    if all(solver.name != "tuned" for solver in solvers):
        print("`spsw solver build` makes a tuned solver that is several times as fast.")


@group.command()
def build(
    jobs: Annotated[
        int | None, typer.Option(min=1, help="Compilers at a time; by default one a core.")
    ] = None,
) -> None:
    """Build a faster ccx for this processor, check it against the stock one, and use it."""
    from spsw_shell.solvers.calculix.tuned.build import build_solver

    try:
        solver = build_solver(lambda line: print(line, flush=True), jobs)
    except AnalysisError as error:
        present = installed_solvers()
        carry_on = f" Runs go on with the {present[0].name} solver." if present else ""
        raise AnalysisError(f"{error}\nNo solver was installed.{carry_on}") from None
    print(f"Installed {solver.path}")


@group.command()
def remove() -> None:
    """Delete the tuned solver and its copy of MKL from the cache."""
    from spsw_shell.solvers.calculix.tuned.build import remove_solver

    print("Removed the tuned solver." if remove_solver() else "There is no tuned solver.")


def register(app: typer.Typer) -> None:
    app.add_typer(group, name="solver")
