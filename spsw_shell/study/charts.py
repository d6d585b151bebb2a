"""Some columns of a study against another, with the formulas over them."""

from collections.abc import Sequence

from spsw_shell.formats import Units, heading
from spsw_shell.report.key_labels import sentence_case
from spsw_shell.report.study_plots import StudyChart, StudyLine
from spsw_shell.results.quantities import Quantity
from spsw_shell.study.columns import formulas_beside
from spsw_shell.study.summary import Summary

MOST_LINES = 12  # with more, a legend outgrows the plot, and the cases are drawn as points

Points = list[tuple[float | str, float]]


def study_chart(summary: Summary, x: str, ys: Sequence[str], units: Units = "si") -> StudyChart:
    """A line for each column and each setting of the other keys."""
    across, settings = summary.shown(x, units), summary.line_names(x, units)

    def lines_of(y: str) -> dict[str, Points]:
        lines: dict[str, Points] = {}
        for place, value, setting in zip(across, summary.shown(y, units), settings, strict=True):
            if place is not None and place != "none" and isinstance(value, int | float):
                lines.setdefault(setting, []).append((place, value))
        return lines

    results = {y: lines_of(y) for y in ys}
    axis, titles = _axis_and_titles(summary, ys, units)
    series: list[StudyLine] = []
    ranks: dict[str, int] = {}
    for y, lines in results.items():
        if len(lines) > MOST_LINES:
            series.append(StudyLine(titles[y] or "Model", _pooled(lines), joined=False))
            continue
        for setting, points in lines.items():
            ranks.setdefault(setting, len(series))
            series.append(StudyLine("; ".join(filter(None, (titles[y], setting))), points))
    formulas = dict.fromkeys(f for y in ys for f in formulas_beside(y) if f in summary.columns)
    if len(series) == 1 and not series[0].label and formulas:
        series = [StudyLine("Model", series[0].points)]
    for formula in formulas:
        label, lines = str(summary.name(formula)), lines_of(formula)
        first = next(iter(lines.values()), [])
        if lines and all(points == first for points in lines.values()):
            series.append(StudyLine(label, first, formula=True))
        elif len(lines) > MOST_LINES:
            series.append(StudyLine(label, _pooled(lines), joined=False, formula=True))
        else:
            series += [
                StudyLine(label, points, formula=True, beside=ranks.get(setting))
                for setting, points in lines.items()
            ]
    name = ys[0] if len(ys) == 1 else ys[0].partition(".")[2] or "value"
    # Finer meshes move a result by a few percent, which an axis from zero would hide.
    return StudyChart(name, summary.quantity(x, units), axis, series, not x.startswith("mesh."))


def _pooled(lines: dict[str, Points]) -> Points:
    return [point for points in lines.values() for point in points]


def _axis_and_titles(
    summary: Summary, ys: Sequence[str], units: Units
) -> tuple[Quantity, dict[str, str]]:
    """What the columns share goes on the axis, and what tells them apart in the legend."""
    quantities = {y: summary.quantity(y, units) for y in ys}
    first = quantities[ys[0]]
    if len(quantities) == 1:
        return first, {ys[0]: ""}
    if any(quantity.unit != first.unit for quantity in quantities.values()):
        return Quantity("Value"), {y: heading(q.label, q.unit.shown) for y, q in quantities.items()}
    names = {y: summary.name(y) for y in ys}
    what = min((name.what for name in names.values()), key=len)
    shared = all(what.lower() in name.what.lower() for name in names.values())
    titles = {
        y: sentence_case(", ".join(name.details))
        if shared and name.what == what and name.details
        else str(name)
        for y, name in names.items()
    }
    return Quantity(what if shared else "Value", first.unit), titles
