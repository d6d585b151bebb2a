"""A wall case reduced to what a strip model needs."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.checks.walls import panel
from spsw_shell.errors import InputError
from spsw_shell.model.sections import Section
from spsw_shell.model.steel import Steel
from spsw_shell.model.wall import Wall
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
        shape = self.section
        half_web, flange = shape.web_depth / 2, shape.bf * shape.tf
        web = [((i + 0.5) * half_web / 3, half_web * shape.tw / 3) for i in range(3)]
        # Fillets join the flange's fibre, which stands where it gives the table's Z.
        area = shape.area / 2 - half_web * shape.tw
        offset = (shape.zx / 2 - sum(y * a for y, a in web)) / area
        half = [*web, (offset, area - flange * 2 * cut / shape.bf)]
        return [(side * y, a * self.copies) for y, a in half for side in (1, -1)]


@dataclass(frozen=True)
class StripStorey:
    """`thickness` allows for perforation, and is 0 with no plate. `gravity` is on both columns."""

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


@dataclass(frozen=True)
class StripWall:
    bay: float
    storeys: tuple[StripStorey, ...]
    bottom_beam: LineMember | None
    pinned_bottom_beam: bool
    fixed_base: bool
    pin_offset: float
    least_strips: int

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


def strip_wall(wall: Wall) -> StripWall:
    """Refuses what strips cannot stand for, rather than leave it out silently."""
    if wall.frame.restraint in ("rigid-floor", "rigid-beam"):
        raise InputError(
            f"frame.restraint: the strip model has no {wall.frame.restraint!r}. "
            'Use "braced", or the shell model.'
        )
    return StripWall(
        bay=wall.frame.bay,
        storeys=tuple(_storey(wall, index) for index in range(len(wall.storeys))),
        bottom_beam=_beam(wall, 0, wall.frame.bottom_beam) if wall.frame.bottom_beam else None,
        pinned_bottom_beam=wall.joints(0) == "pinned",
        fixed_base=wall.frame.base == "fixed",
        pin_offset=wall.frame.pin_depth,
        least_strips=wall.seismic.strips,
    )


def _beam(wall: Wall, level: int, section: Section) -> LineMember:
    steel, rbs = BilinearSteel.of(wall.beam_steel(level)), wall.rbs(level)
    copies = 2 if level and wall.storeys[level - 1].doubled_beam else 1
    if rbs is None:
        return LineMember(section, steel, copies)
    centre = wall.storey_under(level).column.d / 2 + rbs.centre
    return LineMember(section, steel, copies, rbs.c, (centre - rbs.b / 4, centre + rbs.b / 4))


def _storey(wall: Wall, index: int) -> StripStorey:
    storey, plate = wall.storeys[index], wall.plate(index)
    if plate and storey.openings:
        raise InputError(
            f"storey.{index + 1}.openings: the strip model allows for a regular grid of holes, "
            "but not for single openings. Use the shell model."
        )
    infill = panel(wall, index)
    return StripStorey(
        height=storey.height,
        column=LineMember(storey.column, BilinearSteel.of(wall.column_steel(index))),
        beam=_beam(wall, index + 1, storey.beam),
        pinned=wall.joints(index + 1) == "pinned",
        plate=BilinearSteel.of(plate.material if plate else wall.frame.material),
        thickness=infill.thickness * infill.hole_ratio if infill else 0.0,
        angle=infill.angle if infill else np.pi / 4,
        mass=storey.mass,
        gravity=2 * storey.gravity,
        leaning=storey.leaning_load,
    )
