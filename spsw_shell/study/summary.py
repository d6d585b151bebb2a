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
from spsw_shell.formats import Units, amount, with_unit
from spsw_shell.model.cases import Case
from spsw_shell.report.key_labels import key_label
from spsw_shell.results.quantities import Quantity
from spsw_shell.study.columns import Numbers, formula_columns, result_columns
from spsw_shell.study.labels import ColumnName, column_name
from spsw_shell.study.plan import Plan
from spsw_shell.study.strength import add_strength_ratios, fit_alpha, strength_points

if TYPE_CHECKING:
    from spsw_shell.api import Result
    from spsw_shell.report.paper import Width

Cell = float | str | None

VERDICT = "formula.verdict"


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

    def name(self, column: str) -> ColumnName:
        """A column in an engineer's words."""
        if column in self.keys:
            return ColumnName(key_label(column))
        return column_name(column, self.quantities.get(column, Quantity(column)))

    def quantity(self, column: str, units: Units = "si") -> Quantity:
        """A column's label, and the unit that a reader is shown."""
        known = self.quantities.get(column, Quantity(column))
        return Quantity(str(self.name(column)), known.unit).in_units(units)

    def heading(self, column: str, units: Units = "si") -> str:
        """Such as "Elongation at 20% strain (%)"."""
        return self.quantity(column, units).heading

    def shown(self, column: str, units: Units = "si") -> list[Cell]:
        """A column, in the unit of its heading."""
        factor = self.quantity(column, units).unit.factor
        return [
            v * factor if isinstance(v, int | float) and factor != 1 else v for v in self[column]
        ]

    def texts(self, column: str, units: Units = "si") -> list[str]:
        """The same as text. A key has the figures that tell its values apart."""
        values = self.shown(column, units)
        return told_apart(values) if column in self.keys else list(map(four_figure_cell, values))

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

    def plot(
        self,
        x: str,
        y: str | Sequence[str],
        path: str | Path,
        *,
        width: Width = None,
        units: str = "si",
    ) -> None:
        """Draw one or more columns against another, as the SVG, PDF or PNG that `path` names.

        `width` is "single" or "double" for a journal's column, or a length; `units` "si" or "us".

        Example:
            >>> summary = spsw.run_study("strip-study.toml", "runs/study", reports=False)
            >>> summary.plot("perforation_ratio", "peak_force", "strength.pdf", width="single")
        """
        from spsw_shell.report.chart_figures import chart_figure
        from spsw_shell.report.paper import Paper, figure_path
        from spsw_shell.study.charts import study_chart

        path, paper = figure_path(path), Paper.of(width, units)
        chart = study_chart(self, x, [y] if isinstance(y, str) else y, paper.units)
        chart_figure(chart.chart, paper).save(path)

    def line_names(self, x: str, units: Units = "si") -> list[str]:
        """For each row, the settings of the keys that are not tied to column x."""
        shown = [row for row in self.rows if row[x] not in (None, "none")]

        def varies_freely(key: str) -> bool:
            return len({(row[x], row[key]) for row in shown}) > len({row[x] for row in shown})

        settings = [self.settings(key, units) for key in self.keys if varies_freely(key)]
        return ["; ".join(filter(None, (s[n] for s in settings))) for n in range(len(self.rows))]

    def settings(self, key: str, units: Units = "si") -> list[str]:
        """For each row, such as "Plate thickness = 3 mm"; empty where the key was left alone."""
        quantity, settings = self.quantity(key, units), []
        for value, text in zip(self[key], self.texts(key, units), strict=True):
            unit = "" if isinstance(value, str) else quantity.unit.shown
            settings.append(text and f"{quantity.label} = {with_unit(text, unit)}")
        return settings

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


def four_figure_cell(value: Cell) -> str:
    """A result, with the zeros that end its four figures."""
    if isinstance(value, float) and 1e-4 <= abs(value) < 999.95:
        return f"{value:#.4g}"
    return _short_cell(value)


def _short_cell(value: Cell) -> str:
    return value if isinstance(value, str) else amount(value, "")


def told_apart(values: Sequence[Cell]) -> list[str]:
    """Inputs, to four figures or as many more as keep different values different."""
    texts, count = list(map(_short_cell, values)), len({cell(value) for value in values})
    for digits in range(5, 11):
        if len(set(texts)) < count:
            texts = [cell(value, digits) for value in values]
    return texts


def _csv_cell(value: Cell) -> str:
    # A spreadsheet would run such text as a formula.
    is_formula = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{value}" if is_formula else cell(value)
