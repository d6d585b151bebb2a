"""`spsw figure`: one figure of a run, a study, a comparison or an assessment, as a file."""

from pathlib import Path
from typing import Annotated

import typer

from spsw_shell.cli.options import FigureWidth, ShownUnits, UnitSystem


def register(app: typer.Typer) -> None:
    app.command()(figure)


def figure(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="Of a run, study, comparison or assessment.")
    ],
    name: Annotated[
        str | None, typer.Argument(help="The figure, or its first letters. Default: list them.")
    ] = None,
    files: Annotated[
        list[Path] | None,
        typer.Option(
            "--out",
            metavar="FILE",
            help="A .png, .svg or .pdf; may be repeated. Default: NAME.pdf.",
        ),
    ] = None,
    drift: Annotated[
        str | None, typer.Option(help="Of a run's contours, such as 2%. Default: the furthest.")
    ] = None,
    width: FigureWidth = None,
    units: ShownUnits = UnitSystem.si,
) -> None:
    """Write a figure as PNG, SVG or PDF, at a journal's column width, in SI or US units."""
    from spsw_shell.api.figures import figures_of
    from spsw_shell.report.paper import Paper, figure_path
    from spsw_shell.study.terminal import print_table

    paper, paths = Paper.of(width, units), [figure_path(path) for path in files or ()]
    figures = figures_of(folder, paper, drift)
    if name is None:
        print_table(("Name", "Figure"), [(key, one.title) for key, one in figures.items()])
        return
    plot = figures[name := figures.find(name)].draw()
    for path in paths or [Path(f"{name}.pdf")]:
        plot.save(path)
        print(path)
