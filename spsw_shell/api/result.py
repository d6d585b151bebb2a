"""A run folder, as a Python object."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.model.cases import Case
from spsw_shell.report.stored import StoredRun
from spsw_shell.results.rows import Row
from spsw_shell.results.run import RunResult
from spsw_shell.results.run_folder import (
    parse_result,
    read_case,
    read_columns,
    read_curve,
    read_json,
)

if TYPE_CHECKING:
    from spsw_shell.report.canvas import Plot


@dataclass(frozen=True)
class Result:
    """A finished or stopped run. `data` is its results.json."""

    folder: Path
    data: dict[str, Any] = field(repr=False)

    @property
    def status(self) -> str:
        """One of "complete", "partial" and "failed"."""
        return str(self.data["status"])

    @property
    def message(self) -> str:
        """Why the run stopped short; empty if it did not."""
        return str(self.data["message"])

    @cached_property
    def case(self) -> Case:
        return read_case(self.folder)

    @cached_property
    def curve(self) -> dict[str, Floats]:
        """The columns of curve.csv."""
        return {name: np.array(values) for name, values in read_columns(self.folder).items()}

    @cached_property
    def typed(self) -> RunResult:
        """`data`, as the type of its analysis. It is internal, like that type."""
        return parse_result(self.data, self.folder)

    @cached_property
    def rows(self) -> list[Row]:
        """The rows of curve.csv, of the type that `typed` names. They are internal too."""
        return read_curve(self.folder, self.typed.row)

    def monitor(self, strain: float) -> SimpleNamespace:
        """The state when the peak strain reached a monitor. LookupError if it never did."""
        reached = self.data.get("monitors", [])
        for monitor in reached:
            if math.isclose(monitor["strain"], strain):
                return SimpleNamespace(**monitor)
        listed = ", ".join(f"{monitor['strain']:g}" for monitor in reached) or "none"
        raise LookupError(
            f"no monitor at a strain of {strain:g}; those reached: {listed}. "
            "Push further, or add it to load.monitors"
        )

    def report(self) -> Path:
        """Draw report.html from the stored results, with no solver, and return its path."""
        from spsw_shell.report.run_page import write_report

        return write_report(StoredRun.read(self.folder))

    def plot(self, field: str = "strain", drift: float | None = None) -> "Plot":
        """A matplotlib figure, which a notebook shows and `save(path)` writes to a file.

        `field` is "strain", "strain_front", "strain_back", "stress", "plastic_strain", "deflection"
        or "curve". A field is drawn at the stored step nearest to `drift`, which is a strip's
        elongation and a beam's end rotation; by default, at the largest.
        """
        from spsw_shell.report.figures import plot

        return plot(StoredRun.read(self.folder), field, drift)

    def _repr_html_(self) -> str:
        from spsw_shell.report.run_page import notebook_summary

        return notebook_summary(self.folder, self.typed)


def open_run(folder: str | Path) -> Result:
    """Read a stored run."""
    return Result(Path(folder).absolute(), read_json(Path(folder)))
