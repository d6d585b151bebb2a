"""A wall pushed sideways: buckling modes, an imperfection, gravity, then the push."""

from contextlib import closing

import numpy as np

from spsw_shell.analysis.buckle import imperfect_mesh
from spsw_shell.analysis.path import follow
from spsw_shell.analysis.record import WallRecord
from spsw_shell.analysis.session import Session
from spsw_shell.analysis.supports import Rig, rig
from spsw_shell.calculix.frames import Frame, at_rest
from spsw_shell.calculix.steps import Static
from spsw_shell.mesh.mesh import Floats, Mesh
from spsw_shell.model.errors import AnalysisError
from spsw_shell.model.wall import Wall
from spsw_shell.post.yielding import mechanism

# Up to each drift, the first and the largest increment of drift. They are short while the plates
# buckle and yield, and grow once the tension field stands.
_SCHEDULE = ((0.005, 0.0001, 0.0006), (0.015, 0.0006, 0.0015))
_LATER_LEG, _LATER_INCREMENT = 0.015, 0.003


def floor_forces(wall: Wall) -> Floats:
    """The pattern of floor forces, summing to one."""
    pattern, count = wall.load.pattern, len(wall.storeys)
    masses = np.array([storey.mass for storey in wall.storeys])
    masses = masses if masses.all() else np.ones(count)
    if pattern == "roof":
        forces = np.eye(count)[-1]
    elif pattern == "uniform":
        forces = np.ones(count)
    elif pattern in ("triangular", "modal"):
        forces = masses * wall.levels[1:]
    else:
        forces = np.array(pattern)
    return forces / forces.sum()


def gravity_legs(supported: Rig) -> list[Static]:
    return [Static("Gravity", loads=supported.gravity, first=0.25)] if supported.gravity else []


def sway_per_drift(wall: Wall) -> Floats:
    """How far each floor moves for a unit of drift, if the wall leans as a whole."""
    offset = wall.frame.pin_offset if wall.frame.base == "pinned" else 0.0
    return np.array(wall.levels[1:]) + offset


def push_legs(jack: int, stroke: float, drift: float, beyond: float) -> list[Static]:
    """Legs to a nominal drift and on to `beyond`, for a jack that moves `stroke` for each unit."""
    legs, start = [], 0.0
    while start < beyond:
        later = (start + _LATER_LEG, _LATER_INCREMENT / 2, _LATER_INCREMENT)
        end, first, largest = next((leg for leg in _SCHEDULE if start < leg[0] - 1e-9), later)
        if start < drift < end + 0.3 * (end - start):
            end = drift
        # A step's time is its nominal drift in percent.
        times = (100 * (end - start), 100 * first, 100 * min(largest, max(drift / 8, first)))
        legs.append(
            Static(f"Push from about {start:.2%} drift", {(jack, 0): end * stroke}, {}, *times)
        )
        start = end
    return legs


def pushover(session: Session, wall: Wall, mesh: Mesh) -> None:
    forces = floor_forces(wall)
    mesh = imperfect_mesh(session, wall, mesh, forces)
    push(session, wall, mesh, forces)


def push(session: Session, wall: Wall, mesh: Mesh, forces: Floats) -> None:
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
    legs += push_legs(jack, stroke, 1.0005 * drift, 2 * drift * sway[-1] / stroke + 0.01)

    def share_done(frame: Frame) -> float:
        if load.displacement:
            return abs(float(record.gauges.floors(frame.displacement)[-1])) / load.displacement
        return abs(record.gauges.drift(frame.displacement)) / drift

    session.results["pattern"] = forces.tolist()
    previous = at_rest(structure)
    record.add(previous, 0 * forces, 0.0)
    try:
        with session.stage("loading"), closing(follow(session, "push", structure, legs)) as frames:
            for frame in frames:
                before, done = share_done(previous), share_done(frame)
                if done > 1:
                    frame = previous.towards(frame, (1 - before) / (done - before))
                state = record.add(frame, frame.force[jack, 0] * forces, supported.reaction(frame))
                text = (
                    f"drift {state['drift']:.2%}, base shear {state['base_shear'] / 1000:,.0f} kN"
                )
                session.progress(min(done, 1.0), text)
                if done >= 1 or (
                    load.stop_at_last_monitor and state["strain"] >= load.monitors[-1]
                ):
                    return
                previous = frame
        raise AnalysisError("the jack ran out of stroke: the sway is not reaching the roof")
    finally:
        if summary := record.summary():
            session.results |= summary | {"mechanism": mechanism(record.states)}
