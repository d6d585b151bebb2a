"""The peak strain of a plate: at a point, or as a mean over a gauge."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array
from scipy.spatial import KDTree

from spsw_shell.arrays import Floats, Ints
from spsw_shell.errors import AnalysisError
from spsw_shell.mesh.elements import GAUSS, from_gauss
from spsw_shell.mesh.mesh import Mesh
from spsw_shell.post.outline import Outline, distances
from spsw_shell.post.strains import SIDE_POINTS, Strains

# Points spread evenly over a disc of unit diameter, in a sunflower's spiral.
_SEEDS = np.arange(40) + 0.5
_TURNS = _SEEDS * np.pi * (3 - 5**0.5)
_DISC = np.column_stack([np.cos(_TURNS), np.sin(_TURNS)]) * np.sqrt(_SEEDS / 160)[:, None]
_GRID = np.stack(np.meshgrid(*[np.linspace(-0.8, 0.8, 5)] * 2), axis=-1).reshape(-1, 2)


@dataclass(frozen=True)
class Peak:
    strain: float
    x: float
    y: float
    cell: int
    gauge: float | None  # the length that it is a mean over, unless it is a point's


class PeakFinder:
    """Looks for the greatest strain in some cells that lie in the plane of the wall.

    A gauge is a disc that lies wholly on those cells, so at a hole it touches the edge, as an
    element of that size would. With a `gauge` length, all strain is read through one.

    Without, the free edges are read at points. So is the inside, unless a `field_gauge` is given:
    a wrinkled plate's strain is noisy from point to point, and has no finite peak where it kinks,
    along a weld or at a sharp corner. Then edges too are read through it, near such a corner.
    """

    def __init__(
        self,
        mesh: Mesh,
        cells: Ints,
        gauge: float | None = None,
        field_gauge: float = 0.0,
        welded: Ints | None = None,
    ) -> None:
        self._mesh, self._cells, self._length = mesh, cells, gauge or field_gauge
        self._nodes = mesh.points[mesh.nodes[cells], :2]
        self._samples = KDTree(self._at(_GRID))
        outline = Outline(mesh, cells, welded)

        owners, sides = np.nonzero(mesh.free_sides)
        self._edges = outline.is_free[owners, sides]
        owners, sides = owners[self._edges], sides[self._edges]
        shapes = mesh.element.shapes(SIDE_POINTS.reshape(-1, 2)).reshape(4, 2, -1)[sides]
        inside = self._at(GAUSS)
        points = np.vstack([inside, (shapes @ mesh.points[mesh.nodes[owners], :2]).reshape(-1, 2)])
        holders = np.concatenate([cells.repeat(4), owners.repeat(2)])
        self._kept = distances(points, outline.corners) >= field_gauge
        self._kept[: len(inside)] &= not field_gauge
        self._kept &= not gauge

        centres = self._centres(outline) if self._length else np.empty((0, 2))
        if gauge and not len(centres):
            raise AnalysisError(
                f"load.strain_gauge: {gauge:g} mm fits nowhere on the plate; take a shorter one"
            )
        self._means = self._discs(centres)
        self.places = np.vstack([points[self._kept], centres])
        self._holders = np.append(holders[self._kept], cells[self._locate(centres)[0]])

    def readings(self, strains: Strains) -> Floats:
        """The strain at every point that is read, and then in every gauge."""
        inside = strains.inside[self._cells].ravel()
        at_points = np.append(inside, strains.on_edges[self._edges])[self._kept]
        return np.append(at_points, self._means @ inside)

    def peak(self, strains: Strains) -> Peak:
        values = self.readings(strains)
        best = int(values.argmax())
        x, y = self.places[best].tolist()
        gauge = self._length if best >= self._kept.sum() else None
        return Peak(float(values[best]), x, y, int(self._holders[best]), gauge)

    def _at(self, natural: Floats) -> Floats:
        """Where some points of the element lie in each cell, cell after cell."""
        return (self._mesh.element.shapes(natural) @ self._nodes).reshape(-1, 2)

    def _centres(self, outline: Outline) -> Floats:
        """Places for a gauge: against the outline, round its corners, and all over the inside."""
        radius, turns = self._length / 2, np.arange(16) * np.pi / 8
        ring = radius * np.column_stack([np.cos(turns), np.sin(turns)])
        fans = (outline.corners[:, None] + ring).reshape(-1, 2)
        places = np.vstack([outline.offset(radius), fans, self._at(GAUSS)])
        places = places[distances(places, outline.points) >= 0.98 * radius]
        return places[np.abs(self._locate(places)[1]).max(axis=1) < 1.3]

    def _locate(self, places: Floats) -> tuple[Ints, Floats]:
        """The cell nearest to each place, by its rank, and the natural coordinates there."""
        cells, start = np.divmod(self._samples.query(places)[1], len(_GRID))
        element, nodes = self._mesh.element, self._nodes[cells]
        miss = places - np.einsum("pn,pnd->pd", element.shapes(_GRID)[start], nodes)
        slopes = (element.slopes(_GRID)[start] @ nodes).swapaxes(1, 2)
        return cells, _GRID[start] + np.linalg.solve(slopes, miss[..., None])[..., 0]

    def _discs(self, centres: Floats) -> csr_array:
        """The matrix that takes the strains at the Gauss points to each disc's mean."""
        cells, natural = self._locate((centres[:, None] + self._length * _DISC).reshape(-1, 2))
        weights = from_gauss(natural.clip(-1, 1)) / len(_DISC)
        rows = np.arange(len(centres)).repeat(4 * len(_DISC))
        columns = 4 * cells[:, None] + np.arange(4)
        shape = len(centres), 4 * len(self._cells)
        return csr_array((weights.ravel(), (rows, columns.ravel())), shape)
