"""Section forces of a wall's beams and columns, and the loads that its plates put on them."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.mesh.mesh import Member
from spsw_shell.mesh.parts import SIDES, Owner
from spsw_shell.mesh.spacing import midway, tributary
from spsw_shell.model.wall import Wall
from spsw_shell.post import sections
from spsw_shell.post.fields import Fields
from spsw_shell.post.sections import Diagram
from spsw_shell.post.spans import beam_spans, column_span
from spsw_shell.results.run import Balance
from spsw_shell.results.section_forces import (
    BeamForces,
    ColumnEnds,
    ColumnForces,
    MemberForces,
    PlateLoad,
    SectionForces,
)


def wall_sections(wall: Wall, fields: Fields) -> SectionForces:
    """The `section_forces` of results.json, for a state at rest."""
    cuts = WallCuts(wall, fields)
    members: list[BeamForces | ColumnForces] = [*cuts.beams(), *cuts.columns()]
    error = max(cuts.level_imbalance(), *(member.imbalance or 0.0 for member in members))
    return SectionForces(members=members, equilibrium=Balance.within(error, sections.BALANCE))


class WallCuts:
    """Cuts a wall's members between their joints."""

    def __init__(self, wall: Wall, fields: Fields) -> None:
        self.wall, self.mesh, self.actions = wall, fields.mesh, sections.integrate(fields)
        positions = self.actions.positions
        applied = sections.with_moment(positions, fields.solution.force[: len(positions)])
        self.applied = self.mesh.on_corners(applied)
        self.internal = self.actions.on_nodes(np.arange(len(self.mesh.cells)))
        self._pulls = {
            index: -self.actions.on_nodes(self.mesh.where(owner=Owner.plate(index)))
            for index in range(len(wall.storeys))
            if wall.plate(index)
        }

    def beams(self) -> Iterator[BeamForces]:
        for level, span in beam_spans(self.wall, self.mesh).items():
            entry, inner = self._entry(span.member, ((level - 1, -1), (level, 1)))
            ends = sections.against_sway(*map(inner.at, span.faces))
            beam = BeamForces(**dict(entry), level=level, faces=ends)
            if rbs := self.wall.rbs(level):
                centres = span.faces[0] + rbs.centre, span.faces[1] - rbs.centre
                beam.rbs = sections.against_sway(*map(inner.at, centres))
            yield beam

    def columns(self) -> Iterator[ColumnForces]:
        for index in range(len(self.wall.storeys)):
            for side, sense in zip(SIDES, (1, -1), strict=True):
                span = column_span(self.wall, self.mesh, index, side)
                entry, inner = self._entry(span.member, ((index, sense),))
                bottom, top = map(inner.at, span.faces)
                faces = ColumnEnds(bottom=bottom, top=top)
                yield ColumnForces(**dict(entry), storey=index + 1, faces=faces)

    def _entry(
        self, member: Member, plates: tuple[tuple[int, int], ...]
    ) -> tuple[MemberForces, Diagram]:
        """A member's record, and its diagram without the rows that touch a joint."""
        forces = sections.diagram(self.actions, member)
        # What the stresses leave unbalanced at the rings, summed from the middle row to each cut.
        left_over = np.cumsum(sections.on_rings(self.internal - self.applied, member)[:-1], axis=0)
        left_over -= left_over[len(left_over) // 2]
        centres = midway(self.actions.centreline(member))
        residuals = sections.in_member_axes(left_over, centres, member.axis)
        depth = float(np.ptp(self.mesh.points[member.webs[0], 1 - member.axis]))
        entry = forces.stored(member.name)
        entry.plate_loads = [self._plate_load(member, *p) for p in plates if p[0] in self._pulls]
        entry.imbalance = sections.imbalance(residuals, forces.forces, depth / 2)
        return entry, forces.clear_of_joints()

    def _plate_load(self, member: Member, index: int, sense: int) -> PlateLoad:
        """A plate's pull in N/mm, positive as ωx and ωy are. The corner nodes are the joints'."""
        pulls = sense * sections.on_rings(self._pulls[index], member)[1:-1, :2]
        lengths = tributary(member.stations)[1:-1]
        along, across = pulls.T if member.axis == 0 else pulls.T[::-1]
        return PlateLoad(
            storey=index + 1,
            position=member.stations[1:-1].round(1).tolist(),
            along=(along / lengths).round(1).tolist(),
            across=(across / lengths).round(1).tolist(),
            mean_along=float(along.sum() / lengths.sum()),
            mean_across=float(across.sum() / lengths.sum()),
        )

    def level_cuts(self) -> tuple[Floats, Floats, Floats]:
        """Level cuts through both columns and the plate, one for each row of the columns.

        Their heights, the forces that the stresses give, and those of the loads above them.
        """
        heights, found, expected = [], [], []
        levels = self.mesh.points[:, 1]
        for index in range(len(self.wall.storeys)):
            stations = column_span(self.wall, self.mesh, index, "left").member.stations
            for low, high in pairwise(stations):
                above = np.clip((levels - low) / (high - low), 0, 1)
                heights.append((low + high) / 2)
                found.append(above @ self.internal)
                expected.append(above @ self.applied)
        centres = np.column_stack([np.full(len(heights), self.wall.frame.bay / 2), heights])
        return (
            np.array(heights),
            sections.in_member_axes(np.array(found), centres, 1),
            sections.in_member_axes(np.array(expected), centres, 1),
        )

    def level_imbalance(self) -> float:
        _, found, expected = self.level_cuts()
        return sections.imbalance(found - expected, expected, self.wall.frame.bay / 2)
