"""The page of a study: its plots, a plot of any column against any key, and its cases."""

import base64
from dataclasses import dataclass

from spsw_shell.report.blocks import Table
from spsw_shell.report.pages import render


@dataclass(frozen=True)
class PlotFile:
    """A plot to embed, and the link to the same plot as a file."""

    caption: str
    svg: bytes
    link: str

    @property
    def source(self) -> str:
        return f"data:image/svg+xml;base64,{base64.b64encode(self.svg).decode()}"


@dataclass(frozen=True)
class StudyPage:
    """`links` has one for each row of `cases`, and `explorer` is the data of assets/study.js."""

    name: str
    complete: bool
    tally: str
    assumed: dict[str, str]
    notes: list[str]
    tables: list[Table]
    pictures: list[PlotFile]
    cases: Table
    links: list[str]
    explorer: dict[str, object]


def render_study(page: StudyPage) -> str:
    return render("study.html", page=page)
