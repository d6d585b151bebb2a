"""The capacity-spectrum method of Fajfar (1999), as Dhar (2015) applies it in chapter 4."""

import math
from dataclasses import dataclass

from spsw_shell.formulas.bilinear import fit_bilinear
from spsw_shell.formulas.design_spectrum import (
    GRAVITY,
    DesignSpectrum,
    spectral_displacement,
    vidic_ductility,
)
from spsw_shell.results.modes import FloorModes
from spsw_shell.results.response import FloorResponse


@dataclass(frozen=True)
class EquivalentSystem:
    """The elastoplastic oscillator that stands for the first mode: m*, Γ, Fy* and Dy*."""

    mass: float
    participation: float
    yield_force: float
    yield_displacement: float

    @property
    def period(self) -> float:
        """T*, Eq. 4.5."""
        return 2 * math.pi * math.sqrt(self.mass * self.yield_displacement / self.yield_force)

    @property
    def yield_sa_g(self) -> float:
        return self.yield_force / self.mass / GRAVITY


@dataclass(frozen=True)
class PerformancePoint:
    """Where capacity meets demand. A reduction under 1 means that the wall stays elastic."""

    elastic_sa_g: float
    reduction: float
    ductility: float
    displacement: float
    """Of the equivalent system."""
    roof_displacement: float


def equivalent_system(modes: FloorModes, pushover: FloorResponse) -> EquivalentSystem:
    """From a pushover under the first mode's forces. Eqs. 4.2 to 4.4."""
    gamma = float(modes.participation[0])
    fit = fit_bilinear(pushover.roof / gamma, pushover.base_shear / gamma)
    mass = float(modes.equivalent_masses[0])
    return EquivalentSystem(mass, gamma, fit.yield_force, fit.yield_displacement)


def performance_point(system: EquivalentSystem, spectrum: DesignSpectrum) -> PerformancePoint:
    """Eqs. 4.6 to 4.10."""
    elastic = spectrum.sa(system.period)
    reduction = elastic / system.yield_sa_g
    ductility = vidic_ductility(reduction, system.period, spectrum.corner_period)
    demand = spectral_displacement(elastic, system.period) * ductility / reduction
    return PerformancePoint(elastic, reduction, ductility, demand, system.participation * demand)
