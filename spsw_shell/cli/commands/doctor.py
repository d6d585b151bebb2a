"""`spsw doctor`: what is missing, and how to get it."""

import typer


def doctor() -> None:
    """Check the solver, the mesher, the graphics and the extras."""
    from spsw_shell.cli.doctor import examine

    ready = True
    for finding in examine():
        state = "ok" if finding.present else "MISSING" if finding.required else "optional"
        print(f"{state:9}{finding.name:27}{finding.detail}".rstrip())
        ready &= finding.present or not finding.required
    raise typer.Exit(0 if ready else 1)


def register(app: typer.Typer) -> None:
    app.command()(doctor)
