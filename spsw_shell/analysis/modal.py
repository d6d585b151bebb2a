"""Natural periods and modes of sway, from the wall's flexibility at its floors.

The floors hold all the mass, so condensing to them is exact, and no plate's flapping is a mode.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from spsw_shell.analysis.buckle import imperfect_mesh
from spsw_shell.analysis.session import Session
from spsw_shell.analysis.supports import rig
from spsw_shell.errors import AnalysisError
from spsw_shell.mesh.mesh import Floats, Mesh
from spsw_shell.model.wall import Wall
from spsw_shell.post.fields import Fields
from spsw_shell.solvers.calculix.frames import Solution
from spsw_shell.solvers.calculix.steps import Linear

_TRIAL_FORCE = 1e5  # N
_DRAWN_SWAY = 0.01  # of the wall's height, in a stored mode


@dataclass(frozen=True)
class FloorModes:
    """One mode for each floor, longest first. `shapes[n]` runs upwards, and is 1 at the roof."""

    periods: Floats
    shapes: Floats
    masses: Floats

    def pattern(self) -> Floats:
        """Floor forces of mass times the first mode, summing to one."""
        forces = self.masses * self.shapes[0]
        return forces / forces.sum()

    def damping_matrix(self, ratio: float) -> Floats:
        """Rayleigh damping on the floors, with this ratio of critical in the first two modes."""
        omega = 2 * np.pi / self.periods
        # One storey has one mode; a third of its period stands in for the second.
        first, second = omega[0], omega[1] if len(omega) > 1 else 3 * omega[0]
        rates = 2 * ratio * (first * second + omega**2) / (first + second)
        forces = self.shapes * self.masses
        return forces.T * (rates / (self.shapes**2 @ self.masses)) @ forces

    def summary(self, count: int) -> dict[str, Any]:
        shapes = self.shapes[:count]
        equivalent = shapes @ self.masses
        participation = equivalent / (shapes**2 @ self.masses)
        return {
            "periods": self.periods[:count].tolist(),
            "mode_shapes": shapes.tolist(),
            "participation": participation.tolist(),
            "equivalent_masses": equivalent.tolist(),
            "effective_masses": (participation * equivalent).tolist(),
            "floor_masses": self.masses.tolist(),
            "stiffness": "unbuckled",
        }


def modal(session: Session, wall: Wall, mesh: Mesh) -> None:
    """The modes of the wall as the case describes it, imperfection included."""
    mesh = imperfect_mesh(session, wall, mesh, np.ones(len(wall.storeys)))
    count = min(wall.analysis.modes, len(wall.storeys))
    floor_modes(session, wall, mesh, stored=count)
    session.notes.append(
        "The periods are those of elastic plates at rest. Once the plates buckle they are longer; "
        'analysis.model = "strip" gives those of the tension field.'
    )


def floor_modes(session: Session, wall: Wall, mesh: Mesh, stored: int = 0) -> FloorModes:
    """The modes of a mesh, which go into the results. The first `stored` become frames."""
    supported = rig(wall, mesh, leaning=False)
    floors, structure = supported.floors, supported.structure
    steps = [
        Linear(f"A force on floor {n}", loads={(f, 0): _TRIAL_FORCE * (f == own) for f in floors})
        for n, own in enumerate(floors, start=1)
    ]
    levels = [mesh.sets[f"floor{n + 1}"] for n in range(len(floors))]
    columns, frames = [], []
    with session.stage("modes"):
        for frame in session.runner.solve("modes", structure, steps):
            columns.append([level.mean(frame.displacement)[0] / _TRIAL_FORCE for level in levels])
            frames += [frame] if stored else []
            share = len(columns) / len(floors) if stored else 0.0
            session.progress(share, f"flexibility at floor {len(columns)}")
    flexibility = np.array(columns).T
    masses = np.array([storey.mass for storey in wall.storeys])
    modes = sway_modes(flexibility, gravity_stiffness(wall), masses)
    session.results |= modes.summary(wall.analysis.modes)

    for index, shape in enumerate(modes.shapes[:stored]):
        sway = shape * _DRAWN_SWAY * wall.height / np.abs(shape).max()
        weights = np.linalg.solve(flexibility, sway) / _TRIAL_FORCE
        row = {"mode": index + 1.0, "period": float(modes.periods[index])}
        row |= {f"shape_{n}": float(value) for n, value in enumerate(shape, start=1)}
        session.record(row, Fields(mesh, _superposed(frames, weights)))
    return modes


def gravity_stiffness(wall: Wall) -> Floats:
    """The matrix of −P/h, for the weight on the wall's columns and on the leaning one."""
    weights = np.array([2 * storey.gravity + storey.leaning_load for storey in wall.storeys])
    heights = np.array([storey.height for storey in wall.storeys])
    heights[0] += wall.frame.pin_depth
    sway = np.eye(len(heights)) - np.eye(len(heights), k=-1)
    return -sway.T @ np.diag(np.cumsum(weights[::-1])[::-1] / heights) @ sway


def sway_modes(flexibility: Floats, added_stiffness: Floats, masses: Floats) -> FloorModes:
    """The flexibility is never inverted, since that would spend its digits on the last modes."""
    softened = np.linalg.solve(np.eye(len(masses)) + flexibility @ added_stiffness, flexibility)
    root = np.sqrt(masses)
    values, vectors = np.linalg.eigh((softened + softened.T) / 2 * np.outer(root, root))
    if values[0] <= 0:
        raise AnalysisError(
            "the wall buckles sideways under storey.gravity and storey.leaning_load; "
            "check their units, or stiffen it"
        )
    shapes = vectors.T[::-1] / root
    return FloorModes(2 * np.pi * np.sqrt(values[::-1]), shapes / shapes[:, -1:], masses)


def _superposed(frames: Sequence[Solution], weights: Floats) -> Solution:
    pairs = list(zip(weights, frames, strict=True))
    return replace(
        frames[0],
        displacement=np.sum([weight * frame.displacement for weight, frame in pairs], axis=0),
        stress=np.sum([weight * frame.stress for weight, frame in pairs], axis=0),
    )
