"""Plastic collapse of a wall of several storeys. Berman and Bruneau (2003), Eqs. 15 to 17.

Lists run from the lowest storey up. `pattern` holds the floor forces to any scale, and each
function returns the base shear at collapse.
"""

import math
from collections.abc import Sequence
from itertools import accumulate

from spsw_shell.formulas.shapes import Shape


def storey_shares(pattern: Sequence[float]) -> list[float]:
    """Each storey's shear as a fraction of the base shear.

    Args:
        pattern: the floor forces, to any scale.
    """
    total = sum(pattern)
    return [sum(pattern[i:]) / total for i in range(len(pattern))]


def soft_storey_shear(
    plate_shear: float, hinge_moments: float, height: float, share: float = 1.0
) -> float:
    """Base shear at which one storey sways alone: Eq. 15.

    A storey that carries no shear never collapses.

    Args:
        plate_shear: Vp, the strength of the storey's plate, in N.
        hinge_moments: the sum over its hinges, 4 Mpc in the paper, in N·mm.
        height: h, of the storey between the beams' centrelines, in mm.
        share: the storey's fraction of the base shear.
    """
    return (plate_shear + hinge_moments / height) / share if share > 0 else math.inf


def uniform_mechanism_shear(
    plate_shears: Sequence[float],
    heights: Sequence[float],
    pattern: Sequence[float],
    hinge_moments: float = 0.0,
    pin_offset: float = 0.0,
) -> float:
    """Base shear at which every plate yields: Eq. 16, and with hinges Eq. 17.

    The columns turn as rigid bars about the base, which lies `pin_offset` below the first plate.
    The paper's Σ (Vi − Vi+1) Hi over floor levels equals Σ Vi hi over storey heights.

    `hinge_moments` sums every hinge's moment times its rotation for a unit drift. Each beam has
    two hinges, so virtual work gives 2 Σ Mpb where Eq. 17 prints Σ Mpb.

    Args:
        plate_shears: Vp, the strength of each storey's plate, in N.
        heights: of each storey, in mm.
        pattern: the floor forces, to any scale.
        hinge_moments: the hinges' work for a unit drift, in N·mm.
        pin_offset: from the first plate's base level down to the pins, in mm.
    """
    plates = sum(shear * height for shear, height in zip(plate_shears, heights, strict=True))
    levels = (pin_offset + level for level in accumulate(heights))
    lever = sum(force * level for force, level in zip(pattern, levels, strict=True)) / sum(pattern)
    return (plates + hinge_moments) / lever


def moment_at_column_centre(hinge_moment: float, bay: float, hinge_spacing: float) -> float:
    """What a beam hinge is worth at the joint: set in from it, it turns L / Lh times as far.

    Args:
        hinge_moment: the beam's plastic moment at the hinge, in N·mm.
        bay: L, between the columns' centrelines, in mm.
        hinge_spacing: Lh, between the beam's two hinges, in mm.
    """
    return hinge_moment * bay / hinge_spacing


def reduced_moment_ratio(shape: Shape, axial_ratio: float) -> float:
    """The plastic moment beside an axial force, over that without one. Exact for flat plates.

    Args:
        shape: the section's plates.
        axial_ratio: P / Py, the axial force over the squash load, in either sense.
    """
    core = min(abs(axial_ratio), 1.0) * shape.area  # about the middle, it carries the axial force
    if core <= shape.web_area:
        return 1 - core**2 / (4 * shape.web_width * shape.plastic_modulus)
    rest = (shape.area - core) / 2
    return rest * (shape.d - rest / shape.bf) / shape.plastic_modulus


def plastic_shear(shape: Shape, fy: float, axial_ratio: float) -> float:
    """The shear, in N, that yields a web, by von Mises. The flanges take the axial force first.

    Args:
        shape: the section's plates.
        fy: the yield stress, in MPa.
        axial_ratio: P / Py, the axial force over the squash load, in either sense.
    """
    in_web = (abs(axial_ratio) * shape.area - 2 * shape.flange_area) / shape.web_area
    return fy * shape.shear_area * math.sqrt((1 - min(max(in_web, 0.0), 1.0) ** 2) / 3)


def anchored_band_shear(strength: float, width: float, height: float) -> float:
    """A plate's shear, in N, when its columns yield in shear and only the beams anchor it.

    Each column slips at one end, and a band from beam to beam yields. It is L cos α − h sin α
    wide, and carries most at tan 2α = L / h, like the tension field of a plate girder.

    Args:
        strength: Fy t, in N/mm.
        width: L, of the clear panel, in mm.
        height: h, of the clear panel, in mm.
    """
    return strength * (math.hypot(width, height) - height) / 2


def sway_moments_with_span_hinge(
    span_strength: float, far_moment: float, load: float, length: float
) -> float:
    """The sum of a beam's end moments against the sway, when one hinge has moved into the span.

    By statics, with the peak of the moment diagram at the span's strength. It is zero when the
    load alone all but makes a mechanism of the beam.

    Args:
        span_strength: the plastic moment in the span, in N·mm.
        far_moment: that of the hinge that stays at its end, in N·mm.
        load: w, the net load across the beam, in N/mm.
        length: between the two ends, in mm.
    """
    both = span_strength + far_moment
    return max(0.0, both - (length * math.sqrt(abs(load) / 2) - math.sqrt(both)) ** 2)
