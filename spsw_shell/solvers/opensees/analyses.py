"""Modal, pushover and response-history analysis of the strip model."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from spsw_shell.errors import AnalysisError
from spsw_shell.motion.records import Array, Record
from spsw_shell.results.response import INTERRUPTED, History, Modes, Pushover
from spsw_shell.solvers.opensees.model import StripModel, build
from spsw_shell.solvers.opensees.wall import StripWall

_GRAVITY, _LATERAL = 1, 2
_HALVINGS = 6
COLLAPSE_DRIFT = 0.2
"""A response history ends when a storey passes this drift."""


def modes(wall: StripWall) -> Modes:
    """The lateral modes of the buckled wall under gravity, from its flexibility at the floors.

    Only one direction of strips is taut at a time, so only one is counted.
    """
    model = _under_gravity(wall, elastic=True)
    ops, rest = model.ops, model.floors()
    flexibility = []
    for tag, unit in enumerate(np.eye(len(wall.storeys)), start=_LATERAL):
        ops.setTime(0.0)
        model.load_floors(tag, 1000 * unit)
        if ops.analyze(1) != 0:
            raise AnalysisError("The wall is a mechanism: nothing resists its sway.")
        flexibility.append((model.floors() - rest) / 1000)
        ops.remove("loadPattern", tag)
    root = np.sqrt(wall.masses)
    values, vectors = np.linalg.eigh(np.array(flexibility) * np.outer(root, root))
    if values[0] <= 0:
        raise AnalysisError(
            "The wall buckles sideways under its gravity and leaning loads. Check their units, "
            "or stiffen it."
        )
    shapes = vectors.T[::-1] / root
    return Modes(2 * np.pi * np.sqrt(values[::-1]), shapes / shapes[:, -1:], wall.masses)


def pushover(
    wall: StripWall,
    pattern: Sequence[float] | Array,
    displacement: float,
    steps: int = 100,
    *,
    from_base: bool = False,
) -> Pushover:
    """Push with floor forces in proportion to `pattern`, until a floor has moved `displacement`.

    Each step is led by the floor that moved most in the last. That is the roof under any usual
    pattern, and it carries a higher mode's pushover through a reversal of the roof. With
    `from_base` the displacement is counted from the bottom beam, as a drift is.
    """
    model = _under_gravity(wall)
    ops, rest = model.ops, model.floors()
    forces = 1000 * np.asarray(pattern, dtype=float) / np.abs(pattern).max()
    model.load_floors(_LATERAL, forces)
    shears, floors, base = [0.0], [np.zeros(len(rest))], [0.0]
    moved = _first_move(forces, wall)
    size, stopped = displacement / steps, ""

    def step(lead: int, fraction: float) -> int:
        move = moved[lead] / np.abs(moved).max() * length * fraction
        ops.integrator("DisplacementControl", model.joints[lead][1], 1, float(move))
        return int(ops.analyze(1))

    try:
        while True:
            left = displacement - np.abs(floors[-1] - base[-1] * from_base).max()
            if left < 1e-4 * displacement:
                break
            # Short first steps trace the elastic branch, which may end within one full step.
            length = min(size * min(1.0, 1.5 ** (len(floors) - 9)), left)
            # A floor stalls when a mechanism forms that does not move it; then another leads.
            tries = (_advance(ops, partial(step, lead)) for lead in _leads(moved))
            if len(floors) > 5 * steps + 20 or not any(tries):
                stopped = (
                    f"step {len(floors)} did not converge, at a roof displacement of "
                    f"{floors[-1][-1]:.1f} mm, though it was halved {_HALVINGS} times"
                )
                break
            floors.append(model.floors() - rest)
            base.append(model.base())
            shears.append(ops.getLoadFactor(_LATERAL) * forces.sum())
            moved = floors[-1] - floors[-2]
    except KeyboardInterrupt:
        stopped = INTERRUPTED
    done = len(shears)
    return Pushover(np.array(shears), np.array(floors[:done]), stopped, np.array(base[:done]))


def _first_move(forces: Array, wall: StripWall) -> Array:
    """Roughly how the floors move at first: under the forces m φ of a mode, as φ."""
    if forces.min() >= 0 or not wall.masses.all():
        return np.cumsum(wall.heights)
    return forces / wall.masses


def _leads(moved: Array) -> list[int]:
    """The floor that moved most, and then those that moved most in the opposite direction."""
    first = int(np.argmax(np.abs(moved)))
    opposite = [int(i) for i in np.argsort(moved * moved[first]) if moved[i] * moved[first] < 0]
    others = [int(i) for i in np.argsort(-np.abs(moved))[1:] if i not in opposite]
    return [first, *opposite[:2], *others[:4]]


def history(
    wall: StripWall,
    record: Record,
    damping: float = 0.05,
    *,
    detailed: bool = True,
    progress: Callable[[float, str], None] | None = None,
) -> History:
    """Shake the wall, by Newmark's average acceleration, with Rayleigh damping.

    Unless `detailed`, only the floors are followed: no base shear, energy or member forces.
    """
    elastic = modes(wall)
    on_mass, on_stiffness = elastic.rayleigh(damping)
    motion = record.subdivided(min(math.ceil(50 * record.dt / elastic.periods[0]), 20))
    model = _under_gravity(wall)
    ops, rest = model.ops, model.floors()
    ops.rayleigh(on_mass, 0.0, on_stiffness, 0.0)
    if model.strips:
        # The initial stiffness counts the strips of both directions, but half are slack.
        ops.region(1, "-eleOnly", *model.strips, "-rayleigh", 0.0, 0.0, on_stiffness / 2, 0.0)
    # The last value is repeated because OpenSees reads zero from the last time onwards.
    ground = [*motion.acceleration.tolist(), float(motion.acceleration[-1])]
    ops.timeSeries("Path", _LATERAL, "-dt", motion.dt, "-values", *ground)
    ops.pattern("UniformExcitation", _LATERAL, 1, "-accel", _LATERAL)
    ops.wipeAnalysis()
    _solution_method(ops, "BandSPD")  # the masses keep the matrix positive definite
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")

    ledger = _Ledger(model) if detailed else None
    floors, stopped = [np.zeros(len(rest))], ""
    limits = COLLAPSE_DRIFT * wall.heights
    try:
        for number in range(1, motion.npts):
            if not _advance(ops, lambda fraction: ops.analyze(1, motion.dt * fraction)):
                stopped = (
                    f"the step to {number * motion.dt:.3f} s did not converge, though it was "
                    f"halved {_HALVINGS} times"
                )
                break
            if ledger:
                ledger.enter(ground[number])
            floors.append(sway := model.floors() - rest)
            if progress and number % 100 == 0:
                progress(
                    number / motion.npts, f"{number * motion.dt:.1f} s, roof {sway[-1]:.0f} mm"
                )
            if (fallen := np.abs(np.diff(sway, prepend=0.0)) > limits).any():
                stopped = (
                    f"the wall collapsed at {number * motion.dt:.2f} s: storey "
                    f"{fallen.argmax() + 1} passed a drift of {COLLAPSE_DRIFT:.0%}"
                )
                break
    except KeyboardInterrupt:
        stopped = INTERRUPTED
    times = motion.times[: len(floors)]
    if ledger is None:
        return History(times, np.array(floors), np.array([]), stopped=stopped)
    rows = np.array(ledger.rows[: len(floors)])
    energies, base, shears = rows[:, :4].T, rows[:, 4], rows[:, 5:]
    energy = dict(zip(("input", "kinetic", "damping", "absorbed"), energies, strict=True))
    members = ledger.member_forces()
    return History(times, np.array(floors), shears[:, 0], energy, members, stopped, base, shears)


class _Ledger:
    """Sums the work of each kind of force over every node, step by step, and keeps peak forces."""

    def __init__(self, model: StripModel) -> None:
        self.model = model
        self.masses = np.array([model.ops.nodeMass(node, 1) for node in model.nodes])
        self.massive = [(node, m) for node, m in zip(model.nodes, self.masses, strict=True) if m]
        # A storey's shear is the restoring force on all that stands above its foot.
        levels = np.array([model.ops.nodeCoord(node, 2) for node in model.nodes])
        self.above = levels > np.cumsum([0, *model.wall.heights[:-1]])[:, None] + 1e-3
        self.above[0] = ~np.isin(model.nodes, model.supports)
        self.elements = [tag for tags in model.members.values() for tag in tags]
        self.peaks = np.zeros((len(self.elements), 6))
        self.last = self._state(0.0)
        self.work = np.zeros(3)
        self.rows = [np.zeros(5 + len(model.joints))]

    def _state(self, ground: float) -> tuple[Array, Array]:
        """Displacements, and the earthquake, damping and restoring forces, at every node."""
        ops, nodes = self.model.ops, self.model.nodes
        forces = np.zeros((3, len(nodes), 3))
        forces[0, :, 0] = -self.masses * ground
        ops.reactions("-rayleigh")
        forces[1] = [ops.nodeReaction(node) for node in nodes]
        # OpenSees counts the damping on mass among its static "reactions", so the restoring force
        # is taken from the dynamic ones: inertia + damping + restoring − applied.
        ops.reactions("-dynamic")
        forces[2] = [ops.nodeReaction(node) for node in nodes] + forces[0] - forces[1]
        forces[2, :, 0] -= self.masses * [ops.nodeAccel(node, 1) for node in nodes]
        return np.array([ops.nodeDisp(node) for node in nodes]), forces

    def enter(self, ground: float) -> None:
        ops = self.model.ops
        moved, forces = self._state(ground)
        self.work += ((forces + self.last[1]) * (moved - self.last[0])).sum(axis=(1, 2)) / 2
        self.last = moved, forces
        kinetic = sum(mass * ops.nodeVel(node, 1) ** 2 for node, mass in self.massive) / 2
        energies = self.work[0], kinetic, self.work[1], self.work[2]
        self.rows.append(np.array([*energies, self.model.base(), *self.above @ forces[2, :, 0]]))
        ends = [ops.eleResponse(tag, "localForce") for tag in self.elements]
        self.peaks = np.maximum(self.peaks, np.abs(ends))

    def member_forces(self) -> dict[str, dict[str, float]]:
        rows = dict(zip(self.elements, self.peaks.reshape(-1, 2, 3).max(axis=1), strict=True))
        return {
            name: dict(
                zip(
                    ("axial", "shear", "moment"),
                    np.max([rows[tag] for tag in tags], axis=0).tolist(),
                    strict=True,
                )
            )
            for name, tags in self.model.members.items()
        }


def _solution_method(ops: Any, system: str = "BandGeneral") -> None:
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system(system)
    ops.test("NormUnbalance", 10.0, 25)  # N and N·mm
    ops.algorithm("Newton")


def _under_gravity(wall: StripWall, *, elastic: bool = False) -> StripModel:
    model = build(wall, elastic=elastic)
    ops = model.ops
    _solution_method(ops)
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    if model.leaning:
        ops.timeSeries("Linear", _GRAVITY)
        ops.pattern("Plain", _GRAVITY, _GRAVITY)
        for storey, joints, node in zip(wall.storeys, model.joints, model.leaning, strict=True):
            # The frame is geometrically linear, so the wall's own load leans here as well.
            ops.load(node, 0.0, -storey.leaning - storey.gravity, 0.0)
            for joint in joints:
                ops.load(joint, 0.0, -storey.gravity / 2, 0.0)

        def step(fraction: float) -> int:
            ops.integrator("LoadControl", fraction)
            return int(ops.analyze(1))

        if not _advance(ops, step):
            raise AnalysisError(
                "The gravity step did not converge: the wall cannot carry its gravity and "
                "leaning loads. Check their units."
            )
        ops.loadConst("-time", 0.0)
        ops.integrator("LoadControl", 1.0)
    return model


def _advance(ops: Any, step: Callable[[float], int], fraction: float = 1.0) -> bool:
    """Take a step. If Newton's method cycles between slack and taut, try others, then halves."""
    if step(fraction) == 0:
        return True
    for algorithm in ("KrylovNewton", "NewtonLineSearch"):
        ops.algorithm(algorithm)
        converged = step(fraction) == 0
        ops.algorithm("Newton")
        if converged:
            return True
    half = fraction / 2
    return half >= 0.5**_HALVINGS and _advance(ops, step, half) and _advance(ops, step, half)
