"""A wall pushed sideways: buckling modes, an imperfection, gravity, then the push."""

from contextlib import closing

import numpy as np

from spsw_shell.analysis.buckle import imperfect_mesh
from spsw_shell.analysis.cuts import note_section_forces, printing_stress
from spsw_shell.analysis.modal import floor_modes
from spsw_shell.analysis.path import follow
from spsw_shell.analysis.record import WallRecord
from spsw_shell.analysis.shell_session import ShellSession
from spsw_shell.analysis.supports import Rig, floor_forces, rig
from spsw_shell.arrays import Floats
from spsw_shell.errors import AnalysisError
from spsw_shell.fe.solution import Solution, at_rest
from spsw_shell.fe.steps import Static
from spsw_shell.mesh.mesh import Mesh
from spsw_shell.model.wall import Wall
from spsw_shell.post.yielding import mechanism
from spsw_shell.results.wall import PushoverResult, WallResult

# A leg's length, and its first and largest increments, as drifts. They are short while the plates
# buckle and yield, and grow once the tension field stands. The last repeats. Legs are few because
# each costs some iterations to start, but a stall sends the solver back to the start of one.
_SCHEDULE = ((0.005, 0.0002, 0.0007), (0.015, 0.0008, 0.002), (0.035, 0.0012, 0.005))


def load_pattern(session: ShellSession[WallResult], wall: Wall, mesh: Mesh) -> Floats:
    """As `floor_forces`, with the first mode solved where the case asks for it."""
    if wall.load.pattern == "modal":
        forces = floor_modes(session, wall, mesh).pattern()
        return forces / forces.sum()
    return floor_forces(wall)


def gravity_legs(supported: Rig) -> list[Static]:
    return [Static("Gravity", loads=supported.gravity, first=0.25)] if supported.gravity else []


def sway_per_drift(wall: Wall) -> Floats:
    """How far each floor moves for a unit of drift, if the wall leans as a whole."""
    return np.array(wall.levels[1:]) + wall.frame.pin_depth


def push_legs(jack: int, stroke: float, beyond: float, limit: float) -> list[Static]:
    """Legs to the nominal drift `beyond`, for a jack that moves `stroke` for each unit of drift.

    No increment is longer than `limit`. A step's time is its nominal drift in percent.
    """
    legs: list[Static] = []
    start = 0.0
    while start < beyond:
        length, first, largest = _SCHEDULE[min(len(legs), len(_SCHEDULE) - 1)]
        times = (100 * length, 100 * min(first, limit), 100 * min(largest, limit))
        moves = {(jack, 0): (start + length) * stroke}
        legs.append(Static(f"Push from about {start:.1%} drift", moves, {}, *times))
        start += length
    return legs


def pushover(session: ShellSession[PushoverResult], wall: Wall, mesh: Mesh) -> None:
    forces = load_pattern(session, wall, mesh)
    mesh = imperfect_mesh(session, wall, mesh, forces)
    push(session, wall, mesh, forces)


def push(session: ShellSession[PushoverResult], wall: Wall, mesh: Mesh, forces: Floats) -> None:
    """Push an imperfect mesh to the case's drift or displacement.

    The jack drives the forces' own mean displacement, which is not the drift. So the legs run on
    past the target, and the solver is stopped when the measured drift gets there.
    """
    supported = rig(wall, mesh)
    jack, structure, load = supported.jack(forces), supported.structure, wall.load
    record, sway = WallRecord(session, wall, mesh), sway_per_drift(wall)
    drift = load.drift or (load.displacement or 0.0) / sway[-1]
    stroke = float(np.abs(forces) @ sway)
    legs = gravity_legs(supported)
    legs += push_legs(
        jack, stroke, 2 * drift * sway[-1] / stroke + 0.01, load.increment or drift / 8
    )
    legs = printing_stress(legs, 0.7 * drift * stroke)

    def share_done(solution: Solution) -> float:
        if load.displacement:
            return abs(float(record.gauges.floors(solution.displacement)[-1])) / load.displacement
        return abs(record.gauges.drift(solution.displacement)) / drift

    session.result.pattern = forces.tolist()
    previous = at_rest(structure)
    solved = previous, previous
    record.add(previous, 0 * forces, 0.0)
    try:
        with (
            session.stage("loading"),
            closing(follow(session, "push", structure, legs)) as solutions,
        ):
            for solution in solutions:
                solved = previous, solution
                before, done = share_done(previous), share_done(solution)
                if done > 1:
                    solution = previous.towards(solution, (1 - before) / (done - before))
                forces_now, reaction = (
                    solution.force[jack, 0] * forces,
                    supported.reaction(solution),
                )
                state = record.add(solution, forces_now, reaction)
                text = f"drift {state.drift:.2%}, base shear {state.base_shear / 1000:,.0f} kN"
                session.progress(min(done, 1.0), text)
                if done >= 1 or (load.stop_at_last_monitor and state.strain >= load.monitors[-1]):
                    return
                previous = solution
        raise AnalysisError("the jack ran out of stroke: the sway is not reaching the roof")
    finally:
        if record.sum_up():
            session.result.mechanism = mechanism(record.states)
            session.result.equilibrium = record.balance
            note_section_forces(session, wall, record.last, solved)
