"""The bilinear idealisation of a pushover curve, by the rules of FEMA 273."""

import math
from dataclasses import dataclass

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.errors import AnalysisError


@dataclass(frozen=True)
class Bilinear:
    """Two lines. `hardening` is the second slope over the first, and `end` where the fit ends."""

    yield_displacement: float
    yield_force: float
    hardening: float
    end: float

    @property
    def stiffness(self) -> float:
        return self.yield_force / self.yield_displacement

    @property
    def corners(self) -> tuple[Floats, Floats]:
        gain = self.hardening * self.stiffness * (self.end - self.yield_displacement)
        return (
            np.array([0, self.yield_displacement, self.end]),
            np.array([0, self.yield_force, self.yield_force + gain]),
        )


def fit_bilinear(displacement: Floats, force: Floats, *, hardening: bool = False) -> Bilinear:
    """Fit a curve that starts at the origin, up to its peak, where the mechanism has formed.

    The first line crosses the curve at 60% of the yield force, and the areas are equal. The
    second is level, or with `hardening` meets the curve at its peak. Dhar (2015), section 5.2.1.

    Args:
        displacement: along the curve, in mm.
        force: at each displacement, in N.
        hardening: whether the second line may slope.
    """
    last = int(np.argmax(force))
    u, f = displacement[: last + 1], force[: last + 1]
    if last == 0 or f[-1] <= 0 or u[-1] <= 0:
        raise AnalysisError("The pushover curve never rises, so it has no yield point.")
    area, end, peak = float(np.trapezoid(f, u)), float(u[-1]), float(f[-1])
    strength = peak
    for _ in range(100):
        stiffness = 0.6 * strength / float(np.interp(0.6 * strength, np.maximum.accumulate(f), u))
        plastic = end - peak / stiffness
        if plastic < 1e-3 * end:
            return Bilinear(end, peak, 0.0, end)  # still straight
        if hardening:
            fitted = (2 * area - peak * end) / plastic
        else:
            fitted = stiffness * (end - math.sqrt(max(end**2 - 2 * area / stiffness, 0.0)))
        strength = (strength + min(max(fitted, 0.05 * peak), peak)) / 2
    yielded = strength / stiffness
    slope = (peak - strength) / (end - yielded) / stiffness if hardening else 0.0
    return Bilinear(yielded, strength, slope, end)
