"""The strip model's response history."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.errors import CollapseError, StalledError
from spsw_shell.motion.records import Record
from spsw_shell.results.response import FloorResponse
from spsw_shell.results.reversals import COLLAPSE_DRIFT
from spsw_shell.results.section_forces import CutForces
from spsw_shell.solvers.opensees.model import Domain
from spsw_shell.solvers.opensees.statics import SwayStep, gather, modes
from spsw_shell.solvers.opensees.stepping import (
    HALVINGS,
    LATERAL,
    advance,
    solution_method,
    under_gravity,
)
from spsw_shell.solvers.opensees.wall import StripWall

_BANDED_STRIPS = 15  # to a plate; with more, the band is so wide that a sparse solver is quicker


class EnergyAccount(NamedTuple):
    """Since the start, in N·mm. `absorbed` is elastic and plastic."""

    input: float
    kinetic: float
    damping: float
    absorbed: float


@dataclass(frozen=True, eq=False)
class ShakenStep(SwayStep):
    time: float
    ground_acceleration: float
    energy: EnergyAccount


def history(wall: StripWall, record: Record, damping: float = 0.05) -> FloorResponse:
    """Shake the wall until the record ends, or the wall stalls or collapses."""
    return gather(Earthquake(wall, record, damping).steps())


class Earthquake:
    """A wall shaken once, by Newmark's average acceleration, with Rayleigh damping.

    `motion` is the record at the time step of the analysis.
    """

    def __init__(self, wall: StripWall, record: Record, damping: float = 0.05) -> None:
        elastic = modes(wall)
        on_mass, on_stiffness = elastic.rayleigh(damping)
        motion = record.subdivided(min(math.ceil(50 * record.dt / elastic.periods[0]), 20))
        model = under_gravity(wall)
        ops = model.ops
        if wall.tangent_damping:
            # That of the last step, since one that changes within a step stalls Newton's method.
            ops.rayleigh(on_mass, 0.0, 0.0, on_stiffness)
        else:
            ops.rayleigh(on_mass, 0.0, on_stiffness, 0.0)
        if model.strips and not wall.tangent_damping:
            # The initial stiffness counts the strips of both directions, but half are slack.
            ops.region(1, "-eleOnly", *model.strips, "-rayleigh", 0.0, 0.0, on_stiffness / 2, 0.0)
        # The last value is repeated because OpenSees reads zero from the last time onwards.
        ground = [*motion.acceleration.tolist(), float(motion.acceleration[-1])]
        ops.timeSeries("Path", LATERAL, "-dt", motion.dt, "-values", *ground)
        ops.pattern("UniformExcitation", LATERAL, 1, "-accel", LATERAL)
        ops.wipeAnalysis()
        # The masses keep the matrix positive definite. SparseSYM is quicker than either of these,
        # but it can abort the process.
        solution_method(ops, "UmfPack" if wall.least_strips > _BANDED_STRIPS else "BandSPD")
        ops.integrator("Newmark", 0.5, 0.25)
        ops.analysis("Transient")
        self.motion, self._model, self._ledger = motion, model, _Ledger(model)

    def sways(self) -> Iterator[Floats]:
        """The floors' displacements at each time from zero. This is quicker than `steps`."""
        model, dt = self._model, self.motion.dt
        ops, rest, limits = model.ops, model.floors(), COLLAPSE_DRIFT * model.wall.heights
        yield np.zeros(len(rest))
        for number in range(1, self.motion.npts):
            if not advance(ops, lambda fraction: ops.analyze(1, dt * fraction)):
                raise StalledError(
                    f"the step to {number * dt:.3f} s did not converge, though it was "
                    f"halved {HALVINGS} times"
                )
            yield (sway := model.floors() - rest)
            if (fallen := np.abs(np.diff(sway, prepend=0.0)) > limits).any():
                raise CollapseError(
                    f"the wall collapsed at {number * dt:.2f} s: storey "
                    f"{fallen.argmax() + 1} passed a drift of {COLLAPSE_DRIFT:.0%}"
                )

    def steps(self) -> Iterator[ShakenStep]:
        """The sways, with the shears and the energies."""
        base, shears = 0.0, np.zeros(len(self._model.joints))
        energy = EnergyAccount(0.0, 0.0, 0.0, 0.0)
        for number, floors in enumerate(self.sways()):
            ground = float(self.motion.acceleration[number])
            if number:
                energy, shears = self._ledger.enter(ground)
                base = self._model.base()
            yield ShakenStep(floors, base, shears, number * self.motion.dt, ground, energy)

    def member_forces(self) -> dict[str, CutForces]:
        """Each member's greatest forces, in size, over the `steps` taken so far."""
        return self._ledger.member_forces()


class _Ledger:
    """Sums the work of each kind of force over every node, step by step, and keeps peak forces."""

    def __init__(self, model: Domain) -> None:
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

    def _state(self, ground: float) -> tuple[Floats, Floats]:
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

    def enter(self, ground: float) -> tuple[EnergyAccount, Floats]:
        """Note the step just taken, and return the energies and the storey shears."""
        ops = self.model.ops
        moved, forces = self._state(ground)
        self.work += ((forces + self.last[1]) * (moved - self.last[0])).sum(axis=(1, 2)) / 2
        self.last = moved, forces
        kinetic = sum(mass * ops.nodeVel(node, 1) ** 2 for node, mass in self.massive) / 2
        ends = [ops.eleResponse(tag, "localForce") for tag in self.elements]
        self.peaks = np.maximum(self.peaks, np.abs(ends))
        supplied, damped, absorbed = self.work.tolist()
        return EnergyAccount(supplied, kinetic, damped, absorbed), self.above @ forces[2, :, 0]

    def member_forces(self) -> dict[str, CutForces]:
        rows = dict(zip(self.elements, self.peaks.reshape(-1, 2, 3).max(axis=1), strict=True))
        members = {}
        for name, tags in self.model.members.items():
            axial, shear, moment = np.max([rows[tag] for tag in tags], axis=0)
            members[name] = CutForces(axial=axial, shear=shear, moment=moment)
        return members
