"""The page of a study: its plots, a plot of any column against any key, and its cases."""

import base64
from dataclasses import dataclass
from pathlib import Path

from jinja2 import Environment, FileSystemLoader


@dataclass(frozen=True)
class Table:
    title: str
    headings: list[str]
    rows: list[list[str]]


@dataclass(frozen=True)
class Picture:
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
    assumed: dict[str, str]
    notes: list[str]
    tables: list[Table]
    pictures: list[Picture]
    cases: Table
    links: list[str]
    explorer: dict[str, object]


def render_study(page: StudyPage) -> str:
    here = Path(__file__).parent
    loader = FileSystemLoader([here / "templates", here / "assets"])
    pages = Environment(loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True)
    return pages.get_template("study.html").render(page=page)
