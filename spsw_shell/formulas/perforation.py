"""Plates with a regular grid of circular holes, of diameter D at a diagonal spacing S."""

import math
from collections.abc import Iterable

FITTED_RANGE = (0.12, 0.71)
"""The D/S over which Purba and Bruneau (2009) fitted their Eq. 4."""

CENTRAL_HOLE_LIMIT = 0.5
"""The greatest D/d that Roberts and Sabouri-Ghomi (1992) tested. Unverified."""

STRIP_MODEL_LIMIT = 0.6
"""The D/S up to which one strip stands for the wall (their first recommendation)."""


def perforated_strength_ratio(
    diameter: float, diagonal_spacing: float, factor: float = 0.7
) -> float:
    """Strength of a regularly perforated plate over that of the solid one.

    Purba and Bruneau (2009), Eq. 4; fitted for D/S from 0.12 to 0.71.

    Args:
        diameter: D, of a hole, in mm.
        diagonal_spacing: S, between neighbouring lines of holes, in mm.
        factor: the paper's regression factor.
    """
    return 1 - factor * diameter / diagonal_spacing


def net_section_ratio(diameter: float, diagonal_spacing: float) -> float:
    """Net area of a strip over its gross area: a lower bound on the strength ratio.

    Purba and Bruneau (2009), Eq. 3, after Roberts and Sabouri-Ghomi (1992).

    Args:
        diameter: D, of a hole, in mm.
        diagonal_spacing: S, between neighbouring lines of holes, in mm.
    """
    return 1 - diameter / diagonal_spacing


def central_hole_ratio(diameter: float, depth: float) -> float:
    """Strength of a panel with one central hole over that of the solid one; a lower bound.

    Roberts and Sabouri-Ghomi (1992), as quoted by Purba and Bruneau (2009).

    Args:
        diameter: D, of a hole, in mm.
        depth: d, the panel's lesser clear side, in mm.
    """
    return 1 - diameter / depth


def cut_strip_ratio(
    diameter: float, width: float, height: float, angle: float, factor: float = 0.7
) -> float:
    """Strength of a panel with one central hole over that of the solid one, by virtual work.

    The hole lies across the longest strips, and Purba and Bruneau's (2009) Eq. 4 says that strips
    of 0.7 of its width are lost. A strip's work is in proportion to its length.

    Args:
        diameter: D, of the hole, in mm.
        width: of the clear panel, in mm.
        height: of the clear panel, in mm.
        angle: α, of the tension field from the vertical, in rad.
        factor: the paper's regression factor.
    """
    across = max(width * math.cos(angle), height * math.sin(angle))
    return max(0.0, 1 - factor * diameter / across)


def gross_yield_limit(fy: float, fu: float) -> float:
    """The largest D/S at which a strip yields all over before its net section breaks.

    Purba and Bruneau (2009), Eq. 1: Fu An ≥ Fy Ag.

    Args:
        fy: the yield stress, in MPa.
        fu: the tensile strength, in MPa.
    """
    return 1 - fy / fu


def edge_distance_limits(
    diameter: float, diagonal_spacing: float, factor: float = 0.7
) -> tuple[float, float]:
    """Least and greatest distance from the first holes to the frame. AISC 341 F5.7, unverified.

    Args:
        diameter: D, of a hole, in mm.
        diagonal_spacing: S, between neighbouring lines of holes, in mm.
        factor: the share of S by which the distance may exceed D.
    """
    return diameter, diameter + factor * diagonal_spacing


def uncut_strip_ratio(bands: Iterable[tuple[float, float]], width: float) -> float:
    """The strength left to a plate if every strip that crosses an opening carries nothing.

    A low estimate by the strip model, for openings that no published formula covers.

    Args:
        bands: where each opening starts and ends, measured across the strips, in mm.
        width: the greater of L cos α and h sin α, over which the longest strips would give the
            whole strength, in mm.
    """
    lost, reached = 0.0, -math.inf
    for start, end in sorted(bands):
        lost += max(0.0, end - max(start, reached))
        reached = max(reached, end)
    return max(0.0, 1 - lost / width)
