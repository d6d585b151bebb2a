"""Natural periods and modes of sway, from the wall's flexibility at its floors.

The floors hold all the mass, so condensing to them is exact, and no plate's flapping is a mode.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from spsw_shell.analysis.buckle import imperfect_mesh
from spsw_shell.analysis.shell_session import ShellSession
from spsw_shell.analysis.supports import rig
from spsw_shell.arrays import Floats
from spsw_shell.fe.solution import Solution
from spsw_shell.fe.steps import Linear
from spsw_shell.mesh.mesh import Mesh
from spsw_shell.model.wall import Wall
from spsw_shell.post.fields import Fields
from spsw_shell.results.modes import FloorModes
from spsw_shell.results.wall import ModeRow, WallResult

_TRIAL_FORCE = 1e5  # N
_DRAWN_SWAY = 0.01  # of the wall's height, in a stored mode


def modal(session: ShellSession[WallResult], wall: Wall, mesh: Mesh) -> None:
    """The modes of the wall as the case describes it, imperfection included."""
    mesh = imperfect_mesh(session, wall, mesh, np.ones(len(wall.storeys)))
    count = min(wall.analysis.modes, len(wall.storeys))
    floor_modes(session, wall, mesh, stored=count)
    session.note(
        "The periods are those of elastic plates at rest. Once the plates buckle they are longer; "
        'analysis.model = "strip" gives those of the tension field.'
    )


def floor_modes(
    session: ShellSession[WallResult], wall: Wall, mesh: Mesh, stored: int = 0
) -> FloorModes:
    """The modes of a mesh, which go into the results. The first `stored` become frames."""
    supported = rig(wall, mesh, leaning=False)
    floors, structure = supported.floors, supported.structure
    steps = [
        Linear(f"A force on floor {n}", loads={(f, 0): _TRIAL_FORCE * (f == own) for f in floors})
        for n, own in enumerate(floors, start=1)
    ]
    levels = [mesh.sets[f"floor{n + 1}"] for n in range(len(floors))]
    columns, solutions = [], []
    with session.stage("modes"):
        for solution in session.solver.solve("modes", structure, steps):
            columns.append(
                [level.mean(solution.displacement)[0] / _TRIAL_FORCE for level in levels]
            )
            solutions += [solution] if stored else []
            share = len(columns) / len(floors) if stored else 0.0
            session.progress(share, f"flexibility at floor {len(columns)}")
    flexibility = np.array(columns).T
    masses = np.array([storey.mass for storey in wall.storeys])
    modes = sway_modes(flexibility, gravity_stiffness(wall), masses)
    session.result.note_modes(modes, wall.analysis.modes, "unbuckled")

    for index, shape in enumerate(modes.shapes[:stored]):
        sway = shape * _DRAWN_SWAY * wall.height / np.abs(shape).max()
        weights = np.linalg.solve(flexibility, sway) / _TRIAL_FORCE
        session.record(ModeRow.of(modes, index), Fields(mesh, _superposed(solutions, weights)))
    return modes


def gravity_stiffness(wall: Wall) -> Floats:
    """The matrix of −P/h, for the weight on the wall's columns and on the leaning one."""
    weights = np.array([2 * storey.gravity + storey.leaning_load for storey in wall.storeys])
    heights = np.array([storey.height for storey in wall.storeys])
    heights[0] += wall.frame.pin_depth
    sway = np.eye(len(heights)) - np.eye(len(heights), k=-1)
    return -sway.T @ np.diag(np.cumsum(weights[::-1])[::-1] / heights) @ sway


def sway_modes(flexibility: Floats, added_stiffness: Floats, masses: Floats) -> FloorModes:
    """The modes of a flexibility with a stiffness added, found without inverting it."""
    softened = np.linalg.solve(np.eye(len(masses)) + flexibility @ added_stiffness, flexibility)
    return FloorModes.from_flexibility(softened.astype(float), masses)


def _superposed(solutions: Sequence[Solution], weights: Floats) -> Solution:
    pairs = list(zip(weights, solutions, strict=True))
    return replace(
        solutions[0],
        displacement=np.sum([weight * solution.displacement for weight, solution in pairs], axis=0),
        stress=np.sum([weight * solution.stress for weight, solution in pairs], axis=0),
    )
