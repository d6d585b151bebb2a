"""A wall pushed back and forth: buckling modes, an imperfection, gravity, then the cycles.

A plate's buckles snap through at every reversal, where no static path exists. So the cycles are
solved as slow dynamics with a drag on the plates, as a push is.
"""

import math
from contextlib import closing
from itertools import pairwise

import numpy as np

from spsw_shell.analysis.buckle import imperfect_mesh
from spsw_shell.analysis.path import LoadPath
from spsw_shell.analysis.protocol import cycles_of, protocol_peaks
from spsw_shell.analysis.pushover import load_pattern
from spsw_shell.analysis.reversals import ReversingRecord
from spsw_shell.analysis.shell_session import ShellSession
from spsw_shell.analysis.stabilised import ALPHA, DRAG, DragMeter, drift_rate
from spsw_shell.analysis.supports import rig, sway_per_drift
from spsw_shell.arrays import Floats
from spsw_shell.errors import AnalysisError
from spsw_shell.fe.solution import Solution
from spsw_shell.fe.steps import Dynamic, TimeSeries
from spsw_shell.mesh.mesh import Mesh
from spsw_shell.model.wall import Wall
from spsw_shell.post.loops import LoopLog
from spsw_shell.results.reversals import CyclicEnergy, CyclicResult, CyclicRow

LANDING = 0.005  # of a swing's amplitude; how near a peak counts as on it
_APPROACH = 0.85  # of the way to a peak, before the aim is corrected
_LAST_STRETCH = 0.2  # of the amplitude; a shorter way is gone in one
_MOST_LEGS = 12  # to one peak
_INCREMENT = 0.0015  # of drift
_INCREMENTS_PER_AMPLITUDE = 5
# Of the plates' strength, that the drag on the sway is sized to reach. It is more than in a push,
# since a slack plate snaps over and over.
_DRAG_SHARE = 0.01
_INERTIA_LIMIT = 0.05  # of the peak shear
_EASING = 3  # increments over which the jack gathers speed, and loses it


def cycle(session: ShellSession[CyclicResult], wall: Wall, mesh: Mesh) -> None:
    peaks = protocol_peaks(wall)
    forces = load_pattern(session, wall, mesh)
    jack = CyclicJack(session, wall, imperfect_mesh(session, wall, mesh, forces), forces, peaks)
    session.result.pattern, session.result.protocol = forces.tolist(), wall.cyclic.name
    try:
        with session.stage("loading"), closing(jack.path):
            jack.begin()
            for pair, to_zero in cycles_of(peaks):
                for peak in pair:
                    jack.swing_to(peak)
                if to_zero:
                    jack.move_to(0.0, abs(pair[-1]))
                jack.end_cycle()
    finally:
        jack.sum_up()


def _eased(increments: int) -> tuple[Floats, Floats]:
    """Times, in increments, and the shares of a move that starts and ends at rest."""
    ramp = min(_EASING, increments)
    times = np.linspace(0, increments + ramp, 4 * (increments + ramp) + 1)
    middles = (times[1:] + times[:-1]) / 2
    shares = np.cumsum(np.minimum(np.minimum(middles, times[-1] - middles), ramp))
    return times, np.append(0, shares / shares[-1])


class CyclicJack:
    """Drives a jack by the drift that is measured, as a laboratory does.

    The jack moves the forces' own mean displacement, which is not the drift. So each swing stops
    short, and is finished at the rate at which the drift was last seen to follow the jack.
    """

    def __init__(
        self,
        session: ShellSession[CyclicResult],
        wall: Wall,
        mesh: Mesh,
        forces: Floats,
        peaks: list[float],
    ) -> None:
        supported = rig(wall, mesh)
        structure = supported.structure
        structure.kinematic = structure.resumable = structure.light_frame = True
        self._session, self._wall, self._forces = session, wall, forces
        self._jack = supported.jack(forces)
        self.path = LoadPath(session, "cycles", structure)
        self._record = ReversingRecord(session, wall, supported)
        self._log = LoopLog(wall.cyclic.storey)
        self._stroke = 0.0
        self._structure, self._meter = structure, DragMeter(structure, self._jack)
        self._last: Solution | None = None
        # Whether the jack's stroke is itself the drift that is followed.
        whole = wall.cyclic.storey is None or len(forces) == 1
        self._direct = whole and forces[-1] == 1 and wall.frame.bottom_beam is None
        self._rate = float(forces @ sway_per_drift(wall))  # stroke for each unit of drift
        self._elastic_rate: float | None = None
        self._travel = 0.0
        self._whole_travel = sum(abs(b - a) for a, b in pairwise([0.0, *peaks, 0.0]))

    @property
    def _drift(self) -> float:
        return self._log.drift(self._log.rows[-1])

    def begin(self) -> None:
        self._add(self._record.settle(self.path))
        self._record.keep_last()

    def swing_to(self, peak: float) -> None:
        amplitude = max(abs(peak), abs(peak - self._drift) / 2)
        self.move_to(peak, amplitude)
        self._log.turn(peak)

    def move_to(self, target: float, amplitude: float) -> None:
        sense = math.copysign(1.0, target - self._drift)
        title = f"Cycle {len(self._log.cycles) + 1}, towards {target:.3%} drift"
        largest = self._wall.load.increment or _INCREMENT
        largest = min(largest, amplitude / _INCREMENTS_PER_AMPLITUDE)
        step = largest / drift_rate(
            self._wall, self._structure, self._forces, amplitude, _DRAG_SHARE
        )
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
            move = TimeSeries({(self._jack, 0): 1.0}, (step * times).tolist(), strokes.tolist())
            self._follow(
                Dynamic(
                    title,
                    move.times[-1],
                    step,
                    step,
                    ALPHA,
                    [move],
                    drag=DRAG,
                    print_stress="frame",
                )
            )
        else:
            raise AnalysisError(
                f"the drift does not follow the jack to {target:.2%}: the sway has gathered in "
                "another storey; name that one in cyclic.storey"
            )
        self._record.keep_last()

    def _follow(self, leg: Dynamic) -> None:
        with closing(self.path.follow([leg])) as solutions:
            for solution in solutions:
                before = self._drift
                self._add(solution)
                self._travel += abs(self._drift - before)
                shear = self._log.rows[-1].base_shear
                self._session.progress(
                    min(self._travel / self._whole_travel, 1.0),
                    f"cycle {len(self._log.cycles) + 1}, drift {self._drift:+.2%}, "
                    f"base shear {shear / 1000:+,.0f} kN",
                )
                if abs(self._drift - before) > 1e-6:
                    rate = (self._log.sways[-1] - self._log.sways[-2]) / (self._drift - before)
                    self._rate = float(np.clip(rate, self._rate / 2, self._rate * 2))
        self._elastic_rate = self._elastic_rate or self._rate

    def _add(self, solution: Solution) -> None:
        force, work = float(solution.force[self._jack, 0]), 0.0
        sway = float(self._forces @ self._record.floors(solution))
        if self._log.sways:
            mean_force = (force + self._log.rows[-1].base_shear) / 2
            work = self._log.works[-1] + mean_force * (sway - self._log.sways[-1])
        stored, dissipated, gravity = self._record.energies(solution)
        row = CyclicRow(
            **dict(self._record.measure(solution, force * self._forces)),
            cycle=len(self._log.cycles) + 1,
            energy_input=work + gravity,
            energy_stored=stored,
            energy_dissipated=dissipated,
        )
        if self._last:
            self._meter.note(self._last, solution, row.reaction or 0.0)
        self._last, row.energy_damping = solution, self._meter.damped
        self._log.add(row, sway, work)
        self._session.record(row, None)

    def end_cycle(self) -> None:
        self._log.end_cycle(self._record.plastic_strain())

    def sum_up(self) -> None:
        if not self._record.sum_up():
            return
        result = self._session.result
        result.energy = CyclicEnergy.of(self._log.rows)
        self._record.note_energy(result.energy)
        # What the reactions miss of the jack's force is the plates' drag and inertia.
        result.inertia = inertia = self._record.imbalance
        if inertia > _INERTIA_LIMIT:
            self._session.note(
                f"Damping and inertia reached {inertia:.1%} of the peak shear "
                f"(limit {_INERTIA_LIMIT:.0%}), so the loops are fuller by about as much."
            )
        self._log.sum_up(result)
