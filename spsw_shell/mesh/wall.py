"""The mesh of a whole wall."""

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.mesh.builder import Builder
from spsw_shell.mesh.elements import ELEMENTS
from spsw_shell.mesh.frame import FrameMesher
from spsw_shell.mesh.infill import InfillMesher
from spsw_shell.mesh.mesh import Mesh
from spsw_shell.mesh.parts import SIDES
from spsw_shell.model.wall import Wall


def wall_mesh(wall: Wall) -> Mesh:
    """The frame first, then each plate on the mid-planes of the flanges around it.

    Members are "column_left", "column_right" and "beam0" upwards. Sets: "floorN" is where level N
    is pushed and measured, "foot_left" a column's lowest section, and "edgeN" a plate's edge. A
    pinned beam end has "beamN_left" and, on the column, "beamN_left_seat". A section's set has a
    twin ending in "_web".
    """
    builder = Builder(ELEMENTS[wall.mesh.element])
    frame = FrameMesher(wall, builder)
    frame.add()
    for index in range(len(wall.storeys)):
        if plate := wall.plate(index):
            outline = _outline(builder, frame, index)
            InfillMesher(builder, frame.layouts[index], plate, outline).add()
    return builder.mesh()


def _outline(builder: Builder, frame: FrameMesher, index: int) -> Floats:
    low, high = frame.joint_heights(index)[-1], frame.joint_heights(index + 1)[0]
    left, right = (builder.members[f"column_{side}"] for side in SIDES)
    within = (left.stations > low + 1e-6) & (left.stations < high - 1e-6)
    bottom, top = frame.spans[index], frame.spans[index + 1][::-1]
    return np.vstack(
        [
            np.column_stack([bottom, np.full_like(bottom, low)]),
            builder.positions(right.webs[within, 0])[:, :2],
            np.column_stack([top, np.full_like(top, high)]),
            builder.positions(left.webs[within, -1])[::-1, :2],
        ]
    )
