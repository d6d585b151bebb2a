"""Command groups that more than one module adds to."""

import typer

design = typer.Typer(help="Size a beam or a wall.", no_args_is_help=True)
