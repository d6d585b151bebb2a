"""The greatest forces that each beam and column has carried."""

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.mesh.mesh import Mesh
from spsw_shell.mesh.parts import Owner
from spsw_shell.post.fields import Fields
from spsw_shell.post.sections import cut_forces, diagram, integrate
from spsw_shell.results.section_forces import CutForces


class MemberEnvelopes:
    """Follows the clear length of every member, from state to state. Joints are left out."""

    def __init__(self, mesh: Mesh) -> None:
        self._mesh = mesh
        self._peaks: dict[Owner, Floats] = {}
        self._owners = {name: mesh.row_owners(member) for name, member in mesh.members.items()}

    def note(self, fields: Fields) -> None:
        actions = integrate(fields)
        for name, owners in self._owners.items():
            forces = np.abs(diagram(actions, self._mesh.members[name]).forces)
            for owner in dict.fromkeys(owners):
                if owner.kind in ("beam", "column"):
                    greatest = forces[[other == owner for other in owners]].max(axis=0)
                    self._peaks[owner] = np.maximum(greatest, self._peaks.get(owner, 0.0))

    def peaks(self) -> dict[str, CutForces]:
        """By member, the greatest size of its axial force, shear and moment."""
        return {owner.name: cut_forces(peak) for owner, peak in self._peaks.items()}
