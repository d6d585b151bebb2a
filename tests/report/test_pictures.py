"""Plots, the animation, the window and the mesh's files."""

import io
import os
import re
import subprocess
import sys
from pathlib import Path

import gmsh
import numpy as np
import psutil
import pytest
import pyvista as pv
from PIL import Image, ImageColor

import spsw_shell as spsw
from spsw_shell.mesh import build
from spsw_shell.mesh.parts import Owner, Role
from spsw_shell.post.grids import mesh_grid, save_grid
from spsw_shell.report.contours import Easel, Order, paint

MANUAL = (Path(__file__).parents[2] / "docs" / "results.md").read_text()


def pixels(image):
    return np.asarray(Image.open(io.BytesIO(image)).convert("RGB")).astype(int)


def test_a_value_is_drawn_in_its_band_and_its_place(stored_run):
    """Stress that rises evenly to the right comes out as the key's colours, in order."""
    grid = pv.read(stored_run / "fields" / "0000.vtu")
    x = grid.cell_centers().points[:, 0]
    grid.cell_data["stress"] = 399 * (x - x.min()) / np.ptp(x)
    grid.save(stored_run / "ramp.vtu")
    (painting,) = paint(stored_run, [Order("stress", (600, 600), ["ramp.vtu"], lossless=True)])
    assert painting.scale.levels == list(range(0, 401, 40))
    picture = pixels(painting.images[0])
    for band, colour in enumerate(painting.scale.colours):
        _, columns = np.nonzero(np.abs(picture - ImageColor.getrgb(colour)).max(axis=2) <= 2)
        assert columns.mean() / picture.shape[1] == pytest.approx((band + 0.5) / 10, abs=0.04)
    # The wall stands upright: the gap between its legs is at the foot of the picture.
    assert (picture[-30, 300] == 255).all() and (picture[30, 300] < 255).any()


def test_a_hole_of_eight_curved_sides_is_drawn_round(template, tmp_path):
    """An octagon has 90% of its circle's area, and a polygon through the midside nodes 97%."""
    changes = "strip.holes=1", "strip.length=400", "strip.hole_diameter=300", "mesh.hole_elements=8"
    save_grid(mesh_grid(build(template("strip", *changes))), tmp_path / "mesh.vtu")
    (painting,) = paint(tmp_path, [Order("mesh", (1020, 1020), lossless=True)])
    blank = (pixels(painting.images[0])[10:-10, 10:-10] == 255).all(axis=2)
    assert blank.mean() == pytest.approx(np.pi * 150**2 / 4 / 200**2, rel=0.01)


def test_a_painter_that_was_warmed_up_ends_with_an_interrupted_run():
    before = set(psutil.Process().children())
    with pytest.raises(KeyboardInterrupt), Easel() as easel:
        easel.warm_up()
        (painter,) = set(psutil.Process().children()) - before
        raise KeyboardInterrupt
    assert not painter.is_running()


def test_a_plot_is_at_the_nearest_step_and_shows_in_a_notebook(stored_run):
    figure = spsw.open_run(stored_run).plot("Plastic strain", drift=0.008)
    assert figure.get_suptitle().startswith("Drift 0.72%")
    assert figure.axes[1].get_xlabel() == "Equivalent plastic strain (%)"
    assert pixels(figure._repr_png_()).std() > 20


def test_the_curve_holds_the_run_the_test_and_the_monitors(stored_run):
    result = spsw.open_run(stored_run)
    measured, model, monitors = result.plot("curve").axes[0].lines
    assert measured.get_xydata().tolist() == [[0, 0], [0.4, 180], [2, 400]]
    assert model.get_ydata() == pytest.approx(result.curve["base_shear"] / 1000)
    assert monitors.get_xdata() == pytest.approx([100 * result.monitor(0.01).drift])


def test_a_plot_refuses_what_the_run_does_not_have(stored_run):
    result = spsw.open_run(stored_run)
    with pytest.raises(spsw.InputError, match="Did you mean strain"):
        result.plot("stain")
    with pytest.raises(spsw.InputError, match="never reached 2; give a fraction"):
        result.plot("strain", drift=2)


def test_the_manuals_examples(stored_run, stored_case, tmp_path, command, monkeypatch):
    (tmp_path / "runs").mkdir()
    folder = stored_run.rename(tmp_path / "runs" / "wall")
    spsw.save(stored_case(), tmp_path / "wall.toml")
    for line in "".join(re.findall(r"```sh\n(.*?)```", MANUAL, re.DOTALL)).splitlines():
        done = command(*line.split()[1:])
        assert (done.returncode, done.stderr) == (0, "")
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", MANUAL, re.DOTALL)[1], {})
    assert Image.open("strain.png").width > 1000
    assert Path("curve.pdf").read_bytes().startswith(b"%PDF")
    assert Image.open("meshes/fine/mesh.png").convert("L").getextrema()[0] < 100
    assert Image.open(folder / "animation.gif").n_frames == 4


@pytest.mark.parametrize(
    "changes",
    [("storey.holes.diameter=100",), ("storey.holes=none", "mesh.element=quadratic")],
    ids=["linear", "quadratic, with triangles"],
)
def test_gmsh_opens_the_mesh_with_its_groups(stored_case, tmp_path, command, changes):
    case = stored_case(*changes)
    spsw.save(case, tmp_path / "my wall.toml")
    done, mesh = command("mesh", "my wall.toml"), build(case)
    assert f"Elements: {len(mesh.cells)} " in done.stdout and "Quality: good" in done.stdout
    folder = tmp_path / "meshes" / "my-wall"
    assert pv.read(folder / "mesh.vtu").n_cells == len(mesh.cells)
    gmsh.initialize(interruptible=False)
    try:
        gmsh.open(str(folder / "mesh.msh"))
        counts = {
            gmsh.model.getPhysicalName(2, group): sum(
                len(tags)
                for surface in gmsh.model.getEntitiesForPhysicalGroup(2, group)
                for tags in gmsh.model.mesh.getElements(2, surface)[1]
            )
            for _, group in gmsh.model.getPhysicalGroups(2)
        }
        used = np.unique(np.concatenate(gmsh.model.mesh.getElements(2)[2]))
    finally:
        gmsh.finalize()
    assert len(used) == len(mesh.points)
    assert sum(counts.values()) == len(mesh.cells)
    assert counts["plate1_plate"] == len(mesh.where(Role.PLATE))
    assert counts["beam1_flange"] == len(mesh.where(Role.FLANGE, Owner("beam", 1)))

    refused = command("mesh", "my wall.toml", "--out", ".")
    assert refused.returncode == 2 and "not the output of an earlier mesh" in refused.stderr


def test_with_no_display_the_viewer_points_to_the_report(stored_run, command):
    done = command("view", stored_run)
    assert done.returncode == 1
    assert "no display" in done.stderr and "report.html" in done.stderr


@pytest.fixture
def screen():
    """Starts a virtual display with these options, and returns its name."""
    servers = []

    def start(*options):
        line = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1200x900x24"]
        servers.append(subprocess.Popen([*line, *options], stdout=subprocess.PIPE, text=True))
        return f":{servers[-1].stdout.readline().strip()}"

    yield start
    for server in servers:
        server.terminate()
        server.communicate()


def test_a_display_with_no_opengl_is_said_to_be_so(stored_run, command, screen):
    done = command("view", stored_run, DISPLAY=screen("-extension", "GLX"))
    assert done.returncode == 1 and "the window could not be shown" in done.stderr


_DRIVE_THE_WINDOW = """
import sys
from pathlib import Path
from spsw_shell.report.viewer import Viewer

states = {f"fields/{n:04d}.vtu": f"step {n}" for n in (0, 10, 20, 27)}
plotter = Viewer(Path(sys.argv[1]), states, "strain", 3).plotter
plotter.show(interactive_update=True)
window, seen = plotter.iren.interactor, []

def look():
    plotter.render()
    seen.append(plotter.screenshot()[150:650, :900].tobytes())
    print(plotter.actors["state"].GetText(2).replace("\\n", ": "))

look()
for key in ("Left", "space"):
    window.SetKeySym(key)
    window.InvokeEvent("KeyPressEvent")
    look()
window.SetEventPosition(460, 56)
window.InvokeEvent("LeftButtonPressEvent")
window.InvokeEvent("LeftButtonReleaseEvent")
look()
print(plotter.render_window.GetClassName(), len(set(seen)))
"""


def test_the_windows_keys_and_slider_change_the_picture(stored_run, screen):
    line = [sys.executable, "-c", _DRIVE_THE_WINDOW, stored_run]
    done = subprocess.run(
        line, env=os.environ | {"DISPLAY": screen()}, capture_output=True, text=True
    )
    assert done.stdout.splitlines() == [
        "Principal strain (%): step 27",
        "Principal strain (%): step 20",
        "Von Mises membrane stress (MPa): step 20",
        "Von Mises membrane stress (MPa): step 10",
        "vtkXOpenGLRenderWindow 4",
    ], done.stderr
