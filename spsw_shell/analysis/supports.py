"""A wall's supports, restraints, hinges, jack and leaning column."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from spsw_shell.arrays import Floats, Ints
from spsw_shell.checks import walls
from spsw_shell.fe.solution import Solution
from spsw_shell.fe.structure import Dof, Structure, Term, terms
from spsw_shell.mesh.mesh import Mesh
from spsw_shell.mesh.parts import SIDES
from spsw_shell.model.wall import Wall


@dataclass(frozen=True)
class Rig:
    """A supported wall. `floors` are the points that move with each floor, lowest first."""

    structure: Structure
    floors: list[int]
    base: dict[int, float]  # the nodes whose forces along x add up to the reaction, with factors
    gravity: dict[Dof, float]

    def reaction(self, solution: Solution) -> float:
        """The shear that the ground takes, positive against a push to the right."""
        return -float(solution.force[list(self.base), 0] @ list(self.base.values()))

    def jack(self, forces: Sequence[float] | Floats) -> int:
        """A point that pushes the floors in this ratio.

        Σ pᵢuᵢ is driven, so the forces keep their ratio while the wall softens, and the reaction at
        the point times pᵢ is the force on floor i.
        """
        combination = [(floor, 0, float(p)) for floor, p in zip(self.floors, forces, strict=True)]
        return self.structure.hold("Jack", combination)


def floor_forces(wall: Wall) -> Floats:
    """The pattern of floor forces, summing to one. Triangular stands in for an unsolved mode."""
    forces = np.array(walls.floor_forces(wall))
    return forces / forces.sum()


def sway_per_drift(wall: Wall) -> Floats:
    """How far each floor moves for a unit of drift, if the wall leans as a whole."""
    return np.array(wall.levels[1:]) + wall.frame.pin_depth


def rig(wall: Wall, mesh: Mesh, leaning: bool = True) -> Rig:
    structure = Structure(mesh, wall.name)
    base = dict.fromkeys(_base(wall, structure), 1.0)
    _restrain(wall, structure)
    # A held node's force leaves out what a hinge passes straight to it.
    for ground, combination in _hinge_beams(wall, structure):
        if direct := sum(factor for node, _, factor in combination if node in base):
            base[ground] = -direct
    floors = [
        structure.gauge(f"Floor {n}", terms(mesh.sets[f"floor{n}"], 0))
        for n in range(1, len(wall.levels))
    ]
    if leaning and any(storey.leaning_load for storey in wall.storeys):
        base[_lean(wall, structure, floors)] = 1.0
    return Rig(structure, floors, base, _gravity(wall, mesh))


def _base(wall: Wall, structure: Structure) -> list[int]:
    sets, base = structure.mesh.sets, []
    feet = np.concatenate([sets[f"foot_{side}"].nodes for side in SIDES])
    if wall.frame.base == "fixed":
        structure.fix("base", feet, (0, 1, 2))
        base += feet.tolist()
    for side in SIDES if wall.frame.base == "pinned" else ():
        foot, web = sets[f"foot_{side}"], sets[f"foot_{side}_web"]
        base.append(structure.hold(f"Pin, {side}, along x", terms(web, 0)))
        structure.hold(f"Pin, {side}, along y", terms(foot, 1))
        # The pin turns about z alone.
        out = structure.mesh.points[foot.nodes, 2]
        arms = (out / np.abs(out).max()).tolist()
        tilt = [(n, 1, w * arm) for (n, _, w), arm in zip(terms(foot, 1), arms, strict=True)]
        structure.hold(f"Pin, {side}, about x", tilt)
        structure.fix(f"pin_{side}", web.nodes, (2,))
    if wall.frame.bottom_beam is None and wall.plate(0):
        edge = sets["edge1"].nodes
        anchor = np.setdiff1d(edge[np.abs(structure.mesh.points[edge, 1]) < 1e-6], feet)
        structure.fix("anchor", anchor, (0, 1, 2))
        base += anchor.tolist()
    return base


def _flange_lines(mesh: Mesh, level: int) -> tuple[Ints, Ints]:
    """Where a level's webs meet its outer flanges: along the beam, and across the joints."""
    beam = mesh.members[f"beam{level}"].webs[:, [0, -1]]
    joints = [
        column.webs[np.abs(column.stations - y).argmin()]
        for column in (mesh.members[f"column_{side}"] for side in SIDES)
        for y in mesh.points[beam[0], 1]
    ]
    return mesh.along(*beam.T), mesh.along(*joints)


def _restrain(wall: Wall, structure: Structure) -> None:
    """Bracing holds the lines where web meets flange. Holding the tips would stiffen a hinge."""
    restraint = wall.frame.restraint
    for level in range(0 if wall.frame.bottom_beam else 1, len(wall.levels)):
        beam, joints = _flange_lines(structure.mesh, level)
        if restraint != "unbraced":
            structure.fix(f"bracing{level}", np.union1d(beam, joints), (2,))
        elif level:
            structure.fix(f"bracing{level}", joints, (2,))
        if restraint == "rigid-floor":
            structure.fix(f"rigid_floor{level}", np.union1d(beam, joints), (1,))


def _hinge_beams(wall: Wall, structure: Structure) -> list[tuple[int, list[Term]]]:
    """A pinned end passes its mean axial force and shear to the column, and no moment.

    Its web is held sideways all along, as by a shear tab; a free edge would crumple under that
    force. Returned are the holds along x: each one's ground, and what it holds.
    """
    mesh, holds = structure.mesh, []
    for level in range(len(wall.levels)):
        for side in SIDES if wall.beam(level) and wall.joints(level) == "pinned" else ():
            name, label = f"beam{level}_{side}", f"Hinge of beam {level}, {side}"
            whole, web, seat = (mesh.sets[name + ending] for ending in ("", "_web", "_seat"))
            along = terms(whole, 0) + terms(seat, 0, -1)
            holds.append((structure.hold(f"{label}, along x", along), along))
            structure.hold(f"{label}, along y", terms(web, 1) + terms(seat, 1, -1))
            heights = mesh.points[web.nodes, 1]
            free = (heights.min() < heights) & (heights < heights.max())
            free |= wall.frame.restraint == "unbraced"
            for own, height in zip(web.nodes[free].tolist(), heights[free], strict=True):
                column = int(seat.nodes[np.abs(mesh.points[seat.nodes, 1] - height).argmin()])
                structure.hold(f"{label}, along z", [(own, 2, 1.0), (column, 2, -1.0)])
    return holds


def leaning_stiffness(wall: Wall) -> list[float]:
    """The lateral stiffness, −P/h, that a pin-ended gravity column adds to each storey."""
    loads = [storey.leaning_load for storey in wall.storeys]
    heights = [storey.height for storey in wall.storeys]
    heights[0] += wall.frame.pin_depth
    return [-sum(loads[i:]) / height for i, height in enumerate(heights)]


def _lean(wall: Wall, structure: Structure, floors: list[int]) -> int:
    ground = structure.ground("Foot of the leaning column")
    springs = zip([ground, *floors], floors, leaning_stiffness(wall), strict=False)
    structure.springs += [spring for spring in springs if spring[2]]
    return ground


def _gravity(wall: Wall, mesh: Mesh) -> dict[Dof, float]:
    """Each floor's weight on a column is spread over the web of its joint."""
    loads: dict[Dof, float] = {}
    for level, storey in enumerate(wall.storeys, start=1):
        heights = mesh.points[mesh.members[f"beam{level}"].webs[0], 1]
        for side in SIDES if storey.gravity else ():
            column = mesh.members[f"column_{side}"]
            within = np.abs(column.stations - heights.mean()) <= np.ptp(heights) / 2 + 1e-6
            lines = mesh.line_set(
                (web, 1.0) for plate in column.web_plates for web in plate[within]
            )
            loads |= {(node, 1): share for node, _, share in terms(lines, 1, -storey.gravity)}
    return loads
