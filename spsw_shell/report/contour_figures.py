"""Pictures of the model as matplotlib figures: images, with all their type set over them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.patches import Patch

from spsw_shell.formats import Units, heading
from spsw_shell.post.stored_grid import read_grid
from spsw_shell.report.canvas import Plot
from spsw_shell.report.contour_axes import draw_contour
from spsw_shell.report.contours import GraphicsError, Order, Painting, paint, stored_fields_needed
from spsw_shell.report.paper import TALLEST, Paper
from spsw_shell.report.pictures import contour, picture
from spsw_shell.report.scales import FIELDS, Scale, scale_for
from spsw_shell.report.stored import StoredRun
from spsw_shell.results.quantities import Unit

_MOST_PIXELS = 3000  # across a figure
_PRINT_DPI, _SCREEN_DPI = 500, 200
_WIDE_ENOUGH, _MODE_WIDE_ENOUGH = 3.2, 1.5  # inches, for pictures to stand side by side
_GAP = 0.08  # inches
_BAR_LINES = 4.2  # the lines of type that a colour bar takes, with its labels


@dataclass(frozen=True)
class Panel:
    """A stored step of a run. `label` names the run among others."""

    run: StoredRun
    frame: int
    label: str = ""

    def caption(self, units: Units) -> list[str]:
        return [*filter(None, [self.label]), self.run.describe(self.frame, units)]


def common_scale(panels: Sequence[Panel], field: str, units: Units) -> tuple[Scale, Scale]:
    """Bands that reach every panel's peak, and are round in `units`: to paint with, and to show."""
    kind, peaks = FIELDS[field], []
    for panel in panels:
        with stored_fields_needed():
            grid = read_grid(panel.run.folder / panel.run.frames[panel.frame].file)
        if not kind.is_in(grid):
            raise GraphicsError(
                f"{panel.run.folder}: the run holds no {field}; run the case again to make it"
            )
        peaks.append(kind.peak(grid))
    unit = Unit(kind.unit, kind.unit).in_units(units)
    shown = replace(
        scale_for(kind, max(peaks) * unit.factor), title=heading(kind.label, unit.shown)
    )
    return replace(shown, levels=[level / unit.factor for level in shown.levels]), shown


def contours(panels: Sequence[Panel], field: str, paper: Paper, close_up: bool = False) -> Plot:
    """One field of some runs, on one scale."""
    scale, shown = common_scale(panels, field, paper.units)
    tallness = 1.0 if close_up else max(_tallness(panel.run) for panel in panels)
    sheet = _Sheet.of(paper, [panel.caption(paper.units) for panel in panels], tallness)
    box = (min(sheet.box[0], round(_WIDE_ENOUGH * 1.2 * sheet.dpi)),) * 2 if close_up else sheet.box
    paintings = [
        contour(panel.run, field, panel.frame, box, scale, close_up, units=paper.units)
        for panel in panels
    ]
    figure = sheet.figure(paintings)
    sheet.add_bar(figure, shown)
    return figure


def modes(run: StoredRun, subject: str, captions: Sequence[str], paper: Paper) -> Plot:
    """The first buckling modes, or the first natural ones, which are the subject "sway"."""
    sheet = _Sheet.of(paper, [[text] for text in captions], _tallness(run), _MODE_WIDE_ENOUGH)
    count = len(captions)
    order = Order(subject, sheet.box, lossless=True)
    if subject == "buckling":
        order = replace(order, files=["modes.vtu"], arrays=[f"mode_{n + 1}" for n in range(count)])
    else:
        order = replace(order, files=run.files(range(count)))
    (painting,) = paint(run.folder, [order])
    figure = sheet.figure([replace(painting, images=[image]) for image in painting.images])
    assert painting.scale is not None
    sheet.add_bar(figure, painting.scale)
    return figure


def mesh(run: StoredRun, paper: Paper) -> Plot:
    sheet = _Sheet.of(paper, [[]], _tallness(run))
    (painting,) = paint(run.folder, [Order("mesh", sheet.box, lossless=True)])
    figure, key = sheet.figure([painting]), picture("", painting).key
    assert key is not None
    with paper.style():
        patches = [Patch(fc=colour, ec="0.3", lw=0.5) for colour in key.colours]
        columns = max(paper.letters(paper.inches) // 16, 1)
        labels = [label.capitalize() for label in key.labels]
        spacing = {
            "columnspacing": 1.0,
            "handlelength": 1.2,
            "labelspacing": 0.2,
            "borderaxespad": 0,
        }
        figure.legend(patches, labels, loc="lower center", ncols=columns, frameon=False, **spacing)
    return figure


def _tallness(run: StoredRun) -> float:
    """About the height of a picture of the model, over its width."""
    with stored_fields_needed():
        width, height, depth = np.ptp(read_grid(run.folder / "mesh.vtu").mesh.points, axis=0)
    return float((height + 0.3 * depth) / width)


def draw_bar(axes: Axes, scale: Scale, inches: float, paper: Paper) -> None:
    """A level colour bar. Where its labels would touch, every other one goes above it."""
    norm = BoundaryNorm(scale.levels, len(scale.colours))
    bands = ScalarMappable(norm, ListedColormap(list(scale.colours)))
    assert axes.figure is not None
    bar = axes.figure.colorbar(bands, cax=axes, orientation="horizontal", label=scale.title)
    labels = scale.key.labels
    longest = max(len(label) + label.count("−") for label in labels)  # a minus sign is wide
    crowded = longest + 0.5 > paper.letters(inches) / len(scale.colours)
    bar.set_ticks(scale.levels[:: 1 + crowded], labels=labels[:: 1 + crowded])
    axes.tick_params(length=2, pad=1.5)
    axes.minorticks_off()
    for level, label in list(zip(scale.levels, labels, strict=True))[1::2] if crowded else ():
        axes.text(
            level, 1.15, label, ha="center", va="bottom", transform=axes.get_xaxis_transform()
        )


@dataclass(frozen=True)
class _Sheet:
    """Pictures in rows, each under its caption, over room for a key. Lengths are in inches."""

    paper: Paper
    captions: list[str]
    columns: int
    height: float  # the most that a picture may have

    @classmethod
    def of(
        cls,
        paper: Paper,
        captions: Sequence[Sequence[str]],
        tallness: float,
        enough: float = _WIDE_ENOUGH,
    ) -> "_Sheet":
        """With the columns that leave the pictures largest, or else large enough."""

        def sheet(columns: int) -> "_Sheet":
            cell = paper.inches / columns - _GAP
            texts = ["\n".join(paper.wrapped(part, cell) for part in parts) for parts in captions]
            head = max(len(text.splitlines()) for text in texts) * paper.line + 2 * _GAP
            room = (TALLEST - _BAR_LINES * paper.line) / math.ceil(len(texts) / columns) - head
            return cls(paper, texts, columns, max(room, 0.3))

        def merit(one: "_Sheet") -> tuple[float, int, int]:
            drawn = min(one.width, one.height / tallness, enough)
            return round(drawn, 1), -math.ceil(len(captions) / one.columns), -one.columns

        return max(map(sheet, range(1, len(captions) + 1)), key=merit)

    @property
    def width(self) -> float:
        return self.paper.inches / self.columns - _GAP

    @property
    def dpi(self) -> int:
        if not self.paper.for_print:
            return _SCREEN_DPI
        return min(_PRINT_DPI, int(_MOST_PIXELS / self.paper.inches))

    @property
    def box(self) -> tuple[int, int]:
        return int(self.width * self.dpi), int(self.height * self.dpi)

    def figure(self, paintings: Sequence[Painting]) -> Plot:
        paper, width, count = self.paper, self.paper.inches, len(paintings)
        rows = [range(n, min(n + self.columns, count)) for n in range(0, count, self.columns)]
        heads = [max(len(self.captions[n].splitlines()) for n in row) * paper.line for row in rows]
        bodies = [max(paintings[n].size[1] for n in row) / self.dpi for row in rows]
        height = sum(heads) + sum(bodies) + 2 * _GAP * len(rows) + _BAR_LINES * paper.line
        with paper.style():
            figure, top = Plot(figsize=(width, height), dpi=self.dpi), height
            for row, head, body in zip(rows, heads, bodies, strict=True):
                top -= _GAP
                for column, n in enumerate(row):
                    middle = (column + 0.5) / self.columns
                    write = figure.suptitle if count == 1 else partial(_text, figure)
                    write(self.captions[n], x=middle, y=top / height, ha="center", va="top")
                    across, up = np.divide(paintings[n].size, self.dpi) / (width, height)
                    bottom = (top - head - _GAP / 2) / height - up
                    axes = figure.add_axes((middle - across / 2, bottom, across, up))
                    image = draw_contour(axes, paintings[n], paper.points - 1)
                    # Or else a viewer that shrinks an SVG file drops pieces of its thin lines.
                    image.set_interpolation("antialiased")
                top -= head + body + _GAP
        return figure

    def add_bar(self, figure: Plot, scale: Scale) -> None:
        paper, (width, height) = self.paper, figure.get_size_inches()
        length = min(0.88 * width, 0.55 * paper.points)
        place = (
            0.5 - length / width / 2,
            2.6 * paper.line / height,
            length / width,
            0.7 * paper.line / height,
        )
        with paper.style():
            draw_bar(figure.add_axes(place), scale, length, paper)


def _text(figure: Plot, text: str, **place: Any) -> None:
    figure.text(s=text, **place)
