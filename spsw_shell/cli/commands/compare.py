"""`spsw compare`: stored runs side by side."""

from pathlib import Path
from typing import Annotated

import typer

from spsw_shell.cli.options import ShownUnits, UnitSystem


def register(app: typer.Typer) -> None:
    app.command()(compare)


def compare(
    folders: Annotated[
        list[Path], typer.Argument(metavar="RUN RUN...", help="Run folders. The first is the base.")
    ],
    out: Annotated[Path, typer.Option(help="Output folder.")] = Path("runs/comparison"),
    labels: Annotated[
        list[str] | None,
        typer.Option("--label", help="A name for each run in turn. Default: what differs."),
    ] = None,
    drift: Annotated[
        str | None,
        typer.Option(help="Of the contours, such as 2%. Default: the furthest that all reached."),
    ] = None,
    units: ShownUnits = UnitSystem.si,
) -> None:
    """Set runs side by side: curves, key figures, contours, and the inputs that differ."""
    from spsw_shell.formats import printable
    from spsw_shell.study import comparing
    from spsw_shell.study.terminal import print_table

    found = comparing.compare(folders, out, labels=labels or None, drift=drift, units=units)
    for table in found.tables:
        print(table.title)
        print_table(table.headings, [list(map(printable, row)) for row in table.rows])
        print()
    for note in found.notes:
        print(f"Note: {printable(note)}")
    print(f"Report: {out / comparing.PAGE}")
