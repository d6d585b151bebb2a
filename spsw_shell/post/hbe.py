"""What an engineer reads off an isolated beam in one state."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from spsw_shell.mesh.mesh import Floats, Member
from spsw_shell.model.hbe import Hbe
from spsw_shell.post import sections
from spsw_shell.post.fields import Fields
from spsw_shell.post.hinges import hinges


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
        forces = self.fields.frame.force[: len(self.positions)] - self.pulls
        actions = sections.with_moment(self.positions, forces)
        return sections.on_rings(actions, self.member)[[0, -1]]

    @cached_property
    def faces(self) -> dict[str, dict[str, float]]:
        """The end forces, in the signs of the design formulas."""
        centres = self.positions[self.member.webs[[0, -1]][:, [0, -1]]].mean(axis=1)
        ends = sections.in_member_axes(self._supports * [[-1], [1]], centres, 0).tolist()
        return sections.against_sway(*(dict(zip(sections.NAMES, e, strict=True)) for e in ends))

    def summary(self, case: Hbe, stresses: Floats | None) -> dict[str, Any]:
        """The end forces, the diagrams, the hinges, and how well the stresses meet statics."""
        actions, beam, member = sections.integrate(self.fields, stresses), case.beam, self.member
        forces = sections.diagram(actions, member)
        applied = sections.on_rings(sections.with_moment(self.positions, self.pulls), member)
        statics = -self._supports[0] - np.cumsum(applied, axis=0)[:-1]
        expected = sections.in_member_axes(statics, sections.midway(actions.centreline(member)), 0)
        error = sections.imbalance(forces.forces - expected, expected, beam.section.d / 2)

        entry = {"name": "beam", "kind": "beam", **forces.to_dict(), "faces": self.faces}
        if beam.rbs:
            centres = beam.rbs.centre, beam.span - beam.rbs.centre
            entry["rbs"] = sections.against_sway(*map(forces.at, centres))
        end_zone = max(beam.section.d, beam.rbs.a + beam.rbs.b if beam.rbs else 0.0)
        found = hinges(self.fields, member, forces, end_zone)
        return {
            "faces": self.faces,
            "hinges": found,
            "span_hinge": any(hinge["place"] == "span" for hinge in found),
            "web_yielded_fraction": self.fields.yielded_fraction(self.fields.mesh.where("web")),
            "section_forces": {
                "members": [entry],
                "equilibrium": {"error": error, "ok": error <= sections.BALANCE},
            },
        }
