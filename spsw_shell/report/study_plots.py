"""Plots of one column of a study against another."""

from collections.abc import Sequence
from dataclasses import dataclass

from matplotlib.axes import Axes

from spsw_shell.report.chart_figures import draw_chart
from spsw_shell.report.charts import COLOURS, INK, Chart, ChartLine, LineStyle
from spsw_shell.report.key_labels import in_a_sentence
from spsw_shell.results.quantities import Quantity

_FORMULA_STYLES: tuple[LineStyle, ...] = ("dashed", "dotted", "thin")
_CROSS_COLOURS = (INK, *COLOURS[-4:-2])  # where a formula is no line, its colour tells it apart


@dataclass(frozen=True)
class StudyLine:
    """Its points are in the units that the chart's two quantities show."""

    label: str
    points: Sequence[tuple[float | str, float]]
    joined: bool = True
    formula: bool = False
    beside: int | None = None  # the line whose colour a formula takes, if it holds for that alone


@dataclass(frozen=True)
class StudyChart:
    """`name` is that of its file."""

    name: str
    x: Quantity
    y: Quantity
    series: list[StudyLine]
    zero: bool = True

    @property
    def chart(self) -> Chart:
        places = [x for line in self.series for x, _ in line.points]
        by_name = any(isinstance(x, str) for x in places)
        names = list(dict.fromkeys(map(_name, places))) if by_name else []
        formulas = list(dict.fromkeys(line.label for line in self.series if line.formula))
        results = [line for line in self.series if not line.formula]
        lines, named = [], set()
        for line in (*results, *(line for line in self.series if line.formula)):
            points = [(names.index(_name(x)) if by_name else float(x), y) for x, y in line.points]
            xs, ys = zip(*sorted(points), strict=True)
            joined = line.joined and not by_name and len(points) > 1
            if not line.formula:
                lines.append(ChartLine(line.label, xs, ys, "marked" if joined else "points"))
                continue
            rank = formulas.index(line.label) % len(_FORMULA_STYLES)
            style = _FORMULA_STYLES[rank] if joined else "crosses"
            own = INK if joined else _CROSS_COLOURS[rank]
            colour = own if line.beside is None else COLOURS[line.beside % len(COLOURS)]
            lines.append(ChartLine("", xs, ys, style, colour=colour))
            if line.label not in named:  # one entry in the legend, in no line's colour
                lines.append(ChartLine(line.label, (), (), style, colour=own))
                named.add(line.label)
        title = f"{self.y.label} against {in_a_sentence(self.x.label)}"
        whole = all(isinstance(x, int) for x in places) and not self.x.unit.stored
        return Chart(
            title,
            self.x.heading,
            self.y.heading,
            lines,
            "x" if whole else "",
            names,
            zero=self.zero,
        )


def _name(place: float | str) -> str:
    return place if isinstance(place, str) else f"{place:.4g}"


def plot_chart(chart: StudyChart, axes: Axes) -> None:
    draw_chart(chart.chart, axes)
