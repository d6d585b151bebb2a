"""`spsw new`: start from a template."""

import shlex
import tomllib
from pathlib import Path
from typing import Annotated

import typer

from spsw_shell.errors import InputError
from spsw_shell.model.templates import template_path, template_paths

_NEXT = {"study": "study", "design": "design wall"}


def _names(start: str) -> list[str]:
    return [name for name in template_paths() if name.startswith(start)]


def new(
    template: Annotated[
        str, typer.Argument(help="See --list.", autocompletion=_names)
    ] = "perforated-wall",
    file: Annotated[Path | None, typer.Argument(help="By default TEMPLATE.toml.")] = None,
    show: Annotated[bool, typer.Option("--list", help="List the templates.")] = False,
) -> None:
    """Copy a template to a new file."""
    if show:
        for name, path in template_paths().items():
            print(f"{name:28} {tomllib.loads(path.read_text('utf-8')).get('name', '')}")
        return
    source = template_path(template)
    text, target = source.read_text("utf-8"), file or Path(source.name)
    target = target / source.name if target.is_dir() else target
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with target.open("x", encoding="utf-8") as stream:
            stream.write(text)
    except OSError as error:
        raise InputError(
            f"{target}: {error.strerror.lower() if error.strerror else error}; name another file"
        ) from None
    command = _NEXT.get(tomllib.loads(text)["kind"], "run")
    print(f"Wrote {target}. Next: spsw {command} {shlex.quote(str(target))}")


def register(app: typer.Typer) -> None:
    app.command()(new)
