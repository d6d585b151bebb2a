"""A mesh written out for other programs, with a picture of it."""

from pathlib import Path

import meshio
import numpy as np

from spsw_shell.files.folders import write_atomically
from spsw_shell.mesh.elements import LINEAR, QUADRATIC
from spsw_shell.mesh.mesh import Mesh
from spsw_shell.post.grids import mesh_grid, save_grid
from spsw_shell.report.contours import Order, paint

MESH_FILES = ("mesh.msh", "mesh.vtu", "mesh.png")
_MSH_CELLS = {LINEAR: ("quad", "triangle"), QUADRATIC: ("quad8", "triangle6")}


def write_mesh(mesh: Mesh, folder: Path) -> None:
    """The picture comes last, since it alone needs the graphics library."""
    _write_msh(mesh, folder / "mesh.msh")
    save_grid(mesh_grid(mesh), folder / "mesh.vtu")
    (painting,) = paint(folder, [Order("mesh", (1800, 1800), lossless=True)])
    write_atomically(folder / "mesh.png", painting.images[0])


def _write_msh(mesh: Mesh, path: Path) -> None:
    """A physical surface for each role in each member, such as "beam1_flange"."""
    of_part = [f"{part.owner.name}_{part.role}".replace(" ", "_") for part in mesh.parts]
    names, groups = np.unique(np.array(of_part)[mesh.part], return_inverse=True)
    quad, triangle = _MSH_CELLS[mesh.element]
    nodes = np.arange(mesh.nodes.shape[1])
    # A triangle leaves out its repeated corner, and the side that has collapsed.
    kinds = [
        (quad, ~mesh.triangles, nodes),
        (triangle, mesh.triangles, np.setdiff1d(nodes, (3, 6))),
    ]
    kinds = [kind for kind in kinds if kind[1].any()]
    tags = [groups[chosen] + 1 for _, chosen, _ in kinds]
    meshio.Mesh(
        mesh.points,
        [(kind, mesh.nodes[chosen][:, kept]) for kind, chosen, kept in kinds],
        cell_data={"gmsh:physical": tags, "gmsh:geometrical": tags},
        field_data={name: (tag, 2) for tag, name in enumerate(names.tolist(), start=1)},
    ).write(path, "gmsh22", binary=False)
