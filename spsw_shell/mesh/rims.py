"""The nodes along an opening's edge, and along a second line that runs beside it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.mesh.bars import Arc
from spsw_shell.mesh.loops import landing
from spsw_shell.mesh.spacing import divide_mirrored
from spsw_shell.model.openings import EDGES, Void
from spsw_shell.model.sizing import GROWTH

# Of each of EDGES, away from the opening.
_NORMALS = np.array([(0.0, -1), (1, 0), (0, 1), (-1, 0)])
_SLIVER = 0.2  # of an arc's elements; a shorter straight side is left to them


@dataclass(frozen=True)
class Rim:
    """`lines` holds the edge and the second line, point for point. The steel is on their left.

    A rim that is closed ends with its first point.
    """

    lines: Floats
    arcs: list[Arc]


def plain_rectangle(void: Void, size: float) -> Floats:
    """The loop round an opening inside the plate that has sharp corners and no framing."""
    half = np.array([void.half_width, void.half_height])
    corners = (void.x, void.y) + half * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
    sides = zip(corners, np.roll(corners, -1, axis=0), strict=True)
    return np.vstack(
        [
            np.linspace(a, b, math.ceil(math.dist(a, b) / size - 1e-6), endpoint=False)
            for a, b in sides
        ]
    )


def rectangle_rims(
    void: Void, margin: float, size: float, per_corner: int, outline: Floats
) -> Iterator[Rim]:
    """One rim all round, or one for each stretch between the places where it meets `outline`.

    The second line stands `margin` off the edge. A round corner has `per_corner` sides, at least.
    """
    per_corner = max(per_corner, math.ceil(math.pi / 2 * void.radius / size))
    near = min(size, math.pi / 2 * void.radius / per_corner) if void.radius else size
    for sides in _stretches(void):
        turns = [_corner(void, side, margin, per_corner) for side in sides[:-1]]
        if void.reaches:
            first = _end(void, sides[0], (sides[0] + 1) % 4, margin, outline)
            turns = [first, *turns, _end(void, sides[-1], sides[-1] - 1, margin, outline)]
        else:
            turns.append(turns[0][:, :1])
        lines, arcs = turns[0][:, :1], []
        for turn in turns:
            lines = np.hstack([lines[:, :-1], _straight(lines[:, -1], turn[:, 0], near, size)])
            if turn.shape[1] > 1:
                stretch = slice(lines.shape[1] - 1, lines.shape[1] + per_corner)
                arcs.append((stretch, _centre_of(void, turn[0, 1])))
            lines = np.hstack([lines, turn[:, 1:]])
        yield Rim(lines, arcs)


def _stretches(void: Void) -> Iterator[list[int]]:
    """Runs of the sides that stand in the plate, clockwise. A closed run repeats its first."""
    free = [edge not in void.reaches for edge in EDGES]
    if all(free):
        yield [0, 3, 2, 1, 0]
    for first in range(4):
        if free[first] and not free[(first + 1) % 4]:
            sides = [first]
            while free[sides[-1] - 1]:
                sides.append((sides[-1] - 1) % 4)
            yield sides


def _centre_of(void: Void, point: Floats) -> tuple[float, float]:
    """The corner of the core that a point of a round corner turns about."""
    x, y = np.sign(point - (void.x, void.y)).tolist()
    return void.x + x * void.half_width, void.y + y * void.half_height


def _corner(void: Void, side: int, margin: float, count: int) -> Floats:
    """Both lines, round the corner that follows a side."""
    before, after = _NORMALS[side], _NORMALS[side - 1]
    core = (void.x, void.y) + (before + after) * (void.half_width, void.half_height)
    spokes = (before + after)[None]
    if void.radius:
        angles = np.linspace(0, math.pi / 2, count + 1)
        spokes = np.outer(np.cos(angles), before) + np.outer(np.sin(angles), after)
    return np.array([core + (void.radius + offset) * spokes for offset in (0, margin)])


def _end(void: Void, side: int, reached: int, margin: float, outline: Floats) -> Floats:
    """Where both lines of a side meet a member."""
    places = (getattr(void.core.grown(void.radius + by), EDGES[side]) for by in (0, margin))
    return np.array([[landing(outline, EDGES[reached], place)] for place in places])


def _straight(start: Floats, end: Floats, near: float, size: float) -> Floats:
    """Both lines along a side, with elements that grow from `near` at its ends."""
    length = math.dist(start[0], end[0])
    if length < _SLIVER * near:
        return end[:, None]
    shares = np.array([0.0, 1.0])
    if length > near:
        shares = divide_mirrored(0, length, lambda s: np.minimum(near + GROWTH * s, size)) / length
    return start[:, None] + shares[:, None] * (end - start)[:, None]
