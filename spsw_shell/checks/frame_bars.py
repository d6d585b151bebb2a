"""A member of the frame as a bar, whose diagrams are sums of a few unknown forces."""

import math
from dataclasses import dataclass, field

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.checks import walls
from spsw_shell.model.sections import Section
from spsw_shell.model.steel import Steel

_GAUSS = (0.5 + np.array([-1, 0, 1]) * math.sqrt(0.15), np.array([5, 8, 5]) / 18)

FramePoint = tuple[float, float]
Joint = tuple[int, int]  # level and side


@dataclass(frozen=True)
class Pull:
    """What a unit σ t of a plate puts on a unit length of a member, in the member's axes."""

    force: int
    along: float
    across: float
    couple: float


@dataclass
class Bar:
    """A beam between its hinges, or a column between the beams' flanges.

    Its forces are numbered from `first`: the axial force at its middle, then the two end moments.
    """

    first: int
    joints: tuple[Joint, Joint]
    ends: tuple[FramePoint, FramePoint]
    flexibilities: Floats  # of a unit length, to axial force, shear and moment
    pulls: list[Pull] = field(default_factory=list)

    @property
    def length(self) -> float:
        return math.dist(*self.ends)

    @property
    def forces(self) -> list[int]:
        """The unknown forces on which its diagrams depend."""
        return [*range(self.first, self.first + 3), *(pull.force for pull in self.pulls)]

    def shapes(self, places: Floats) -> Floats:
        """Axial force, shear and moment at fractions of the length, for a unit of each force."""
        length, zero, one = self.length, np.zeros_like(places), np.ones_like(places)
        to_middle = length * (0.5 - places)
        shapes = [
            (one, zero, zero),
            (zero, one / length, 1 - places),
            (zero, -one / length, places),
        ]
        for pull in self.pulls:
            moment = -pull.across * length**2 * places * (1 - places) / 2
            shapes.append((pull.along * to_middle, pull.across * to_middle - pull.couple, moment))
        return np.array(shapes)

    def flexibility(self) -> Floats:
        """The deformation that each of its `forces` works through, for a unit of each."""
        shapes, weights = self.shapes(_GAUSS[0]), _GAUSS[1] * self.length
        return np.einsum("fap,gap,a,p->fg", shapes, shapes, self.flexibilities, weights)

    def diagrams(self, states: Floats, places: Floats) -> Floats:
        """Axial force (tension positive), shear and moment: an array [action, state, place]."""
        return np.einsum("sf,fap->asp", states[:, self.forces], self.shapes(places))


def unit_flexibilities(section: Section, steel: Steel, doubled: bool = False) -> Floats:
    """1/EA, 1/GAw and 1/EI. A doubled beam is two sections, one on the other."""
    count = 2 if doubled else 1
    inertia = walls.doubled_inertia(section) if doubled else section.ix
    shear_area = section.profile.shear_area / (2 * (1 + steel.poisson))
    return 1 / (steel.modulus * np.array([count * section.area, count * shear_area, inertia]))
