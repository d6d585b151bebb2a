"""A wall as two continuous columns, joined by beams that hinge and by plates that yield.

This is the free body of Berman and Bruneau (2008) with its stiffness added, so that it also
holds before the last plate has yielded. Each plate is one uniform tension field. The columns stay
elastic but for a hinge at a fixed base, since the aim is to find what they must resist.

The unknown forces are each member's axial force and two end moments, and each plate's pull σ t.
Joints are rigid. To make up for that, a member is as flexible as if it reached their centres.
"""

import math
from itertools import chain

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.checks import walls
from spsw_shell.checks.beams import DesignBeam
from spsw_shell.checks.frame_bars import Bar, FramePoint, Joint, Pull, unit_flexibilities
from spsw_shell.model.wall import Wall

LEFT, RIGHT = 0, 1
_GROUND = -1  # the level of the pins under the stubs


class FrameParts:
    """`columns[storey][side]` and `beams[level]` are bars; `plates[storey]` numbers a force.

    `stubs` are the two columns between the pins and the bottom beam, if the wall stands on such.
    A plate that has not `buckled` is in pure shear, as it is under a small vibration.
    """

    def __init__(self, wall: Wall, beams: list[DesignBeam | None], buckled: bool = True) -> None:
        self.wall, self._levels, self._buckled = wall, wall.levels, buckled
        self.columns: list[tuple[Bar, Bar]] = []
        self.beams: dict[int, Bar] = {}
        self.plates: dict[int, int] = {}
        count, self._on_stubs = len(wall.storeys), walls.stub_length(wall) > 0
        most, freedoms = 10 * count + 9, 6 * (count + 1)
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
        self.stubs = [self._stub(side) for side in (LEFT, RIGHT) if self._on_stubs]
        for bar in chain(self.beams.values(), self.stubs, *self.columns):
            self._flexibility[np.ix_(bar.forces, bar.forces)] += bar.flexibility()
        held = (0, 1, 2, 3, 4, 5) if wall.frame.base == "fixed" else (0, 1, 3, 4)
        self._free = np.array([i for i in range(freedoms) if self._on_stubs or i not in held])

    def _movement(self, joint: Joint, point: FramePoint) -> Floats:
        """Rows for the x, y and rotation of a point that is fixed to a joint."""
        level, side = joint
        rows, start = np.zeros((3, self._deformations.shape[1])), 6 * level + 3 * side
        if level == _GROUND:
            return rows
        # Without stubs, the lowest joints turn about their supports.
        y = self._levels[level] if level or self._on_stubs else -self.wall.frame.pin_depth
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
        flexibilities = unit_flexibilities(storey.column, self.wall.column_steel(index))
        joints, ends = ((index, side), (index + 1, side)), ((x, box.bottom), (x, box.top))
        return self._bar(joints, ends, flexibilities * storey.height / box.height)

    def _stub(self, side: int) -> Bar:
        wall, x = self.wall, side * self.wall.frame.bay
        depth, length = wall.frame.pin_depth, walls.stub_length(wall)
        flexibilities = unit_flexibilities(wall.storeys[0].column, wall.column_steel(0))
        joints, ends = ((_GROUND, side), (0, side)), ((x, -depth), (x, length - depth))
        bar = self._bar(joints, ends, flexibilities * depth / length)
        self._released.append(bar.first + 1)
        return bar

    def _add_beam(self, level: int, beam: DesignBeam) -> None:
        bay, y, spacing = self.wall.frame.bay, self._levels[level], beam.loaded.hinge_spacing
        flexibilities = unit_flexibilities(
            beam.section, beam.steel, walls.is_doubled(self.wall, level)
        )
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
        bar.pulls.append(Pull(force, float(pull @ along), float(pull @ normal), couple))
        work = bar.length * (pull @ (first + last)[:2] / 2 + couple * turn)
        near, far = (np.array(point) + offset * normal for point in bar.ends)
        for joint, (a, b) in zip(bar.joints, ((start, near), (far, end)), strict=True):
            x, y = (a + b) / 2
            work += (b - a) @ along * (pull @ self._movement(joint, (x, y))[:2])
        # The plate stretches when the frame moves against its pull.
        self._deformations[force] -= work
