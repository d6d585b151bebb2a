"""A study's table: a row for each case."""

from __future__ import annotations

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from spsw_shell.checks import Comparison, check, compare
from spsw_shell.errors import InputError, suggestion
from spsw_shell.formats import heading
from spsw_shell.model.cases import Case
from spsw_shell.results.quantities import Quantity
from spsw_shell.study.columns import Numbers, formula_columns, formulas_beside, result_columns
from spsw_shell.study.plan import Plan
from spsw_shell.study.strength import add_strength_ratios, fit_alpha, strength_points

if TYPE_CHECKING:
    from spsw_shell.api import Result
    from spsw_shell.report.study_plots import StudyChart

Cell = float | str | None

VERDICT = "formula.verdict"
MOST_LINES = 12  # with more, a legend hides the plot, and the cases are drawn as points


@dataclass(frozen=True)
class Outcome:
    """What is known of one case. `run` is its folder, from the study's own."""

    status: str
    numbers: Numbers
    message: str | None = None
    run: str | None = None
    verdict: str | None = None  # of the case's calculation sheet
    comparisons: Sequence[Comparison] = ()

    @classmethod
    def of(
        cls,
        case: Case,
        result: Result | None,
        status: str,
        message: str | None = None,
        run: str | None = None,
    ) -> Outcome:
        """A case that has been tried, with its formulas beside whatever it gave."""
        rows = compare(case, result.typed) if result else []
        return cls(status, cls.numbers_of(case, result), message, run, check(case).verdict, rows)

    @staticmethod
    def numbers_of(case: Case, result: Result | None) -> Numbers:
        """The numbers of a case's result, if it has one, and those of its formulas."""
        if result is None:
            return formula_columns(case, None)
        return result_columns(result.typed, result.rows) | formula_columns(case, result.typed)


@dataclass(frozen=True)
class Summary:
    """The table of summary.csv, in N, mm and MPa. A value that was not reached is None.

    `pandas.DataFrame(summary.rows)` makes a data frame of it.
    """

    keys: list[str]
    rows: list[dict[str, Cell]]
    quantities: dict[str, Quantity] = field(default_factory=dict, repr=False)  # by column
    comparisons: list[Sequence[Comparison]] = field(default_factory=list, repr=False)  # by row

    @classmethod
    def of(cls, plan: Plan, outcomes: Sequence[Outcome]) -> Summary:
        """The table of a plan, given each case's outcome."""
        # Copies, since cases that differ only in name share an outcome.
        numbers = [outcome.numbers | Numbers() for outcome in outcomes]
        add_strength_ratios(plan.cases, numbers)
        # The fullest row first, so that the order of the columns is that of a whole run.
        fullest = sorted((row.quantities for row in numbers), key=len, reverse=True)
        quantities = {name: quantity for row in fullest for name, quantity in row.items()}
        columns = dict.fromkeys([*plan.keys, "status", *quantities, VERDICT, "message", "run"])
        rows = []
        for member, outcome, row in zip(plan.members, outcomes, numbers, strict=True):
            cells: dict[str, Cell] = {**columns, **row.values}
            cells |= {"status": outcome.status, "message": outcome.message, "run": outcome.run}
            cells[VERDICT] = outcome.verdict
            for key, swept in member.values.items():
                cells[key] = swept.value
                if not isinstance(swept.value, str):
                    quantities[key] = swept.quantity
            rows.append(cells)
        return cls(plan.keys, rows, quantities, [outcome.comparisons for outcome in outcomes])

    @classmethod
    def of_results(cls, plan: Plan, results: Sequence[Result]) -> Summary:
        pairs = zip(plan.cases, results, strict=True)
        return cls.of(plan, [Outcome.of(case, r, r.status) for case, r in pairs])

    @property
    def numbers(self) -> list[dict[str, float]]:
        """The rows, without their text and without the values that were not reached."""
        return [{k: v for k, v in row.items() if isinstance(v, int | float)} for row in self.rows]

    def unit(self, column: str) -> str:
        """The unit that a column is in; empty for a ratio, a count or text."""
        return self.quantities[column].unit.stored if column in self.quantities else ""

    def heading(self, column: str) -> str:
        """A column's name with its unit."""
        return heading(column, self.unit(column))

    @property
    def columns(self) -> list[str]:
        return list(self.rows[0])

    @property
    def complete(self) -> bool:
        """Whether every case ran to its end."""
        return all(row["status"] == "complete" for row in self.rows)

    @property
    def alpha(self) -> float | None:
        """The α that best fits 1 − α D/S, if the study has its solid walls and bare frames."""
        fit = fit_alpha(strength_points(self.numbers))
        return fit.alpha if fit else None

    def __getitem__(self, column: str) -> list[Cell]:
        if column not in self.columns:
            raise InputError(f"there is no column {column!r}. {suggestion(column, self.columns)}")
        return [row[column] for row in self.rows]

    def plot(self, x: str, y: str | Sequence[str], path: str | Path) -> None:
        """Draw one or more columns against another, as the SVG, PDF or PNG that `path` names."""
        from spsw_shell.report.study_plots import draw_chart

        path = Path(path)
        if path.suffix.lower() not in (".svg", ".pdf", ".png"):
            raise InputError(f"{path}: name the plot .svg, .pdf or .png")
        chart = self.chart(x, [y] if isinstance(y, str) else y)
        path.write_bytes(draw_chart(chart, path.suffix[1:].lower()))

    def chart(self, x: str, ys: Sequence[str]) -> StudyChart:
        """A line for each column and each setting of the other keys, and the formulas over them."""
        from spsw_shell.report.study_plots import StudyChart, StudyLine

        formulas = dict.fromkeys(f for y in ys for f in formulas_beside(y) if f in self.columns)
        series: list[StudyLine] = []
        for y in (*ys, *formulas):
            pairs = zip(self[x], self[y], self.line_names(x), strict=True)
            lines: dict[str, list[tuple[float | str, float]]] = {}
            for across, up, name in pairs:
                if across is not None and across != "none" and isinstance(up, int | float):
                    lines.setdefault(name, []).append((across, up))
            first = next(iter(lines.values()), [])
            if y in formulas and lines and all(line == first for line in lines.values()):
                lines = {"": first}
            joined = len(lines) <= MOST_LINES
            if not joined:
                lines = {"": [point for line in lines.values() for point in line]}
            for name, points in lines.items():
                title = y if y in formulas or len(ys) > 1 or not name else ""
                label = ", ".join(filter(None, (title, name)))
                series.append(StudyLine(label, points, joined, formula=y in formulas))
        y_name = ys[0] if len(ys) == 1 else ys[0].partition(".")[2] or "value"
        return StudyChart(x, self.unit(x), y_name, self.unit(ys[0]), series)

    def line_names(self, x: str) -> list[str]:
        """For each row, the settings of the keys that are not tied to column x."""
        shown = [row for row in self.rows if row[x] not in (None, "none")]

        def varies_freely(key: str) -> bool:
            return len({(row[x], row[key]) for row in shown}) > len({row[x] for row in shown})

        others = [key for key in self.keys if varies_freely(key)]
        return [", ".join(f"{key} = {cell(row[key])}" for key in others) for row in self.rows]

    def to_csv(self) -> str:
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(map(_csv_cell, self.columns))
        writer.writerows([_csv_cell(value) for value in row.values()] for row in self.rows)
        return text.getvalue()


def cell(value: Cell, digits: int = 10) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if 10**digits <= abs(value) < 1e12 else f"{value:.{digits}g}"
    return "" if value is None else str(value)


def _csv_cell(value: Cell) -> str:
    # A spreadsheet would run such text as a formula.
    is_formula = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{value}" if is_formula else cell(value)
