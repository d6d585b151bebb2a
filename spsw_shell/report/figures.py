"""The figures of a folder, by name. Each is drawn only when it is asked for."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from spsw_shell.errors import InputError, suggestion
from spsw_shell.report import contour_figures
from spsw_shell.report.canvas import Plot
from spsw_shell.report.chart_figures import chart_figure
from spsw_shell.report.charts import Chart
from spsw_shell.report.contour_figures import Panel
from spsw_shell.report.curves import load_curve
from spsw_shell.report.figure_store import ShownStep, StoredFigures
from spsw_shell.report.mode_shapes import buckling_captions, sway_captions
from spsw_shell.report.paper import Paper
from spsw_shell.report.run_page import charts
from spsw_shell.report.scales import FIELDS
from spsw_shell.report.stored import StoredRun
from spsw_shell.report.stored_shells import Drift, as_fraction

_MODES = 4  # that one figure shows


@dataclass(frozen=True)
class NamedFigure:
    title: str
    draw: Callable[[], Plot]


class Figures(dict[str, NamedFigure]):
    """Those of a `run` can say why it lacks a usual one."""

    run: StoredRun | None = None

    def draw(self, typed: str) -> Plot:
        return self[self.find(typed)].draw()

    def find(self, typed: str) -> str:
        """The name that a user meant, in any letter case. Its first letters may be enough."""
        if self.run and _plain(typed) in map(_plain, FIELDS):
            self.run.require_fields()
        if self.run and _plain(typed) == "curve" and "curve" not in self:
            raise InputError(
                f"{self.run.folder}: this {self.run.result.analysis} run has no load curve"
            )
        names = {_plain(name): name for name in self}
        started = [name for plain, name in names.items() if plain.startswith(_plain(typed))]
        numbered = [name for name in started if name.startswith(f"{typed}-")]
        for found in ([names[_plain(typed)]] if _plain(typed) in names else [], started, numbered):
            if len(found) == 1:
                return found[0]
        advice = suggestion(str(typed), started or self) if self else "This folder has none."
        raise InputError(f"unknown figure {typed!r}. {advice}")


def _plain(name: str) -> str:
    return re.sub(r"[\W_]+", "-", str(name).lower().replace("'", "")).strip("-")


def run_figures(run: StoredRun, paper: Paper, drift: Drift) -> Figures:
    """Every chart and picture of the run's report."""
    curve = load_curve(run)
    named = {"curve": curve} if curve else {}
    for chart in charts(run):
        if not curve or chart.title != curve.title:
            name = _plain(chart.title)
            count = sum(other.title == chart.title for other in named.values())
            named[f"{name}-{count + 1}" if count else name] = chart
    figures = Figures([*_charts(named, paper), *_pictures(run, paper, as_fraction(drift))])
    figures.run = run
    return figures


def _charts(named: Mapping[str, Chart], paper: Paper) -> Iterator[tuple[str, NamedFigure]]:
    for name, chart in named.items():
        yield name, NamedFigure(chart.title, partial(chart_figure, chart, paper))


def _pictures(
    run: StoredRun, paper: Paper, drift: float | None
) -> Iterator[tuple[str, NamedFigure]]:
    def contours(field: str, close_up: bool = False) -> Plot:
        panel = Panel(run, run.frame_at(drift))
        return contour_figures.contours([panel], field, paper, close_up)

    if run.frames:
        for key, field in FIELDS.items():
            yield key, NamedFigure(f"Contours: {field.label}", partial(contours, key))
    if run.is_loaded:
        yield (
            "close-up",
            NamedFigure("Close-up of the peak strain", partial(contours, "strain", True)),
        )
    if captions := buckling_captions(run, paper.units)[:_MODES]:
        draw = partial(contour_figures.modes, run, "buckling", captions, paper)
        yield "buckling", NamedFigure("Buckling modes", draw)
    if captions := sway_captions(run)[:_MODES]:
        draw = partial(contour_figures.modes, run, "sway", captions, paper)
        yield "sway", NamedFigure("Natural modes", draw)
    if run.result.mesh:
        yield "mesh", NamedFigure("The mesh", partial(contour_figures.mesh, run, paper))


def stored_figures(folder: Path, paper: Paper) -> Figures:
    """Those of a study, a comparison or an assessment."""
    stored = StoredFigures.read(folder)

    def panel(shown: ShownStep) -> Panel:
        run = StoredRun.read(folder.resolve() / shown.run)
        if shown.step >= len(run.frames) or run.describe(shown.step) != shown.state:
            raise InputError(f"{run.folder}: has changed since it was compared; compare it again")
        return Panel(run, shown.step, shown.labels[paper.units])

    def contours(field: str, close_up: bool = False) -> Plot:
        return contour_figures.contours(list(map(panel, stored.contours)), field, paper, close_up)

    figures = Figures(_charts(stored.charts[paper.units], paper))
    if stored.contours:
        for key, field in FIELDS.items():
            figures[key] = NamedFigure(
                f"Contours on one scale: {field.label}", partial(contours, key)
            )
        figures["close-up"] = NamedFigure(
            "Close-ups of the peaks", partial(contours, "strain", True)
        )
    return figures
