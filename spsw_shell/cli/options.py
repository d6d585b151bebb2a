"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

Jobs = Annotated[
    int | None, typer.Option(min=1, help="Cases solved at once. Default: one for each core.")
]
StorePath = Annotated[
    Path | None, typer.Option(help="Run store, which may be shared. Default: store/ in --out.")
]
Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="Change a key of the case.")
]
SolverChoice = Annotated[str | None, typer.Option(help='"stock", "tuned" or the path of a ccx.')]
