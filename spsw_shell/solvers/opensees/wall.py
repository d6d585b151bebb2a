"""A wall as the strip model sees it: line members, and plates of one thickness."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.model.sections import Section
from spsw_shell.model.steel import Steel
from spsw_shell.solvers.opensees.layout import PanelGrid, panel_grids

# Strips reach this strain at a drift of 4%, and so do hinges at a rotation of about 2%.
_SECANT_STRAIN = 0.02
# With none at all, a mechanism's stiffness matrix would be singular.
_LEAST_HARDENING = 1e-4


@dataclass(frozen=True)
class BilinearSteel:
    modulus: float
    fy: float
    hardening: float

    @classmethod
    def of(cls, steel: Steel) -> "BilinearSteel":
        """The line from the steel's yield point to its stress at 2% strain."""
        strains, stresses = zip(*steel.curve(), strict=True)
        gain = float(np.interp(_SECANT_STRAIN, strains, stresses)) - steel.fy
        slope = gain / max(_SECANT_STRAIN - steel.yield_strain, steel.yield_strain)
        return cls(steel.modulus, steel.fy, max(slope / steel.modulus, _LEAST_HARDENING))


@dataclass(frozen=True)
class LineMember:
    """A beam or a column. `cut_zone` is where an RBS is narrowest, from the column's centreline."""

    section: Section
    steel: BilinearSteel
    copies: int = 1
    cut: float = 0.0
    cut_zone: tuple[float, ...] = ()

    def cut_at(self, x: float) -> float:
        return self.cut if self.cut_zone and self.cut_zone[0] < x < self.cut_zone[1] else 0.0

    def fibres(self, cut: float = 0.0) -> list[tuple[float, float]]:
        """Each fibre's offset and area, which add up to the table's area and plastic modulus."""
        shape, webs = self.section, self.section.profile.web_width
        half_web, flange = shape.web_depth / 2, shape.bf * shape.tf
        web = [((i + 0.5) * half_web / 3, half_web * webs / 3) for i in range(3)]
        # Fillets join the flange's fibre, which stands where it gives the table's Z.
        area = shape.area / 2 - half_web * webs
        offset = (shape.zx / 2 - sum(y * a for y, a in web)) / area
        half = [*web, (offset, area - flange * 2 * cut / shape.bf)]
        return [(side * y, a * self.copies) for y, a in half for side in (1, -1)]


@dataclass(frozen=True)
class StripStorey:
    """`thickness` allows for perforation, and is 0 with no plate. `gravity` is on both columns.

    `buckled` is the stress that a strip carries in compression; with 0 it only pulls.
    """

    height: float
    column: LineMember
    beam: LineMember
    pinned: bool
    plate: BilinearSteel
    thickness: float
    angle: float
    mass: float
    gravity: float
    leaning: float
    buckled: float = 0.0

    @property
    def pull(self) -> float:
        """A strip's yield stress. By von Mises, the push along the other diagonal lowers it."""
        return math.sqrt(self.plate.fy**2 - 0.75 * self.buckled**2) - self.buckled / 2


@dataclass(frozen=True)
class StripWall:
    bay: float
    storeys: tuple[StripStorey, ...]
    bottom_beam: LineMember | None
    pinned_bottom_beam: bool
    fixed_base: bool
    pin_offset: float
    least_strips: int
    tangent_damping: bool = False
    slack_stiffness: float = 0.0  # of a slack strip, over its modulus

    @cached_property
    def heights(self) -> Floats:
        return np.array([storey.height for storey in self.storeys])

    @cached_property
    def masses(self) -> Floats:
        return np.array([storey.mass for storey in self.storeys])

    @cached_property
    def grids(self) -> list[PanelGrid]:
        angles = [storey.angle for storey in self.storeys]
        return panel_grids(self.bay, self.heights.tolist(), angles, self.least_strips)
