"""Draws contours off screen. It runs in a process of its own; see `contours.Easel`."""

import io
import os
import pickle
import sys
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkObject, vtkUnsignedCharArray
from vtkmodules.vtkRenderingCore import vtkRenderer, vtkRenderWindow

from spsw_shell.post.stored_grid import StoredGrid, read_grid
from spsw_shell.report.contours import Order, Painting, leave_no_core_dump
from spsw_shell.report.mode_shapes import buckling_mode, natural_mode
from spsw_shell.report.scales import FIELDS, MODES, scale_for
from spsw_shell.report.scene import OBLIQUE, RAISED, Scene

_PIXELS_PER_LINE = 1300  # in a picture's longer side, for each pixel of a line's width


def open_canvas() -> Any:
    """Start OpenGL, which is slow, and needs nothing of the run."""
    window = vtkRenderWindow()
    window.SetOffScreenRendering(True)
    window.SetMultiSamples(0)
    window.SwapBuffersOff()  # copying to the front buffer takes longer than drawing
    window.Render()
    return window


class Painter:
    def __init__(self, folder: Path, window: Any) -> None:
        # A report draws several fields from the same few files.
        self._read = lru_cache(maxsize=8)(lambda name: read_grid(folder / name))
        self._window, renderer = window, vtkRenderer()
        window.AddRenderer(renderer)
        self._scene = Scene(renderer, self._read("mesh.vtu"))

    def paint(self, order: Order) -> Painting:
        width = max(1, round(max(order.box) / _PIXELS_PER_LINE))
        self._scene.set_lines(order.elements or order.subject == "mesh", width)
        return self._mesh(order) if order.subject == "mesh" else self._field(order)

    def _mesh(self, order: Order) -> Painting:
        scene = self._scene
        size, _ = scene.aim(RAISED, [], order.box)
        scene.move(np.zeros_like(scene.grid.mesh.points))
        scene.colour_roles()
        roles = np.unique(scene.grid.in_cells["role"]).tolist()
        return Painting([self._shoot(size, order)], size, roles=roles)

    def _field(self, order: Order) -> Painting:
        scene, shaded = self._scene, order.subject == "deflection"
        field, states = (FIELDS | MODES)[order.subject], self._states(order)
        if not all(map(field.is_in, states)):
            raise OSError(f"the run holds no {order.subject}")
        scale = order.scale or scale_for(field, max(map(field.peak, states)))
        moves = [state.displacement for state in states]
        size, to_pixels = scene.aim(OBLIQUE if shaded else RAISED, moves, order.box, order.window)
        images = []
        for state in states:
            scene.move(state.displacement)
            scene.colour(scene.values(state, field), scale, shaded)
            images.append(self._shoot(size, order))
        return Painting(images, size, scale, to_pixels=to_pixels)

    def _states(self, order: Order) -> list[StoredGrid]:
        grids = list(map(self._read, order.files))
        if order.subject == "buckling":
            return [buckling_mode(grids[0], name) for name in order.arrays]
        return list(map(natural_mode, grids)) if order.subject == "sway" else grids

    def _shoot(self, size: tuple[int, int], order: Order) -> bytes:
        (width, height), pixels = size, vtkUnsignedCharArray()
        self._window.SetSize(width, height)
        self._window.Render()
        self._window.GetRGBACharPixelData(0, 0, width - 1, height - 1, 0, pixels, 0)
        # OpenGL's rows run from the bottom up.
        image = Image.frombytes("RGB", size, vtk_to_numpy(pixels).tobytes(), "raw", "RGBX", 0, -1)
        stream = io.BytesIO()
        if order.lossless:
            image.save(stream, "png", compress_level=1)
        else:
            image.save(stream, "webp", quality=75, method=0)
        return stream.getvalue()


def main() -> None:
    leave_no_core_dump()
    vtkObject.GlobalWarningDisplayOff()
    window = open_canvas()
    Image.init()
    folder, orders, answer = pickle.load(sys.stdin.buffer)
    outcome: list[Painting] | OSError
    try:
        painter = Painter(folder, window)
        outcome = [painter.paint(order) for order in orders]
    except OSError as error:
        outcome = error
    answer.write_bytes(pickle.dumps(outcome))
    os._exit(0)  # the report waits for this process, and VTK is slow to put its things away


if __name__ == "__main__":
    main()
