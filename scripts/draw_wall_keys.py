"""Draws the glossary's pictures: a wall and its details, labelled with their case keys.

The outlines come from real cases, so each key points at what it sets.
"""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Polygon, Rectangle
from PIL import Image

import spsw_shell as spsw
from spsw_shell.model.cases import parse
from spsw_shell.model.openings import Box, Void
from spsw_shell.model.wall import Wall

IMAGES = Path(__file__).parent.parent / "docs" / "images"
INK, KEY, PLATE, STEEL, DARK = "#26323d", "#a3320b", "#d6e8f7", "#cfd6dd", "#8f9ba7"
KEY_TYPE = {"family": "monospace", "color": KEY, "fontsize": 9.5}
WORD_TYPE = {"color": INK, "fontsize": 9.5}

Point = tuple[float, float]

_STOREY = {"height": 3000, "beam": "W18X65", "column": "W14X145"}
_PLATE = {"thickness": 3, "material": "A36"}
WALL = parse(
    Wall,
    {
        "frame": {
            "bay": 5000,
            "material": "A992",
            "bottom_beam": "W18X65",
            "base": "pinned",
            "pin_offset": 800,
            "rbs": {"a": 130, "b": 360, "c": 45},
        },
        "storey": [
            _STOREY
            | {
                "plate": _PLATE | {"fish_plate": {"width": 90, "thickness": 6}},
                "holes": {"diameter": 300, "diagonal_spacing": 700, "rows": 4, "per_row": 4},
            },
            _STOREY
            | {
                "plate": _PLATE,
                "cutouts": {"radius": 600},
                "openings": [{"width": 1100, "height": 800, "x": 950, "y": -550}],
            },
        ],
    },
    "the drawn wall",
)


def words(axes: Axes, at: Point, text: str, key: str = "", align: str = "center") -> None:
    """A part's name over its case key. Either may stand alone."""
    for line, style, side in ((text, WORD_TYPE, "bottom"), (key, KEY_TYPE, "top")):
        if line:
            axes.text(*at, line, ha=align, va=side if text and key else "center", **style)


def callout(axes: Axes, target: Point, at: Point, text: str, key: str = "") -> None:
    outward = 1 if at[0] > target[0] else -1
    axes.plot(*zip(target, at, strict=True), color=INK, lw=0.6, marker="o", ms=3, markevery=[0])
    words(axes, (at[0] + 50 * outward, at[1]), text, key, "left" if outward > 0 else "right")


def arrow(axes: Axes, start: Point, end: Point, style: str = "->", width: float = 0.9) -> None:
    look = {"arrowstyle": style, "color": INK, "lw": width, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", end, start, arrowprops=look | {"mutation_scale": 7 + 3 * width})


def dimension(axes: Axes, start: Point, end: Point, key: str, shift: Point = (0, 8)) -> None:
    """`shift` moves the key from the middle of the line, in points."""
    arrow(axes, start, end, "<->")
    align = ("center", "left", "right")[int(np.sign(shift[0]))]
    middle = tuple(np.add(start, end) / 2)
    axes.annotate(key, middle, shift, textcoords="offset points", ha=align, va="center", **KEY_TYPE)


def guide(axes: Axes, start: Point, end: Point, style: str = "-") -> None:
    axes.plot(*zip(start, end, strict=True), color=INK, lw=0.45, ls=style)


def block(axes: Axes, box: Box, colour: str = STEEL) -> None:
    corner = box.left, box.bottom
    axes.add_patch(Rectangle(corner, box.width, box.height, fc=colour, ec=INK, lw=0.7))


def cut(axes: Axes, void: Void) -> None:
    core, quarter = void.core, np.linspace(0, math.pi / 2, 16)
    corners = zip(
        (core.right, core.left, core.left, core.right),
        (core.top, core.top, core.bottom, core.bottom),
        strict=True,
    )
    outline = [
        (x + void.radius * math.cos(turn), y + void.radius * math.sin(turn))
        for i, (x, y) in enumerate(corners)
        for turn in quarter + i * math.pi / 2
    ]
    axes.add_patch(Polygon(outline, fc="white", ec=INK, lw=0.7))


def draw_plate(axes: Axes, wall: Wall, index: int) -> None:
    storey, panel = wall.storeys[index], wall.panel(index)
    free = storey.slits.width / 2 if storey.slits else 0  # such a plate stands clear of the columns
    block(axes, replace(panel, left=panel.left + free, right=panel.right - free), PLATE)
    if storey.plate and (fish := storey.plate.fish_plate):
        block(axes, panel, DARK)
        block(axes, panel.grown(-fish.width), PLATE)
    for void in wall.voids(index) + (storey.slits.voids(panel) if storey.slits else []):
        if void.framing:
            block(axes, void.core.grown(3 * void.framing.thickness), INK)
        cut(axes, void)
    for corner in storey.cutouts.voids(panel) if storey.cutouts else []:
        arc = axes.add_patch(Circle((corner.x, corner.y), corner.radius, fc="white", ec=INK))
        clip = Rectangle((panel.left, panel.bottom), panel.width, panel.height)
        arc.set_clip_path(clip.get_path(), clip.get_patch_transform() + axes.transData)
    if bars := storey.stiffeners:
        axes.vlines(bars.across(panel), panel.bottom, panel.top, color=INK, lw=2)
        axes.hlines(bars.up(panel), panel.left, panel.right, color=INK, lw=2)


def draw_wall(axes: Axes, wall: Wall) -> None:
    """In elevation. All the drawn walls have one column section and a bottom beam."""
    bay, column, beam = wall.frame.bay, wall.storeys[0].column.d / 2, wall.storeys[0].beam.d / 2
    for index in range(len(wall.storeys)):
        draw_plate(axes, wall, index)
    for x in (0, bay):
        foot = -max(wall.frame.pin_depth, beam)
        block(axes, Box(x - column, x + column, foot, wall.height + beam))
    for level, y in enumerate(wall.levels):
        block(axes, Box(column, bay - column, y - beam, y + beam))
        for x, inward in ((0, 1), (bay, -1)):
            block(axes, Box(x - column, x + column, y - beam, y + beam), DARK)
            if rbs := wall.rbs(level):
                ends = [x + inward * (column + rbs.a + along) for along in (0, rbs.b)]
                axes.hlines([y - beam, y + beam], *ends, color=INK, lw=3.5)
    axes.set_aspect("equal")
    axes.axis("off")


def label_frame(axes: Axes, wall: Wall) -> None:
    bay, (_, floor, roof), pins = wall.frame.bay, wall.levels, -wall.frame.pin_depth
    half = wall.storeys[0].beam.d / 2
    for x in (0, bay):
        axes.add_patch(Polygon([(x, pins), (x - 200, pins - 300), (x + 200, pins - 300)], fc=INK))
        axes.plot(x, pins, "o", mfc="white", mec=INK)
        guide(axes, (x, pins - 750), (x, roof + 400), "-.")
    for y in (pins, 0, floor):
        guide(axes, (-850, y), (0 if y == pins else bay + 350, y), "-.")
    dimension(axes, (0, pins - 620), (bay, pins - 620), "frame.bay")
    dimension(axes, (-700, 0), (-700, floor), "storey.1.height", (-5, 0))
    dimension(axes, (-700, floor), (-700, roof), "storey.2.height", (-5, -42))
    dimension(axes, (-700, pins), (-700, 0), "frame.pin_offset", (-5, 0))

    arrow(axes, (-1500, roof), (-220, roof), "-|>", 2.2)
    words(axes, (-1600, roof), "The push", "load.drift\nload.pattern", "right")
    arrow(axes, (0, roof + 950), (0, roof + half + 30), "-|>", 1.6)
    words(axes, (-120, roof + 800), "Load on each column", "storey.2.gravity", "right")
    for tip, name in (((900, 0), "x"), ((0, 900), "y")):
        arrow(axes, (0, 0), tip, "-|>", 1.4)
        axes.text(tip[0] + 25, tip[1] + 25, name, style="italic", fontsize=11, color=INK)

    right = bay + 750
    for target, y, text, key in (
        ((bay - 1500, roof + 80), roof + 850, "Beam, or HBE", "storey.2.beam"),
        ((bay + 80, roof - 60), roof + 50, "Panel zone", "storey.2.doubler"),
        ((bay + 80, floor + 1400), floor + 1400, "Column, or VBE", "storey.2.column"),
        ((bay - 500, floor + half), floor + 650, "Reduced beam section", "frame.rbs"),
        ((bay + 80, floor - half), floor - 150, "Continuity plate", "frame.continuity_plates"),
        ((bay - 900, -110), -300, "Bottom beam", "frame.bottom_beam"),
        ((bay + 60, pins - 180), pins - 300, "Support", "frame.base"),
    ):
        callout(axes, target, (right, y), text, key)


def label_plates(axes: Axes, wall: Wall) -> None:
    lower, upper, right = wall.panel(0), wall.panel(1), wall.frame.bay + 750
    holes, (opening,) = wall.voids(0), wall.voids(1)
    callout(
        axes, (lower.right - 45, 2050), (right, 2050), "Fish plate", "storey.1.plate.fish_plate"
    )
    grid = "storey.1.holes.rows = 4\nstorey.1.holes.per_row = 4"
    callout(axes, (holes[7].x, holes[7].y), (right, holes[7].y), "Grid of holes", grid)
    corner = upper.right - 250, upper.top - 250
    callout(axes, corner, (right, 5250), "Corner cut-out", "storey.2.cutouts")
    callout(axes, (600, 4750), (-900, 4950), "Infill plate", "storey.2.plate")

    # Two neighbouring lines of holes, which rise at 45°.
    for hole in holes[1:3]:
        start = np.array([hole.x, hole.y]) - (hole.y - lower.bottom)
        guide(axes, tuple(start), tuple(start + lower.height), "--")
    start = np.array([holes[1].x, holes[1].y]) + 250
    across = np.array([1, -1]) * wall.storeys[0].holes.diagonal_spacing / math.sqrt(2)
    arrow(axes, tuple(start), tuple(start + across), "<->")
    middle = start + across / 2
    guide(axes, tuple(middle), (middle[0] - 200, -480))
    words(axes, (middle[0] - 200, -600), "", "storey.1.holes.diagonal_spacing")
    hole = holes[8]
    arrow(axes, (hole.x - hole.radius, hole.y), (hole.x + hole.radius, hole.y), "<->")
    guide(axes, (hole.x - hole.radius, hole.y), (-900, 2250))
    words(axes, (-950, 2250), "", "storey.1.holes.diameter", "right")

    x, y = upper.centre
    axes.plot(x, y, "+", color=INK, ms=9)
    guide(axes, (opening.x, y + 80), (opening.x, opening.y))
    guide(axes, (x - 80, opening.y), (opening.x, opening.y))
    dimension(axes, (x, y), (opening.x, y), "x")
    dimension(axes, (x, y), (x, opening.y), "y", (-5, -3))
    callout(
        axes, (opening.core.left + 150, y - 800), (x - 350, y - 900), "Opening", "storey.2.openings"
    )
    words(axes, (x - 130, y), "Centre of the panel", align="right")

    foot = np.array([1050, upper.top - 1050])
    guide(axes, tuple(foot), tuple(foot + np.array([0, 750])), "--")
    for shift in (0, 330, 660):
        tail = foot + np.array([shift, 0])
        arrow(axes, tuple(tail), tuple(tail + np.array([690, 750])), "<|-|>", 1.1)
    axes.text(*(foot + np.array([60, 330])), "α", fontsize=11, color=INK)
    words(axes, (foot[0] + 1330, foot[1] + 480), "Tension field", align="left")


def draw_section(axes: Axes, *, box: bool) -> None:
    d, bf, tf, tw = 400, 320, 36, 26
    for y in (0, d - tf):
        block(axes, Box(0, bf, y, y + tf))
    for x in (0, bf - tw) if box else ((bf - tw) / 2,):
        block(axes, Box(x, x + tw, tf, d - tf))
    dimension(axes, (-50, 0), (-50, d), "d", (-5, 0))
    dimension(axes, (0, d + 45), (bf, d + 45), "bf")
    web = bf if box else (bf + tw) / 2
    for tip, key in (((bf, tf / 2), "tf"), ((web, d / 2), "tw")):
        arrow(axes, (tip[0] + 60, tip[1]), tip)
        words(axes, (tip[0] + 70, tip[1]), "", key, "left")
    axes.set(xlim=(-170, bf + 170), ylim=(-90, d + 130))


def draw_flange_cut(axes: Axes) -> None:
    a, b, c, half, length = 150, 380, 55, 115, 680
    along = np.linspace(0, 1, 30)
    edge = [(0, half), *zip(a + b * along, half - 4 * c * along * (1 - along), strict=True)]
    edge.append((length, half))
    axes.add_patch(Polygon([*edge, *((x, -y) for x, y in edge[::-1])], fc=STEEL, ec=INK, lw=0.7))
    block(axes, Box(-40, 0, -190, 190), DARK)
    for x in (a, a + b):
        guide(axes, (x, half), (x, half + 65))
    guide(axes, (a, -half), (a + b, -half), "--")
    dimension(axes, (0, half + 45), (a, half + 45), "a")
    dimension(axes, (a, half + 45), (a + b, half + 45), "b")
    dimension(axes, (a + b / 2, -half), (a + b / 2, c - half), "c", (0, -14))
    words(axes, (-40, -240), "Column's face", align="left")
    axes.set(xlim=(-70, length + 30), ylim=(-310, 310))


def _one_storey(key: str, value: object) -> Wall:
    plain = {f"storey.{key}": "none" for key in ("cutouts", "openings")}
    plain |= {"frame.rbs": "none", "frame.base": "fixed", "frame.bay": 4000}
    return spsw.change(WALL, {"storey.count": 1} | plain | {f"storey.{key}": value})


def wall_figure() -> Figure:
    figure = Figure(figsize=(9.6, 7.5), layout="constrained")
    axes = figure.subplots()
    draw_wall(axes, WALL)
    label_frame(axes, WALL)
    label_plates(axes, WALL)
    axes.set(xlim=(-3250, 8400), ylim=(-1650, 7200))
    return figure


def details_figure() -> Figure:
    figure = Figure(figsize=(9.6, 5.9), layout="constrained")
    members, plates = figure.subplots(2, 3, gridspec_kw={"hspace": 0.1})
    draw_section(members[0], box=False)
    draw_section(members[1], box=True)
    draw_flange_cut(members[2])
    framing = {"width": 100, "thickness": 12}
    sill = (2000 - WALL.panel(0).height) / 2
    for axes, (key, value) in zip(
        plates,
        {
            "openings": [{"width": 1000, "height": 2000, "y": sill, "framing": framing}],
            "stiffeners": {"vertical": 3, "horizontal": 1, "width": 80, "thickness": 8},
            "slits": {"count": 8, "rows": 2, "length": 850, "width": 50},
        }.items(),
        strict=True,
    ):
        draw_wall(axes, _one_storey(key, value))
        axes.autoscale()
    captions = (
        ("An I-shape", "{ d, bf, tf, tw }"),
        ("A box column", 'shape = "box"'),
        ("A reduced beam section, from above", "rbs = { a, b, c }"),
        ("A door, with a bar round it", "openings = [{ width, height,\ny, framing }]"),
        ("Stiffeners", "stiffeners = { vertical = 3,\nhorizontal = 1, ... }"),
        ("Slits", "slits = { count = 8,\nrows = 2, ... }"),
    )
    for axes, (text, key) in zip((*members, *plates), captions, strict=True):
        axes.set_aspect("equal")
        axes.axis("off")
        axes.set_title(text, **WORD_TYPE | {"fontsize": 10.5})
        axes.text(0.5, 0, key, transform=axes.transAxes, ha="center", va="top", **KEY_TYPE)
    return figure


def main() -> None:
    for name, figure in (("wall-keys", wall_figure()), ("wall-details", details_figure())):
        path = IMAGES / f"{name}.png"
        figure.savefig(path, dpi=130)
        Image.open(path).convert("RGB").quantize(128).save(path, optimize=True)


if __name__ == "__main__":
    main()
