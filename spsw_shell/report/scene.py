"""The model in a VTK renderer: one surface, moved and recoloured for each picture.

It takes the few classes of VTK that it needs. pyvista's plotter would load matplotlib, which takes
longer than drawing a whole report.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import vtkmodules.vtkRenderingOpenGL2  # noqa: F401  (gives the classes below their OpenGL forms)
from PIL.ImageColor import getrgb
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray
from vtkmodules.vtkCommonCore import vtkLookupTable, vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData
from vtkmodules.vtkRenderingCore import vtkActor, vtkLight, vtkPolyDataMapper

from spsw_shell.arrays import Floats, Ints
from spsw_shell.model.openings import Box
from spsw_shell.post.stored_grid import StoredGrid
from spsw_shell.report.facets import Facets
from spsw_shell.report.scales import Field, Scale, role_colour

# From a little above, so that flanges show while beams stay level; and aside, so that buckles do.
FLAT, RAISED, OBLIQUE = (0.0, 0.0, 1.0), (0.0, 0.3, 1.0), (0.45, 0.3, 1.0)
Direction = tuple[float, float, float]


def _cells(rows: Ints) -> Any:
    cells = vtkCellArray()
    cells.SetData(rows.shape[1], numpy_to_vtkIdTypeArray(rows.ravel(), deep=True))
    return cells


def _shares(colour: str) -> list[float]:
    return [channel / 255 for channel in getrgb(colour)]


def _raking_light() -> Any:
    """From the upper left, across the buckles of a wall that sways to the right."""
    light = vtkLight()
    light.SetLightTypeToCameraLight()
    light.SetPosition(-0.6, 0.7, 1)
    return light


class Scene:
    def __init__(self, renderer: Any, grid: StoredGrid) -> None:
        self.grid, self._renderer = grid, renderer
        self._facets = facets = Facets(grid.mesh)
        self._rest, self._points = facets.from_nodes(grid.mesh.points), vtkPoints()
        self.move(np.zeros_like(grid.mesh.points))

        self._surface = self._add()
        self.mapper = mapper = self._surface.GetMapper()
        mapper.GetInput().SetPolys(_cells(facets.faces))
        mapper.SetLookupTable(vtkLookupTable())
        mapper.InterpolateScalarsBeforeMappingOn()
        mapper.SetResolveCoincidentTopologyToPolygonOffset()
        mapper.SetRelativeCoincidentTopologyPolygonOffsetParameters(2, 4)
        self._sides = self._add_lines(facets.sides, "#46505c")
        self._borders = self._add_lines(facets.borders, "#20262e")
        self.set_lines(sides=False)
        renderer.AddLight(_raking_light())
        renderer.SetBackground(1, 1, 1)
        renderer.GetActiveCamera().ParallelProjectionOn()

    def _add(self) -> Any:
        shape, mapper, actor = vtkPolyData(), vtkPolyDataMapper(), vtkActor()
        shape.SetPoints(self._points)
        mapper.SetInputData(shape)
        actor.SetMapper(mapper)
        self._renderer.AddActor(actor)
        return actor

    def _add_lines(self, lines: Ints, colour: str) -> Any:
        actor = self._add()
        actor.GetMapper().GetInput().SetLines(_cells(lines))
        actor.GetProperty().SetColor(_shares(colour))
        actor.GetProperty().LightingOff()
        return actor

    def set_lines(self, sides: bool, width: float = 1) -> None:
        """Each part is outlined; with `sides`, so is each element."""
        self._sides.SetVisibility(sides)
        for actor in (self._sides, self._borders):
            actor.GetProperty().SetLineWidth(width)

    def values(self, grid: StoredGrid, field: Field) -> Floats:
        """A field at the surface's points, in its shown unit."""
        spread = self._facets.from_cells if field.axis is None else self._facets.from_nodes
        return spread(field.of(grid))

    def move(self, displacement: Floats) -> None:
        moved = self._rest + self._facets.from_nodes(displacement)
        self._points.SetData(numpy_to_vtk(moved.astype(np.float32), deep=True))

    def colour(self, values: Floats, scale: Scale, shaded: bool = False) -> None:
        """Shading shows the shape, but shifts the colours from those of the key."""
        self._paint(np.interp(values, scale.levels, range(len(scale.levels))), scale.colours)
        self._light(0.45 if shaded else 1.0)

    def colour_roles(self) -> None:
        roles = self.grid.in_cells["role"]
        colours = [role_colour(role) for role in range(roles.max() + 1)]
        self._paint(self._facets.from_cells(roles) + 0.5, colours)
        self._light(0.7)

    def _paint(self, bands: Floats, colours: Sequence[str]) -> None:
        self.mapper.GetInput().GetPointData().SetScalars(numpy_to_vtk(bands, deep=True))
        table = self.mapper.GetLookupTable()
        table.SetNumberOfTableValues(len(colours))
        for band, colour in enumerate(colours):
            table.SetTableValue(band, *_shares(colour), 1)
        self.mapper.SetScalarRange(0, len(colours))

    def _light(self, ambient: float) -> None:
        finish = self._surface.GetProperty()
        finish.SetLighting(ambient < 1)
        finish.SetAmbient(ambient)
        finish.SetDiffuse(1.4 * (1 - ambient))

    def aim(
        self,
        direction: Direction,
        displacements: Sequence[Floats],
        box: tuple[int, int],
        window: Box | None = None,
    ) -> tuple[tuple[int, int], Floats]:
        """Frame the model in all these shapes, or else a window on it, seen from the front.

        Returns the size, within `box`, that it fills, and the matrix that takes (x, y, z, 1) to
        pixels from the top left corner.
        """
        points = self.grid.mesh.points
        towards = np.array(FLAT if window or np.ptp(points[:, 2]) == 0 else direction)
        towards /= np.linalg.norm(towards)
        right = np.cross((0, 1, 0), towards)
        right /= np.linalg.norm(right)
        axes = np.array([right, np.cross(towards, right), towards])
        seen = np.vstack([points, *(points + moved for moved in displacements)]) @ axes.T
        low, high = seen.min(axis=0), seen.max(axis=0)
        reach = 2 * float(np.linalg.norm(high - low))
        if window:
            low[:2], high[:2] = (window.left, window.bottom), (window.right, window.top)
        extent = (high - low)[:2] + (0 if window else 0.02) * (high - low)[:2].max()
        centre = (low + high) / 2 @ axes

        camera = self._renderer.GetActiveCamera()
        camera.SetPosition(centre + reach * towards)
        camera.SetFocalPoint(centre)
        camera.SetViewUp(axes[1])
        camera.SetParallelScale(extent[1] / 2)
        camera.SetClippingRange(reach / 2, 1.5 * reach)
        size = np.minimum(np.ceil(extent * (box / extent).min()), box)
        to_pixels = axes[:2] * [[1], [-1]] * size[1] / extent[1]
        width, height = size.astype(int).tolist()
        return (width, height), np.column_stack([to_pixels, size / 2 - to_pixels @ centre])
