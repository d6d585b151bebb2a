"""Small walls, pushed by the real solver."""

import subprocess

import numpy as np
import pytest
import pyvista as pv

import spsw_shell as spsw
from spsw_shell.checks import compare

STIFF = "{d=200,bf=200,tf=40,tw=30}"
STIFF_FRAME = [f"{key}={STIFF}" for key in ("storey.beam", "storey.column", "frame.bottom_beam")]


def run(case, folder):
    result = spsw.run(case, folder, report=False, threads=1)
    assert (result.status, result.message) == ("complete", "")
    assert result.data["equilibrium"]["error"] < 0.005
    return result


def test_a_pinned_frame_develops_the_tension_field(small_wall, tmp_path):
    pins = "frame.joints=pinned", "frame.base=pinned", "storey.plate.thickness=0.8"
    result = run(small_wall(*STIFF_FRAME, *pins, "mesh.scale=1.3"), tmp_path)
    final = result.data["final"]
    assert final["drift"] == pytest.approx(0.01)
    # Between a pure tension field, ½ Fy t L, and shear yield, Fy t L / √3. The pins are 80 mm low.
    assert 0.5 < final["base_shear"] * 1.08 / (250 * 0.8 * 1000) < 3**-0.5
    assert final["storeys"][0]["tension_field_angle_deg"] == pytest.approx(45, abs=2)
    assert 0.5 < final["storeys"][0]["plate_shear"] / (250 * 0.8 * 840) < 3**-0.5
    assert final["yielded_fraction"] > 0.95
    curve = result.curve
    external = np.trapezoid(curve["base_shear"], curve["displacement"])
    assert 0.75 * external < final["work"] < external


def test_a_bare_frame_forms_its_plastic_mechanism(small_wall, tmp_path):
    frame = "frame.bare=true", "frame.bottom_beam=none", "frame.material={fy=345,true_stress=true}"
    sizes = f"storey.beam={STIFF}", "storey.height=2000", "storey.column=W6X15", "storey.doubler=30"
    wall = small_wall(
        *frame, *sizes, "frame.bay=3000", "load.drift=0.03", "mesh.scale=1", "mesh.size=70"
    )
    result = run(wall, tmp_path)
    hinges = 4 * 345 * wall.storeys[0].column.zx / (2000 - 80 - 70)
    # The base and the joint stop the flanges from contracting, which is worth at most 2/√3.
    assert 1 <= result.data["peak_base_shear"] / hinges <= 2 / 3**0.5
    assert result.data["buckling_factors"] == []
    hinged = {e["member"] for e in result.data["yielding"] if e["event"] == "hinge"}
    assert hinged == {"left column 1", "right column 1"}


def test_strips_under_a_rigid_floor_stretch_by_half_the_drift(small_wall, tmp_path):
    holes = "storey.holes={diameter=120,diagonal_spacing=400,rows=2,per_row=2}"
    changes = "frame.restraint=rigid-floor", "frame.bay=1800", "storey.height=850"
    stop = "load.monitors=[0.01,0.02]", "load.stop_at_last_monitor=true", "load.drift=0.05"
    result = run(small_wall(holes, *changes, *stop), tmp_path)
    monitor = result.monitor(0.02)
    half = monitor.storeys[0]["panel_drift"] / 2
    assert monitor.strip_elongations == pytest.approx([half] * 2, rel=0.04)
    assert result.monitor(0.01).drift < monitor.drift <= result.data["final"]["drift"] < 0.05
    with pytest.raises(LookupError, match=r"0\.01, 0\.02"):
        result.monitor(0.2)


def test_two_storeys_keep_their_pattern_under_gravity_and_a_leaning_column(small_wall, tmp_path):
    loads = "load.pattern=[1,3]", "storey.gravity=20e3", "storey.leaning_load=300e3"
    weak = "storey.1.plate.thickness=0.6", "storey.2.plate.thickness=3", "frame.bottom_beam=none"
    weak += ("mesh.element=linear",)  # the pattern is the rig's doing, whatever the element
    result = run(
        small_wall(*loads, *weak, f"storey.beam={STIFF}", "mesh.scale=2.5", storeys=2), tmp_path
    )
    curve = result.curve
    assert curve["shear_2"] == pytest.approx(0.75 * curve["shear_1"], abs=1)
    assert result.data["mechanism"] == {"kind": "soft-storey", "storeys": [1]}
    assert [entry["storey"] for entry in result.data["buckling"]] == [1, 2]
    imperfection = pv.read(tmp_path / "modes.vtu")
    for storey in (imperfection.points[:, 1] < 1000, imperfection.points[:, 1] > 1000):
        assert 1 <= np.abs(imperfection["imperfection"][storey]).max() <= 3


def test_a_leaning_column_takes_p_delta_from_the_strength(small_wall, tmp_path):
    frame = "frame.bare=true", "frame.bottom_beam=none", "load.displacement=2"
    plain, leaning = (
        run(small_wall(*frame, f"storey.leaning_load={load}"), tmp_path / str(load)).data["final"]
        for load in (0, 1e6)
    )
    assert plain["displacement"] == pytest.approx(2)
    assert plain["base_shear"] - leaning["base_shear"] == pytest.approx(1e6 * 2 / 1000, rel=0.02)


def test_modes_are_reused_and_the_deck_runs_in_plain_ccx(small_wall, tmp_path):
    wall = small_wall(
        "load.drift=0.001", "frame.bay=1100", "frame.restraint=unbraced", "mesh.scale=4"
    )
    first = run(wall, tmp_path / "first")
    second = run(spsw.change(wall, ["storey.plate.material=A36"]), tmp_path / "second")
    assert second.data["buckling_factors"] == first.data["buckling_factors"]
    assert not (second.folder / "solver" / "buckle1.inp").exists()
    plain = subprocess.run(["ccx", "push"], cwd=first.folder / "solver", capture_output=True)
    assert plain.returncode == 0
    assert b"Job finished" in plain.stdout
    assert b"*WARNING" not in plain.stdout
    series = pv.get_reader(first.folder / "fields.pvd")
    assert len(series.time_values) == len(first.curve["drift"])


def test_one_central_hole_stands_beside_roberts(small_wall, tmp_path):
    pins = *STIFF_FRAME, "frame.joints=pinned", "frame.base=pinned"
    solid, holed = small_wall(*pins), small_wall(*pins, "storey.openings=[{diameter=240}]")
    strengths = [spsw.check(wall).to_dict()["storeys"][0]["plate_shear"] for wall in (holed, solid)]
    assert strengths[0] / strengths[1] == pytest.approx(1 - 240 / 800)
    rows = compare(holed, run(holed, tmp_path).typed)
    (row,) = (row for row in rows if "Roberts" in row.source)
    # The formula is a lower bound, and the hole does weaken the plate.
    assert row.formula < row.fe < 250 * 1.5 * 840 / 3**0.5


def test_a_beam_hinged_beside_a_fixed_base_hides_no_reaction(small_wall, tmp_path):
    result = run(small_wall("frame.joints=pinned", "load.drift=0.001"), tmp_path)
    assert result.curve["reaction"][-1] == pytest.approx(result.curve["base_shear"][-1], rel=0.01)


def test_a_pinned_beams_thin_web_does_not_crumple_at_its_end(small_wall, tmp_path):
    sizes = f"storey.column={STIFF}", "storey.beam={d=300,bf=150,tf=12,tw=3}"
    wall = small_wall(*sizes, "frame.joints=pinned", "storey.plate.thickness=3", "mesh.scale=1.3")
    result = run(wall, tmp_path)
    grid = pv.read(sorted((tmp_path / "fields").glob("*.vtu"))[-1])
    x, y, z = grid.points.T
    # The seat on the column's flange, and the web's end that stands on it.
    on_hinge = (np.abs(x - wall.frame.bay + 80) < 0.01) & (np.abs(z) < 0.01)
    on_hinge &= np.abs(y - wall.levels[1]) < 140
    assert on_hinge.sum() >= 6
    assert np.abs(grid["displacement"][on_hinge, 2]).max() < 0.1
    assert (np.diff(result.curve["base_shear"]) > -0.02 * result.curve["base_shear"][1:]).all()
