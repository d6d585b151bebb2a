"""A stored .vtu file, read back as plain arrays."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

from spsw_shell.arrays import Flags, Floats, Ints
from spsw_shell.mesh.mesh import Mesh
from spsw_shell.mesh.parts import ROLES, Role

# Where each of an element's nodes stands in a cell of the file, by how many nodes that has.
# A triangle repeats its last corner.
_ORDER = {
    3: (0, 1, 2, 2),
    4: (0, 1, 2, 3),
    6: (0, 1, 2, 2, 3, 4, 2, 5),
    8: (0, 1, 2, 3, 4, 5, 6, 7),
}


@dataclass(frozen=True)
class StoredGrid:
    """The `mesh` has no parts, sets or members, since the file holds none."""

    mesh: Mesh
    at_nodes: dict[str, Floats]
    in_cells: dict[str, Any]

    @property
    def displacement(self) -> Floats:
        return self.at_nodes["displacement"]

    def has_role(self, *roles: Role) -> Flags:
        return np.isin(self.in_cells["role"], [ROLES.index(role) for role in roles])

    @cached_property
    def in_frame(self) -> Flags:
        """Of each cell. In a file that does not say, only these three roles were a plate's."""
        if "in_frame" in self.in_cells:
            return self.in_cells["in_frame"].astype(bool)
        return ~self.has_role(Role.PLATE, Role.FISH_PLATE, Role.STIFFENER)


def read_grid(path: Path) -> StoredGrid:
    """Raises OSError if the file is missing or damaged."""
    reader, faults = vtkXMLUnstructuredGridReader(), []
    # VTK only prints a failed read, unless something listens for it.
    listener = reader.AddObserver("ErrorEvent", lambda *_: faults.append(path))
    reader.SetParserErrorObserver(reader.GetCommand(listener))
    reader.GetExecutive().AddObserver("ErrorEvent", lambda *_: faults.append(path))
    reader.SetFileName(str(path))
    reader.Update()
    grid = reader.GetOutput()
    if faults or not grid.GetNumberOfCells():
        raise OSError(f"{path.name} is missing or damaged")
    in_cells, nodes = _arrays(grid.GetCellData()), _element_nodes(grid)
    mesh = Mesh(
        points=vtk_to_numpy(grid.GetPoints().GetData()).astype(float),
        cells=nodes[:, :4],
        part=in_cells["part"],
        parts=(),
        midsides=nodes[:, 4:] if nodes.shape[1] > 4 else None,
    )
    return StoredGrid(mesh, _arrays(grid.GetPointData()), in_cells)


def _arrays(attributes: Any) -> dict[str, Any]:
    found = {}
    for index in range(attributes.GetNumberOfArrays()):
        values = vtk_to_numpy(attributes.GetArray(index))
        wide = float if values.dtype.kind == "f" else np.int64
        found[attributes.GetArrayName(index)] = values.astype(wide)
    return found


def _element_nodes(grid: Any) -> Ints:
    starts = vtk_to_numpy(grid.GetCells().GetOffsetsArray())
    nodes = vtk_to_numpy(grid.GetCells().GetConnectivityArray()).astype(np.int64)
    counts, places = np.unique(np.diff(starts), return_inverse=True)
    order = np.array([_ORDER[count] for count in counts.tolist()])
    return nodes[starts[:-1, None] + order[places]]
