"""A wall pushed back and forth: buckling modes, an imperfection, gravity, then the cycles.

A plate's buckles snap through at every reversal, where no static path exists. So the cycles are
solved as slow dynamics, in which only the plates have inertia.
"""

import math
from contextlib import closing
from itertools import pairwise
from typing import Any

import numpy as np

from spsw_shell.analysis.buckle import imperfect_mesh
from spsw_shell.analysis.path import LoadPath
from spsw_shell.analysis.pushover import load_pattern, sway_per_drift
from spsw_shell.analysis.reversals import ReversingRecord
from spsw_shell.analysis.session import Session
from spsw_shell.analysis.supports import rig
from spsw_shell.errors import AnalysisError, InputError
from spsw_shell.mesh.mesh import Floats, Mesh
from spsw_shell.model.wall import Wall
from spsw_shell.post.loops import backbone, loop
from spsw_shell.solvers.calculix.frames import Solution
from spsw_shell.solvers.calculix.steps import Dynamic, TimeSeries

LANDING = 0.005  # of a swing's amplitude; how near a peak counts as on it
_APPROACH = 0.85  # of the way to a peak, before the aim is corrected
_LAST_STRETCH = 0.2  # of the amplitude; a shorter way is gone in one
_MOST_LEGS = 12  # to one peak
_INCREMENT = 0.0015  # of drift
_INCREMENTS_PER_AMPLITUDE = 5
# A panel's size over the time of an increment. The plate's inertia then about offsets the negative
# stiffness of a snapping buckle, whatever the size, and is far too small to show in the base shear.
_PACE = 4e5  # mm/s
_INERTIA_LIMIT = 0.05  # of the peak shear
_ALPHA = -0.33
_EASING = 3  # increments over which the jack gathers speed, and loses it


def cycle(session: Session, wall: Wall, mesh: Mesh) -> None:
    greatest = wall.load.drift or (wall.load.displacement or 0.0) / sway_per_drift(wall)[-1]
    if misfit := wall.cyclic.misfit(len(wall.storeys), greatest):
        raise InputError(misfit)
    peaks = wall.cyclic.reversals(greatest)
    forces = load_pattern(session, wall, mesh)
    test = _Test(session, wall, imperfect_mesh(session, wall, mesh, forces), forces, peaks)
    session.results |= {"pattern": forces.tolist(), "protocol": wall.cyclic.name}
    try:
        with session.stage("loading"), closing(test.path):
            test.begin()
            # A cycle is two peaks, and the way back to zero drift if the next one starts there.
            for first in range(0, len(peaks), 2):
                pair, following = peaks[first : first + 2], peaks[first + 2 : first + 3]
                for peak in pair:
                    test.swing_to(peak)
                if pair[-1] and (not following or following[0] * pair[-1] < 0):
                    test.move_to(0.0, abs(pair[-1]))
                test.end_cycle()
    finally:
        session.results |= test.summary()


def _eased(increments: int) -> tuple[Floats, Floats]:
    """Times, in increments, and the shares of a move that starts and ends at rest."""
    ramp = min(_EASING, increments)
    times = np.linspace(0, increments + ramp, 4 * (increments + ramp) + 1)
    middles = (times[1:] + times[:-1]) / 2
    shares = np.cumsum(np.minimum(np.minimum(middles, times[-1] - middles), ramp))
    return times, np.append(0, shares / shares[-1])


class _Test:
    """Drives a jack by the drift that is measured, as a laboratory does.

    The jack moves the forces' own mean displacement, which is not the drift. So each swing stops
    short, and is finished at the rate at which the drift was last seen to follow the jack.
    """

    def __init__(
        self, session: Session, wall: Wall, mesh: Mesh, forces: Floats, peaks: list[float]
    ) -> None:
        supported = rig(wall, mesh)
        structure = supported.structure
        structure.kinematic = structure.resumable = structure.light_frame = True
        self._session, self._wall, self._forces = session, wall, forces
        self._jack = supported.jack(forces)
        self.path = LoadPath(session, "cycles", structure)
        self._record = ReversingRecord(session, wall, supported)
        self._control = f"drift_{wall.cyclic.storey}" if wall.cyclic.storey else "drift"
        self._stroke = 0.0
        self._time_step = math.sqrt(wall.panel(0).width * wall.panel(0).height) / _PACE
        # Whether the jack's stroke is itself the drift that is followed.
        whole = wall.cyclic.storey is None or len(forces) == 1
        self._direct = whole and forces[-1] == 1 and wall.frame.bottom_beam is None
        self._rate = float(forces @ sway_per_drift(wall))  # stroke for each unit of drift
        self._elastic_rate: float | None = None
        self._sways: list[float] = []  # the floors' mean, weighted by the forces, in each row
        self._works: list[float] = []  # the jack's
        self._peaks: list[tuple[int, float]] = []  # each one's row, and the drift asked for
        self._cycles: list[dict[str, Any]] = []
        self._cycle_start = 0
        self._travel = 0.0
        self._whole_travel = sum(abs(b - a) for a, b in pairwise([0.0, *peaks, 0.0]))

    @property
    def _drift(self) -> float:
        return self._session.curve[-1][self._control]

    def begin(self) -> None:
        self._add(self._record.settle(self.path))
        self._record.keep_last()

    def swing_to(self, peak: float) -> None:
        amplitude = max(abs(peak), abs(peak - self._drift) / 2)
        self.move_to(peak, amplitude)
        self._peaks.append((len(self._session.curve) - 1, peak))

    def move_to(self, target: float, amplitude: float) -> None:
        sense = math.copysign(1.0, target - self._drift)
        title = f"Cycle {len(self._cycles) + 1}, towards {target:.3%} drift"
        largest = self._wall.load.increment or _INCREMENT
        largest = min(largest, amplitude / _INCREMENTS_PER_AMPLITUDE)
        # Zero is only passed through, so it may be missed by more.
        tolerance = LANDING * amplitude * (1 if target else 4)
        # The wall unloads elastically. Of the two rates, the lesser cannot overshoot.
        self._rate = min(self._rate, self._elastic_rate or self._rate)
        for _ in range(_MOST_LEGS):
            way = target - self._drift
            if way * sense <= tolerance:
                break
            if not self._direct and abs(way) > _LAST_STRETCH * amplitude:
                way *= _APPROACH if self._elastic_rate else _APPROACH / 4
            start, self._stroke = self._stroke, self._stroke + way * self._rate
            times, shares = _eased(math.ceil(abs(way) / largest - 1e-6))
            strokes = start + (self._stroke - start) * shares
            step = self._time_step
            move = TimeSeries({(self._jack, 0): 1.0}, (step * times).tolist(), strokes.tolist())
            self._follow(Dynamic(title, move.times[-1], step, step, _ALPHA, [move]))
        else:
            raise AnalysisError(
                f"the drift does not follow the jack to {target:.2%}: the sway has gathered in "
                "another storey; name that one in cyclic.storey"
            )
        self._record.keep_last()

    def _follow(self, leg: Dynamic) -> None:
        with closing(self.path.follow([leg])) as frames:
            for frame in frames:
                before = self._drift
                self._add(frame)
                self._travel += abs(self._drift - before)
                shear = self._session.curve[-1]["base_shear"]
                self._session.progress(
                    min(self._travel / self._whole_travel, 1.0),
                    f"cycle {len(self._cycles) + 1}, drift {self._drift:+.2%}, "
                    f"base shear {shear / 1000:+,.0f} kN",
                )
                if abs(self._drift - before) > 1e-6:
                    rate = (self._sways[-1] - self._sways[-2]) / (self._drift - before)
                    self._rate = float(np.clip(rate, self._rate / 2, self._rate * 2))
        self._elastic_rate = self._elastic_rate or self._rate

    def _add(self, frame: Solution) -> None:
        force, work = float(frame.force[self._jack, 0]), 0.0
        sway = float(self._forces @ self._record.floors(frame))
        if self._sways:
            mean_force = (force + self._session.curve[-1]["base_shear"]) / 2
            work = self._works[-1] + mean_force * (sway - self._sways[-1])
        self._sways.append(sway)
        self._works.append(work)
        stored, dissipated, gravity = self._record.energies(frame)
        self._record.add(
            frame,
            force * self._forces,
            False,
            cycle=len(self._cycles) + 1,
            energy_input=work + gravity,
            energy_stored=stored,
            energy_dissipated=dissipated,
        )

    def _columns(self) -> tuple[Floats, Floats]:
        drifts, shears = np.array(
            [(row[self._control], row["base_shear"]) for row in self._session.curve]
        ).T
        return drifts, shears

    def end_cycle(self) -> None:
        rows = slice(self._cycle_start, None)
        drifts, shears = self._columns()
        energy = self._works[-1] - self._works[self._cycle_start]
        self._cycles.append(
            {"cycle": len(self._cycles) + 1}
            | loop(drifts[rows], shears[rows], np.array(self._sways[rows]), energy)
            | {"cumulative_plastic_strain": self._record.plastic_strain()}
        )
        self._cycle_start = len(drifts) - 1

    def summary(self) -> dict[str, Any]:
        results = self._record.summary(("stored", "dissipated"))
        if not results:
            return {}
        # What the reactions miss of the jack's force is the plates' inertia.
        inertia = results.pop("equilibrium")["error"]
        if inertia > _INERTIA_LIMIT:
            self._session.notes.append(
                f"Inertia reached {inertia:.1%} of the peak shear (limit {_INERTIA_LIMIT:.0%}); "
                "a smaller load.increment slows the jack."
            )
        self._session.notes.append(
            "Four-node shells stiffen deep buckles, so the loops are fuller than a test's, and the "
            "more so the coarser the mesh."
        )
        drifts, shears = self._columns()
        return results | {
            "inertia": inertia,
            "cycles": self._cycles,
            "peaks": [
                {"asked": asked, "drift": float(drifts[row]), "base_shear": float(shears[row])}
                for row, asked in self._peaks
            ],
            "backbone": backbone(drifts, shears, [row for row, _ in self._peaks]),
        }
