"""The links between a plate's slits, each a beam that is fixed at both ends.

The equations are those of Hitaka and Matsui (2003), quoted from memory, and so are unverified.
"""

import math
from dataclasses import dataclass

STOCKY = 20.0
"""The greatest b / t of the links that kept their strength in the tests."""


@dataclass(frozen=True)
class Links:
    """One row of them. Lengths are in mm.

    Attributes:
        count: n, in the row.
        width: b, between two slits.
        length: l, of a slit.
        thickness: t, of the plate.
    """

    count: int
    width: float
    length: float
    thickness: float

    def bending_strength(self, fy: float) -> float:
        """The shear, in N, that hinges both ends of every link. `fy` is in MPa."""
        return self.count * fy * self.thickness * self.width**2 / (2 * self.length)

    def shear_strength(self, fy: float) -> float:
        """The shear, in N, that yields their cross-sections. It governs very short links."""
        return self.count * fy / math.sqrt(3) * self.thickness * self.width

    def strength(self, fy: float) -> float:
        """The lesser of the two."""
        return min(self.bending_strength(fy), self.shear_strength(fy))

    def twisting_load(self, modulus: float, poisson: float) -> float:
        """The shear, in N, at which they buckle sideways: each half as Prandtl's cantilever.

        Args:
            modulus: E, Young's modulus, in MPa.
            poisson: ν, Poisson's ratio.
        """
        inertia = self.width * self.thickness**3 / 12
        rigidities = modulus * inertia * modulus / (2 * (1 + poisson)) * 4 * inertia
        return self.count * 4.013 * math.sqrt(rigidities) / (self.length / 2) ** 2

    def stiffness(self, modulus: float, poisson: float, rows: int, height: float) -> float:
        """Of the whole plate, in N/mm: the links bend, and all of it shears.

        The factor (1 + b/l)³ allows for the give of the plate at the links' ends.

        Args:
            modulus: E, Young's modulus, in MPa.
            poisson: ν, Poisson's ratio.
            rows: m, how many rows the plate has.
            height: hc, of the clear panel, in mm.
        """
        area = self.count * self.width * self.thickness
        shearing = 1.2 * height * 2 * (1 + poisson) / area
        bending = rows * (self.length / self.width + 1) ** 3 / (self.count * self.thickness)
        return modulus / (shearing + bending)
