"""The figures of the probes."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.patches import Circle, Polygon, Rectangle
from scipy.spatial import KDTree

from spsw_shell.arrays import Floats
from spsw_shell.formats import heading
from spsw_shell.model.cases import Case
from spsw_shell.model.openings import Box, Void
from spsw_shell.model.strip import Strip
from spsw_shell.model.wall import Wall
from spsw_shell.report.canvas import Plot
from spsw_shell.report.chart_figures import chart_figure
from spsw_shell.report.charts import COLOURS, GREY, Chart, ChartLine
from spsw_shell.report.hole_probes import Hole
from spsw_shell.report.paper import TALLEST, Paper
from spsw_shell.results.quantities import MM, Quantity
from spsw_shell.results.rows import Column

_NAMED_HOLES = 6  # with more, only the worst is named
_SMALLEST_TYPE = 6.0  # points
_SMALLEST_HOLE = 7.0  # points across, for its colour to show


def round_holes(title: str, readings: Mapping[str, Floats], paper: Paper) -> Plot:
    numbers = np.unique(readings["hole"]).tolist()
    worst = readings["hole"][readings["strain"].argmax()]
    if len(numbers) <= _NAMED_HOLES:
        pairs = zip(numbers, COLOURS, strict=False)
        lines = [line for n, colour in pairs for line in _round(readings, n, f"Hole {n}", colour)]
    else:
        others = [line for n in numbers if n != worst for line in _round(readings, n, "", GREY)]
        x, y = (np.hstack([[*getattr(line, axis), np.nan] for line in others]) for axis in "xy")
        lines = [ChartLine("The other holes", x, y, "thin", colour=GREY)]
        lines += _round(readings, worst, f"Hole {worst}, the most strained", COLOURS[1])
    angle = heading("Angle, anticlockwise from the x axis", "°")
    strain = heading("Strain at the edge", "%")
    return chart_figure(Chart(title, angle, strain, lines, x_ticks=range(0, 361, 45)), paper)


def _round(readings: Mapping[str, Floats], hole: float, label: str, colour: str) -> list[ChartLine]:
    """A hole's points, and its gauges. A line breaks where the edge is not read."""
    lines = []
    for is_gauge in (False, True):
        kept = (readings["hole"] == hole) & ((readings["gauge"] > 0) == is_gauge)
        if not kept.any():
            continue
        angles, strains = readings["angle_deg"][kept], 100 * readings["strain"][kept]
        steps = np.diff(angles, append=angles[0] + 360)
        gaps = np.flatnonzero(steps > max(4 * np.median(steps), 30)) + 1
        x, y = np.insert(angles, gaps, np.nan), np.insert(strains, gaps, np.nan)
        name = f"{label}, over a gauge" if label and is_gauge else label
        lines.append(ChartLine(name, x, y, "dashed" if is_gauge else "marked", colour=colour))
    return lines


def along_line(
    title: str, ends: Sequence[Floats], distances: Floats, values: Column, paper: Paper
) -> Plot:
    start, end = (_place(point, paper) for point in ends)
    across = Quantity("Distance along the line", MM)
    line = ChartLine(
        f"From {start} to {end} {MM.in_units(paper.units).shown}", distances, values.shown
    )
    return chart_figure(Chart(title, across.heading, values.quantity.heading, [line]), paper)


def history(
    title: str, place: Floats, across: Column, values: Column, is_sparse: bool, paper: Paper
) -> Plot:
    label = f"At {_place(place, paper)} {MM.in_units(paper.units).shown}"
    line = ChartLine(label, across.shown, values.shown, "marked" if is_sparse else "line")
    return chart_figure(
        Chart(title, across.quantity.heading, values.quantity.heading, [line]), paper
    )


def _place(point: Floats, paper: Paper) -> str:
    x, y = (
        f"{value:.4g}" if abs(value) < 1e3 else f"{value:.0f}" for value in _shown(point, paper)
    )
    return f"({x}, {y})".replace("-", "−")


def _shown(lengths: Floats, paper: Paper) -> Floats:
    return np.asarray(lengths) * MM.in_units(paper.units).factor


def hole_map(
    title: str, case: Case, holes: Sequence[Hole], peaks: Mapping[str, Floats], paper: Paper
) -> Plot:
    """Each hole in the colour of its peak, with its number, its strain and a dot where that is.

    A dashed circle round the dot is the gauge that the peak is a mean over.
    """
    holes = [holes[int(number) - 1] for number in peaks["hole"]]
    panels = {hole.storey: _panel(case, hole.storey) for hole in holes}
    corners = np.array([[(box.left, box.bottom), (box.right, box.top)] for box in panels.values()])
    low, high = corners.min(axis=(0, 1)), corners.max(axis=(0, 1))
    margins = np.array([4.5, 7.0 if paper.for_print else 8.5]) * paper.line
    inches_per_mm = ((np.array([paper.inches, TALLEST]) - margins) / (high - low)).min()
    size = paper.inches, inches_per_mm * (high - low)[1] + margins[1]
    strains, unit = 100 * peaks["strain"], MM.in_units(paper.units).shown
    colours = ScalarMappable(Normalize(0, max(strains.max(), 1e-6)), colormaps["YlOrRd"])
    centres = np.array([(hole.void.x, hole.void.y) for hole in holes])
    room = 72 * inches_per_mm * KDTree(centres).query(centres, 2)[0][:, 1].min()
    least = min(_SMALLEST_HOLE, room / 2) / 72 / inches_per_mm
    growth = np.array([max(least - hole.void.extent, 0) / 2 for hole in holes])
    holes = [
        replace(hole, void=replace(hole.void, radius=hole.void.radius + more))
        for hole, more in zip(holes, growth.tolist(), strict=True)
    ]
    turns = np.radians(peaks["angle_deg"])
    dots = np.array([peaks["x"], peaks["y"]]) + growth * np.array([np.cos(turns), np.sin(turns)])
    with paper.style():
        figure = Plot(figsize=size, dpi=paper.dpi, layout="constrained")
        axes = figure.subplots()
        plates = {storey: axes.add_patch(_plate(box, paper)) for storey, box in panels.items()}
        for hole, strain in zip(holes, strains, strict=True):
            patch = Polygon(_shown(_outline(hole.void), paper), fc=colours.to_rgba(strain))
            patch.set(ec="black", lw=1.2 if strain == strains.max() else 0.4)
            axes.add_patch(patch).set_clip_path(plates[hole.storey])
        _write_on_holes(axes, holes, panels, strains, 72 * inches_per_mm, room, paper)
        for x, y, gauge in _shown(np.vstack([dots, peaks["gauge"]]).T[peaks["gauge"] > 0], paper):
            axes.add_patch(Circle((x, y), gauge / 2, fill=False, lw=0.5, linestyle="--"))
        axes.plot(
            *_shown(dots, paper), "o", mfc="white", mec="black", mew=0.5, ms=0.35 * paper.points
        )
        edges = _shown(np.array([low, high]) + np.array([[-1], [1]]) / 72 / inches_per_mm, paper)
        axes.set(xlim=edges[:, 0], ylim=edges[:, 1], aspect="equal", frame_on=False)
        axes.set(xlabel=heading("x", unit), ylabel=heading("y", unit))
        if not paper.for_print:
            axes.set_title(title)
        bar = figure.colorbar(
            colours, ax=axes, location="bottom", aspect=9 * paper.inches, shrink=0.9, pad=0.02
        )
        enlarged = "; holes enlarged" if growth.any() else ""
        bar.set_label(f"Peak strain at the dot (%){enlarged}")
    return figure


def _plate(box: Box, paper: Paper) -> Rectangle:
    x, y, width, height = _shown(np.array([box.left, box.bottom, box.width, box.height]), paper)
    return Rectangle((x, y), width, height, fc="#eef1f5", ec="0.3", lw=0.6)


def _outline(void: Void) -> Floats:
    """A quarter circle round each corner of its core."""
    quarter = np.linspace(0, np.pi / 2, 13)
    arcs = []
    for turn, signs in enumerate([(1, 1), (-1, 1), (-1, -1), (1, -1)]):
        corner = np.multiply(signs, (void.half_width, void.half_height)) + np.array(
            [void.x, void.y]
        )
        angles = quarter + turn * np.pi / 2
        arcs.append(corner + void.radius * np.column_stack([np.cos(angles), np.sin(angles)]))
    return np.vstack(arcs)


def _write_on_holes(
    axes: Axes,
    holes: Sequence[Hole],
    panels: Mapping[int, Box],
    strains: Floats,
    points_per_mm: float,
    room: float,
    paper: Paper,
) -> None:
    """As much as stays legible: each hole's number and strain, its number, or only the worst's.

    `room` is the least distance between the centres of two holes, in points.
    """
    size = float(np.clip(room / 3, _SMALLEST_TYPE, paper.points))
    for hole, strain in zip(holes, strains, strict=True):
        if room < 2 * size and strain < strains.max():
            continue
        void, box = hole.void, panels[hole.storey]
        across = points_per_mm * void.extent / size  # in letters' heights
        text = f"{hole.number}"
        if across > 3.2 or (across <= 1.7 and room - across * size > 3 * size):
            text += f"\n{strain:.1f}%"
        # A cut-out's centre is a corner of the plate, so its text moves inwards.
        inset = void.extent / 5
        x = np.clip(void.x, box.left + inset, box.right - inset)
        y = np.clip(void.y, box.bottom + inset, box.top - inset)
        colour, align = "white" if strain > 0.65 * strains.max() else "black", "center"
        if across <= 1.7:  # too small to write in
            colour, align, y = "black", "top", y - void.height / 2 - 2 / points_per_mm
        x, y = _shown(np.array([x, y]), paper)
        written = axes.text(x, y, text, color=colour, size=size, ha="center", va=align)
        written.set(linespacing=1, in_layout=False)


def _panel(case: Case, storey: int) -> Box:
    if isinstance(case, Wall):
        return case.panel(storey - 1)
    assert isinstance(case, Strip)
    length, width = case.strip.length / 2, case.strip.width / 2
    return Box(-length, length, -width, width)
