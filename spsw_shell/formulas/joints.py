"""Joints and connections. The clauses of AISC 341 are unverified; those of AISC 360 are of 2022."""

import math

from spsw_shell.formulas.shapes import Shape


def panel_zone_shear(
    column: Shape, fy: float, beam_depth: float, doubler: float = 0.0, axial_ratio: float = 0.0
) -> float:
    """Nominal shear strength of a panel zone, with its flanges' help. AISC 360 J10-11 and J10-12.

    Args:
        column: the column's plates.
        fy: the column's yield stress, in MPa.
        beam_depth: db, in mm.
        doubler: the thickness added to the web, in mm.
        axial_ratio: P / Py, the column's axial force over its squash load.
    """
    web = column.d * (column.web_width + doubler)
    flanges = 3 * column.bf * column.tf**2 / beam_depth
    return 0.6 * fy * (web + flanges) * min(1.0, max(0.0, 1.9 - 1.2 * axial_ratio))


def least_panel_zone_thickness(column: Shape, beam: Shape) -> float:
    """The web that yields in shear before it buckles: (dz + wz) / 90. AISC 341 E3-7.

    Args:
        column: the column's plates.
        beam: the beam's plates.
    """
    return (column.web_depth + beam.web_depth) / 90


def column_moment_beside_axial(modulus: float, fy: float, axial_stress: float) -> float:
    """M*pc, a column's part in the ratio of column to beam strength. AISC 341 E3-2a.

    Args:
        modulus: Z, the plastic modulus, in mm³.
        fy: the yield stress, in MPa.
        axial_stress: P / A, in MPa.
    """
    return modulus * max(0.0, fy - axial_stress)


def fillet_weld_size(pull: float, angle: float, electrode: float, phi: float = 0.75) -> float:
    """The leg, in mm, of each of two fillet welds that anchor a plate. AISC 360 J2-5.

    Args:
        pull: the force on a unit length of the plate's edge, in N/mm.
        angle: between that force and the welds, in rad.
        electrode: FEXX, the weld metal's tensile strength, in MPa.
        phi: φ, the resistance factor.
    """
    stress = 0.6 * electrode * (1 + 0.5 * math.pow(math.sin(angle), 1.5))
    return pull * math.sqrt(2) / (2 * phi * stress)


def arch_tension(pull: float, radius: float) -> float:
    """The force in the bar along a corner cut-out, from the plate's pull. AISC 341 F5-5.

    Args:
        pull: Ry Fy t, in N/mm.
        radius: R, of the cut-out, in mm.
    """
    return pull * radius**2 / (4 * _arch_rise(radius))


def arch_forces_from_drift(rigidity: float, radius: float, drift: float) -> tuple[float, float]:
    """Axial force and moment in that bar as the frame's corner closes. AISC 341 F5-6 and F5-7.

    Args:
        rigidity: E I of the bar, bent in the plane of the wall, in N·mm².
        radius: R, of the cut-out, in mm.
        drift: of the storey, as a fraction.
    """
    rise = _arch_rise(radius)
    axial = 15 * rigidity * drift / (16 * rise**2)
    return axial, axial * rise


def _arch_rise(radius: float) -> float:
    return radius * (1 - math.sqrt(0.5))
