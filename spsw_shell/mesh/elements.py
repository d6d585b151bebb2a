"""The two shell elements: where their nodes stand, and how they interpolate between them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spsw_shell.arrays import Floats

CORNERS = np.array([(-1.0, -1), (1, -1), (1, 1), (-1, 1)])
GAUSS = CORNERS / 3**0.5  # each weighs 1, and is numbered as its corner is
MIDSIDES = (CORNERS + np.roll(CORNERS, -1, axis=0)) / 2  # side k runs from corner k to the next


@dataclass(frozen=True, eq=False)
class Element:
    """A quadrilateral over the square from -1 to 1. A triangle is one with a collapsed side."""

    name: str
    nodes: Floats
    powers: tuple[tuple[int, int], ...]  # of the two coordinates, in each term of its polynomial
    side_shares: tuple[float, ...]  # of a uniform load along a side, for each node in turn

    @cached_property
    def _coefficients(self) -> Floats:
        return np.linalg.inv((self.nodes[:, None] ** np.array(self.powers)).prod(axis=-1))

    def shapes(self, at: Floats) -> Floats:
        """The shape functions at some points: by point and node."""
        return (at[:, None] ** np.array(self.powers)).prod(axis=-1) @ self._coefficients

    def slopes(self, at: Floats) -> Floats:
        """Their derivatives: by point, direction and node."""
        powers = np.array(self.powers)
        lowered = np.maximum(powers - np.eye(2, dtype=int)[:, None], 0)
        return (powers.T * (at[:, None, None] ** lowered).prod(axis=-1)) @ self._coefficients

    @cached_property
    def gauss_slopes(self) -> Floats:
        return self.slopes(GAUSS)


_BILINEAR = ((0, 0), (1, 0), (0, 1), (1, 1))
LINEAR = Element("linear", CORNERS, _BILINEAR, (1 / 2, 1 / 2))
QUADRATIC = Element(
    "quadratic",
    np.vstack([CORNERS, MIDSIDES]),
    (*_BILINEAR, (2, 0), (0, 2), (2, 1), (1, 2)),
    (1 / 6, 2 / 3, 1 / 6),
)
ELEMENTS = {element.name: element for element in (LINEAR, QUADRATIC)}


def from_gauss(at: Floats) -> Floats:
    """Weights, by point and Gauss point, that carry values from the Gauss points to others."""
    return LINEAR.shapes(at * 3**0.5)
