"""A wall as two continuous columns, joined by beams that hinge and by plates that yield.

This is the free body of Berman and Bruneau (2008) with its stiffness added, so that it also
holds before the last plate has yielded. Each plate is one uniform tension field. The columns stay
elastic but for a hinge at a fixed base, since the aim is to find what they must resist.

The unknown forces are each member's axial force and two end moments, and each plate's pull σ t.
Joints are rigid. To make up for that, a member is as flexible as if it reached their centres.
"""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.checks import walls
from spsw_shell.checks.beams import DesignBeam
from spsw_shell.errors import AnalysisError
from spsw_shell.formulas.plastic_push import Influence
from spsw_shell.model.sections import Section
from spsw_shell.model.steel import Steel
from spsw_shell.model.wall import Wall
from spsw_shell.results.modes import FloorModes

LEFT, RIGHT = 0, 1
_GAUSS = (0.5 + np.array([-1, 0, 1]) * math.sqrt(0.15), np.array([5, 8, 5]) / 18)

FramePoint = tuple[float, float]
Joint = tuple[int, int]  # level and side


@dataclass(frozen=True)
class _Pull:
    """What a unit σ t of a plate puts on a unit length of a member, in the member's axes."""

    force: int
    along: float
    across: float
    couple: float


@dataclass
class Bar:
    """A beam between its hinges, or a column between the beams' flanges.

    Its forces are numbered from `first`: the axial force at its middle, then the two end moments.
    """

    first: int
    joints: tuple[Joint, Joint]
    ends: tuple[FramePoint, FramePoint]
    flexibilities: Floats  # of a unit length, to axial force, shear and moment
    pulls: list[_Pull] = field(default_factory=list)

    @property
    def length(self) -> float:
        return math.dist(*self.ends)

    @property
    def forces(self) -> list[int]:
        """The unknown forces on which its diagrams depend."""
        return [*range(self.first, self.first + 3), *(pull.force for pull in self.pulls)]

    def shapes(self, places: Floats) -> Floats:
        """Axial force, shear and moment at fractions of the length, for a unit of each force."""
        length, zero, one = self.length, np.zeros_like(places), np.ones_like(places)
        to_middle = length * (0.5 - places)
        shapes = [
            (one, zero, zero),
            (zero, one / length, 1 - places),
            (zero, -one / length, places),
        ]
        for pull in self.pulls:
            moment = -pull.across * length**2 * places * (1 - places) / 2
            shapes.append((pull.along * to_middle, pull.across * to_middle - pull.couple, moment))
        return np.array(shapes)

    def diagrams(self, states: Floats, places: Floats) -> Floats:
        """Axial force (tension positive), shear and moment: an array [action, state, place]."""
        return np.einsum("sf,fap->asp", states[:, self.forces], self.shapes(places))


class FrameModel:
    """`columns[storey][side]` and `beams[level]` are bars; `plates[storey]` numbers a force.

    A plate that has not `buckled` is in pure shear, as it is under a small vibration.
    """

    def __init__(self, wall: Wall, beams: list[DesignBeam | None], buckled: bool = True) -> None:
        self.wall, self._levels, self._buckled = wall, wall.levels, buckled
        self.columns: list[tuple[Bar, Bar]] = []
        self.beams: dict[int, Bar] = {}
        self.plates: dict[int, int] = {}
        count = len(wall.storeys)
        most, freedoms = 10 * count + 3, 6 * (count + 1)
        # Row i holds the deformation that force i works through, for a unit of each movement.
        self._deformations = np.zeros((most, freedoms))
        self._flexibility = np.zeros((most, most))
        self._count = 0
        self._released: list[int] = []
        for level, beam in enumerate(beams):
            if beam:
                self._add_beam(level, beam)
        for index in range(count):
            self.columns.append((self._column(index, LEFT), self._column(index, RIGHT)))
            if panel := walls.panel(wall, index):
                self._add_plate(index, panel)
        for bar in (*self.beams.values(), *(bar for pair in self.columns for bar in pair)):
            shapes, weights = bar.shapes(_GAUSS[0]), _GAUSS[1] * bar.length
            own = np.einsum("fap,gap,a,p->fg", shapes, shapes, bar.flexibilities, weights)
            self._flexibility[np.ix_(bar.forces, bar.forces)] += own
        held = (0, 1, 2, 3, 4, 5) if wall.frame.base == "fixed" else (0, 1, 3, 4)
        self._free = np.array([i for i in range(freedoms) if i not in held])

    def influence(self, fuses: list[int], p_delta: bool = True) -> Influence:
        """The forces under gravity and a roof drift, with floor forces in the wall's pattern.

        After the forces come the storeys' drifts, which `storey_drifts` reads.
        """
        stiffness, size = self._stiffness(p_delta), len(self._free)
        pattern = np.array(walls.floor_forces(self.wall))
        drift = (self._sways[-1] - self._sways[0]) / self.wall.height
        # The last unknown is the base shear, and the last equation sets the drift.
        system = np.block(
            [[stiffness, -(pattern / pattern.sum() @ self._sways[1:])[:, None]], [drift, 0.0]]
        )
        loads = np.zeros((size + 1, 2 + len(fuses)))
        loads[:size, 0], loads[size, 1] = self._gravity(), 1.0
        loads[:size, 2:] = self._forces_per_movement[fuses].T
        drifts = np.diff(self._sways, axis=0) / np.diff(self._levels)[:, None]
        found = (
            np.vstack([self._forces_per_movement, drifts]) @ np.linalg.solve(system, loads)[:size]
        )
        found[: self._count, 2:] -= self._own_stiffness[:, fuses]
        return Influence(found[:, 0], found[:, 1], found[:, 2:], np.array(fuses, dtype=np.int64))

    def storey_drifts(self, states: Floats) -> Floats:
        """An array [state, storey]."""
        return states[:, self._count :]

    def floor_flexibility(self) -> Floats | None:
        """Elastic sways of the base level and the floors (rows) for a newton on each floor.

        It includes P-Δ. None if the wall is a mechanism, or buckles sideways under gravity.
        """
        stiffness = self._stiffness(p_delta=True)
        scale = np.sqrt(np.diag(self._stiffness(p_delta=False)))
        if np.linalg.eigvalsh(stiffness / np.outer(scale, scale))[0] < 1e-11:
            return None
        return self._sways @ np.linalg.solve(stiffness, self._sways[1:].T)

    def period(self) -> float | None:
        """The first period, in s. None without masses, or if unstable."""
        masses = np.array([storey.mass for storey in self.wall.storeys])
        if not masses.all() or (flexibility := self.floor_flexibility()) is None:
            return None
        try:
            return float(FloorModes.from_flexibility(flexibility[1:], masses).periods[0])
        except AnalysisError:
            return None

    @cached_property
    def _own_stiffness(self) -> Floats:
        """Each force for a unit of each deformation. The moment at a pinned end stays zero."""
        kept = [i for i in range(self._count) if i not in self._released]
        stiffness = np.zeros((self._count, self._count))
        stiffness[np.ix_(kept, kept)] = np.linalg.inv(self._flexibility[np.ix_(kept, kept)])
        return stiffness

    @cached_property
    def _forces_per_movement(self) -> Floats:
        return self._own_stiffness @ self._deformations[: self._count, self._free]

    @cached_property
    def _sways(self) -> Floats:
        """The mean sway of each level, for a unit of each free movement."""
        bay = self.wall.frame.bay
        rows = [
            self._movement((level, LEFT), (0.0, y))[0] + self._movement((level, RIGHT), (bay, y))[0]
            for level, y in enumerate(self._levels)
        ]
        return np.array(rows)[:, self._free] / 2

    def _stiffness(self, p_delta: bool) -> Floats:
        stiffness = self._deformations[: self._count, self._free].T @ self._forces_per_movement
        if not p_delta:
            return stiffness
        heights = np.diff([-self.wall.frame.pin_depth, *self._levels[1:]])
        slips = np.diff(self._sways[1:], axis=0, prepend=0.0)
        return stiffness - slips.T * (np.array(walls.weights_above(self.wall)) / heights) @ slips

    def _gravity(self) -> Floats:
        loads = np.zeros((len(self._levels), 2, 3))
        loads[1:, :, 1] = [[-storey.gravity] for storey in self.wall.storeys]
        return loads.ravel()[self._free]

    def _movement(self, joint: Joint, point: FramePoint) -> Floats:
        """Rows for the x, y and rotation of a point that is fixed to a joint."""
        level, side = joint
        # The lowest joints turn about their supports.
        y = self._levels[level] if level else -self.wall.frame.pin_depth
        rows, start = np.zeros((3, self._deformations.shape[1])), 6 * level + 3 * side
        arm = point[0] - side * self.wall.frame.bay, point[1] - y
        rows[:, start : start + 3] = np.eye(3)
        rows[:2, start + 2] = -arm[1], arm[0]
        return rows

    def _chord(self, bar: Bar) -> tuple[Floats, Floats, Floats, Floats]:
        """The movements of a bar's two ends, its direction, and the rotation of its chord."""
        start, end = map(self._movement, bar.joints, bar.ends)
        along = np.subtract(bar.ends[1], bar.ends[0]) / bar.length
        turn = np.array([-along[1], along[0]]) @ (end - start)[:2] / bar.length
        return start, end, along, turn

    def _bar(
        self,
        joints: tuple[Joint, Joint],
        ends: tuple[FramePoint, FramePoint],
        flexibilities: Floats,
    ) -> Bar:
        bar = Bar(self._count, joints, ends, flexibilities)
        start, end, along, turn = self._chord(bar)
        rows = along @ (end - start)[:2], turn - start[2], end[2] - turn
        self._deformations[bar.first : bar.first + 3] = rows
        self._count += 3
        return bar

    def _column(self, index: int, side: int) -> Bar:
        storey, box, x = (
            self.wall.storeys[index],
            self.wall.panel(index),
            side * self.wall.frame.bay,
        )
        flexibilities = _flexibilities(storey.column, self.wall.column_steel(index))
        joints, ends = ((index, side), (index + 1, side)), ((x, box.bottom), (x, box.top))
        return self._bar(joints, ends, flexibilities * storey.height / box.height)

    def _add_beam(self, level: int, beam: DesignBeam) -> None:
        bay, y, spacing = self.wall.frame.bay, self._levels[level], beam.loaded.hinge_spacing
        flexibilities = _flexibilities(beam.section, beam.steel, walls.is_doubled(self.wall, level))
        ends = ((bay - spacing) / 2, y), ((bay + spacing) / 2, y)
        bar = self._bar(((level, LEFT), (level, RIGHT)), ends, flexibilities * bay / spacing)
        self.beams[level] = bar
        if not beam.hinged:
            self._released += [bar.first + 1, bar.first + 2]

    def _add_plate(self, index: int, panel: walls.Panel) -> None:
        box, force = self.wall.panel(index), self._count
        self.plates[index], self._count = force, force + 1
        stiffness = panel.modulus * panel.thickness * panel.hole_ratio
        strip = np.array([math.sin(panel.angle), math.cos(panel.angle)])
        across, up = strip * strip[0], strip * strip[1]
        if not self._buckled:
            across, up = np.array([0.0, 1.0]), np.array([1.0, 0.0])
            stiffness /= 2 * (1 + panel.poisson)
        self._flexibility[force, force] = box.width * box.height / stiffness
        left, right = self.columns[index]
        for bar, pull, start, end in (
            (left, across, (box.left, box.bottom), (box.left, box.top)),
            (right, -across, (box.right, box.bottom), (box.right, box.top)),
            (self.beams.get(index), up, (box.left, box.bottom), (box.right, box.bottom)),
            (self.beams[index + 1], -up, (box.left, box.top), (box.right, box.top)),
        ):
            if bar:  # without a bottom beam, the ground takes the pull
                self._pull_on(bar, force, pull, np.array(start), np.array(end))

    def _pull_on(self, bar: Bar, force: int, pull: Floats, start: Floats, end: Floats) -> None:
        """One edge of a plate. Whatever reaches past the bar's ends pulls on the joints."""
        first, last, along, turn = self._chord(bar)
        normal = np.array([-along[1], along[0]])
        offset = float((start - bar.ends[0]) @ normal)
        couple = -offset * float(pull @ along)
        bar.pulls.append(_Pull(force, float(pull @ along), float(pull @ normal), couple))
        work = bar.length * (pull @ (first + last)[:2] / 2 + couple * turn)
        near, far = (np.array(point) + offset * normal for point in bar.ends)
        for joint, (a, b) in zip(bar.joints, ((start, near), (far, end)), strict=True):
            x, y = (a + b) / 2
            work += (b - a) @ along * (pull @ self._movement(joint, (x, y))[:2])
        # The plate stretches when the frame moves against its pull.
        self._deformations[force] -= work


def _flexibilities(section: Section, steel: Steel, doubled: bool = False) -> Floats:
    """1/EA, 1/GAw and 1/EI. A doubled beam is two sections, one on the other."""
    count = 2 if doubled else 1
    inertia = walls.doubled_inertia(section) if doubled else section.ix
    shear_area = section.profile.shear_area / (2 * (1 + steel.poisson))
    return 1 / (steel.modulus * np.array([count * section.area, count * shear_area, inertia]))
