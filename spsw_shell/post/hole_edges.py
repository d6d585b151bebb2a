"""The strain round each hole of a plate, read just as the peak of the tables is."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.spatial import KDTree

from spsw_shell.arrays import Flags, Floats, Ints
from spsw_shell.mesh.elements import CORNERS, GAUSS
from spsw_shell.mesh.mesh import Mesh
from spsw_shell.model.openings import Void
from spsw_shell.post.outline import distances
from spsw_shell.post.peaks import PeakFinder
from spsw_shell.post.strains import SIDE_POINTS, Strains

_ON_EDGE = 1e-3  # of a hole's size
_SAME = 1e-6  # mm
_TOUCHING = 0.05  # of a gauge's radius, between it and the edge
_RIM = np.linspace(CORNERS, np.roll(CORNERS, -1, axis=0), 17, axis=1)  # by side and point


@dataclass(frozen=True)
class PerforatedPlate:
    """Some cells of a mesh, and their holes. The two lengths are those of `PeakFinder`."""

    cells: Ints
    voids: Sequence[Void]
    gauge: float | None = None
    field_gauge: float = 0.0


@dataclass(frozen=True)
class HoleSides:
    """The free sides that lie on holes. `rank` is each one's row of `Strains.on_edges`."""

    hole: Ints
    cell: Ints
    side: Ints
    rank: Ints

    @classmethod
    def of(cls, flat: Mesh, *plates: PerforatedPlate) -> Self:
        """`flat` is the mesh with no imperfection, in which the holes stand where they were put."""
        cells, sides = np.nonzero(flat.free_sides)
        ranks = np.flatnonzero(np.isin(cells, [cell for plate in plates for cell in plate.cells]))
        ends = flat.points[flat.sides[cells[ranks], sides[ranks]], :2]
        tree, holes = KDTree(ends[:, 0]), np.full(len(ranks), -1)
        for number, void in enumerate(void for plate in plates for void in plate.voids):
            for near in tree.query_ball_point(
                (void.x, void.y), math.hypot(void.width, void.height)
            ):
                gaps = (abs(void.gap_to(Void(x, y))) for x, y in ends[near].tolist())
                if max(gaps) < _ON_EDGE * void.extent:
                    holes[near] = number
        ranks = ranks[holes >= 0]
        return cls(holes[holes >= 0], cells[ranks], sides[ranks], ranks)

    def points(self, mesh: Mesh, natural: Floats = SIDE_POINTS) -> Floats:
        """Where some points of each side lie: by side and point. By default, where it is read."""
        shapes = mesh.element.shapes(natural.reshape(-1, 2)).reshape(*natural.shape[:2], -1)
        return shapes[self.side] @ mesh.points[mesh.nodes[self.cell], :2]


class EdgeReader:
    """Those of a `PeakFinder`'s readings that belong to a hole.

    They are its points on the hole's edge. Where it takes a gauge instead, as it does near a sharp
    corner, they are also its gauges at that edge. `hole`, `places` and `gauges` describe each
    reading, and a point has a gauge of zero. A gauge that `stands_off` misses the edge by less than
    its radius: it is no part of the strain round the hole, but it can hold the plate's peak.
    """

    def __init__(self, flat: Mesh, mesh: Mesh, plate: PerforatedPlate) -> None:
        sides = HoleSides.of(flat, plate)
        outer = flat.free_sides.copy()
        outer[sides.cell, sides.side] = False
        welded = flat.sides[outer].ravel() if plate.field_gauge else None
        self._finder = PeakFinder(mesh, plate.cells, plate.gauge, plate.field_gauge, welded)
        length, tree = plate.gauge or plate.field_gauge, KDTree(self._finder.places)

        gaps, at_points = tree.query(sides.points(mesh))
        is_read: Flags = gaps < _SAME
        rims = sides.points(mesh, _RIM)
        found = [(sides.hole.repeat(2)[is_read.ravel()], at_points[is_read], 0.0)]
        clear = [np.zeros(is_read.sum(), dtype=bool)]
        for hole in np.unique(sides.hole[~is_read.all(axis=1)]).tolist():
            reach = distances(self._finder.places, rims[sides.hole == hole].reshape(-1, 2))
            near = np.setdiff1d(np.flatnonzero(reach < length), at_points[is_read])
            found.append((np.full(len(near), hole), near, length))
            clear.append(reach[near] > (1 + _TOUCHING) * length / 2)
        self.hole = np.concatenate([holes for holes, _, _ in found])
        self._chosen = np.concatenate([chosen for _, chosen, _ in found])
        self.gauges = np.concatenate([np.full(len(holes), size) for holes, _, size in found])
        self.places, self.stands_off = self._finder.places[self._chosen], np.concatenate(clear)

    def read(self, strains: Strains) -> Floats:
        return self._finder.readings(strains)[self._chosen]


class LiningReader:
    """The Gauss points next to each hole, for a run whose tables were read inside the elements."""

    def __init__(self, flat: Mesh, mesh: Mesh, plate: PerforatedPlate) -> None:
        sides = HoleSides.of(flat, plate)
        of_nodes = np.full(len(flat.points), -1)
        of_nodes[flat.sides[sides.cell, sides.side]] = sides.hole[:, None]
        # A Gauss point is numbered as the corner that it is nearest to.
        ranks, self._corners = np.nonzero(of_nodes[flat.cells[plate.cells]] >= 0)
        self._cells = plate.cells[ranks]
        self.hole = of_nodes[flat.cells[self._cells, self._corners]]
        self.gauges, self.stands_off = np.zeros(len(ranks)), np.zeros(len(ranks), dtype=bool)
        inside = mesh.element.shapes(GAUSS) @ mesh.points[mesh.nodes[self._cells], :2]
        self.places = inside[np.arange(len(ranks)), self._corners]

    def read(self, strains: Strains) -> Floats:
        return strains.inside[self._cells, self._corners]
