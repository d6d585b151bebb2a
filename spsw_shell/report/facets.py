"""A mesh's cells cut into flat facets, which follow the curves of quadratic elements."""

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.mesh.elements import LINEAR
from spsw_shell.mesh.mesh import Mesh

_SMALL_CELLS = 4000  # with more, a cell is a few pixels wide, and two facets along it will do


class Facets:
    """Each cell has its own square table of points, with `count` facets along a side.

    `faces` joins the points, `sides` runs round each element, and `borders` round each part.
    `shapes` carries a cell's nodal values to its points, and `between_corners` its corners'.
    """

    def __init__(self, mesh: Mesh) -> None:
        self._mesh, cells = mesh, len(mesh.cells)
        self.count = count = 1 if mesh.element is LINEAR else 4 if cells < _SMALL_CELLS else 2
        steps = np.linspace(-1, 1, count + 1)
        at = np.stack(np.meshgrid(steps, steps, indexing="ij"), axis=-1).reshape(-1, 2)
        self.shapes, self.between_corners = mesh.element.shapes(at), LINEAR.shapes(at)

        table = np.arange(cells * len(at)).reshape(-1, count + 1, count + 1)
        quads = table[:, :-1, :-1], table[:, 1:, :-1], table[:, 1:, 1:], table[:, :-1, 1:]
        self.faces = np.stack(quads, axis=-1).reshape(-1, 4)

        # Each part has its own copy of its corners, so no value is averaged across a joint.
        owned = mesh.part[:, None] * len(mesh.points) + mesh.cells
        keys, corners = np.unique(owned, return_inverse=True)
        self.corners = corners.reshape(-1, 4)
        ends = np.sort(np.stack([self.corners, np.roll(self.corners, -1, axis=1)], axis=-1))
        _, first, uses = np.unique(ends @ (len(keys), 1), return_index=True, return_counts=True)
        rims = np.stack([table[:, :, 0], table[:, -1], table[:, :, -1], table[:, 0]], axis=1)
        real = (ends[..., 0] != ends[..., 1]).ravel()[first]
        rims = rims.reshape(-1, count + 1)[first]
        self.sides, self.borders = rims[real], rims[real & (uses == 1)]

        # A cell on a free edge peaks at that edge. Any other may peak anywhere.
        on_edge = mesh.free_sides | np.roll(mesh.free_sides, 1, axis=1)
        self._peaks_at = on_edge | ~on_edge.any(axis=1, keepdims=True)

    def from_nodes(self, nodal: Floats) -> Floats:
        """Nodal values at the points, as the elements interpolate them."""
        nodes = self._mesh.nodes
        values = self.shapes @ nodal[nodes].reshape(*nodes.shape, -1)
        return values.reshape(-1, *nodal.shape[1:])

    def at_corners(self, by_cell: Floats) -> Floats:
        """Cells' values at the `corners`: the mean of the cells that meet, but never a peak's.

        A cell that no neighbour exceeds keeps its own value, so each peak is drawn in full.
        """
        corners, values = self.corners.ravel(), by_cell.repeat(4).astype(float)
        smoothed = np.bincount(corners, values) / np.bincount(corners)
        greatest = smoothed.copy()
        np.maximum.at(greatest, corners, values)
        is_peak = by_cell >= greatest[self.corners].max(axis=1) * (1 - 1e-12)
        kept = self.corners[self._peaks_at & is_peak[:, None]]
        smoothed[kept] = greatest[kept]
        return smoothed

    def from_cells(self, by_cell: Floats) -> Floats:
        """Cells' values at the points, by way of the corners."""
        return (self.at_corners(by_cell)[self.corners] @ self.between_corners.T).ravel()
