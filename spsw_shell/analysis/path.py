"""Follows a load path through its legs, and recovers when the solver stalls."""

import math
from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import replace

import numpy as np

from spsw_shell.analysis.session import Session
from spsw_shell.calculix.frames import Frame
from spsw_shell.calculix.job import StalledError
from spsw_shell.calculix.steps import Dynamic, History, Static, Step
from spsw_shell.calculix.structure import Dof, Structure
from spsw_shell.model.steel import DENSITY
from spsw_shell.post.fields import Fields

_KINETIC_LIMIT = 0.05  # of the strain energy, for a dynamic leg to count as static
_DYNAMIC_SECONDS = 1.0
_DYNAMIC_INCREMENTS = 20


def follow(
    session: Session, name: str, structure: Structure, legs: Sequence[Static]
) -> Generator[Frame, None, None]:
    """Converged frames along the legs, each further on than the last.

    A leg that stalls is tried again from its start: with smaller increments, and then as slow,
    damped dynamics, where inertia carries the plate through a snap. `name`.inp is left as the deck
    that was finally solved, up to the last frame taken.
    """
    steps: list[Step] = list(legs)
    resume: tuple[str, int] | None = None
    reached = (0, 0.0)
    kinetic: dict[int, float] = {}
    try:
        for attempt in range(1, 2 * len(legs) + 2):
            job = name if attempt == 1 else f"{name}-{attempt}"
            done = resume[1] if resume else 0
            try:
                with closing(session.runner.solve(job, structure, steps, resume)) as frames:
                    for frame in frames:
                        step = steps[frame.step]
                        share = _share(steps, frame)
                        if share > 1 - 1e-4:
                            done, resume = frame.step + 1, (job, frame.step + 1)
                        if (frame.step, share) > reached:
                            reached = (frame.step, share)
                            if isinstance(step, Dynamic):
                                ratio = _kinetic_ratio(structure, frame)
                                kinetic[frame.step] = max(kinetic.get(frame.step, 0.0), ratio)
                            yield frame
                return
            except StalledError as stall:
                steps[done] = _next_strategy(session, steps[done], legs, done, stall)
    finally:
        _note_kinetic_energy(session, legs, kinetic)
        if reached > (0, 0.0):
            session.runner.write(name, structure, _as_solved(steps, *reached))


def _period(step: Step) -> float:
    return step.period if isinstance(step, Static | Dynamic) else 1.0


def _share(steps: Sequence[Step], frame: Frame) -> float:
    """How far through its step a frame is."""
    return (frame.time - sum(map(_period, steps[: frame.step]))) / _period(steps[frame.step])


def _start(steps: Sequence[Step], index: int, dof: Dof) -> float:
    """Where the steps before one leave a moved degree of freedom."""
    for step in reversed(steps[:index]):
        if isinstance(step, Static) and dof in step.moves:
            return step.moves[dof]
        for move in step.moves if isinstance(step, Dynamic) else ():
            if dof in move.values:
                return move.values[dof] * move.factors[-1]
    return 0.0


def _next_strategy(
    session: Session, step: Step, legs: Sequence[Static], index: int, stall: StalledError
) -> Step:
    leg = legs[index]
    if isinstance(step, Static) and not step.patient:
        remedy = "smaller increments"
        retry: Step = replace(step, first=step.first / 4, largest=step.largest / 3, patient=True)
    elif isinstance(step, Static) and not leg.loads:
        remedy = "damped dynamics"
        # The move starts and ends at rest, so that it excites as little as it can.
        times = np.linspace(0, _DYNAMIC_SECONDS, 41)
        shares = (1 - np.cos(math.pi * times / _DYNAMIC_SECONDS)) / 2
        moves = [
            History({dof: 1.0}, times.tolist(), (start + (end - start) * shares).tolist())
            for dof, end in leg.moves.items()
            for start in [_start(legs, index, dof)]
        ]
        increment = _DYNAMIC_SECONDS / _DYNAMIC_INCREMENTS
        retry = Dynamic(leg.title, _DYNAMIC_SECONDS, increment, increment, -0.33, moves)
    else:
        raise StalledError(f'{stall} in the leg "{leg.title}", whatever was tried') from None
    session.results.setdefault("recovery", []).append({"leg": leg.title, "remedy": remedy})
    session.notes.append(
        f'The solver stalled in the leg "{leg.title}"; it was redone with {remedy}.'
    )
    return retry


def _kinetic_ratio(structure: Structure, frame: Frame) -> float:
    mesh, fields = structure.mesh, Fields(structure.mesh, frame)
    if frame.velocity is None:
        return 0.0
    speeds = (frame.velocity[mesh.cells] ** 2).sum(axis=2).mean(axis=1)
    kinetic = DENSITY * structure.density_scale * fields.volumes @ speeds / 2
    return float(kinetic / max(fields.plastic_work.sum() + fields.elastic_energy.sum(), 1e-9))


def _note_kinetic_energy(
    session: Session, legs: Sequence[Static], ratios: dict[int, float]
) -> None:
    for index, ratio in ratios.items():
        static = ratio <= _KINETIC_LIMIT
        verdict = "so it counts as static" if static else "so ITS FORCES INCLUDE INERTIA"
        session.notes.append(
            f'In the leg "{legs[index].title}" kinetic energy peaked at {ratio:.2%} of strain energy '
            f"(limit {_KINETIC_LIMIT:.0%}), {verdict}."
        )
        for entry in session.results["recovery"]:
            if entry == {"leg": legs[index].title, "remedy": "damped dynamics"}:
                entry |= {"kinetic_ratio": ratio, "ok": static}


def _as_solved(steps: Sequence[Step], index: int, share: float) -> list[Step]:
    """The steps up to a share of one of them."""
    last = steps[index]
    if isinstance(last, Static) and not last.loads and share < 1 - 1e-4:
        starts = {dof: _start(steps, index, dof) for dof in last.moves}
        moves = {dof: starts[dof] + share * (end - starts[dof]) for dof, end in last.moves.items()}
        last = replace(last, moves=moves, period=share * last.period)
    return [*steps[:index], last]
