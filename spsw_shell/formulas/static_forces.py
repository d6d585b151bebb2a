"""Equivalent static earthquake forces of NBCC 2010, as Dhar (2015) gives them.

Lists run from the lowest floor up. Heights are in mm and forces in N.
"""

import math
from collections.abc import Sequence
from itertools import accumulate

from spsw_shell.formulas.design_spectrum import DesignSpectrum


def empirical_period(height: float) -> float:
    """Ta of a shear-wall building, in s. Eq. 3.12."""
    return 0.05 * math.pow(height / 1000, 0.75)


def base_shear(
    spectrum: DesignSpectrum,
    period: float,
    weight: float,
    reduction: float,
    importance: float = 1.0,
    higher_modes: float = 1.0,
) -> float:
    """Eq. 3.1 within the limits of Eq. 3.2. `reduction` is Rd Ro, and `higher_modes` is Mv."""
    sa = max(spectrum.sa(period), spectrum.sa(2.0)) * higher_modes
    return min(sa, 2 / 3 * spectrum.sa(0.2)) * importance * weight / reduction


def top_force(shear: float, period: float) -> float:
    """Ft: nothing up to 0.7 s, then 0.07 Ta V, at most 0.25 V. Unverified."""
    return 0.0 if period <= 0.7 else min(0.07 * period, 0.25) * shear


def floor_forces(
    shear: float, weights: Sequence[float], heights: Sequence[float], top: float = 0.0
) -> list[float]:
    """Eq. 3.3, with the force `top` added at the roof. `heights` are those of the storeys."""
    moments = [w * level for w, level in zip(weights, accumulate(heights), strict=True)]
    forces = [(shear - top) * moment / sum(moments) for moment in moments]
    forces[-1] += top
    return forces
