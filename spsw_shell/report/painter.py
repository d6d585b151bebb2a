"""Draws contours off screen. It runs in a process of its own; see `contours.paint`."""

import io
import pickle
import sys
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path

import numpy as np
import pyvista as pv
from PIL import Image

from spsw_shell.arrays import Floats
from spsw_shell.report.contours import Order, Painting, leave_no_core_dump
from spsw_shell.report.scales import FIELDS, MODE, Scale, scale_for
from spsw_shell.report.scene import (
    OBLIQUE,
    RAISED,
    Direction,
    Scene,
    raking_light,
    read_grid,
    stored_fields,
)

_MODE_SIZE = 0.04  # of the model's smaller side, for a buckling mode's peak
_SWAY_SIZE = 0.05  # of its height, for a natural mode's


class Painter:
    def __init__(self, folder: Path) -> None:
        # A report draws several fields from the same few files.
        self._read = lru_cache(maxsize=8)(lambda name: read_grid(folder / name))
        plotter = pv.Plotter(off_screen=True, lighting="none")
        plotter.add_light(raking_light())
        plotter.disable_anti_aliasing()
        self._scene = Scene(plotter, read_grid(folder / "mesh.vtu"))

    def paint(self, order: Order) -> Painting:
        if order.subject == "mesh":
            return self._mesh(order)
        return self._field(order) if order.subject in FIELDS else self._modes(order)

    def _mesh(self, order: Order) -> Painting:
        scene = self._scene
        size = self._aim(RAISED, [], order)
        scene.move(np.zeros((scene.grid.n_points, 3)))
        scene.show_mesh()
        roles = np.unique(scene.grid.cell_data["role"]).tolist()
        return Painting([self._shoot(order)], size, roles=roles)

    def _field(self, order: Order) -> Painting:
        name, shaded = order.subject, order.subject == "deflection"
        moves, values, peak = [], [], 0.0
        for grid in map(self._read, order.files):
            if name not in stored_fields(grid):
                raise OSError(f"the run holds no {name}")
            moves.append(np.array(grid.point_data["displacement"]))
            values.append(self._scene.values(grid, name))
            peak = max(peak, self._scene.peak(grid, name))
        size = self._aim(OBLIQUE if shaded else RAISED, moves, order)
        scale = scale_for(FIELDS[name], peak)
        images = self._series(zip(moves, values, strict=True), scale, shaded, order)
        return Painting(images, size, scale)

    def _modes(self, order: Order) -> Painting:
        """Buckling modes are deflections in one file, and natural modes a frame each."""
        width, height, _ = np.ptp(self._scene.grid.points, axis=0)
        if order.subject == "buckling":
            grid = self._read(order.files[0])
            values = [np.array(grid.point_data[name]) for name in order.arrays]
            moves = [np.outer(shape, (0, 0, _MODE_SIZE * min(width, height))) for shape in values]
        else:
            shapes = [np.array(self._read(name).point_data["displacement"]) for name in order.files]
            moves = [shape * _SWAY_SIZE * height / np.abs(shape).max() for shape in shapes]
            values = [shape[:, 0] / np.abs(shape[:, 0]).max() for shape in shapes]
        size, scale = self._aim(RAISED, moves, order), scale_for(MODE, 1.0)
        states = zip(moves, map(self._scene.at_points, values), strict=True)
        return Painting(self._series(states, scale, False, order), size, scale)

    def _aim(self, direction: Direction, moves: list[Floats], order: Order) -> tuple[int, int]:
        size = self._scene.aim(direction, moves, order.box)
        self._scene.plotter.window_size = size
        return size

    def _series(
        self, states: Iterable[tuple[Floats, Floats]], scale: Scale, shaded: bool, order: Order
    ) -> list[bytes]:
        images = []
        for displacement, values in states:
            self._scene.move(displacement)
            self._scene.colour(values, scale, shaded)
            images.append(self._shoot(order))
        return images

    def _shoot(self, order: Order) -> bytes:
        stream = io.BytesIO()
        image = Image.fromarray(self._scene.photograph())
        if order.lossless:
            image.save(stream, "png", compress_level=1)
        else:
            image.save(stream, "webp", quality=75, method=0)
        return stream.getvalue()


def main() -> None:
    leave_no_core_dump()
    pv.vtk_verbosity("off")
    folder, orders, answer = pickle.load(sys.stdin.buffer)
    outcome: list[Painting] | str
    try:
        painter = Painter(folder)
        outcome = [painter.paint(order) for order in orders]
    except OSError as error:
        outcome = str(error)
    answer.write_bytes(pickle.dumps(outcome))


if __name__ == "__main__":
    main()
