"""Axial force, shear and moment at the cuts of a member, by integrating the shell stresses.

The stresses become forces on each element's nodes, f = ∫ σ ∇N dV in the deformed shape. The forces
that a row of elements puts on one of its two rings are the mean section force over that row. They
are in the wall's fixed axes, and moments are about the member's displaced centreline.

Tension is positive. In a beam so are sagging, and shear that is upward at the left end. A column
is a beam turned anticlockwise: positive shear resists a push to the right.
"""

from dataclasses import dataclass

import numpy as np

from spsw_shell.arrays import Floats, Ints
from spsw_shell.mesh.elements import GAUSS, LINEAR
from spsw_shell.mesh.mesh import Member, Mesh
from spsw_shell.mesh.spacing import midway
from spsw_shell.post.fields import Fields
from spsw_shell.results.section_forces import BeamEnds, CutForces, MemberForces

_TENSOR = [[0, 3, 5], [3, 1, 4], [5, 4, 2]]

BALANCE = 0.02  # of the largest force, between the integrated stresses and statics


@dataclass(frozen=True)
class Actions:
    """What holds each element in its stressed state.

    `on_corners[cell, corner]` is Fx, Fy, and the moment about z through the origin. A midside
    node's are shared between the ends of its side.
    """

    mesh: Mesh
    positions: Floats
    on_corners: Floats

    def on_nodes(self, cells: Ints) -> Floats:
        """The same, summed at each node over some of the cells."""
        total = np.zeros((len(self.positions), 3))
        np.add.at(total, self.mesh.cells[cells], self.on_corners[cells])
        return total

    def centreline(self, member: Member) -> Floats:
        """Where the middle of each ring has moved to."""
        return self.positions[member.webs[:, [0, -1]]].mean(axis=1)


def integrate(fields: Fields) -> Actions:
    """The nodal forces of a state's stresses at each element's eight Gauss points.

    Where those were not printed, the nodal stresses are used. They are averaged between neighbours,
    which upsets equilibrium wherever the stress jumps, as it does beside a joint.
    """
    mesh, stresses = fields.mesh, fields.solution.gauss_stress
    positions = mesh.points + fields.displacement
    after = mesh.tangents(positions)
    # Steel keeps its volume as it flows, so the undeformed volume weighs each Gauss point.
    volumes = (mesh.gauss_areas * mesh.thickness[:, None])[..., None, None]
    normals = np.cross(after[:, :, 0], after[:, :, 1])
    normals /= np.linalg.norm(normals, axis=-1, keepdims=True)
    duals = np.linalg.solve(after @ after.swapaxes(-1, -2), after)
    gradients = mesh.element.gauss_slopes.swapaxes(-1, -2) @ duals

    if stresses is None:
        (lower, upper), to_face = (
            (LINEAR.shapes(GAUSS) @ half for half in np.split(fields.solution.stress, 2, 1)),
            1.0,
        )
    else:
        (lower, upper), to_face = np.split(stresses, 2, 1), 3**0.5
    membrane, bending = (
        (upper + lower)[..., _TENSOR] / 2,
        to_face * (upper - lower)[..., _TENSOR] / 2,
    )
    forces = (volumes * (gradients @ membrane)).sum(axis=1)
    # A thick flange bends and shears about its own mid-plane, which puts couples on its nodes.
    across = normals[:, :, None]
    own = mesh.thickness[:, None, None, None] / 6 * (gradients @ bending)
    own += mesh.element.shapes(GAUSS)[..., None] * (across @ membrane)
    couples = (volumes * np.cross(across, own)).sum(axis=1)
    on_nodes = with_moment(positions[mesh.nodes], forces)
    on_nodes[..., 2] += couples[..., 2]
    on_corners, halves = on_nodes[:, :4], on_nodes[:, 4:] / 2
    if halves.size:
        on_corners = on_corners + halves + np.roll(halves, 1, axis=1)
    return Actions(mesh, positions, on_corners)


def with_moment(positions: Floats, forces: Floats) -> Floats:
    """Forces as Fx, Fy and their moment about z through the origin."""
    moment = positions[..., 0] * forces[..., 1] - positions[..., 1] * forces[..., 0]
    return np.stack([forces[..., 0], forces[..., 1], moment], axis=-1)


def in_member_axes(resultants: Floats, centres: Floats, axis: int) -> Floats:
    """Resultants on the far side of cuts, as axial force, shear and moment about `centres`."""
    fx, fy, moment = np.moveaxis(resultants, -1, 0)
    moment = moment - (centres[..., 0] * fy - centres[..., 1] * fx)
    return np.stack([fx, -fy, moment] if axis == 0 else [fy, fx, moment], axis=-1)


def row_resultants(actions: Actions, member: Member) -> Floats:
    """For each row of a member, the force and moment on its far ring."""
    corners = actions.mesh.cells[member.rows]
    far = (corners[..., None] == member.rings[1:, None, None]).any(axis=-1)
    return (actions.on_corners[member.rows] * far[..., None]).sum(axis=(1, 2))


def on_rings(nodal: Floats, member: Member) -> Floats:
    """Nodal values summed over each ring. A ring lists twice the nodes where web meets flange."""
    return np.array([nodal[np.unique(ring)].sum(axis=0) for ring in member.rings])


@dataclass(frozen=True)
class Diagram:
    """Axial force, shear and moment (the columns of `forces`) at positions along a member."""

    position: Floats
    forces: Floats

    def at(self, position: float) -> CutForces:
        """The forces at any cut: linear between the positions, and beyond the ends."""
        count = len(self.position)
        i = int(np.clip(np.searchsorted(self.position, position) - 1, 0, max(count - 2, 0)))
        j = min(i + 1, count - 1)
        share = (position - self.position[i]) / ((self.position[j] - self.position[i]) or np.inf)
        values = self.forces[i] + share * (self.forces[j] - self.forces[i])
        return cut_forces(values)

    def clear_of_joints(self) -> "Diagram":
        """Without its two end rows, whose forces hold part of the joints'."""
        rows = slice(1, -1) if len(self.position) > 3 else slice(None)
        return Diagram(self.position[rows], self.forces[rows])

    def stored(self, name: str) -> MemberForces:
        """The diagrams as a result holds them, to a newton and a tenth of a millimetre."""
        axial, shear, moment = self.forces.T.round().tolist()
        position = self.position.round(1).tolist()
        return MemberForces(name=name, position=position, axial=axial, shear=shear, moment=moment)


def cut_forces(values: Floats) -> CutForces:
    axial, shear, moment = values.tolist()
    return CutForces(axial=axial, shear=shear, moment=moment)


def diagram(actions: Actions, member: Member) -> Diagram:
    """The section forces at the middle of each of a member's rows."""
    centres = midway(actions.centreline(member))
    forces = in_member_axes(row_resultants(actions, member), centres, member.axis)
    return Diagram(midway(member.stations), forces)


def against_sway(left: CutForces, right: CutForces) -> BeamEnds:
    """A beam's two ends in the design formulas' signs: compression, and resistance to the sway."""
    return BeamEnds(
        left=CutForces(axial=-left.axial, shear=-left.shear, moment=left.moment),
        right=CutForces(axial=-right.axial, shear=-right.shear, moment=-right.moment),
    )


def imbalance(residuals: Floats, forces: Floats, lever: float) -> float:
    """The worst residual force over the largest force, or the same of moments if that is more.

    A member with next to no moment is measured against its largest force times `lever`.
    """
    force = max(float(np.abs(forces[:, :2]).max()), 1.0)
    moment = max(float(np.abs(forces[:, 2]).max()), force * lever)
    return float((np.abs(residuals) / [force, force, moment]).max())
