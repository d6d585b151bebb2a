"""Modal pushover analysis of Chopra and Goel, as Dhar (2015) applies it in chapter 5."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.formulas.bilinear import Bilinear, fit_bilinear
from spsw_shell.motion.records import Record
from spsw_shell.motion.spectra import bilinear_peak
from spsw_shell.results.modes import FloorModes
from spsw_shell.results.response import FloorResponse, storey_drifts


@dataclass(frozen=True, eq=False)
class ModalSystem:
    """One mode as an oscillator, with the wall's floors and base shear at each displacement Dn.

    `fit` is in Dn and Fsn/Ln (Eq. 5.16); it is None for a mode that is taken as elastic.
    `floor` is the floor, counted from 1, whose displacement gave Dn.
    """

    period: float
    damping: float
    fit: Bilinear | None
    floor: int
    displacement: Floats
    floors: Floats
    base_shear: Floats
    note: str = ""


@dataclass(frozen=True, eq=False)
class ModalPeaks:
    """Each mode's peak response to one record; the first axis is the mode."""

    floors: Floats
    drifts: Floats
    base_shear: Floats
    beyond_pushover: tuple[int, ...]
    """The modes, counted from 1, whose demand passed the end of their pushover."""


def srss(modal: Floats) -> Floats:
    """Combine along the first axis."""
    return np.sqrt((modal**2).sum(axis=0))


def modal_system(
    modes: FloorModes, mode: int, pushover: FloorResponse | None, damping: float
) -> ModalSystem:
    """Steps 3 and 4, for `mode` counted from 0 and its pushover under m φ.

    If a local mechanism turns the roof back, a floor that keeps its direction serves in its
    place (Goel and Chopra 2005). With no such floor, or no pushover, the mode is elastic.
    """
    shape, gamma = modes.shapes[mode], float(modes.participation[mode])
    mass, roof = float(modes.effective_masses[mode]), len(shape)
    zeta = float(modes.damping_ratios(damping)[mode])
    note = "elastic: no pushover"
    if pushover is not None and len(pushover.base_shear) > 2:
        floor = _steady_floor(pushover.floors)
        rising = int(np.argmax(np.abs(pushover.base_shear))) + 1
        if floor is None and rising > 2:
            # Past its peak a wall may fail in another way; the curve up to there still serves.
            pushover = FloorResponse(pushover.base_shear[:rising], pushover.floors[:rising])
            floor = _steady_floor(pushover.floors)
        note = "elastic: every floor reverses"
        if floor is not None:
            sense = np.sign(pushover.floors[-1, floor] * gamma * shape[floor])
            floors, shear = sense * pushover.floors, np.abs(pushover.base_shear)
            displacement = np.maximum.accumulate(floors[:, floor] / (gamma * shape[floor]))
            fit = fit_bilinear(displacement, shear / mass, hardening=True)
            note = "" if floor == roof - 1 else f"the roof reverses; floor {floor + 1} is used"
            period = 2 * math.pi / math.sqrt(fit.stiffness)
            return ModalSystem(period, zeta, fit, floor + 1, displacement, floors, shear, note)
    period = float(modes.periods[mode])
    unit = np.array([0.0, 1.0])
    shear = unit * mass * (2 * math.pi / period) ** 2
    return ModalSystem(period, zeta, None, roof, unit, np.outer(unit, gamma * shape), shear, note)


def _steady_floor(floors: Floats) -> int | None:
    """The roof if it never turns back, or else the floor that moves furthest without doing so."""
    travel = floors * np.sign(floors[1])
    retreat = (np.maximum.accumulate(travel) - travel).max(axis=0)
    # A floor that all but stops while a storey below or above it sways is no measure either.
    moving = travel[-1] - travel[len(travel) // 2] > 0.05 * travel[-1]
    steady = (retreat < 0.02 * travel.max(axis=0)) & moving
    if steady[-1]:
        return len(steady) - 1
    return int(np.argmax(travel[-1] * steady)) if steady.any() else None


def modal_peaks(systems: Sequence[ModalSystem], record: Record, heights: Floats) -> ModalPeaks:
    """Steps 5 and 6: shake each oscillator, and read the wall's state from its pushover."""
    peaks = bilinear_peak(
        record,
        [system.period for system in systems],
        [system.fit.yield_force if system.fit else math.inf for system in systems],
        [system.fit.hardening if system.fit else 0.0 for system in systems],
        [system.damping for system in systems],
    )
    floors, shears, beyond = [], [], []
    for number, (system, peak) in enumerate(zip(systems, peaks, strict=True), start=1):
        # Past the end of the pushover, the last deflected shape grows in proportion.
        stretch = max(peak / system.displacement[-1], 1.0)
        at = [np.interp(peak, system.displacement, floor) for floor in system.floors.T]
        shear = float(np.interp(peak, system.displacement, system.base_shear))
        floors.append(stretch * np.array(at))
        shears.append(shear if system.fit else stretch * shear)
        if system.fit and stretch > 1:
            beyond.append(number)
    modal = np.array(floors)
    return ModalPeaks(modal, storey_drifts(modal, heights), np.array(shears), tuple(beyond))
