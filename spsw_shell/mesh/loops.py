"""Closed, anticlockwise rows of points in the plane of the wall, and how they are cut up."""

import numpy as np

from spsw_shell.arrays import Flags, Floats
from spsw_shell.model.openings import Box, Edge

_CORNER = 0.9  # rad; the least turn that is a corner. Arcs turn by less at each node


def bounds(loop: Floats) -> Box:
    (left, bottom), (right, top) = loop.min(axis=0), loop.max(axis=0)
    return Box(left, right, bottom, top)


def on_edge(outline: Floats, edge: Edge) -> Floats:
    """The points along one side of a plate's whole outline, by rising x or y."""
    (x, y), box = outline.T, bounds(outline)
    sides: dict[Edge, Flags] = {"bottom": y < box.bottom + 1e-6, "top": y > box.top - 1e-6}
    if edge in sides:
        return outline[sides[edge]][np.argsort(x[sides[edge]])]
    upright = ~sides["bottom"] & ~sides["top"] & ((x < box.centre[0]) == (edge == "left"))
    ends = [on_edge(outline, level)[0 if edge == "left" else -1] for level in sides]
    return np.vstack([ends[0], outline[upright][np.argsort(y[upright])], ends[1]])


def landing(outline: Floats, edge: Edge, place: float) -> Floats:
    """The point of one side that is nearest to an x along a beam, or a y along a column."""
    points = on_edge(outline, edge)
    return points[np.abs(points[:, int(edge in ("left", "right"))] - place).argmin()]


def left_of(loop: Floats, chord: Floats) -> Floats:
    """What lies left of a path from one of the loop's points to another."""
    start, end = (np.linalg.norm(loop - chord[at], axis=1).argmin() for at in (0, -1))
    return np.vstack([chord, np.roll(loop, -end, axis=0)[1 : (start - end) % len(loop)]])


def encloses(loop: Floats, x: float, y: float) -> bool:
    (x0, y0), (x1, y1) = loop.T, np.roll(loop, -1, axis=0).T
    at = np.flatnonzero((y0 > y) != (y1 > y))
    crossings = x0[at] + (y - y0[at]) * (x1 - x0)[at] / (y1 - y0)[at]
    return bool(np.count_nonzero(crossings > x) % 2)


def from_lower_left(loop: Floats) -> Floats:
    lowest = loop[:, 1] < loop[:, 1].min() + 1e-6
    return np.roll(loop, -np.where(lowest, loop[:, 0], np.inf).argmin(), axis=0)


def shrunk(loop: Floats, width: float) -> Floats:
    """A loop that is about rectangular, scaled to stand `width` inside itself."""
    low, high = loop.min(axis=0), loop.max(axis=0)
    return low + width + (loop - low) * (1 - 2 * width / (high - low))


def inset(loop: Floats, width: float) -> Floats:
    """The same for a loop of any shape. Points slide away from a corner, so as not to cross."""
    ahead = np.roll(loop, -1, axis=0) - loop
    lengths = np.linalg.norm(ahead, axis=1)
    ahead /= lengths[:, None]
    behind = np.roll(ahead, 1, axis=0)
    cosines = (ahead * behind).sum(axis=1)
    turns = np.arctan2(behind[:, 0] * ahead[:, 1] - behind[:, 1] * ahead[:, 0], cosines)
    along = (ahead + behind) / (1 + cosines[:, None])
    moves = along[:, ::-1] * (-1, 1)

    corners, around = np.flatnonzero(np.abs(turns) > _CORNER), lengths.sum()
    stations = np.cumsum(lengths) - lengths
    for start, end in zip(corners, np.roll(corners, -1), strict=True):
        gone = (stations - stations[start]) % around
        run = gone[end] or around
        reach, between = min(run, 5 * width), (gone > 0) & (gone < run)
        slide = np.tan(turns[start] / 2) * np.maximum(1 - gone / reach, 0)
        slide -= np.tan(turns[end] / 2) * np.maximum(1 - (run - gone) / reach, 0)
        moves += (between * slide)[:, None] * along
    return loop + width * moves


def regular_grid(loop: Floats) -> Floats | None:
    """Rows of points across a plain plate, if its opposite edges have as many nodes.

    Regular elements bend freely, where the skewed ones of a free mesh are too stiff. The loop
    starts at its lower left.
    """
    x, y = loop.T
    at_top = y > y.max() - 1e-6
    bottom, top = np.sort(x[y < y.min() + 1e-6]), np.sort(x[at_top])
    if len(bottom) != len(top) or 2 * at_top.argmax() != len(loop):
        return None
    right = loop[len(bottom) - 1 : len(loop) // 2 + 1]
    left = np.vstack([loop[:1], loop[: -len(right) : -1]])
    rise = ((left[:, 1] - y.min()) / np.ptp(y))[:, None]
    shares = [(edge - edge[0]) / np.ptp(edge) for edge in (bottom, top)]
    across = (1 - rise) * shares[0] + rise * shares[1]
    return left[:, None] + across[..., None] * (right - left)[:, None]
