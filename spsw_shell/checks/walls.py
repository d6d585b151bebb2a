"""From a wall to its panels, beams and collapse mechanisms, as the formulas see them."""

import math
from dataclasses import dataclass, replace

from spsw_shell.checks.beams import DesignBeam, unloaded_beam
from spsw_shell.formulas import mechanisms
from spsw_shell.formulas.perforation import central_hole_ratio, perforated_strength_ratio
from spsw_shell.formulas.plate import plate_shear
from spsw_shell.formulas.tension_field import (
    NO_FIELD,
    TensionField,
    strip_strain,
    tension_field_angle,
    yielded_field,
)
from spsw_shell.model.wall import Wall
from spsw_shell.results.wall_state import WallState


@dataclass(frozen=True)
class Panel:
    """A storey's plate. `shear` is at the nominal yield stress, and `field` at the expected."""

    thickness: float
    fy: float
    angle: float
    hole_ratio: float
    shear: float
    field: TensionField


@dataclass(frozen=True)
class Collapse:
    """The base shear of each mechanism, at the nominal yield stresses."""

    uniform: float
    soft_storeys: list[float]

    @property
    def base_shear(self) -> float:
        return min(self.uniform, *self.soft_storeys)

    @property
    def soft_storey(self) -> int | None:
        """The storey that sways alone, from 1; None when the uniform mechanism governs."""
        weakest = min(self.soft_storeys)
        return self.soft_storeys.index(weakest) + 1 if weakest < self.uniform * (1 - 1e-9) else None

    @property
    def name(self) -> str:
        return f"soft storey {self.soft_storey}" if self.soft_storey else "uniform"


def central_ratio(wall: Wall, index: int) -> float:
    """Roberts's ratio if a plate's only opening is a circle at its centre, and otherwise 1."""
    storey, box = wall.storeys[index], wall.panel(index)
    if storey.holes or storey.cutouts or len(storey.openings) != 1:
        return 1.0
    (hole,) = storey.openings
    if hole.diameter is None or hole.x or hole.y:
        return 1.0
    return central_hole_ratio(hole.diameter, min(box.width, box.height))


def panel(wall: Wall, index: int) -> Panel | None:
    """A storey's plate; None in an open storey."""
    plate, storey, rules = wall.plate(index), wall.storeys[index], wall.design
    if plate is None:
        return None
    thickness, fy, bay, column = plate.thickness, plate.material.fy, wall.frame.bay, storey.column
    beam_area = storey.beam.area * (2 if storey.doubled_beam else 1)
    angle = tension_field_angle(thickness, bay, storey.height, beam_area, column.area, column.ix)
    if rules.angle is not None:
        angle = math.radians(rules.angle)
    ratio = 1.0
    if holes := storey.holes:
        ratio = perforated_strength_ratio(
            min(holes.diameter, holes.diagonal_spacing), holes.diagonal_spacing, rules.hole_strength
        )
    # One hole weakens the plate, but the strips that miss it still pull fully on the frame.
    shear = ratio * central_ratio(wall, index) * plate_shear(fy, thickness, bay, angle)
    field = yielded_field(ratio * rules.plate_ry * fy, thickness, angle)
    return Panel(thickness, fy, angle, ratio, shear, field)


def field(wall: Wall, index: int) -> TensionField:
    """A storey's tension field; none above the roof or below the base."""
    found = panel(wall, index) if 0 <= index < len(wall.storeys) else None
    return found.field if found else NO_FIELD


def strip_elongation(wall: Wall, state: WallState) -> float | None:
    """Eq. 2 of Purba and Bruneau (2009) for the most strained plate; None in a bare frame.

    The equation is the compatibility of a strip with the pinned frame at its two ends. A strip
    runs from flange to flange, so γ is the panel's drift, and not that between the centrelines.
    """
    if state.location is None:
        return None
    index = state.location.storey - 1
    plate, holes, drift = (
        panel(wall, index),
        wall.storeys[index].holes,
        state.storeys[index].panel_drift,
    )
    if plate is None or drift is None:
        return None
    return strip_strain(drift, math.radians(holes.angle) if holes else plate.angle)


def wall_beam(wall: Wall, level: int) -> DesignBeam | None:
    """A level's beam between the fields of its two storeys."""
    section, steel, rules = wall.beam(level), wall.beam_steel(level), wall.design
    if section is None:
        return None
    heights = [0.0, *(storey.height for storey in wall.storeys), 0.0]
    loaded = replace(
        unloaded_beam(section, steel, wall.clear_span(level), wall.rbs(level), rules),
        below=field(wall, level - 1),
        above=field(wall, level),
        height_below=heights[level],
        height_above=heights[level + 1],
    )
    return DesignBeam(section, steel, rules, loaded, wall.joints(level) == "rigid", in_wall=True)


def floor_forces(wall: Wall) -> list[float]:
    """The load pattern, to any scale. The first mode is taken to be a straight line."""
    pattern, count = wall.load.pattern, len(wall.storeys)
    if not isinstance(pattern, str):
        return list(pattern)
    if pattern == "roof":
        return [0.0] * (count - 1) + [1.0]
    if pattern == "uniform":
        return [1.0] * count
    masses = [storey.mass for storey in wall.storeys]
    masses = masses if all(masses) else [1.0] * count
    return [mass * level for mass, level in zip(masses, wall.levels[1:], strict=True)]


def column_moment(wall: Wall, index: int) -> float:
    """Mpc of a storey; zero above the roof."""
    if index == len(wall.storeys):
        return 0.0
    return wall.storeys[index].column.zx * wall.column_steel(index).fy


def beam_moment(wall: Wall, level: int) -> float:
    """Mpb of a level as the joint feels it, with the hinge at the RBS centre or the face."""
    beam = wall_beam(wall, level)
    if beam is None or not beam.hinged:
        return 0.0
    loaded = replace(beam.loaded, shifted_hinge=False)
    doubled = level > 0 and wall.storeys[level - 1].doubled_beam
    modulus = beam.section.area * beam.section.d if doubled else loaded.hinge_modulus
    return mechanisms.moment_at_column_centre(
        beam.steel.fy * modulus, wall.frame.bay, loaded.hinge_spacing
    )


def collapse(wall: Wall) -> Collapse:
    """Eqs. 15 to 17 of Berman and Bruneau (2003), each joint hinging where it is weaker."""
    count, forces = len(wall.storeys), floor_forces(wall)
    heights = [storey.height for storey in wall.storeys]
    plates = [found.shear if (found := panel(wall, i)) else 0.0 for i in range(count)]
    columns = [column_moment(wall, i) for i in range(count + 1)]
    joints = [min(beam_moment(wall, i + 1), columns[i] + columns[i + 1]) for i in range(count)]

    # The columns turn about the supports, or else about hinges just above the bottom beam.
    supports = columns[0] if wall.frame.base == "fixed" else 0.0
    bases = ((supports + beam_moment(wall, 0), wall.frame.pin_depth), (columns[0], 0.0))

    def from_base(storeys: int, pattern: list[float], above: float) -> float:
        return min(
            mechanisms.uniform_mechanism_shear(
                plates[:storeys], heights[:storeys], pattern, 2 * (base + above), drop
            )
            for base, drop in bases
        )

    tops = [*columns[: count - 1], joints[-1]]
    shares = mechanisms.storey_shares(forces)
    upper = [
        mechanisms.soft_storey_shear(plates[i], 2 * (columns[i] + tops[i]), heights[i], shares[i])
        for i in range(1, count)
    ]
    return Collapse(from_base(count, forces, sum(joints)), [from_base(1, [1.0], tops[0]), *upper])
