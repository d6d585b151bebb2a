"""`spsw schema`: a JSON Schema of case files, for editors."""

import json

import typer


def schema() -> None:
    """Print a JSON Schema that lets an editor complete and check case files."""
    from spsw_shell.model.schema import case_schema

    print(json.dumps(case_schema(), indent=1))


def register(app: typer.Typer) -> None:
    app.command()(schema)
