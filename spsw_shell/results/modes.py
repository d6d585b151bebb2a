"""A wall's modes of sway, and the sums that follow from them on either model."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.errors import AnalysisError


@dataclass(frozen=True, eq=False)
class FloorModes:
    """Modes, longest first. `shapes[n]` runs upwards and is 1 at the roof; masses are in tonnes."""

    periods: Floats
    shapes: Floats
    masses: Floats

    @classmethod
    def from_flexibility(cls, flexibility: Floats, masses: Floats) -> Self:
        """One mode for each floor, from the sways (mm) that a newton on each floor gives.

        The matrix is never inverted, since that would spend its digits on the last modes.
        """
        root = np.sqrt(masses)
        values, vectors = np.linalg.eigh((flexibility + flexibility.T) / 2 * np.outer(root, root))
        if values[0] <= 0:
            raise AnalysisError(
                "the wall buckles sideways under storey.gravity and storey.leaning_load; "
                "check their units, or stiffen it"
            )
        shapes = vectors.T[::-1] / root
        return cls(2 * np.pi * np.sqrt(values[::-1]), shapes / shapes[:, -1:], masses)

    @property
    def equivalent_masses(self) -> Floats:
        """m*, or Ln. Dhar (2015), Eq. 4.2."""
        return self.shapes @ self.masses

    @property
    def participation(self) -> Floats:
        """Γ. Dhar (2015), Eq. 4.3."""
        return self.equivalent_masses / (self.shapes**2 @ self.masses)

    @property
    def effective_masses(self) -> Floats:
        return self.participation * self.equivalent_masses

    def pattern(self, mode: int = 0) -> Floats:
        """The floor forces m φ of a mode, counted from 0, to any scale."""
        return self.masses * self.shapes[mode]

    def rayleigh(self, damping: float) -> tuple[float, float]:
        """The factors on mass and on stiffness that give `damping` in the first two modes."""
        omega = 2 * np.pi / self.periods
        # One storey has one mode; a third of its period stands in for the second.
        first, second = omega[0], omega[1] if len(omega) > 1 else 3 * omega[0]
        on_stiffness = float(2 * damping / (first + second))
        return float(on_stiffness * first * second), on_stiffness

    def damping_ratios(self, damping: float) -> Floats:
        """The share of critical damping that those factors give each mode."""
        on_mass, on_stiffness = self.rayleigh(damping)
        omega = 2 * np.pi / self.periods
        return (on_mass / omega + on_stiffness * omega) / 2

    def damping_matrix(self, damping: float) -> Floats:
        """The same damping as a matrix on the floors. It needs every mode."""
        rates = 2 * self.damping_ratios(damping) * 2 * np.pi / self.periods
        forces = self.shapes * self.masses
        return forces.T * (rates / (self.shapes**2 @ self.masses)) @ forces
