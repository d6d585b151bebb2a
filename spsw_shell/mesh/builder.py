"""Gathers elements into one conforming mesh, by merging the nodes that coincide."""

from collections.abc import Sequence

import numpy as np

from spsw_shell.arrays import Floats, Ints
from spsw_shell.mesh.mesh import Member, Mesh, NodeSet
from spsw_shell.mesh.parts import Part

# Nodes merge on a grid of 1 µm, shifted so that no round dimension lies on a cell's border.
_PER_MM, _SHIFT = 1000.0, 0.137


class Builder:
    def __init__(self) -> None:
        self._numbers: dict[tuple[int, ...], int] = {}
        self._points: list[Sequence[float]] = []
        self._cells: list[Sequence[int]] = []
        self._part: list[int] = []
        self._parts: dict[Part, int] = {}
        self.sets: dict[str, NodeSet] = {}
        self.members: dict[str, Member] = {}

    def nodes(self, points: Floats, apart: bool = False) -> Ints:
        """Numbers for points of any array shape. Nodes made `apart` merge only with one another."""
        flat = points.reshape(-1, points.shape[-1])
        if flat.shape[1] == 2:
            flat = np.column_stack([flat, np.zeros(len(flat))])
        keys = np.rint(flat * _PER_MM + _SHIFT).astype(np.int64).tolist()
        numbers = []
        for key, point in zip(keys, flat.tolist(), strict=True):
            number = self._numbers.setdefault((*key, apart), len(self._points))
            if number == len(self._points):
                self._points.append(point)
            numbers.append(number)
        return np.array(numbers).reshape(points.shape[:-1])

    def positions(self, nodes: Ints) -> Floats:
        return np.array([self._points[node] for node in nodes.ravel()]).reshape(*nodes.shape, 3)

    def add(self, cells: Ints, part: Part, orient: bool = True) -> Ints:
        """Add cells and return their numbers.

        They are turned to face +x, +y or +z, since the solver ties neighbours with opposed normals
        by a costly knot. A curved surface keeps its own order with `orient` off.
        """
        if orient:
            a, b, c, d = self.positions(cells).transpose(1, 0, 2)
            normals = np.cross(c - a, d - b)
            facing = normals[np.arange(len(cells)), np.abs(normals).argmax(axis=1)]
            cells = np.where(facing[:, None] < 0, cells[:, [1, 0, 3, 2]], cells)
        first = len(self._cells)
        self._cells += cells.tolist()
        self._part += [self._parts.setdefault(part, len(self._parts))] * len(cells)
        return np.arange(first, len(self._cells))

    def add_grid(self, nodes: Ints, part: Part, orient: bool = True) -> Ints:
        """Add the quadrilaterals between the rows and columns of a table of nodes."""
        corners = nodes[:-1, :-1], nodes[1:, :-1], nodes[1:, 1:], nodes[:-1, 1:]
        return self.add(np.stack(corners, axis=-1).reshape(-1, 4), part, orient)

    def mesh(self) -> Mesh:
        arrays = np.array(self._points), np.array(self._cells), np.array(self._part)
        return Mesh(*arrays, tuple(self._parts), self.sets, self.members)
