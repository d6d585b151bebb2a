"""Options that several commands share."""

from enum import StrEnum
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
RunFolder = Annotated[Path, typer.Argument(metavar="RUN", help="A run folder.")]
FigureWidth = Annotated[
    str | None,
    typer.Option(
        help='For print, in 8 pt type: "single" (90 mm), "double" (190 mm), or such as 3.5in.'
    ),
]


class UnitSystem(StrEnum):
    si = "si"
    us = "us"


ShownUnits = Annotated[
    UnitSystem, typer.Option(case_sensitive=False, help="Units that are shown. CSV is in N and mm.")
]
