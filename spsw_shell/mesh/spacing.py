"""Where the nodes stand along a line."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.model.openings import Void
from spsw_shell.model.sizing import GROWTH, PlateSizes

Size = Callable[[Floats], Floats]


def divide(start: float, end: float, size: Size, marks: Iterable[float] = ()) -> Floats:
    """Stations that follow a size, with one on each mark that leaves no sliver beside it."""
    fixed = [start, end]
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


def divide_mirrored(start: float, end: float, size: Size, marks: Iterable[float] = ()) -> Floats:
    """As `divide`, but symmetric about the middle. Marks are distances from either end."""

    def either(x: Floats) -> Floats:
        return np.minimum(size(x), size(start + end - x))

    half = divide(start, (start + end) / 2, either, [start + mark for mark in marks])
    return np.concatenate([half, start + end - half[-2::-1]])


def edge_size(void: Void, sizes: PlateSizes) -> float:
    """Length of the elements along an opening."""
    return math.pi * void.extent / sizes.around(void.extent)


def size_near(
    voids: Sequence[Void], sizes: PlateSizes, x: Floats | float, y: Floats | float
) -> Floats:
    """The element size at points of a plate, graded from its openings."""
    size = np.full(np.broadcast(x, y).shape, sizes.far)
    for void in voids:
        dx = np.maximum(np.abs(x - void.x) - void.half_width, 0)
        dy = np.maximum(np.abs(y - void.y) - void.half_height, 0)
        distance = np.maximum(np.hypot(dx, dy) - void.radius, 0)
        size = np.minimum(size, edge_size(void, sizes) + GROWTH * distance)
    return size


def tributary(stations: Floats) -> Floats:
    """The length that belongs to each station of a line."""
    halves = np.abs(np.diff(stations)) / 2
    return np.append(halves, 0) + np.append(0, halves)


def midway(values: Floats) -> Floats:
    return (values[1:] + values[:-1]) / 2
