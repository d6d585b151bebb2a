"""A stored grid's cells cut into flat facets, which follow the curves of quadratic elements."""

from typing import Any

import numpy as np
import pyvista as pv

from spsw_shell.arrays import Floats, Ints
from spsw_shell.mesh.elements import LINEAR, QUADRATIC

# Where each of an element's nodes stands in a cell of the file. A triangle repeats its last corner.
_ORDER = {
    pv.CellType.TRIANGLE: (0, 1, 2, 2),
    pv.CellType.QUAD: (0, 1, 2, 3),
    pv.CellType.QUADRATIC_TRIANGLE: (0, 1, 2, 2, 3, 4, 2, 5),
    pv.CellType.QUADRATIC_QUAD: (0, 1, 2, 3, 4, 5, 6, 7),
}
_SMALL_CELLS = 4000  # with more, a cell is a few pixels wide, and two facets along it will do


def _element_nodes(grid: Any) -> Ints:
    kinds, places = np.unique(grid.celltypes, return_inverse=True)
    order = np.array([_ORDER[kind] for kind in kinds.tolist()])
    sizes = order.max(axis=1)[places] + 1
    return np.asarray(grid.cell_connectivity)[(np.cumsum(sizes) - sizes)[:, None] + order[places]]


def _for_vtk(rows: Ints) -> Ints:
    return np.insert(rows, 0, rows.shape[1], axis=1).ravel()


class Facets:
    """Each cell has its own square table of points.

    `faces` joins them, `sides` runs round each element, and `borders` round each part.
    """

    def __init__(self, grid: Any) -> None:
        self._nodes = _element_nodes(grid)
        element = LINEAR if self._nodes.shape[1] == 4 else QUADRATIC
        count = 1 if element is LINEAR else 4 if grid.n_cells < _SMALL_CELLS else 2
        steps = np.linspace(-1, 1, count + 1)
        at = np.stack(np.meshgrid(steps, steps, indexing="ij"), axis=-1).reshape(-1, 2)
        self._shapes, self._between_corners = element.shapes(at), LINEAR.shapes(at)

        table = np.arange(grid.n_cells * len(at)).reshape(-1, count + 1, count + 1)
        quads = table[:, :-1, :-1], table[:, 1:, :-1], table[:, 1:, 1:], table[:, :-1, 1:]
        self.faces = _for_vtk(np.stack(quads, axis=-1).reshape(-1, 4))

        # Each part has its own copy of its corners, so no value is averaged across a joint.
        parts = np.asarray(grid.cell_data["part"], dtype=np.int64)[:, None]
        keys, corners = np.unique(parts * grid.n_points + self._nodes[:, :4], return_inverse=True)
        self._corners = corners.reshape(-1, 4)
        ends = np.sort(np.stack([self._corners, np.roll(self._corners, -1, axis=1)], axis=-1))
        _, first, uses = np.unique(ends @ (len(keys), 1), return_index=True, return_counts=True)
        rims = np.stack([table[:, :, 0], table[:, -1], table[:, :, -1], table[:, 0]], axis=1)
        real = (ends[..., 0] != ends[..., 1]).ravel()[first]
        rims = rims.reshape(-1, count + 1)[first]
        self.sides, self.borders = _for_vtk(rims[real]), _for_vtk(rims[real & (uses == 1)])

    def from_nodes(self, nodal: Floats) -> Floats:
        """Nodal values at the points, as the elements interpolate them."""
        nodal = np.asarray(nodal, dtype=float)
        values = self._shapes @ nodal[self._nodes].reshape(*self._nodes.shape, -1)
        return values.reshape(-1, *nodal.shape[1:])

    def from_cells(self, by_cell: Floats) -> Floats:
        """Cells' values at the points, by way of their means at the corners."""
        corners = self._corners.ravel()
        means = np.bincount(corners, np.asarray(by_cell).repeat(4)) / np.bincount(corners)
        return (means[self._corners] @ self._between_corners.T).ravel()
