"""How stiff the frame must be for the tension field to be nearly uniform."""

import math


def least_column_inertia(
    thickness: float, height: float, bay: float, factor: float = 0.00307
) -> float:
    """Berman and Bruneau (2003), Eq. 3: a column flexibility of at most 2.5.

    Args:
        thickness: t, of the plate, in mm.
        height: h, of the storey between the beams' centrelines, in mm.
        bay: L, between the columns' centrelines, in mm.
        factor: the standard's coefficient.
    """
    return factor * thickness * height**4 / bay


def column_flexibility(thickness: float, height: float, bay: float, inertia: float) -> float:
    """ωh of CSA S16, from which `least_column_inertia` follows at ωh = 2.5.

    Args:
        thickness: t, of the plate, in mm.
        height: h, of the storey between the beams' centrelines, in mm.
        bay: L, between the columns' centrelines, in mm.
        inertia: Ic, of one column, in mm⁴.
    """
    return 0.7 * height * (thickness / (2 * bay * inertia)) ** 0.25


def least_anchor_inertia(
    thickness: float, height: float, bay: float, column_inertia: float, factor: float
) -> float:
    """Least inertia of the top or the bottom beam, by CSA S16-09.

    Dhar (2015), Eqs. 3.10 and 3.11, which print the beam's inertia where the column's belongs.
    Infinite when the columns are so flexible that no beam will do.

    Args:
        thickness: t, of the plate, in mm.
        height: h, of the storey between the beams' centrelines, in mm.
        bay: L, between the columns' centrelines, in mm.
        column_inertia: Ic, of one column, in mm⁴.
        factor: 650 for the top beam, and 267 for the bottom one.
    """
    margin = factor * bay - thickness * height**4 / column_inertia
    return thickness * bay**4 / margin if margin > 0 else math.inf


def least_beam_inertia(
    thickness_step: float, height: float, bay: float, factor: float = 0.0031
) -> float:
    """Least inertia of a beam between plates of different thickness. AISC 341-10, unverified.

    Args:
        thickness_step: Δt, between the two plates, in mm.
        height: h, of the storey between the beams' centrelines, in mm.
        bay: L, between the columns' centrelines, in mm.
        factor: the standard's coefficient.
    """
    return factor * abs(thickness_step) * bay**4 / height
