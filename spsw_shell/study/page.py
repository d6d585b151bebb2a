"""Chooses what a study's page shows, and writes it with its plots."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from urllib.parse import quote, unquote

from spsw_shell.errors import InputError
from spsw_shell.files.folders import safe_name, write_atomically
from spsw_shell.formats import Units
from spsw_shell.model.study import PlotRequest
from spsw_shell.report.blocks import Table
from spsw_shell.report.chart_figures import chart_figure
from spsw_shell.report.charts import COLOURS, Chart
from spsw_shell.report.figure_store import SYSTEMS, StoredFigures
from spsw_shell.report.key_labels import labelled
from spsw_shell.report.paper import Paper
from spsw_shell.report.study_page import StudyPage, render_study
from spsw_shell.report.study_plots import StudyChart, StudyLine
from spsw_shell.study.charts import study_chart
from spsw_shell.study.columns import PERFORATION_RATIO, STRENGTH_RATIO, formulas_beside
from spsw_shell.study.formula_map import formula_map, map_charts, map_table
from spsw_shell.study.plan import Plan
from spsw_shell.study.strength import Fit, fit_alpha, strength_points
from spsw_shell.study.summary import VERDICT, Summary, cell
from spsw_shell.study.task import has_report

PAGE = "study.html"
MOST_DEFAULT_PLOTS = 4
_HEADLINES = (
    "peak_force",
    "peak_base_shear",
    "faces.left.moment",
    "faces.right.moment",
    "periods.1",
)


def headline_columns(summary: Summary) -> list[str]:
    """The results that most readers want first: the strength, and how far the case got."""
    reach = [
        name
        for name in summary.columns
        if name.startswith("strain_") and name.endswith((".elongation", ".drift"))
    ]
    return [name for name in _HEADLINES if name in summary.columns] + reach[-1:]


def write_page(
    plan: Plan,
    summary: Summary,
    out: Path,
    file_format: str,
    tables: Sequence[Table] = (),
    units: Units = "si",
) -> list[str]:
    """Write the page and the plots folder. Returns a note on each plot that could not be drawn."""
    requests, notes = _requests(plan, summary)
    fit = fit_alpha(points := strength_points(summary.numbers))
    if fit:
        row = [f"{fit.alpha:.3f}", f"{fit.mean_error:.1%}", str(fit.points)]
        title = "Fit of 1 − α D/S to the plates' strength, bare frame subtracted"
        tables = [*tables, Table(title, ["α", "Mean error", "Points"], [row])]
    if trusts := formula_map(summary) if plan.map else []:
        tables = [*tables, map_table(trusts)]

    def charts(units: Units) -> dict[str, Chart]:
        found = map_charts(trusts, summary, units)
        if plan.plots or not trusts:
            found += [strength_chart(points, fit)] if fit else []
            found += [study_chart(summary, request.x, request.y, units) for request in requests]
        return {f"{n}-{safe_name(one.name)}": one.chart for n, one in enumerate(found, start=1)}

    figures = StoredFigures({system: charts(system) for system in SYSTEMS})
    figures.write(out)
    links = [_link(out, cell(row["run"])) for row in summary.rows]
    page = StudyPage(
        name=plan.name,
        complete=summary.complete,
        tally=tally(summary),
        assumed=labelled(plan.assumed),
        notes=notes,
        tables=list(tables),
        charts=_write_plots(figures.charts[units], out, file_format),
        cases=case_table(summary, units),
        links=links,
        explorer=_explorer(summary, units) | {"links": links, "colours": COLOURS},
    )
    write_atomically(out / PAGE, render_study(page))
    return page.notes


def _requests(plan: Plan, summary: Summary) -> tuple[list[PlotRequest], list[str]]:
    """The plots that can be drawn, and a note on each column that is missing from them."""
    defaults = [PlotRequest(x=x, y=[y]) for x in plan.keys for y in headline_columns(summary)]
    requests, notes = [], []
    for request in plan.plots or defaults[:MOST_DEFAULT_PLOTS]:
        # A monitor that no case reached has no column; the other lines are still wanted.
        reached = [y for y in request.y if y in summary.columns]
        for y in request.y:
            try:
                summary[request.x], summary[y]
            except InputError as error:
                notes.append(f"Not plotted: {error}")
        if reached and request.x in summary.columns:
            requests.append(PlotRequest(x=request.x, y=reached))
    return requests, list(dict.fromkeys(notes))


def tally(summary: Summary) -> str:
    counts = Counter(summary["status"]).items()
    return f"Cases: {', '.join(f'{count} {status}' for status, count in counts)}."


def case_table(summary: Summary, units: Units = "si") -> Table:
    names = [*summary.keys, "status", VERDICT, *headline_columns(summary)]
    if any(summary["message"]):
        names.append("message")
    columns = zip(*(summary.texts(name, units) for name in names), strict=True)
    rows = [[str(number), *cells] for number, cells in enumerate(columns, start=1)]
    return Table("", ["Case", *(summary.heading(name, units) for name in names)], rows)


def strength_chart(points: list[tuple[float, float]], fit: Fit) -> StudyChart:
    end = max(x for x, _ in points)
    lines = {
        f"Fit, 1 − {fit.alpha:.2f} D/S": fit.alpha,
        "Purba and Bruneau, 1 − 0.70 D/S": 0.7,
        "Roberts and Sabouri-Ghomi, 1 − D/S": 1.0,
    }
    series = [
        StudyLine(name, [(0, 1), (end, 1 - a * end)], formula=True) for name, a in lines.items()
    ]
    series.insert(0, StudyLine("Shell model, drifts of 1 to 5%", points, joined=False))
    return StudyChart("strength ratio", PERFORATION_RATIO, STRENGTH_RATIO, series)


def _write_plots(charts: Mapping[str, Chart], out: Path, file_format: str) -> dict[str, Chart]:
    """Returns the charts by the links to their files."""
    folder = out / "plots"
    folder.mkdir(exist_ok=True)
    # The plots of the page that is being replaced are ours; any other file is the user's.
    before = (out / PAGE).read_text("utf-8", "replace") if (out / PAGE).exists() else ""
    for link in re.findall(r'href="plots/([^"/]+)"', before):
        (folder / Path(unquote(link)).name).unlink(missing_ok=True)
    for name, chart in charts.items():
        chart_figure(chart, Paper()).save(folder / f"{name}.{file_format}")
    return {f"plots/{quote(name)}.{file_format}": chart for name, chart in charts.items()}


def _link(out: Path, run: str) -> str:
    if not run:
        return ""
    link = Path(run).as_uri() if Path(run).is_absolute() else quote(run)
    return f"{link}/report.html" if has_report(out / run) else f"{link}/"


def _explorer(summary: Summary, units: Units) -> dict[str, object]:
    """What the page's script needs to plot any result against any swept key."""
    xs = summary.keys + [name for name in ["perforation_ratio"] if name in summary.columns]
    ys = [
        name
        for name in summary.columns
        if name not in xs and any(isinstance(value, int | float) for value in summary[name])
    ]
    return {
        "xs": xs,
        "ys": list(dict.fromkeys(headline_columns(summary) + ys)),
        "values": {name: summary.shown(name, units) for name in xs + ys},
        "labels": {name: str(summary.name(name)) for name in xs + ys},
        "units": {name: summary.quantity(name, units).unit.shown for name in xs + ys},
        "lines": {x: summary.line_names(x, units) for x in xs},
        "formulas": {y: [name for name in formulas_beside(y) if name in ys] for y in ys},
    }
