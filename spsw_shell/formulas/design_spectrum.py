"""Design spectra, and the reduction factors that make them inelastic. Periods are in s."""

import math
from bisect import bisect_right
from dataclasses import dataclass

GRAVITY = 9806.65
"""Standard gravity in mm/s²."""


@dataclass(frozen=True)
class DesignSpectrum:
    """Sa in g at rising periods, for 5% damping. It is level before the first and after the last.

    `source` says where the ordinates come from, and is printed wherever they are used.
    """

    periods: tuple[float, ...]
    accelerations: tuple[float, ...]
    logarithmic: bool = False
    corner: float | None = None
    source: str = "the user's table"

    def sa(self, period: float) -> float:
        """Spectral acceleration in g."""
        upper = bisect_right(self.periods, period)
        if upper in (0, len(self.periods)):
            return self.accelerations[min(upper, len(self.periods) - 1)]
        t0, t1 = self.periods[upper - 1 : upper + 1]
        s0, s1 = self.accelerations[upper - 1 : upper + 1]
        if self.logarithmic and t0 > 0:
            return s0 * math.pow(s1 / s0, math.log(period / t0) / math.log(t1 / t0))
        return s0 + (s1 - s0) * (period - t0) / (t1 - t0)

    @property
    def corner_period(self) -> float:
        """Ts, as given, or else where the peak acceleration meets the peak pseudo-velocity."""
        velocity = max(t * s for t, s in zip(self.periods, self.accelerations, strict=True))
        return self.corner or velocity / max(self.accelerations)


_NBCC_PERIODS = (0.2, 0.5, 1.0, 2.0, 4.0)
PRESETS = {
    "vancouver-c": DesignSpectrum(
        _NBCC_PERIODS,
        (0.94, 0.64, 0.33, 0.17, 0.085),
        corner=0.35,  # Dhar (2015), section 4.3.3
        source="NBCC 2010 Vancouver, site class C (unverified)",
    ),
    # Class C times Fa = 0.976 at 0.2 s, and times Fv = 0.73 beyond.
    "vancouver-b": DesignSpectrum(
        _NBCC_PERIODS,
        (0.917, 0.467, 0.241, 0.124, 0.062),
        source="NBCC 2010 Vancouver, site class B (unverified)",
    ),
}


def spectral_displacement(sa_g: float, period: float) -> float:
    """Sd in mm. Dhar (2015), Eq. 4.6.

    Args:
        sa_g: Sa, the spectral acceleration, in g.
        period: T, the first period, in s.
    """
    return sa_g * GRAVITY * (period / (2 * math.pi)) ** 2


def vidic_reduction(ductility: float, period: float, corner: float) -> float:
    """Rμ of Vidic, Fajfar and Fischinger (1994), as in Dhar (2015), Eqs. 4.9 and 4.10.

    Args:
        ductility: μ, the peak displacement over that at yield.
        period: T, the first period, in s.
        corner: the spectrum's corner period, in s.
    """
    transition = min(0.65 * math.pow(ductility, 0.3), 1.0) * corner
    return (ductility - 1) * min(period / transition, 1.0) + 1


def vidic_ductility(reduction: float, period: float, corner: float) -> float:
    """The ductility demand for a given Rμ: the inverse of `vidic_reduction`.

    Args:
        reduction: R, the elastic force over the yield force.
        period: T, the first period, in s.
        corner: the spectrum's corner period, in s.
    """
    if reduction <= 1:
        return reduction
    # The transition period grows with the ductility, so this rises steadily to the answer.
    ductility = reduction
    for _ in range(100):
        transition = min(0.65 * math.pow(ductility, 0.3), 1.0) * corner
        ductility = (reduction - 1) * max(transition / period, 1.0) + 1
    return ductility


def newmark_hall_reduction(ductility: float, period: float, corner: float = 0.57) -> float:
    """R of Newmark and Hall: 1 when rigid, then equal energy, then equal displacement.

    Args:
        ductility: μ, the peak displacement over that at yield.
        period: T, the first period, in s.
        corner: the spectrum's corner period, in s.
    """
    equal_energy = math.sqrt(2 * ductility - 1)
    if period <= corner / 10:
        return 1.0
    if period <= corner / 4:
        return math.pow(equal_energy, math.log(10 * period / corner) / math.log(2.5))
    return max(equal_energy, ductility * min(period / corner, 1.0))
