"""A plate's stiffeners, and the sub-panels that they leave."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.mesh.layout import PlateLayout
from spsw_shell.mesh.loops import from_lower_left, landing, left_of, on_edge
from spsw_shell.mesh.spacing import divide, midway
from spsw_shell.model.openings import Box
from spsw_shell.model.stiffeners import Stiffeners

_TOO_LONG = 1.5  # times the size that the openings beside a stiffener ask for


class BarLines:
    """The nodes along the bars. They copy the frame's, so that plain sub-panels are regular."""

    def __init__(self, layout: PlateLayout, bars: Stiffeners, outline: Floats) -> None:
        self._layout, panel = layout, layout.wall.panel(layout.index)
        self._room = layout.wall.upright_panel(layout.index)
        left, right = on_edge(outline, "left"), on_edge(outline, "right")
        bottom, top = on_edge(outline, "bottom"), on_edge(outline, "top")
        self._levels = [left[0, 1], *(landing(outline, "left", y)[1] for y in bars.up(panel))]
        self._levels.append(left[-1, 1])

        self.vertical = []
        for x in bars.across(panel):
            ends = np.array([landing(outline, "bottom", x), landing(outline, "top", x)])
            crossings = np.column_stack([np.interp(self._levels, *ends.T[::-1]), self._levels])
            pieces = [self._line(a, b, _within(left, 1, a, b)) for a, b in pairwise(crossings)]
            self.vertical.append(np.vstack([ends[:1], *(piece[1:] for piece in pieces)]))

        self._uprights = [left, *self.vertical, right]
        self.horizontal = []  # by column of sub-panels, and then from the lowest
        for sides in pairwise(self._uprights):
            beams = (
                _within(bottom, 0, *(s[0] for s in sides)),
                _within(top, 0, *(s[-1] for s in sides)),
            )
            spans = ([s[np.abs(s[:, 1] - y).argmin()] for s in sides] for y in self._levels[1:-1])
            self.horizontal.append([self._line(a, b, max(beams, key=len)) for a, b in spans])

    def _line(self, start: Floats, end: Floats, stations: Floats) -> Floats:
        """Points that are spaced like `stations`, unless an opening needs closer ones."""
        length = float(np.linalg.norm(end - start))

        def size(shares: Floats) -> Floats:
            return self._layout.size(*(start + np.outer(shares, end - start)).T) / length

        shares = (stations - stations[0]) / np.ptp(stations)
        if (np.diff(shares) > _TOO_LONG * size(midway(shares))).any():
            shares = divide(0.0, 1.0, size)
        return start + np.outer(shares, end - start)

    def subpanels(self, loop: Floats) -> Iterator[tuple[Floats, Box]]:
        """What the bars cut a plate's loop into: each piece, and the rectangle that it encloses."""
        strips = []
        for line in self.vertical:
            strips.append(left_of(loop, line))
            loop = left_of(loop, line[::-1])
        columns = zip([*strips, loop], pairwise(self._uprights), self.horizontal, strict=True)
        for strip, (left, right), lines in columns:
            pieces = []
            for line in lines:
                pieces.append(left_of(strip, line[::-1]))
                strip = left_of(strip, line)
            sides = max(left[:, 0].max(), self._room.left), min(right[:, 0].min(), self._room.right)
            for piece, levels in zip([*pieces, strip], pairwise(self._levels), strict=True):
                yield from_lower_left(piece), Box(*sides, *levels)


def _within(points: Floats, axis: int, start: Floats, end: Floats) -> Floats:
    """The stations of a member's points, from one place along it to another."""
    stations = points[:, axis]
    return stations[(stations > start[axis] - 1e-6) & (stations < end[axis] + 1e-6)]
