"""What a box column has of its own: its flange under a plate, and its stiffness in twist."""

import math

from spsw_shell.formulas.shapes import BoxShape


def line_load_strength(box: BoxShape, fy: float) -> float:
    """The pull, in N/mm, that forms yield lines along the weld and along both corners.

    A corner hinges in the thinner of its two walls. The column's own axial stress is left out.

    Args:
        box: the column's plates.
        fy: the column's yield stress, in MPa.
    """
    return fy * (box.tf**2 + min(box.tf, box.tw) ** 2) / box.web_spacing


def plastic_length(iy: float, torsion: float, plastic_moment: float, modulus: float) -> float:
    """Lp, up to which lateral-torsional buckling does not reduce Mp. AISC 360-22 F7.

    Args:
        iy: the second moment of area out of the wall's plane, in mm⁴.
        torsion: J, in mm⁴.
        plastic_moment: Mp = Fy Z, in N·mm.
        modulus: E, Young's modulus, in MPa.
    """
    return 0.13 * modulus * math.sqrt(iy * torsion) / plastic_moment
