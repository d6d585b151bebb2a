"""Stored runs side by side: their curves, key figures and contours, and the inputs that differ."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from string import ascii_uppercase
from typing import TYPE_CHECKING
from urllib.parse import quote

from spsw_shell.api import Result
from spsw_shell.api.figures import figure
from spsw_shell.errors import InputError
from spsw_shell.files.folders import claimed, write_atomically
from spsw_shell.formats import NONE, Units
from spsw_shell.report.accuracy import EDGES_READ, gauge_of
from spsw_shell.report.blocks import Table
from spsw_shell.report.charts import COLOURS
from spsw_shell.report.compared_curves import compared_curves
from spsw_shell.report.comparison_page import ComparisonPage, common_steps, render_comparison
from spsw_shell.report.contour_figures import Panel
from spsw_shell.report.figure_store import SYSTEMS, ShownStep, StoredFigures
from spsw_shell.report.paper import Width, unit_system
from spsw_shell.report.stored import StoredRun
from spsw_shell.report.stored_shells import Drift, as_fraction
from spsw_shell.results.strip import StripResult
from spsw_shell.results.wall import LoadedWallResult
from spsw_shell.study.columns import result_columns
from spsw_shell.study.differences import Difference, by_storeys, differences
from spsw_shell.study.run import SUMMARY, path_from
from spsw_shell.study.summary import Cell, Summary

if TYPE_CHECKING:
    from spsw_shell.report.canvas import Plot

PAGE = "report.html"
MOST_RUNS = len(COLOURS)

# The columns of a summary that the page shows, in this order.
_KEY_FIGURES = (
    r"peak_base_shear|peak_force|faces\.\w+\.(moment|shear|axial)",
    r"drift_\d+\.base_shear",
    r"drift_\d+\.peak_strain",
    r"strain_[\d.]+\.(drift|elongation)",
    r"final\.(drift|elongation|rotation|strain|gauge|point_strain|yielded_fraction)",
    r"periods\.[123]|buckling_factors\.1",
    r"peak_drifts\.\d+|energy\.(input|dissipated)|cumulative_plastic_strain\.\w+",
    r"mesh_error\.\w+|mesh\.elements",
)
_LONGEST_LABEL = 60


@dataclass(frozen=True)
class RunComparison:
    """Each list has an item for each run, in N, mm and MPa, with None where a run has no value.

    `results` has the columns of a study's summary.csv, and `inputs` the dotted keys that differ.
    """

    folder: Path
    labels: list[str]
    results: dict[str, list[Cell]] = field(repr=False)
    inputs: dict[str, list[object]]
    notes: list[str]
    tables: list[Table] = field(repr=False)  # as the page shows them; they are internal

    def plot(self, name: str = "curve", *, width: Width = None, units: str = "si") -> "Plot":
        """The load curves; a field's contours, such as "strain"; or another that `figure` knows."""
        return figure(self.folder, name, width=width, units=units)


def compare(
    runs: Sequence[Result | str | Path],
    out: str | Path = "runs/comparison",
    *,
    labels: Sequence[str] | None = None,
    drift: Drift = None,
    units: str = "si",
) -> RunComparison:
    """Set stored runs side by side, and write report.html and summary.csv. Nothing is solved.

    Args:
        runs: Results, or their folders. Ratios are taken to the first.
        out: A new folder, or that of an earlier comparison, which is replaced.
        labels: A name for each run. By default it is named by the input that differs.
        drift: That of the contours, as 0.02 or "2%". By default, the furthest that all reached.
        units: Those of the page, "si" or "us".

    Example:
        >>> cases = [spsw.load("strip.toml", {"strip.thickness": t}) for t in (5, 10)]
        >>> both = spsw.compare([spsw.run(case, report=False) for case in cases], "runs/both")
        >>> thin, thick = both.results["peak_force"]
        >>> round(thick / thin, 1)
        2.0
        >>> both.plot("curve", width="double").save("curves.pdf")
    """
    stored, out, system = _read(runs), Path(out), unit_system(units)
    if labels is not None and (isinstance(labels, str) or len(labels) != len(stored)):
        raise InputError(f"labels: give one for each of the {len(stored)} runs, or none")
    steps, step_notes = common_steps(stored, as_fraction(drift))
    inputs = differences([run.case for run in stored])
    changes = by_storeys(inputs, max(len(getattr(run.case, "storeys", ())) for run in stored))
    names = {u: list(map(str, labels)) if labels else _names(stored, changes, u) for u in SYSTEMS}
    legends = {u: list(_legends(stored, names[u])) for u in SYSTEMS}
    paths = [path_from(out, run.folder.resolve()) for run in stored]
    summary = _summary(stored, names["si"], paths)
    figures = _figures(stored, paths, legends, steps)
    page = ComparisonPage(
        runs=_runs(stored, names[system]),
        links=[_link(path, run) for path, run in zip(paths, stored, strict=True)],
        inputs=_inputs(changes, stored, system),
        key_figures=_key_figures(summary, system),
        charts=figures.charts[system],
        panels=[Panel(stored[n], step, legends[system][n]) for n, step in steps.items()],
        notes=[*_notes(stored, changes), *step_notes],
        complete=summary.complete,
    )
    with claimed(out, "comparison"):
        text, notes = render_comparison(page, system)
        write_atomically(out / SUMMARY, summary.to_csv())
        figures.write(out)
        write_atomically(out / PAGE, text)
    results = {column: summary[column] for column in summary.columns}
    values = {key: difference.values for key, difference in inputs.items()}
    return RunComparison(out.absolute(), names[system], results, values, notes, page.tables)


def _read(runs: Sequence[Result | str | Path]) -> list[StoredRun]:
    if isinstance(runs, str | Path | Result) or len(runs) < 2:
        raise InputError("runs: give two run folders or more")
    if len(runs) > MOST_RUNS:
        raise InputError(f"runs: {len(runs)} is over the limit of {MOST_RUNS}; a study plots more")
    return [StoredRun.read(run.folder if isinstance(run, Result) else Path(run)) for run in runs]


def _names(runs: Sequence[StoredRun], changes: Sequence[Difference], units: Units) -> list[str]:
    """The first that tells them all apart: what differs, the cases' names, or their folders."""
    settings = zip(*(change.settings(units) for change in changes), strict=True)
    folders = [run.folder.resolve() for run in runs]
    for names in (["; ".join(row) for row in settings], [run.case.name for run in runs]):
        if len(set(names)) == len(runs) and all(0 < len(name) <= _LONGEST_LABEL for name in names):
            return names
    if len({folder.name for folder in folders}) == len(runs):
        return [folder.name for folder in folders]
    return [f"{folder.parent.name}/{folder.name}" for folder in folders]


def _legends(runs: Sequence[StoredRun], names: Sequence[str]) -> Iterator[str]:
    for letter, run, name in zip(ascii_uppercase, runs, names, strict=False):
        status = run.result.status
        yield f"({letter}) {name}{'' if status == 'complete' else f', {status} run'}"


def _figures(
    runs: Sequence[StoredRun],
    paths: Sequence[str],
    legends: Mapping[Units, Sequence[str]],
    steps: Mapping[int, int],
) -> StoredFigures:
    charts = {
        units: {
            name: chart.in_units(units) for name, chart in compared_curves(runs, labels).items()
        }
        for units, labels in legends.items()
    }
    contours = [
        ShownStep(paths[n], step, runs[n].describe(step), {u: legends[u][n] for u in legends})
        for n, step in steps.items()
    ]
    return StoredFigures(charts, contours)


def _link(path: str, run: StoredRun) -> str:
    return f"{quote(path)}/{PAGE if (run.folder / PAGE).exists() else ''}"


def _summary(runs: Sequence[StoredRun], names: Sequence[str], paths: Sequence[str]) -> Summary:
    numbers = [result_columns(run.result, run.rows) for run in runs]
    quantities = {name: quantity for row in numbers for name, quantity in row.quantities.items()}
    rows: list[dict[str, Cell]] = [
        {"label": name, "status": run.result.status}
        | {column: row.values.get(column) for column in quantities}
        | {"message": run.result.message or None, "run": path}
        for run, name, path, row in zip(runs, names, paths, numbers, strict=True)
    ]
    return Summary([], rows, quantities)


def _runs(runs: Sequence[StoredRun], names: Sequence[str]) -> Table:
    def analysis(run: StoredRun) -> str:
        kind = {"hbe": "beam"}.get(run.result.analysis, run.result.analysis)
        shells = f"{run.case.mesh.element} shells"
        return f"{kind.capitalize()}, {shells if run.has_shells else 'strip model'}"

    rows = [
        {"Run": letter, "Label": name, "Analysis": analysis(run)}
        | {"Status": run.result.status, "Folder": os.fspath(run.folder)}
        for letter, run, name in zip(ascii_uppercase, runs, names, strict=False)
    ]
    return Table.whole("Runs", rows)


def _inputs(changes: Sequence[Difference], runs: Sequence[StoredRun], units: Units) -> Table:
    rows = [[change.quantity.in_units(units).heading, *change.texts(units)] for change in changes]
    return Table("Inputs that differ", ["Input", *ascii_uppercase[: len(runs)]], rows)


def _key_figures(summary: Summary, units: Units) -> Table:
    letters, numbers, rows = ascii_uppercase[: len(summary.rows)], summary.numbers, []
    gauged = "final.gauge" in summary.columns
    for column in (c for key in _KEY_FIGURES for c in summary.columns if re.fullmatch(key, c)):
        # A bare frame's strain is stored as zero, since it has no plate to measure.
        first, *others = values = [row.get(column) or None for row in numbers]
        if not any(values) or (column == "final.point_strain" and not gauged):
            continue
        row = {"Figure": summary.heading(column, units)}
        for letter, value, text in zip(letters, values, summary.texts(column, units), strict=True):
            row[letter] = text if value else NONE
        for letter, value in zip(letters[1:], others, strict=True):
            row[f"{letter} / A"] = f"{value / first:,.3f}" if first and value else NONE
        rows.append(row)
    return Table.of("Key figures", rows) if rows else Table("", [], [])


def _notes(runs: Sequence[StoredRun], changes: Sequence[Difference]) -> Iterator[str]:
    """What would make a difference between the runs mislead."""
    lettered = list(zip(ascii_uppercase, runs, strict=False))
    for letter, run in lettered:
        why = run.result.message.rstrip(".")
        if run.result.status == "partial":
            yield f"Run {letter} is partial, so its peak load is not its strength: {why}."
        elif run.result.status == "failed":
            yield f"Run {letter} failed: {why}."
    if not changes:
        yield "The runs have the same inputs."
    shells = [(letter, run.result) for letter, run in lettered if run.has_shells and run.is_loaded]
    earlier = [letter for letter, result in shells if result.model_version < EDGES_READ]
    if 0 < len(earlier) < len(shells):
        yield (
            f"An earlier release solved {' and '.join(earlier)}, and read strain inside the "
            "elements. That is lower than on a hole's edge, so run the cases again to compare it."
        )
    elif len({result.model_version for _, result in shells}) > 1:
        yield "Different releases solved these runs, so not every difference comes from the inputs."
    ways = {
        letter: gauge_of(result.final) or "at a point"
        for letter, result in shells
        if isinstance(result, LoadedWallResult | StripResult)
        and result.final
        and result.final.location
    }
    if len(set(ways.values())) > 1:
        told = "; ".join(f"{letter} {way}" for letter, way in ways.items())
        yield f"The peak strains at the end are not read alike: {told}."
