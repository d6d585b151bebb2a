"""Reduces a wall case to what the strip model needs, and reads that model's steps."""

import numpy as np

from spsw_shell.checks.walls import panel
from spsw_shell.errors import InputError
from spsw_shell.formulas.stiffened_plate import flexural_rigidity, shear_buckling_stress
from spsw_shell.model.sections import Section
from spsw_shell.model.wall import Wall
from spsw_shell.results.response import storey_drifts
from spsw_shell.results.wall_state import StoreyRow, WallRow
from spsw_shell.solvers.opensees.statics import SwayStep
from spsw_shell.solvers.opensees.wall import BilinearSteel, LineMember, StripStorey, StripWall

# Of the yield stress: what a folded plate resists. Set by the shell model's slack on `cyclic`.
_FOLDED = 0.08
_STOCKY = 0.5  # the most; nearer to yield in pure shear, the law would have no slack left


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
        tangent_damping=wall.seismic.damping_stiffness == "tangent",
    )


def wall_row(wall: StripWall, step: SwayStep) -> WallRow:
    """Drifts are counted from the bottom beam, as the shell model's are."""
    above = step.floors - step.base
    drifts = storey_drifts(above, wall.heights)
    storeys = [
        StoreyRow(displacement=displacement, drift=drift, shear=shear)
        for displacement, drift, shear in zip(step.floors, drifts, step.shears, strict=True)
    ]
    return WallRow(
        drift=above[-1] / wall.heights.sum(),
        base_shear=step.shears[0],
        displacement=step.floors[-1],
        storeys=storeys,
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
    for key, given in (("stiffeners", wall.stiffeners(index)), ("slits", wall.slits(index))):
        if given:
            raise InputError(
                f"storey.{index + 1}.{key}: the strip model stands for a plate that buckles as a "
                f"whole into a tension field, which one with {key} does not. Use the shell model."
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
        buckled=_buckled_stress(wall, index) if wall.seismic.strip_law == "pinched" else 0.0,
    )


def _buckled_stress(wall: Wall, index: int) -> float:
    """What a strip carries in compression: as a fold does, or up to its buckling stress."""
    plate = wall.plate(index)
    if plate is None:
        return 0.0
    steel, box = plate.material, wall.panel(index)
    rigidity = flexural_rigidity(steel.modulus, steel.poisson, plate.thickness)
    elastic = shear_buckling_stress(rigidity, plate.thickness, box.width, box.height)
    return float(np.clip(elastic, _FOLDED * steel.fy, _STOCKY * steel.fy))
