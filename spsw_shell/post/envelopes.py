"""The greatest forces that each beam and column has carried."""

import numpy as np

from spsw_shell.mesh.mesh import Floats, Mesh
from spsw_shell.post.fields import Fields
from spsw_shell.post.sections import NAMES, diagram, integrate


class MemberEnvelopes:
    """Follows the clear length of every member, from state to state. Joints are left out."""

    def __init__(self, mesh: Mesh) -> None:
        self._mesh = mesh
        self._peaks: dict[str, Floats] = {}
        owners = np.array([part.owner for part in mesh.parts])
        self._owners = {n: owners[mesh.part[m.rows[:, 0]]] for n, m in mesh.members.items()}

    def note(self, fields: Fields) -> None:
        actions = integrate(fields)
        for name, owners in self._owners.items():
            forces = np.abs(diagram(actions, self._mesh.members[name]).forces)
            for owner in dict.fromkeys(owners.tolist()):
                if owner.startswith(("beam", "column")):
                    greatest = forces[owners == owner].max(axis=0)
                    self._peaks[owner] = np.maximum(greatest, self._peaks.get(owner, 0.0))

    def peaks(self) -> dict[str, dict[str, float]]:
        """By member, the greatest size of its axial force, shear and moment."""
        return {n: dict(zip(NAMES, p.tolist(), strict=True)) for n, p in self._peaks.items()}
