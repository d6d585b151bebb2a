"""Strength and sizing of a solid infill plate. Angles are from the vertical, in rad."""

import math

OVERSTRENGTH_RANGE = (1.1, 1.5)
"""The system overstrength Ωs that Berman and Bruneau (2003) found by pushover."""


def plate_shear(fy: float, thickness: float, bay: float, angle: float) -> float:
    """Plastic shear strength with simple joints.

    Berman and Bruneau (2003), Eqs. 11 and 13. Given Ry Fy, it is their Eq. 4.

    Args:
        fy: the yield stress, in MPa.
        thickness: t, of the plate, in mm.
        bay: L, between the columns' centrelines, in mm.
        angle: α, of the tension field from the vertical, in rad.
    """
    return fy * thickness * bay * math.sin(2 * angle) / 2


def strip_model_shear(
    fy: float, thickness: float, bay: float, height: float, angle: float, strips: int
) -> float:
    """Strength of a pinned panel of equal yielded strips, which tends to `plate_shear`.

    Berman and Bruneau (2003), Eqs. 5 to 9, summed strip by strip.

    Args:
        fy: the yield stress, in MPa.
        thickness: t, of the plate, in mm.
        bay: L, between the columns' centrelines, in mm.
        height: h, of the storey between the beams' centrelines, in mm.
        angle: α, of the tension field from the vertical, in rad.
        strips: how many stand for the plate.
    """
    across_beam, across_column = bay * math.cos(angle), height * math.sin(angle)
    width = (across_beam + across_column) / strips
    # A strip's lever is its distance from the nearer corner, and grows no further once the
    # strip joins two opposite members.
    levers = (
        min((i + 0.5) * width, (strips - i - 0.5) * width, across_column, across_beam)
        for i in range(strips)
    )
    return fy * thickness * width * sum(levers) / height


def rigid_frame_shear(plate: float, plastic_moment: float, height: float) -> float:
    """Strength of one storey with rigid joints: the plate's shear and four hinges.

    Berman and Bruneau (2003), Eq. 14, with the lesser Mp of the beams and the columns.

    Args:
        plate: Vp, the plate's strength, in N.
        plastic_moment: Mp of a hinge, in N·mm.
        height: h, of the storey between the beams' centrelines, in mm.
    """
    return plate + 4 * plastic_moment / height


def required_thickness(
    shear: float, fy: float, bay: float, angle: float, overstrength: float = 1.0
) -> float:
    """Plate thickness for a design storey shear. Berman and Bruneau (2003), Eq. 18.

    Args:
        shear: Vs, the design storey shear, in N.
        fy: the yield stress, in MPa.
        bay: L, between the columns' centrelines, in mm.
        angle: α, of the tension field from the vertical, in rad.
        overstrength: Ωs, the system's strength over the plate's.
    """
    return 2 * shear * overstrength / (fy * bay * math.sin(2 * angle))


def brace_thickness(
    area: float, bay: float, height: float, angle: float, correction: float = 1.0
) -> float:
    """The plate as stiff as a diagonal brace. Berman and Bruneau (2003), Eqs. 1 and 20.

    Args:
        area: A, of the brace, in mm².
        bay: L, between the columns' centrelines, in mm.
        height: h, of the storey between the beams' centrelines, in mm.
        angle: α, of the tension field from the vertical, in rad.
        correction: β, from `brace_correction`.
    """
    brace = math.atan2(bay, height)
    shape = math.sin(brace) * math.sin(2 * brace) / math.sin(2 * angle) ** 2
    return 2 * area * correction * shape / bay


def brace_area(thickness: float, bay: float, height: float, angle: float) -> float:
    """The diagonal brace as stiff as a plate. Berman and Bruneau (2003), Eq. 1, inverted.

    Args:
        thickness: t, of the plate, in mm.
        bay: L, between the columns' centrelines, in mm.
        height: h, of the storey between the beams' centrelines, in mm.
        angle: α, of the tension field from the vertical, in rad.
    """
    return thickness / brace_thickness(1.0, bay, height, angle)


def brace_correction(bay: float, height: float, angle: float, overstrength: float = 1.0) -> float:
    """β, which makes a plate sized from a brace as strong as that brace times Ωs.

    Berman and Bruneau (2003), Eq. 21.

    Args:
        bay: L, between the columns' centrelines, in mm.
        height: h, of the storey between the beams' centrelines, in mm.
        angle: α, of the tension field from the vertical, in rad.
        overstrength: Ωs, the system's strength over the plate's.
    """
    return overstrength * math.sin(2 * angle) / math.sin(2 * math.atan2(bay, height))


def force_reduction(ductility: float, design: float, material: float, system: float) -> float:
    """R = Rμ ΩD ΩM ΩS. Berman and Bruneau (2003), Eq. 19.

    Args:
        ductility: Rμ, the reduction that ductility allows.
        design: ΩD, the overstrength from the choices of design.
        material: ΩM, the overstrength of the steel.
        system: ΩS, the overstrength from yielding in turn.
    """
    return ductility * design * material * system


def capacity_amplification(probable_shear: float, design_shear: float, limit: float = 5.0) -> float:
    """B of CSA S16-01, which amplifies elastic column forces; at most the ductility factor.

    As Berman and Bruneau (2003) give it with their Eq. 4.

    Args:
        probable_shear: Vre, the first plate's strength at Ry Fy, in N.
        design_shear: Vs, the design base shear, in N.
        limit: Rμ, the ductility factor.
    """
    return min(probable_shear / design_shear, limit)


def csa_shear(
    fy: float, thickness: float, bay: float, angle: float, phi: float = 0.9, factor: float = 0.4
) -> float:
    """Factored resistance Vr of CSA S16-09, as in Dhar (2015), Eq. 2.6.

    Args:
        fy: the yield stress, in MPa.
        thickness: t, of the plate, in mm.
        bay: L, between the columns' centrelines, in mm.
        angle: α, of the tension field from the vertical, in rad.
        phi: φ, the resistance factor.
        factor: the standard's coefficient.
    """
    return factor * phi * fy * thickness * bay * math.sin(2 * angle)


def aisc_shear(
    fy: float, thickness: float, clear_bay: float, angle: float, factor: float = 0.42
) -> float:
    """Nominal strength Vn of AISC 341-10, as in Dhar (2015), Eq. 2.7.

    Args:
        fy: the yield stress, in MPa.
        thickness: t, of the plate, in mm.
        clear_bay: Lcf, between the columns' flanges, in mm.
        angle: α, of the tension field from the vertical, in rad.
        factor: the standard's coefficient.
    """
    return factor * fy * thickness * clear_bay * math.sin(2 * angle)
