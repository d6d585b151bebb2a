"""What an analysis of a wall gives back, in the same form from the strip and the shell model.

Floors run from the lowest up. Displacements are in mm, relative to the ground.
"""

from dataclasses import dataclass, field

import numpy as np

from spsw_shell.motion.records import Array

INTERRUPTED = "the run was interrupted"


def storey_drifts(floors: Array, heights: Array) -> Array:
    """Drift ratios from floor displacements, which lie along the last axis."""
    return np.diff(floors, prepend=0.0, axis=-1) / heights


@dataclass(frozen=True, eq=False)
class Modes:
    """Lateral modes, longest first. `shapes[n]` is 1 at the roof, and `masses` are in tonnes."""

    periods: Array
    shapes: Array
    masses: Array

    @property
    def equivalent_masses(self) -> Array:
        """m*, or Ln. Dhar (2015), Eq. 4.2."""
        return self.shapes @ self.masses

    @property
    def participation(self) -> Array:
        """Γ. Dhar (2015), Eq. 4.3."""
        return self.equivalent_masses / (self.shapes**2 @ self.masses)

    @property
    def effective_masses(self) -> Array:
        return self.participation * self.equivalent_masses

    def pattern(self, mode: int) -> Array:
        """The floor forces m φ of a mode, counted from 0, to any scale."""
        return self.masses * self.shapes[mode]

    def rayleigh(self, damping: float) -> tuple[float, float]:
        """The factors on mass and on stiffness that give `damping` in the first two modes."""
        omega = 2 * np.pi / self.periods
        # One storey has one mode; a third of its period stands in for the second.
        first, second = omega[0], omega[1] if len(omega) > 1 else 3 * omega[0]
        on_stiffness = float(2 * damping / (first + second))
        return float(on_stiffness * first * second), on_stiffness

    def damping_ratios(self, damping: float) -> Array:
        on_mass, on_stiffness = self.rayleigh(damping)
        omega = 2 * np.pi / self.periods
        return (on_mass / omega + on_stiffness * omega) / 2


@dataclass(frozen=True, eq=False)
class Pushover:
    """Base shear and `floors[step, floor]`, from zero. `stopped` says why it fell short, if so.

    `base` is the sway of the bottom beam, which pins below it allow.
    """

    base_shear: Array
    floors: Array
    stopped: str = ""
    base: Array | None = None

    @property
    def roof(self) -> Array:
        return self.floors[:, -1]


@dataclass(frozen=True, eq=False)
class History:
    """A response history. `stopped` says why it ended before the record did, if so.

    `energy` holds the series input, kinetic, damping and absorbed (elastic and plastic), in N·mm.
    `members` holds each member's greatest axial force, shear and moment.
    """

    times: Array
    floors: Array
    base_shear: Array
    energy: dict[str, Array] = field(default_factory=dict)
    members: dict[str, dict[str, float]] = field(default_factory=dict)
    stopped: str = ""
    base: Array | None = None
    storey_shears: Array | None = None

    @property
    def peak_floors(self) -> Array:
        return np.abs(self.floors).max(axis=0)

    def peak_drifts(self, heights: Array) -> Array:
        return np.abs(storey_drifts(self.floors, heights)).max(axis=0)

    @property
    def energy_error(self) -> float:
        """The greatest imbalance at any time, as a fraction of the greatest input energy."""
        spent = sum(series for name, series in self.energy.items() if name != "input")
        supplied = self.energy["input"]
        return float(np.abs(supplied - spent).max() / (np.abs(supplied).max() or 1.0))
