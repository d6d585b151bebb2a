"""`spsw report`: draw a stored run's page again."""

from pathlib import Path
from typing import Annotated

import typer


def report(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A run folder.")],
    animation: Annotated[
        bool, typer.Option("--animation", help="Write animation.gif as well.")
    ] = False,
) -> None:
    """Draw report.html from a run folder, with no solver and no display."""
    from spsw_shell.report.run_page import write_report
    from spsw_shell.report.stored import StoredRun

    run = StoredRun.read(folder)
    print(f"Report: {write_report(run)}")
    if animation:
        from spsw_shell.report.animation import write_animation

        print(f"Animation: {write_animation(run)}")


def register(app: typer.Typer) -> None:
    app.command()(report)
