"""What an engineer reads off an isolated beam in one state."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.mesh.mesh import Member
from spsw_shell.mesh.parts import SIDES, Role
from spsw_shell.mesh.spacing import midway
from spsw_shell.model.hbe import Hbe
from spsw_shell.post import sections
from spsw_shell.post.fields import Fields
from spsw_shell.post.hinges import hinges
from spsw_shell.post.mesh_error import estimate
from spsw_shell.results.beam import BeamResult
from spsw_shell.results.run import Balance
from spsw_shell.results.section_forces import BeamEnds, BeamForces, SectionForces


@dataclass(frozen=True)
class BeamState:
    """A beam's fields, under the nodal loads `pulls` along its length."""

    fields: Fields
    pulls: Floats

    @property
    def member(self) -> Member:
        return self.fields.mesh.members["beam"]

    @cached_property
    def positions(self) -> Floats:
        return self.fields.mesh.points + self.fields.displacement

    @property
    def rotation(self) -> float:
        """Of the left end, clockwise."""
        ends = self.member.webs[0, [0, -1]]
        sway, levels = self.fields.displacement[ends, 0], self.fields.mesh.points[ends, 1]
        return float((sway[1] - sway[0]) / (levels[1] - levels[0]))

    @cached_property
    def _supports(self) -> Floats:
        """What the two supports put on the beam, from the solver's nodal forces."""
        forces = self.fields.solution.force[: len(self.positions)] - self.pulls
        actions, sets = sections.with_moment(self.positions, forces), self.fields.mesh.sets
        return np.array([actions[sets[side].nodes].sum(axis=0) for side in SIDES])

    @cached_property
    def faces(self) -> BeamEnds:
        """The end forces, in the signs of the design formulas."""
        centres = self.positions[self.member.webs[[0, -1]][:, [0, -1]]].mean(axis=1)
        ends = sections.in_member_axes(self._supports * [[-1], [1]], centres, 0)
        return sections.against_sway(*map(sections.cut_forces, ends))

    def sum_up(self, result: BeamResult, case: Hbe) -> None:
        """Note the end forces, the diagrams, the hinges, and how well the stresses meet statics."""
        actions, beam, member = sections.integrate(self.fields), case.beam, self.member
        forces = sections.diagram(actions, member)
        pulls = self.fields.mesh.on_corners(sections.with_moment(self.positions, self.pulls))
        applied = sections.on_rings(pulls, member)
        statics = -self._supports[0] - np.cumsum(applied, axis=0)[:-1]
        expected = sections.in_member_axes(statics, midway(actions.centreline(member)), 0)
        error = sections.imbalance(forces.forces - expected, expected, beam.section.d / 2)

        entry = BeamForces(**dict(forces.stored("beam")), faces=self.faces)
        if beam.rbs:
            centres = beam.rbs.centre, beam.span - beam.rbs.centre
            entry.rbs = sections.against_sway(*map(forces.at, centres))
        end_zone = max(beam.section.d, beam.rbs.a + beam.rbs.b if beam.rbs else 0.0)
        result.faces, result.hinges = self.faces, hinges(self.fields, member, forces, end_zone)
        result.mesh_error = estimate(self.fields, buckles=beam.restraint == "unbraced")
        result.span_hinge = any(hinge.place == "span" for hinge in result.hinges)
        result.web_yielded_fraction = self.fields.yielded_fraction(self.fields.mesh.where(Role.WEB))
        balance = Balance.within(error, sections.BALANCE)
        result.section_forces = SectionForces(members=[entry], equilibrium=balance)
