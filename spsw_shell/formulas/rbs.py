"""The reduced beam section: a circular cut of length b and depth c, set a from the column face."""

import math
from dataclasses import dataclass

from spsw_shell.formulas.shapes import Shape

A_LIMITS = (0.5, 0.75)
"""AISC 358: a / bf."""
B_LIMITS = (0.65, 0.85)
"""AISC 358: b / d."""
C_LIMITS = (0.1, 0.25)
"""AISC 358: c / bf."""


@dataclass(frozen=True)
class Cut:
    """One cut, made in both edges of both flanges. Its dimensions are in mm."""

    a: float
    b: float
    c: float

    @property
    def centre(self) -> float:
        """From the column face."""
        return self.a + self.b / 2

    @property
    def radius(self) -> float:
        """Qu and Bruneau (2010), Eq. 39."""
        return (4 * self.c**2 + self.b**2) / (8 * self.c)

    def depth_at(self, distance: float) -> float:
        """How much one flange edge has lost at a distance from the column face."""
        offset = abs(distance - self.centre)
        if offset >= self.b / 2:
            return 0.0
        return self.c - self.radius + math.sqrt(self.radius**2 - offset**2)


def reduced_modulus(modulus: float, shape: Shape, depth: float) -> float:
    """Z where each flange edge has lost `depth`. At c, over Z, it is η of Eq. 25.

    Args:
        modulus: Z of the uncut section, in mm³.
        shape: the section's plates.
        depth: what each flange edge has lost, in mm.
    """
    return modulus - 2 * depth * shape.tf * shape.lever_arm


def hinge_shift(cut: Cut) -> float:
    """Δx from the centre of the cut towards the column, to where Z is the mean of Z and η Z.

    Qu and Bruneau (2010), Eqs. 35 to 39. With η from `reduced_modulus`, Eq. 38 is Δy = c / 2.

    Args:
        cut: the flange cut.
    """
    rise = cut.c / 2
    return math.sqrt(2 * rise * cut.radius - rise**2)
