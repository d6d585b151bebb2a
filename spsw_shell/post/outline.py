"""The boundary of a plate in the plane of the wall: its free edges and their sharp corners."""

import numpy as np
from scipy.spatial import KDTree

from spsw_shell.arrays import Floats, Ints
from spsw_shell.mesh.elements import CORNERS
from spsw_shell.mesh.mesh import Mesh

# Points along each side of the element, from corner to corner: by point and side.
_RIM = np.linspace(CORNERS, np.roll(CORNERS, -1, axis=0), 9)
_KINK = 0.5  # the cosine of the least turn that is a corner; those of an octagon are not


def distances(places: Floats, others: Floats) -> Floats:
    """From each place to the nearest of some others; endless if there are none."""
    return KDTree(others).query(places)[0]


class Outline:
    """A side is welded if another cell shares it, or if it joins two of the `welded` nodes."""

    def __init__(self, mesh: Mesh, cells: Ints, welded: Ints | None = None) -> None:
        self.is_free = np.zeros_like(mesh.free_sides)  # for each side of each cell of the mesh
        self.is_free[cells] = mesh.free_sides[cells]
        if welded is not None:
            self.is_free &= ~np.isin(mesh.sides, welded).all(axis=-1)
        ranks, sides = np.nonzero(mesh.extract(cells)[0].free_sides)
        owners = cells[ranks]
        shapes = mesh.element.shapes(_RIM.reshape(-1, 2)).reshape(len(_RIM), 4, -1)[:, sides]
        self._rim = np.einsum("psn,snd->spd", shapes, mesh.points[mesh.nodes[owners], :2])
        ahead = np.gradient(self._rim, axis=1, edge_order=2)
        self._ahead = ahead / np.linalg.norm(ahead, axis=-1, keepdims=True)
        free = self.is_free[owners, sides]
        self.points = self._rim.reshape(-1, 2)

        # Each side ends where another starts. A corner counts if one of the two is free.
        following = KDTree(self._rim[:, 0]).query(self._rim[:, -1])[1]
        turns = (self._ahead[:, -1] * self._ahead[following, 0]).sum(axis=1)
        self.corners = self._rim[(turns < _KINK) & (free | free[following]), -1]

    def offset(self, distance: float) -> Floats:
        """Points that far inside. Cells run anticlockwise, so the steel is left of a side."""
        inward = self._ahead[..., ::-1] * (-1, 1)
        return (self._rim + distance * inward)[:, :-1:2].reshape(-1, 2)
