"""Where the nodes stand along a line."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.model.openings import Void
from spsw_shell.model.sizing import GROWTH, PlateSizes

Size = Callable[[Floats], Floats]

_SAME_MARK = 0.15  # of the element size


def divide(
    start: float, end: float, size: Size, marks: Iterable[float] = (), exact: Sequence[float] = ()
) -> Floats:
    """Stations that follow a size, with one on each mark that leaves no sliver beside it.

    Each of the `exact` marks has one whatever it leaves.
    """
    fixed = [start, end, *exact]
    for mark in marks:
        nearest = min(abs(mark - other) for other in fixed)
        if start < mark < end and nearest > 0.25 * size(np.array([mark]))[0]:
            fixed.append(mark)
    stations = [np.array([start])]
    for low, high in pairwise(sorted(fixed)):
        samples = np.linspace(low, high, 401)
        counted = np.append(0, np.cumsum(np.diff(samples) / size((samples[1:] + samples[:-1]) / 2)))
        count = max(1, math.ceil(counted[-1] - 0.25))
        stations.append(np.interp(np.linspace(0, counted[-1], count + 1), counted, samples)[1:])
    return np.concatenate(stations)


def divide_mirrored(
    start: float, end: float, size: Size, marks: Sequence[float] = (), exact: Sequence[float] = ()
) -> Floats:
    """As `divide`, with sizes that are symmetric about the middle.

    `marks` are distances from either end. Without `exact` ones, the stations are symmetric too.
    """

    def either(x: Floats) -> Floats:
        return np.minimum(size(x), size(start + end - x))

    if exact:
        both = [at for mark in marks for at in (start + mark, end - mark)]
        return divide(start, end, either, both, exact)
    half = divide(start, (start + end) / 2, either, [start + mark for mark in marks])
    return np.concatenate([half, start + end - half[-2::-1]])


def merged(first: Sequence[float], second: Sequence[float], size: Size) -> list[float]:
    """The marks from both sides of a member. Two that would leave a sliver meet halfway."""
    if not first or not second:
        return [*first, *second]
    apart = np.abs(np.subtract.outer(first, second))
    marks, unmatched = list(first), set(range(len(second)))
    for i, j in enumerate(apart.argmin(axis=1).tolist()):
        if apart[:, j].argmin() == i and apart[i, j] < _SAME_MARK * size(np.array([first[i]]))[0]:
            marks[i] = (first[i] + second[j]) / 2
            unmatched.remove(j)
    return sorted([*marks, *(second[j] for j in unmatched)])


def matched(first: Floats, second: Floats, marks: Sequence[float]) -> tuple[Floats, Floats]:
    """Two rows of stations, with long steps halved until both have as many between any marks."""
    cuts = ([int(np.abs(row - mark).argmin()) for mark in marks] for row in (first, second))
    steps = (
        pairwise([0, *at, len(row) - 1]) for at, row in zip(cuts, (first, second), strict=True)
    )
    rows = [first[:1]], [second[:1]]
    for (a, b), (c, d) in zip(*steps, strict=True):
        for row, piece in zip(rows, (first[a : b + 1], second[c : d + 1]), strict=True):
            while len(piece) <= max(b - a, d - c):
                k = np.diff(piece).argmax()
                piece = np.insert(piece, k + 1, midway(piece)[k])
            row.append(piece[1:])
    return np.concatenate(rows[0]), np.concatenate(rows[1])


def edge_size(void: Void, sizes: PlateSizes) -> float:
    """Length of the elements along an opening."""
    return math.pi * void.extent / sizes.around(void.extent)


def clearance(void: Void, x: Floats | float, y: Floats | float) -> Floats:
    """How far some points are from an opening; zero within it."""
    dx = np.maximum(np.abs(x - void.x) - void.half_width, 0)
    dy = np.maximum(np.abs(y - void.y) - void.half_height, 0)
    return np.maximum(np.hypot(dx, dy) - void.radius, 0)


def size_near(
    voids: Sequence[Void],
    sizes: PlateSizes,
    x: Floats | float,
    y: Floats | float,
    at_edges: Sequence[float] | None = None,
) -> Floats:
    """The element size at points of a plate, graded from those `at_edges` of its openings."""
    at_edges = at_edges or [edge_size(void, sizes) for void in voids]
    size = np.full(np.broadcast(x, y).shape, sizes.far)
    for void, at_edge in zip(voids, at_edges, strict=True):
        size = np.minimum(size, at_edge + GROWTH * clearance(void, x, y))
    return size


def tributary(stations: Floats) -> Floats:
    """The length that belongs to each station of a line."""
    halves = np.abs(np.diff(stations)) / 2
    return np.append(halves, 0) + np.append(0, halves)


def midway(values: Floats) -> Floats:
    return (values[1:] + values[:-1]) / 2
