"""How well shaped a mesh's elements are."""

import numpy as np

from spsw_shell.arrays import Floats, Ints
from spsw_shell.errors import AnalysisError
from spsw_shell.mesh.mesh import Mesh
from spsw_shell.results.run import MeshQuality

_UNUSABLE, _POOR = 0.02, 0.25


def scaled_jacobians(points: Floats, cells: Ints) -> Floats:
    """The sine of each cell's worst corner: 1 for a rectangle, 0 or less for one that folds."""
    corners = points[cells]
    triangles = cells[:, 2] == cells[:, 3]
    ahead, behind = np.roll(corners, -1, axis=1) - corners, np.roll(corners, 1, axis=1) - corners
    ahead[triangles, 2], behind[triangles, 3] = ahead[triangles, 3], behind[triangles, 2]
    normal = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    turned = np.einsum("cki,ci->ck", np.cross(ahead, behind), normal)
    lengths = np.linalg.norm(ahead, axis=2) * np.linalg.norm(behind, axis=2)
    scale = lengths * np.linalg.norm(normal, axis=1)[:, None]
    return (turned / np.maximum(scale, 1e-300)).min(axis=1)


def quality(mesh: Mesh) -> MeshQuality:
    """The counts and the worst shapes of a mesh. `ok` is false where they may spoil results."""
    jacobians = scaled_jacobians(mesh.points, mesh.cells)
    corners = mesh.points[mesh.cells[~mesh.triangles]]
    sides = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2)
    few_triangles = mesh.triangles.mean() <= 0.01  # only those of three nodes are too stiff
    return MeshQuality(
        element=mesh.element.name,
        nodes=len(mesh.points),
        elements=len(mesh.cells),
        triangles=int(mesh.triangles.sum()),
        min_scaled_jacobian=float(jacobians.min()),
        max_aspect_ratio=float((sides.max(axis=1) / sides.min(axis=1)).max()),
        ok=bool(jacobians.min() >= _POOR and (mesh.midsides is not None or few_triangles)),
    )


def require_sound(mesh: Mesh) -> Mesh:
    """The mesh itself, unless an element is folded or flat."""
    jacobians = scaled_jacobians(mesh.points, mesh.cells)
    if jacobians.min() < _UNUSABLE:
        x, y, _ = mesh.centres[jacobians.argmin()]
        raise AnalysisError(
            f"the mesh has a folded element at x = {x:.0f}, y = {y:.0f}; "
            "take a finer mesh.preset, or leave more steel beside the openings"
        )
    return mesh
