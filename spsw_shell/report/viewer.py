"""A window on a run's fields. It runs in a process of its own; see `window.open_window`."""

import pickle
import sys
from pathlib import Path

import numpy as np
import pyvista as pv

from spsw_shell.report.contours import leave_no_core_dump
from spsw_shell.report.scales import FIELDS, scale_for
from spsw_shell.report.scene import OBLIQUE, Scene, raking_light, read_grid, stored_fields

_SIZE = (1100, 800)


class Viewer:
    """A slider steps through the frames, as do the arrow keys; the space bar changes the field."""

    def __init__(self, folder: Path, states: dict[str, str], field: str, start: int) -> None:
        self._files, self._captions = [folder / name for name in states], list(states.values())
        self._field, self._frame = field, start
        self.plotter = plotter = pv.Plotter(title="spsw view", window_size=_SIZE, lighting="none")
        plotter.add_light(raking_light())
        self._scene = Scene(plotter, read_grid(folder / "mesh.vtu"))
        furthest = read_grid(self._files[start])
        self._scales = {
            name: scale_for(FIELDS[name], self._scene.peak(furthest, name))
            for name in stored_fields(furthest)
        }
        if field not in self._scales:
            sys.exit(f"the run holds no {field}; run the case again to make it")
        self._scene.aim(OBLIQUE, [furthest.point_data["displacement"]], _SIZE)
        plotter.reset_camera()
        plotter.camera.zoom(1.1)
        plotter.add_text(
            "Left, Right: step    Space: field    drag: turn    Q: quit", "lower_left", 9, "black"
        )
        self._slider = plotter.add_slider_widget(
            self.step_to,
            (0, max(len(states) - 1, 1)),
            start,
            interaction_event="always",
            style="modern",
        ).GetRepresentation()
        self._slider.ShowSliderLabelOff()
        self._slider.GetPoint1Coordinate().SetValue(0.1, 0.07)
        self._slider.GetPoint2Coordinate().SetValue(0.9, 0.07)
        plotter.add_key_event("Left", lambda: self._step_by(-1))
        plotter.add_key_event("Right", lambda: self._step_by(1))
        plotter.add_key_event("space", self._next_field)

    def step_to(self, place: float) -> None:
        self._frame = int(np.clip(round(place), 0, len(self._files) - 1))
        grid, scale = read_grid(self._files[self._frame]), self._scales[self._field]
        self._scene.move(grid.point_data["displacement"])
        self._scene.colour(
            self._scene.values(grid, self._field), scale, self._field == "deflection"
        )
        self._scene.show_key(scale)
        text = f"{scale.title}\n{self._captions[self._frame]}"
        self.plotter.add_text(text, "upper_left", 11, "black", name="state")

    def _step_by(self, steps: int) -> None:
        self._slider.SetValue(self._frame + steps)
        self.step_to(self._frame + steps)

    def _next_field(self) -> None:
        names = list(self._scales)
        self._field = names[(names.index(self._field) + 1) % len(names)]
        self.step_to(self._frame)


def main() -> None:
    leave_no_core_dump()
    pv.vtk_verbosity("off")
    viewer = Viewer(*pickle.load(sys.stdin.buffer))
    window = viewer.plotter.render_window
    # VTK falls back on a window that nobody sees, and would wait in it for ever.
    if window.IsA("vtkOSOpenGLRenderWindow") or window.IsA("vtkEGLRenderWindow"):
        sys.exit("the display does not answer, or has no OpenGL")
    viewer.plotter.show()


if __name__ == "__main__":
    main()
