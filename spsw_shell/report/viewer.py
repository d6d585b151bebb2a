"""A window on a run's fields. It runs in a process of its own; see `window.open_window`."""

import pickle
import sys
from pathlib import Path

import numpy as np
import pyvista as pv
from vtkmodules.vtkRenderingAnnotation import vtkScalarBarActor

from spsw_shell.post.stored_grid import read_grid
from spsw_shell.report.contours import leave_no_core_dump
from spsw_shell.report.scales import FIELDS, Scale, scale_for
from spsw_shell.report.scene import OBLIQUE, Scene

_SIZE = (1100, 800)
_HELP = "Left, Right: step    Space: field    drag: turn    Q: quit"


class Viewer:
    """A slider steps through the frames, as do the arrow keys; the space bar changes the field."""

    def __init__(self, folder: Path, states: dict[str, str], field: str, start: int) -> None:
        self._files, self._captions = [folder / name for name in states], list(states.values())
        self._field, self._frame = field, start
        self.plotter = plotter = pv.Plotter(title="spsw view", window_size=_SIZE, lighting="none")
        self._scene = Scene(plotter.renderer, read_grid(folder / "mesh.vtu"))
        furthest = read_grid(self._files[start])
        self._scales = {
            name: scale_for(stored, stored.peak(furthest))
            for name, stored in FIELDS.items()
            if stored.is_in(furthest)
        }
        if field not in self._scales:
            sys.exit(f"the run holds no {field}; run the case again to make it")
        self._scene.aim(OBLIQUE, [furthest.displacement], _SIZE)
        plotter.camera_set = True  # or else pyvista would turn it to a view of its own
        plotter.reset_camera()
        plotter.camera.zoom(1.1)
        plotter.add_text(_HELP, position="lower_left", font_size=9, color="black")
        self._key = key = vtkScalarBarActor()
        key.SetPosition(0.94, 0.2)
        key.SetPosition2(0.04, 0.6)
        key.DrawTickLabelsOff()
        key.GetAnnotationTextProperty().SetColor(0, 0, 0)
        key.GetAnnotationTextProperty().ItalicOff()
        key.GetAnnotationTextProperty().ShadowOff()
        plotter.renderer.AddViewProp(key)
        self._slider = plotter.add_slider_widget(
            self.step_to,
            (0, max(len(states) - 1, 1)),
            value=start,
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
        values = self._scene.values(grid, FIELDS[self._field])
        self._scene.move(grid.displacement)
        self._scene.colour(values, scale, self._field == "deflection")
        self._show_key(scale)
        text = f"{scale.title}\n{self._captions[self._frame]}"
        self.plotter.add_text(
            text, position="upper_left", font_size=11, color="black", name="state"
        )

    def _show_key(self, scale: Scale) -> None:
        table = self._scene.mapper.GetLookupTable()
        table.SetRange(0, len(scale.colours))
        table.ResetAnnotations()
        for edge, label in enumerate(scale.key.labels):
            table.SetAnnotation(str(edge), label)
        self._key.SetLookupTable(table)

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
