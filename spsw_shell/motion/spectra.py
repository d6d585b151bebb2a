"""Response spectra of a record, elastic and at constant ductility, and scaling to a design one."""

import math
from collections.abc import Sequence

import numpy as np
from eqsig.sdof import pseudo_response_spectra
from numpy.typing import ArrayLike

from spsw_shell.arrays import Floats
from spsw_shell.formulas.design_spectrum import GRAVITY, DesignSpectrum
from spsw_shell.motion.records import Record


def elastic_spectrum(
    record: Record, periods: Sequence[float] | Floats, damping: float = 0.05
) -> Floats:
    """Pseudo-acceleration in g at each period. A period of zero gives the PGA."""
    wanted = np.asarray(periods, dtype=float)
    sa = np.full(len(wanted), record.pga_g)
    # Sampled under ten times a cycle, the response would hide its peaks between the steps.
    short = wanted < 9.99 * record.dt
    for chosen, parts in ((~short, 1), (short & (wanted > record.dt), 6)):
        indices = np.flatnonzero(chosen)
        motion = record.subdivided(parts)
        batch = max(1, 5_000_000 // motion.npts)  # eqsig keeps every history in memory
        for first in range(0, len(indices), batch):
            part = indices[first : first + batch]
            spectra = pseudo_response_spectra(motion.acceleration, motion.dt, wanted[part], damping)
            sa[part] = spectra[2] / GRAVITY
    return sa


def bilinear_peak(
    record: Record,
    period: ArrayLike,
    yield_acceleration: ArrayLike,
    hardening: ArrayLike = 0.0,
    damping: ArrayLike = 0.05,
) -> Floats:
    """Peak displacement in mm of bilinear oscillators. The arguments broadcast together.

    `yield_acceleration` is the yield force per unit mass, infinite for an elastic oscillator.
    Average-acceleration steps, each solved exactly, with kinematic hardening.
    """
    omega, strength, ratio, zeta = np.broadcast_arrays(
        2 * np.pi / np.asarray(period, dtype=float), yield_acceleration, hardening, damping
    )
    steps_per_cycle = 2 * np.pi / omega.max() / record.dt
    motion = record.subdivided(min(math.ceil(40 / steps_per_cycle), 8))
    dt = motion.dt
    # An elastic spring in parallel with an elastic-perfectly-plastic one.
    linear, plastic, limit = ratio * omega**2, (1 - ratio) * omega**2, (1 - ratio) * strength
    effective = 4 / dt**2 + 4 * zeta * omega / dt + linear
    u, v, force, peak = (np.zeros(omega.shape) for _ in range(4))
    for load in -(motion.acceleration[1:] + motion.acceleration[:-1]):
        drive = load + 4 / dt * v - 2 * linear * u - force
        trial = force + plastic * (drive - force) / (effective + plastic)
        force = np.minimum(np.maximum(trial, -limit), limit)
        step = (drive - force) / effective
        u, v = u + step, 2 / dt * step - v
        peak = np.maximum(peak, np.abs(u))
    return peak


def constant_ductility_spectrum(
    record: Record, periods: Sequence[float] | Floats, ductility: float, damping: float = 0.05
) -> Floats:
    """Yield strength over weight that holds an elastoplastic oscillator to `ductility`.

    Several strengths can give the same ductility; this is the greatest of them.
    """
    wanted = np.asarray(periods, dtype=float)
    strength = elastic_spectrum(record, wanted, damping)
    flexible = wanted > record.dt  # a rigid oscillator must resist the PGA, however ductile
    if ductility == 1 or not flexible.any():
        return strength
    period = wanted[flexible, None]
    strong = 1.1 * strength[flexible] * GRAVITY
    weak = strong / (20 * ductility)
    rows = np.arange(len(period))
    for count in (48, 24):
        trials = np.geomspace(strong, weak, count, axis=1)
        peaks = bilinear_peak(record, period, trials, damping=damping)
        reached = peaks * (2 * np.pi / period) ** 2 >= ductility * trials
        reached[:, 0], reached[:, -1] = False, True
        first = reached.argmax(axis=1)
        strong, weak = trials[rows, first - 1], trials[rows, first]
    strength[flexible] = np.sqrt(strong * weak) / GRAVITY
    return strength


def partial_area_scale(record: Record, target: DesignSpectrum, period: float) -> float:
    """The factor that equates the areas under both 5% spectra from 0.2 to 1.5 `period`.

    Dhar (2015), section 3.7.
    """
    periods = np.linspace(0.2 * period, 1.5 * period, 66)
    wanted = np.trapezoid([target.sa(t) for t in periods], periods)
    return float(wanted / np.trapezoid(elastic_spectrum(record, periods), periods))
