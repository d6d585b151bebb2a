"""Logarithmic strain from the nodes' positions, so no rotation or averaging enters it."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from spsw_shell.arrays import Floats, Ints
from spsw_shell.mesh.elements import CORNERS, MIDSIDES, Element
from spsw_shell.mesh.mesh import Mesh

_ALONG = np.roll(CORNERS, -1, axis=0) - MIDSIDES
# Two Gauss points on each side. Elsewhere along it, a quadratic side that bends seems to stretch.
SIDE_POINTS = MIDSIDES[:, None] + np.array([[-1], [1]]) * _ALONG[:, None] / 3**0.5


def _dot(a: Floats, b: Floats) -> Floats:
    return np.einsum("...i,...i", a, b)


def principal_strains(element: Element, before: Floats, after: Floats) -> Floats:
    """The larger strain at the four Gauss points of each cell, from its nodes' two positions."""

    def metric(positions: Floats) -> tuple[Floats, Floats, Floats]:
        u, v = element.gauss_slopes[:, 0] @ positions, element.gauss_slopes[:, 1] @ positions
        return _dot(u, u), _dot(u, v), _dot(v, v)

    (a, b, c), (e, f, g) = metric(before), metric(after)
    # The squared stretches are the eigenvalues of the new metric against the old.
    mean = (a * g + c * e - 2 * b * f) / (2 * (a * c - b * b))
    product = (e * g - f * f) / (a * c - b * b)
    return np.log(mean + np.sqrt(np.maximum(mean**2 - product, 0))) / 2


def side_strains(element: Element, before: Floats, after: Floats, sides: Ints) -> Floats:
    """The strain along one side of each cell, at that side's two Gauss points."""
    slopes = element.slopes(SIDE_POINTS.reshape(-1, 2)).reshape(4, 2, 2, -1)
    along = np.einsum("spdn,sd->spn", slopes, _ALONG)[sides]
    old, new = (np.linalg.norm(along @ positions, axis=-1) for positions in (before, after))
    return np.log(new / old)


@dataclass(frozen=True)
class Strains:
    """One surface's strain inside each cell, and along the free edges.

    A free edge carries no stress across it, so the strain along it is the principal one. That is
    where the strain at a hole peaks; a Gauss point inside only creeps towards it as a mesh is
    refined.
    """

    mesh: Mesh
    inside: Floats  # by cell and Gauss point
    on_edges: Floats  # by free side, in the order of `np.nonzero(mesh.free_sides)`, and point

    @classmethod
    def between(cls, mesh: Mesh, before: Floats, after: Floats) -> Self:
        """From the positions of each cell's nodes."""
        cells, sides = np.nonzero(mesh.free_sides)
        inside = principal_strains(mesh.element, before, after)
        # A collapsed quadrilateral only stands in for a triangle, and is right on average alone.
        inside[mesh.triangles] = inside[mesh.triangles].mean(axis=1, keepdims=True)
        return cls(mesh, inside, side_strains(mesh.element, before[cells], after[cells], sides))

    @property
    def of_cells(self) -> Floats:
        """The greatest in each cell."""
        peaks = self.inside.max(axis=1)
        np.maximum.at(peaks, np.nonzero(self.mesh.free_sides)[0], self.on_edges.max(axis=1))
        return peaks
