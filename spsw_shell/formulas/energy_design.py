"""Design of a wall with pinned beams for a target ductility, by a balance of energy.

Gupta, Kharmale and Ghosh (2009). Lists run from the lowest storey up; units are N, mm and s.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from spsw_shell.formulas.design_spectrum import GRAVITY, newmark_hall_reduction


def energy_factor(ductility: float, reduction: float) -> float:
    """γ, the energy that a yielding wall takes over that of an elastic one. Eq. 2.

    Args:
        ductility: μ, the peak displacement over that at yield.
        reduction: R, the elastic force over the yield force.
    """
    return (2 * ductility - 1) / reduction**2


def shear_distribution(
    weights: Sequence[float], heights: Sequence[float], period: float
) -> list[float]:
    """Each storey's share of the base shear, βi / β1, after Lee and Goel (2001).

    Args:
        weights: the seismic weight at each floor, in N.
        heights: of each storey, in mm.
        period: T, the first period, in s.
    """
    moments = [w * level for w, level in zip(weights, accumulate(heights), strict=True)]
    exponent = 0.5 * math.pow(period, -0.2)
    return [math.pow(sum(moments[i:]) / sum(moments), exponent) for i in range(len(moments))]


@dataclass(frozen=True)
class EnergyDesign:
    """What the method asks of the wall."""

    energy_factor: float
    plastic_work_factor: float
    """α of Eq. 6."""
    base_shear: float
    floor_forces: tuple[float, ...]
    storey_shears: tuple[float, ...]
    thicknesses: tuple[float, ...]
    column_moment: float
    """Mpc, at the base of each column."""
    column_axial: float
    """Pc."""


def energy_design(
    weights: Sequence[float],
    heights: Sequence[float],
    bay: float,
    fy: float,
    period: float,
    sa_g: float,
    ductility: float,
    yield_drift: float = 0.01,
) -> EnergyDesign:
    """The base shear, plates and column forces that give the target ductility. Eqs. 2 to 8.

    Args:
        weights: the seismic weight at each floor, in N.
        heights: of each storey, in mm.
        bay: L, between the columns' centrelines, in mm.
        fy: the plates' yield stress, in MPa.
        period: T, the first period, in s.
        sa_g: Ce, the elastic spectral acceleration at that period, in g.
        ductility: μ, the target.
        yield_drift: θy, the roof drift at yield, as a fraction.
    """
    gamma = energy_factor(ductility, newmark_hall_reduction(ductility, period))
    shares = shear_distribution(weights, heights, period)
    # Σ λi hi over floor levels equals Σ (Vi / Vy) hi over storey heights.
    lever = sum(share * height for share, height in zip(shares, heights, strict=True))
    plastic_drift = (ductility - 1) * yield_drift
    alpha = lever * 8 * math.pi**2 * plastic_drift / (period**2 * GRAVITY)
    shear = sum(weights) * (math.sqrt(alpha**2 + 4 * gamma * sa_g**2) - alpha) / 2

    # Roberts (1995): the columns anchor a first-storey plate that takes the whole base shear.
    moment = 2 * shear / bay * heights[0] ** 2 / 16
    overturning = shear * lever
    shears = [shear * share for share in shares]
    plates = [storey * (1 - 2 * moment / overturning) for storey in shears]
    return EnergyDesign(
        energy_factor=gamma,
        plastic_work_factor=alpha,
        base_shear=shear,
        floor_forces=tuple(a - b for a, b in zip(shears, [*shears[1:], 0.0], strict=True)),
        storey_shears=tuple(shears),
        thicknesses=tuple(2 * plate / (0.95 * fy * bay) for plate in plates),
        column_moment=moment,
        column_axial=(overturning - 2 * moment) / bay,
    )
