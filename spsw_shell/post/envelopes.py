"""The greatest forces that each beam and column has carried."""

import numpy as np

from spsw_shell.mesh.mesh import Mesh
from spsw_shell.mesh.parts import SIDES
from spsw_shell.model.wall import Wall
from spsw_shell.post.fields import Fields
from spsw_shell.post.sections import cut_forces, diagram, integrate
from spsw_shell.post.spans import beam_spans, column_span
from spsw_shell.results.section_forces import CutForces


class MemberEnvelopes:
    """Follows the clear length of every member, from state to state. Joints are left out."""

    def __init__(self, wall: Wall, mesh: Mesh) -> None:
        storeys = range(len(wall.storeys))
        self._spans = [column_span(wall, mesh, index, side) for side in SIDES for index in storeys]
        self._spans += beam_spans(wall, mesh).values()
        self._peaks = np.zeros((len(self._spans), 3))

    def note(self, fields: Fields) -> None:
        """Take in the diagrams and the forces at the faces, as a push reports them."""
        actions = integrate(fields)
        for peaks, span in zip(self._peaks, self._spans, strict=True):
            inner = diagram(actions, span.member).clear_of_joints()
            faces = [(cut.axial, cut.shear, cut.moment) for cut in map(inner.at, span.faces)]
            peaks[:] = np.abs(np.vstack([peaks, inner.forces, faces])).max(axis=0)

    def peaks(self) -> dict[str, CutForces]:
        """By member, the greatest size of its axial force, shear and moment."""
        pairs = zip(self._spans, self._peaks, strict=True)
        return {span.member.name: cut_forces(peak) for span, peak in pairs}
