"""Values at any place of the shells that lie in the wall's plane: plates, webs and panel zones."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array, lil_array
from scipy.spatial import Delaunay, KDTree

from spsw_shell.arrays import Flags, Floats, Ints
from spsw_shell.mesh.elements import GAUSS
from spsw_shell.mesh.mesh import Mesh

_EXACT = 1e-4  # mm
_CANDIDATES = 24  # samples near a place, whose cells are tried
_SAMPLES = np.stack(np.meshgrid(*[np.linspace(-0.9, 0.9, 4)] * 2), axis=-1).reshape(-1, 2)
_NEWTON_STEPS, _HALVINGS = 6, 16
_FLATTEST = -0.94  # the cosine of the widest angle, 160°, that a triangle between points may have


@dataclass(frozen=True)
class Spots:
    """Places, the cell that holds each, and where in it. The cell is -1 where there is no steel."""

    places: Floats
    cells: Ints
    natural: Floats


class Plane:
    """Places are those of the unloaded steel, on a mesh that has no imperfection."""

    def __init__(self, mesh: Mesh) -> None:
        self._mesh = mesh
        self._cells = np.flatnonzero((np.abs(mesh.points[mesh.nodes, 2]) < _EXACT).all(axis=1))
        self._samples = KDTree(self._at(_SAMPLES, self._cells))

    def _at(self, natural: Floats, cells: Ints) -> Floats:
        mesh = self._mesh
        return (mesh.element.shapes(natural) @ mesh.points[mesh.nodes[cells], :2]).reshape(-1, 2)

    def locate(self, places: Floats, slack: float = _EXACT) -> Spots:
        """A place within `slack` of the steel is moved onto it."""
        element, count = self._mesh.element, min(_CANDIDATES, self._samples.n)
        ranks, starts = np.divmod(self._samples.query(places, count)[1].ravel(), len(_SAMPLES))
        cells, natural = self._cells[ranks], _SAMPLES[starts]
        nodes, wanted = self._mesh.points[self._mesh.nodes[cells], :2], places.repeat(count, axis=0)

        def reached(at: Floats) -> Floats:
            return np.einsum("pn,pnd->pd", element.shapes(at), nodes)

        for _ in range(_NEWTON_STEPS):
            # A triangle's slopes vanish at its collapsed side, so they may have no inverse.
            inverse = np.linalg.pinv(element.slopes(natural) @ nodes)
            step = np.einsum("pd,pde->pe", wanted - reached(natural), inverse)
            natural = (natural + step).clip(-1, 1)
        found = reached(natural)
        misses = np.linalg.norm(found - wanted, axis=1)
        best = misses.reshape(-1, count).argmin(axis=1) + count * np.arange(len(places))
        on_steel = misses[best] <= slack
        return Spots(
            np.where(on_steel[:, None], found[best], places),
            np.where(on_steel, cells[best], -1),
            natural[best],
        )

    def edges(self, path: Callable[[Floats], Floats], stations: Floats) -> Floats:
        """Where a path meets the steel's edge, between some stations. `path` gives their places."""
        on_steel = self.locate(path(stations)).cells >= 0
        before = np.flatnonzero(on_steel[:-1] != on_steel[1:])
        inner, outer = stations[before + ~on_steel[before]], stations[before + on_steel[before]]
        for _ in range(_HALVINGS if len(before) else 0):
            middle = (inner + outer) / 2
            holds = self.locate(path(middle)).cells >= 0
            inner, outer = np.where(holds, middle, inner), np.where(holds, outer, middle)
        return inner

    def from_nodes(self, spots: Spots, nodal: Floats) -> Floats:
        """A nodal value at each spot, as its element interpolates it."""
        shapes = self._mesh.element.shapes(spots.natural)
        return (shapes * nodal[self._mesh.nodes[spots.cells]]).sum(axis=1)

    def strain_weights(self, spots: Spots, edge_points: Floats, edge_cells: Ints) -> csr_array:
        """The matrix that takes strain to the spots, from every Gauss point and then some edges.

        It is linear between the nearest three of those points in one part. So it gives each of
        them back, is continuous from one element to the next, and makes no peak of its own.
        """
        mesh = self._mesh
        everything = np.arange(len(mesh.cells))
        points = np.vstack([self._at(GAUSS, everything), edge_points])
        holders = np.append(everything.repeat(4), edge_cells)
        weights = lil_array((len(spots.cells), len(points)))
        parts = np.where(spots.cells >= 0, mesh.part[spots.cells], -1)
        for part in np.unique(parts[parts >= 0]).tolist():
            own = np.flatnonzero((mesh.part[holders] == part) & np.isin(holders, self._cells))
            triangles, corners = Delaunay(points[own]), mesh.cells[holders[own]]
            is_sound = _are_sound(triangles)
            for row in np.flatnonzero(parts == part).tolist():
                # Only the points of neighbouring elements count, so no triangle spans a slit.
                shared = np.isin(corners, mesh.cells[spots.cells[row]]).sum(axis=1)
                near = (shared[triangles.simplices] > 0).sum(axis=1)
                usable = is_sound & (near == 3)
                usable = usable if usable.any() else near > 0
                chosen, shares = _nearest_points(triangles, usable, spots.places[row])
                weights[row, own[chosen]] = shares
        return csr_array(weights)


def _are_sound(triangles: Delaunay) -> Flags:
    """False for the slivers round the outside, whose long side passes nearer points by."""
    corners = triangles.points[triangles.simplices]
    lengths = np.sort(np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=-1))
    short, middle, long = lengths.T
    return (short**2 + middle**2 - long**2) / (2 * short * middle) > _FLATTEST


def _nearest_points(triangles: Delaunay, usable: Flags, place: Floats) -> tuple[Ints, Floats]:
    """The corners of the triangle that holds a place, and their shares in it.

    Past the last points, as along a weld, they are the ends of the nearest side of a triangle.
    """
    found = int(triangles.find_simplex(place))
    if found >= 0 and usable[found]:
        transform = triangles.transform[found]
        shares = transform[:2] @ (place - transform[2])
        return triangles.simplices[found], np.append(shares, 1 - shares.sum())
    sides = triangles.simplices[usable][:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2)
    start, along = triangles.points[sides[:, 0]], np.diff(triangles.points[sides], axis=1)[:, 0]
    reach = (((place - start) * along).sum(axis=1) / (along**2).sum(axis=1)).clip(0, 1)
    best = np.linalg.norm(start + reach[:, None] * along - place, axis=1).argmin()
    return sides[best], np.array([1 - reach[best], reach[best]])
