"""The model in a pyvista plotter: one surface, moved and recoloured for each picture."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pyvista as pv
from numpy.typing import NDArray
from vtkmodules.vtkCommonCore import vtkUnsignedCharArray

from spsw_shell.arrays import Floats
from spsw_shell.report.facets import Facets
from spsw_shell.report.scales import FIELDS, ROLE_COLOURS, Scale

# From a little above, so that flanges show while beams stay level; and aside, so that buckles do.
FLAT, RAISED, OBLIQUE = (0.0, 0.0, 1.0), (0.0, 0.3, 1.0), (0.45, 0.3, 1.0)
Direction = tuple[float, float, float]


def read_grid(path: Path) -> Any:
    """A stored grid. VTK only logs a failed read, and gives an empty one."""
    if not path.is_file() or not (grid := pv.read(path)).n_cells:
        raise OSError(f"{path.name} is missing or damaged")
    return grid


def stored_fields(grid: Any) -> list[str]:
    """Those that can be drawn from a grid. Not every run holds the strain at the surfaces."""
    return [name for name in FIELDS if name == "deflection" or name in grid.cell_data]


def raking_light() -> Any:
    """From the upper left, across the buckles of a wall that sways to the right."""
    return pv.Light(position=(-0.6, 0.7, 1), light_type="camera light")


class Scene:
    def __init__(self, plotter: Any, grid: Any) -> None:
        self.plotter, self.grid = plotter, grid
        self._facets = facets = Facets(grid)
        self._rest = facets.from_nodes(grid.points)

        self._surface = pv.PolyData(self._rest.copy(), facets.faces)
        self._surface.point_data["band"] = np.zeros(len(self._rest))
        self._outline = pv.PolyData(self._rest.copy(), lines=facets.borders)
        self._actor = plotter.add_mesh(self._surface, scalars="band", show_scalar_bar=False)
        sides = pv.PolyData(self._rest.copy(), lines=facets.sides)
        self._sides = plotter.add_mesh(sides, color="#46505c", line_width=1, lighting=False)
        plotter.add_mesh(self._outline, color="#20262e", line_width=1, lighting=False)
        self._actor.mapper.SetResolveCoincidentTopologyToPolygonOffset()
        self._actor.mapper.SetRelativeCoincidentTopologyPolygonOffsetParameters(1, 1)
        plotter.set_background("white")
        plotter.enable_parallel_projection()

    @property
    def is_flat(self) -> bool:
        return bool(np.ptp(self._rest[:, 2]) == 0)

    def values(self, grid: Any, field: str) -> Floats:
        """A field at the surface's points, in its shown unit."""
        if field == "deflection":
            return self.at_points(grid.point_data["displacement"][:, 2])
        return self._facets.from_cells(grid.cell_data[field]) * FIELDS[field].factor

    def peak(self, grid: Any, field: str) -> float:
        """A field's largest size, before any averaging."""
        if field == "deflection":
            return float(np.abs(self.values(grid, field)).max())
        return float(grid.cell_data[field].max()) * FIELDS[field].factor

    def at_points(self, nodal: Floats) -> Floats:
        return self._facets.from_nodes(nodal)

    def move(self, displacement: Floats) -> None:
        self._surface.points = self._outline.points = self._rest + self.at_points(displacement)

    def colour(self, values: Floats, scale: Scale, shaded: bool = False) -> None:
        """Shading shows the shape, but shifts the colours from those of the key."""
        self._paint(np.interp(values, scale.levels, range(len(scale.levels))), scale.colours)
        self._light(0.45 if shaded else 1.0)

    def show_key(self, scale: Scale) -> None:
        """A colour bar inside the window. A picture's own is set by the page or the figure."""
        self._actor.mapper.lookup_table.annotations = dict(enumerate(scale.key.labels))
        if not self.plotter.scalar_bars:
            place = {"position_x": 0.94, "position_y": 0.2, "width": 0.04, "height": 0.6}
            self.plotter.add_scalar_bar(
                mapper=self._actor.mapper, n_labels=0, vertical=True, color="black", **place
            )

    def show_mesh(self) -> None:
        """The elements, coloured by their roles. The model must be at rest."""
        self._paint(self._facets.from_cells(self.grid.cell_data["role"]) + 0.5, ROLE_COLOURS)
        self._light(0.7)
        self._sides.visibility = True

    def _paint(self, bands: Floats, colours: Sequence[str]) -> None:
        self._surface.point_data["band"][:] = bands
        mapper = self._actor.mapper
        mapper.lookup_table.values = np.array([pv.Color(colour).int_rgba for colour in colours])
        mapper.scalar_range = (0, len(colours))
        self._sides.visibility = False

    def _light(self, ambient: float) -> None:
        self._actor.prop.lighting = ambient < 1
        self._actor.prop.ambient, self._actor.prop.diffuse = ambient, 1.4 * (1 - ambient)

    def aim(
        self, direction: Direction, displacements: Sequence[Floats], box: tuple[int, int]
    ) -> tuple[int, int]:
        """Frame the model in all these shapes. Returns the size, within `box`, that it fills."""
        towards = np.array(FLAT if self.is_flat else direction)
        towards /= np.linalg.norm(towards)
        right = np.cross((0, 1, 0), towards)
        right /= np.linalg.norm(right)
        axes = np.array([right, np.cross(towards, right), towards])
        shapes = [self._rest, *(self._rest + self.at_points(moved) for moved in displacements)]
        seen = np.vstack(shapes) @ axes.T
        low, high = seen.min(axis=0), seen.max(axis=0)
        extent = (high - low)[:2] + 0.02 * (high - low)[:2].max()
        centre, reach = (low + high) / 2 @ axes, 2 * float(np.linalg.norm(high - low))
        self.plotter.camera_position = [centre + reach * towards, centre, axes[1]]
        self.plotter.camera.parallel_scale = extent[1] / 2
        self.plotter.camera.clipping_range = (reach / 2, 1.5 * reach)
        width, height = np.ceil(extent * (box / extent).min()).astype(int).tolist()
        return width, height

    def photograph(self) -> NDArray[np.uint8]:
        """Read from the back buffer; copying to the front one takes longer than drawing."""
        window, pixels = self.plotter.render_window, vtkUnsignedCharArray()
        window.SwapBuffersOff()
        window.Render()
        width, height = window.GetSize()
        window.GetRGBACharPixelData(0, 0, width - 1, height - 1, 0, pixels, 0)
        return np.array(pv.convert_array(pixels)).reshape(height, width, 4)[::-1, :, :3]
