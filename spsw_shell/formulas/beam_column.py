"""Strength and slenderness limits of an I-shape under axial force and strong-axis bending.

The clauses of AISC 360-05 and CSA S16-09 here are unverified: not read in the standards.
"""

import math


def aisc_interaction(axial_ratio: float, moment_ratio: float) -> float:
    """AISC 360 H1-1, from P/Pn and M/Mn. The member suffices at 1 or less.

    Args:
        axial_ratio: the axial force over the axial strength.
        moment_ratio: the moment over the bending strength.
    """
    if axial_ratio >= 0.2:
        return axial_ratio + 8 / 9 * moment_ratio
    return axial_ratio / 2 + moment_ratio


def aisc_compactness(flange: float, web: float, fy: float, modulus: float) -> float:
    """The greater of bf/2tf and h/tw over its compact limit in AISC 360 Table B4.1.

    Args:
        flange: the flange's slenderness, bf / 2tf.
        web: the web's slenderness, hw / tw.
        fy: the yield stress, in MPa.
        modulus: E, Young's modulus, in MPa.
    """
    root = math.sqrt(modulus / fy)
    return max(flange / (0.38 * root), web / (3.76 * root))


def plastic_unbraced_length(weak_radius: float, fy: float, modulus: float) -> float:
    """Lp of AISC 360 F2-5, up to which lateral-torsional buckling does not reduce Mp.

    Args:
        weak_radius: ry, the radius of gyration about the weak axis, in mm.
        fy: the yield stress, in MPa.
        modulus: E, Young's modulus, in MPa.
    """
    return 1.76 * weak_radius * math.sqrt(modulus / fy)


def csa_interaction(axial_ratio: float, moment_ratio: float) -> float:
    """CSA S16 13.8.2 for class 1 sections, from Cf/Cr and Mf/Mr.

    Args:
        axial_ratio: the axial force over the axial strength.
        moment_ratio: the moment over the bending strength.
    """
    return max(axial_ratio + 0.85 * moment_ratio, moment_ratio)


def csa_buckling_factor(slenderness: float, fy: float, modulus: float) -> float:
    """Cr over φ A Fy for a given KL/r. CSA S16 13.3.1, with n = 1.34.

    Args:
        slenderness: KL / r, the effective length over the radius of gyration.
        fy: the yield stress, in MPa.
        modulus: E, Young's modulus, in MPa.
    """
    relative = slenderness / math.pi * math.sqrt(fy / modulus)
    return math.pow(1 + math.pow(relative, 2 * 1.34), -1 / 1.34)


def csa_class_one(flange: float, web: float, fy: float, axial_ratio: float) -> float:
    """The greater of bf/2tf and h/tw over its class 1 limit in CSA S16 Table 2. Fy in MPa.

    Args:
        flange: the flange's slenderness, bf / 2tf.
        web: the web's slenderness, hw / tw.
        fy: the yield stress, in MPa.
        axial_ratio: Cf / φ Cy, the compression over the factored squash load.
    """
    web_limit = 1100 * (1 - 0.39 * min(axial_ratio, 1.0))
    return math.sqrt(fy) * max(flange / 145, web / web_limit)
