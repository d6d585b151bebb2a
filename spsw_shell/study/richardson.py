"""Discretisation error from three meshes, by Richardson extrapolation.

The band is Roache's grid convergence index. The observed order allows unequal refinement ratios.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from scipy.optimize import brentq

SAFETY = 1.25  # on the extrapolation, when three meshes give the order
SAFETY_WITHOUT_ORDER = 3.0  # on the spread of the values, when they give none
FORMAL_ORDER = 2.0  # with yielding, a higher observed order is luck, and is not relied on
LEAST_ORDER = 0.5  # below this the extrapolation is many times the last change, and means little
STEADY = 0.002  # a spread under this fraction is within the solver's own tolerance


@dataclass(frozen=True)
class Estimate:
    """`band` is the half width, about the finest mesh's value, that should hold the exact one."""

    verdict: str
    order: float | None = None
    extrapolated: float | None = None
    band: float | None = None

    @property
    def converged(self) -> bool:
        return self.verdict in ("converges", "steady")


def extrapolate(sizes: Sequence[float], values: Sequence[float | None]) -> Estimate:
    """Judge the last three values, of meshes from coarse to fine with these element sizes."""
    (h3, h2, h1), (coarse, middle, fine) = sizes[-3:], values[-3:]
    if coarse is None or middle is None or fine is None:
        return Estimate("not reached on every mesh")
    if not h3 > h2 > h1:
        return Estimate("the meshes do not differ")
    spread = max(coarse, middle, fine) - min(coarse, middle, fine)
    if spread <= STEADY * abs(fine):
        return Estimate("steady", None, fine, SAFETY_WITHOUT_ORDER * spread)
    first, last = middle - coarse, fine - middle
    if first * last <= 0:
        return Estimate("oscillates", band=SAFETY_WITHOUT_ORDER * spread)

    def misfit(order: float) -> float:
        return ((h3 / h1) ** order - (h2 / h1) ** order) / ((h2 / h1) ** order - 1) - first / last

    if misfit(1e-3) >= 0:
        return Estimate("diverges")
    order = float(brentq(misfit, 1e-3, 30)) if misfit(30) > 0 else 30.0
    if order < LEAST_ORDER:
        return Estimate("converges too slowly to extrapolate", order)
    band = SAFETY * abs(last) / ((h2 / h1) ** min(order, FORMAL_ORDER) - 1)
    return Estimate("converges", order, fine + last / ((h2 / h1) ** order - 1), band)
