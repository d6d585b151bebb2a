"""Follows a load path through its legs, and recovers when the solver stalls."""

import math
from collections import defaultdict
from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import replace
from typing import Any

import numpy as np

from spsw_shell.analysis.session import Session
from spsw_shell.fe.structure import Dof, Structure
from spsw_shell.post.energy import steel_kinetic_energy
from spsw_shell.post.fields import Fields
from spsw_shell.solvers.calculix.frames import Solution
from spsw_shell.solvers.calculix.job import StalledError
from spsw_shell.solvers.calculix.steps import Dynamic, Static, TimeSeries

Leg = Static | Dynamic

_KINETIC_LIMIT = 0.05  # of the strain energy, for a dynamic leg to count as static
_DRAG_SHARE = 0.005  # of the load so far: the most that damping may add to it
_DYNAMIC_SECONDS = 1.0
_DYNAMIC_INCREMENTS = 20
_CLOCK = 2e-6  # the precision of a frame's time
_SMALLER, _DYNAMICS = "smaller increments", "damped dynamics"


def follow(
    session: Session, name: str, structure: Structure, legs: Sequence[Leg]
) -> Generator[Solution, None, None]:
    """Converged frames along legs that are all known beforehand. See `LoadPath`."""
    with closing(LoadPath(session, name, structure)) as path:
        yield from path.follow(legs)


class LoadPath:
    """A structure's loading so far, which further legs continue from a restart file.

    A leg that stalls is tried again from its start: with smaller increments, and then as slow,
    damped dynamics, where inertia carries the plate through a snap. Closing leaves `name`.inp as
    the deck that was finally solved, up to the last frame taken.
    """

    def __init__(self, session: Session, name: str, structure: Structure) -> None:
        self._session, self._name, self._structure = session, name, structure
        self._legs: list[Leg] = []  # as they were asked for
        self._steps: list[Leg] = []  # as they are solved
        self._jobs = 0
        self._load = 0.0  # the greatest force that a move has taken
        self._resume: tuple[str, int] | None = None
        self._reached = (0, 0.0)  # a leg, and the share of its movement
        self._stop = (0, 0.0)  # the same place, by the share of its time
        self._recoveries: dict[int, dict[str, Any]] = {}

    def follow(self, legs: Sequence[Leg]) -> Generator[Solution, None, None]:
        """Converged frames along more legs, each further on than the last."""
        if self._legs and not self._structure.resumable:
            raise ValueError("only a resumable structure can be loaded further")
        self._legs += legs
        self._steps += legs
        while self._done < len(self._steps):
            try:
                yield from self._attempt()
                return
            except StalledError as stall:
                self._change_strategy(stall)

    def close(self) -> None:
        self._session.notes += _notes(list(self._recoveries.values()))
        if self._reached > (0, 0.0):
            steps = _as_solved(self._steps, *self._stop)
            self._session.runner.write(self._name, self._structure, steps)

    @property
    def _done(self) -> int:
        return self._resume[1] if self._resume else 0

    def _attempt(self) -> Generator[Solution, None, None]:
        self._jobs += 1
        job = self._name if self._jobs == 1 else f"{self._name}-{self._jobs}"
        runner, steps, start = self._session.runner, self._steps, self._resume
        previous = None
        with closing(runner.solve(job, self._structure, steps, start)) as frames:
            for frame in frames:
                left = sum(step.period for step in steps[: frame.step + 1]) - frame.time
                share = 1 - left / steps[frame.step].period if left > _CLOCK else 1.0
                if share == 1:
                    self._resume = (job, frame.step + 1)
                moved = _eased(share) if self._is_eased(frame.step) else share
                if (frame.step, moved) > self._reached:
                    self._reached, self._stop = (frame.step, moved), (frame.step, share)
                    self._note_load(frame)
                    self._check_inertia(previous or frame, frame)
                    yield frame
                previous = frame
        # A long path takes hundreds of jobs. The whole deck and one restart file stand for them.
        spent = [runner.folder / f"{job}{suffix}" for suffix in (".frd", ".rin")]
        for path in [*spent, *(runner.folder.glob(f"{start[0]}.*") if start else ())]:
            path.unlink(missing_ok=True)

    def _change_strategy(self, stall: StalledError) -> None:
        index = self._done
        leg, step = self._legs[index], self._steps[index]
        if step is leg:
            remedy = _SMALLER
            step = replace(step, first=step.first / 4, largest=step.largest / 3, patient=True)
        elif isinstance(leg, Static) and isinstance(step, Static) and not leg.loads:
            mass = float(self._structure.masses_of_cells().sum())
            drag = _DRAG_SHARE * self._load / mass
            remedy, step = _DYNAMICS, _as_dynamics(leg, self._steps[:index], drag)
        else:
            raise StalledError(f'{stall} in the leg "{leg.title}", whatever was tried') from None
        self._steps[index] = step
        self._recoveries[index] = {"leg": leg.title, "remedy": remedy}
        if not self._structure.resumable:
            # Its restart file is of no use, so the legs before are solved once more.
            # With a light frame, damping acts on the plates, which are what snaps.
            self._structure = replace(self._structure, resumable=True, light_frame=True)
            self._resume = None
        self._session.results["recovery"] = list(self._recoveries.values())

    def _is_eased(self, index: int) -> bool:
        return self._recoveries.get(index, {}).get("remedy") == _DYNAMICS

    def _note_load(self, frame: Solution) -> None:
        if isinstance(leg := self._legs[frame.step], Static):
            self._load = max(self._load, abs(float(sum(frame.force[dof] for dof in leg.moves))))

    def _check_inertia(self, previous: Solution, frame: Solution) -> None:
        if self._is_eased(frame.step):
            entry = self._recoveries[frame.step]
            fields = Fields(self._structure.mesh, frame)
            strain_energy = float(fields.plastic_work.sum() + fields.elastic_energy.sum())
            ratio = steel_kinetic_energy(self._structure, previous, frame) / max(
                strain_energy, 1e-9
            )
            ratio = max(ratio, entry.get("kinetic_ratio", 0.0))
            entry |= {"kinetic_ratio": ratio, "ok": ratio <= _KINETIC_LIMIT}


def _position(steps: Sequence[Leg], dof: Dof) -> float:
    """Where some steps leave a moved degree of freedom."""
    for step in reversed(steps):
        if isinstance(step, Static) and dof in step.moves:
            return step.moves[dof]
        for move in step.moves if isinstance(step, Dynamic) else ():
            if dof in move.values:
                return move.values[dof] * move.factors[-1]
    return 0.0


def _eased(share: float) -> float:
    return (1 - math.cos(math.pi * share)) / 2


def _as_dynamics(leg: Static, before: Sequence[Leg], drag: float) -> Dynamic:
    """The same move, starting and ending at rest so that it excites as little as it can.

    `drag` is the damping force on a unit of mass at the move's top speed. Without it a plate rings
    after a snap, and the increments must follow every swing.
    """
    times = np.linspace(0, _DYNAMIC_SECONDS, 41)
    shares = np.array([_eased(time / _DYNAMIC_SECONDS) for time in times])
    alike = defaultdict(list)
    for dof, end in leg.moves.items():
        alike[_position(before, dof), end].append(dof)
    moves = [
        TimeSeries(
            dict.fromkeys(dofs, 1.0), times.tolist(), (start + (end - start) * shares).tolist()
        )
        for (start, end), dofs in alike.items()
    ]
    # At its fastest it moves no further in an increment than the leg would have.
    increment = _DYNAMIC_SECONDS / max(_DYNAMIC_INCREMENTS, math.pi / 2 * leg.period / leg.largest)
    spans = (_DYNAMIC_SECONDS, increment, increment)
    speed = math.pi / 2 * max(abs(end - start) for start, end in alike) / _DYNAMIC_SECONDS
    rate = drag / speed if speed else 0.0
    return Dynamic(leg.title, *spans, -0.33, moves, drag=rate, print_stress=leg.print_stress)


def _notes(recoveries: Sequence[dict[str, Any]]) -> list[str]:
    notes = []
    for remedy in (_SMALLER, _DYNAMICS):
        if legs := [entry["leg"] for entry in recoveries if entry["remedy"] == remedy]:
            where = f'the leg "{legs[0]}"' if len(legs) == 1 else f"{len(legs)} legs"
            notes.append(f"The solver stalled in {where}, and tried again with {remedy}.")
    if ratios := [entry["kinetic_ratio"] for entry in recoveries if "kinetic_ratio" in entry]:
        static = max(ratios) <= _KINETIC_LIMIT
        verdict = "it counts as static" if static else "THE FORCES INCLUDE INERTIA"
        notes.append(
            f"Kinetic energy then peaked at {max(ratios):.2%} of strain energy (limit "
            f"{_KINETIC_LIMIT:.0%}), so {verdict}."
        )
    return notes


def _as_solved(steps: Sequence[Leg], index: int, share: float) -> list[Leg]:
    """The steps up to a share of one of them."""
    last = steps[index]
    if share < 1 and isinstance(last, Dynamic):
        last = replace(last, period=share * last.period)
    elif share < 1 and isinstance(last, Static) and not last.loads:
        starts = {dof: _position(steps[:index], dof) for dof in last.moves}
        moves = {dof: starts[dof] + share * (end - starts[dof]) for dof, end in last.moves.items()}
        last = replace(last, moves=moves, period=share * last.period)
    return [*steps[:index], last]
