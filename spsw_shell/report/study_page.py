"""The page of a study: its plots, a plot of any column against any key, and its cases."""

from dataclasses import dataclass

from spsw_shell.report.blocks import Table
from spsw_shell.report.charts import Chart
from spsw_shell.report.pages import render


@dataclass(frozen=True)
class StudyPage:
    """`links` has one for each row of `cases`, and `explorer` is the data of assets/study.js."""

    name: str
    complete: bool
    tally: str
    assumed: dict[str, str]
    notes: list[str]
    tables: list[Table]
    charts: dict[str, Chart]  # by the link to each one's file
    cases: Table
    links: list[str]
    explorer: dict[str, object]


def render_study(page: StudyPage) -> str:
    return render("study.html", page=page)
