"""The lengths of a wall's beams and columns that lie between its joints."""

from dataclasses import dataclass

import numpy as np

from spsw_shell.mesh.mesh import Member, Mesh
from spsw_shell.mesh.parts import Owner, Side
from spsw_shell.model.wall import Wall


@dataclass(frozen=True)
class ClearSpan:
    """A member's rows, and where along it the faces of its two joints stand."""

    member: Member
    faces: tuple[float, float]


def beam_spans(wall: Wall, mesh: Mesh) -> dict[int, ClearSpan]:
    """By level."""
    spans = {}
    for level in range(len(wall.levels)):
        if member := mesh.members.get(f"beam{level}"):
            half = wall.storey_under(level).column.d / 2
            spans[level] = ClearSpan(member, (half, wall.frame.bay - half))
    return spans


def column_span(wall: Wall, mesh: Mesh, index: int, side: Side) -> ClearSpan:
    """Of the storey with this index, from 0."""
    whole, owner = mesh.members[f"column_{side}"], Owner("column", index + 1, side)
    rows = np.flatnonzero([other == owner for other in mesh.row_owners(whole)])
    rings, panel = slice(rows[0], rows[-1] + 2), wall.panel(index)
    arrays = whole.stations[rings], whole.webs[rings], whole.rings[rings], whole.rows[rows]
    return ClearSpan(
        Member(owner.name, whole.axis, whole.centre, *arrays), (panel.bottom, panel.top)
    )
