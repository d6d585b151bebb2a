"""Shear buckling and strength of a plate with flat-bar stiffeners.

The equations are quoted from memory of the sources named, and so are unverified.
"""

import math


def flexural_rigidity(modulus: float, poisson: float, thickness: float) -> float:
    """D of a plate, in N·mm.

    Args:
        modulus: E, Young's modulus, in MPa.
        poisson: ν, Poisson's ratio.
        thickness: t, of the plate, in mm.
    """
    return modulus * thickness**3 / (12 * (1 - poisson**2))


def shear_buckling_stress(
    rigidity: float, thickness: float, width: float, height: float, clamped: bool = False
) -> float:
    """τcr of a rectangle whose edges are simply supported, or clamped. Timoshenko and Gere (1961).

    Args:
        rigidity: D, from `flexural_rigidity`, in N·mm.
        thickness: t, of the plate, in mm.
        width: of the rectangle, in mm.
        height: of the rectangle, in mm.
        clamped: whether its edges cannot turn.
    """
    short, long = sorted((width, height))
    endless, ends = (8.98, 5.6) if clamped else (5.34, 4.0)
    return (endless + ends * (short / long) ** 2) * math.pi**2 * rigidity / (short**2 * thickness)


def bar_inertia(outstand: float, bar_thickness: float, thickness: float) -> float:
    """Of a pair of bars, one on each face, about the plate's mid-plane, in mm⁴.

    Args:
        outstand: the width of each bar, in mm.
        bar_thickness: in mm.
        thickness: t, of the plate, in mm.
    """
    return bar_thickness * ((2 * outstand + thickness) ** 3 - thickness**3) / 12


def overall_buckling_stress(
    across: float, up: float, thickness: float, width: float, height: float
) -> float:
    """τcr of a whole plate with its bars smeared over it, as Sabouri-Ghomi and others (2008) use.

    It is that of an endless, simply supported, orthotropic strip, and so is low for a panel. Of
    the two ways to lay the strip, the stronger is taken.

    Args:
        across: Dx, the plate's rigidity with that of its horizontal bars, in N·mm.
        up: Dy, the same with its vertical bars, in N·mm.
        thickness: t, of the plate, in mm.
        width: of the clear panel, in mm.
        height: of the clear panel, in mm.
    """
    strips = ((across, up, width), (up, across, height))
    return max(
        3.64 * math.pi**2 * math.pow(over**3 * along, 0.25) / (span**2 * thickness)
        for over, along, span in strips
    )


def stiffened_shear(
    fy: float, thickness: float, width: float, angle: float, critical: float
) -> float:
    """Strength in pure shear up to buckling, and by a tension field from there to yield, in N.

    Sabouri-Ghomi, Ventura and Kharrazi (2005), with von Mises's criterion.

    Args:
        fy: the yield stress, in MPa.
        thickness: t, of the plate, in mm.
        width: of the clear panel, in mm.
        angle: α, of the tension field from the vertical, in rad.
        critical: τcr, the shear stress at which it buckles, in MPa.
    """
    shear, sine = min(critical, fy / math.sqrt(3)), math.sin(2 * angle)
    tension = math.sqrt(fy**2 + shear**2 * (2.25 * sine**2 - 3)) - 1.5 * shear * sine
    return (shear + tension * sine / 2) * thickness * width
