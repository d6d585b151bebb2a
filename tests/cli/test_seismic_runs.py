import csv
import json
import subprocess
import sys

import numpy as np
import pytest

from spsw_shell import api, figure, run_study
from spsw_shell.api.assessing import assess
from spsw_shell.checks.collapse import collapse
from spsw_shell.errors import InputError
from spsw_shell.model.cases import change, load, save, validate
from spsw_shell.model.templates import template_path
from spsw_shell.motion.records import synthetic_record

STEEL = {"fy": 300}
STOREY = {"height": 1500, "beam": "W10X45", "column": "W10X88", "mass": 120}
SMALL = validate(
    {
        "kind": "wall",
        "name": "<b>small</b>",
        "frame": {"bay": 2000, "material": STEEL},
        "storey": [STOREY | {"plate": {"thickness": 2, "material": STEEL}}] * 2,
        "load": {"drift": 0.02},
        "seismic": {
            "spectrum": "vancouver-c",
            "record": {"file": "synthetic", "start": 2, "duration": 2},
        },
    }
)
STRIPS = change(SMALL, {"analysis.model": "strip"})


def spsw(*words):
    command = [sys.executable, "-m", "spsw_shell", *map(str, words)]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_a_pushover_reaches_its_drift_between_the_beams(tmp_path):
    wall = load(template_path("perforated-wall"), {"analysis.model": "strip", "load.drift": 0.02})
    result = api.run(wall, tmp_path, report=False)
    assert (result.status, result.data["model"]) == ("complete", "strip")
    assert result.curve["drift"][-1] == pytest.approx(0.02, rel=0.001)
    assert result.curve["displacement"][-1] > 0.02 * 2000 * 1.2  # the pins are below the beam
    assert result.data["peak_base_shear"] == pytest.approx(collapse(wall).base_shear, rel=0.15)


def test_a_history_balances_and_its_storey_shears_are_the_floors_inertia(tmp_path):
    wall = change(STRIPS, {"analysis.type": "history", "seismic.damping": 0})
    result = api.run(wall, tmp_path, report=False)
    curve = result.curve
    assert result.data["energy"]["error"] < 0.01
    assert result.data["peak_drifts"][0] == pytest.approx(abs(curve["drift_1"]).max())
    assert "not a real earthquake" in result.data["notes"][0]
    # Newmark's rule ties second differences to this mean of three accelerations.
    dt, mean = curve["time"][1], [0.25, 0.5, 0.25]
    roof = np.diff(curve["displacement_2"], 2) / dt**2
    inertia = -120 * (roof + np.convolve(curve["ground_acceleration"], mean, "valid"))
    shear = np.convolve(curve["shear_2"], mean, "valid")
    assert shear[1:] == pytest.approx(inertia[1:], abs=0.01 * abs(shear).max())


@pytest.mark.parametrize("model", ["strip", "shell"])
def test_a_collapse_is_a_partial_run_that_a_resumed_study_keeps(tmp_path, model):
    changes = {
        "analysis": {"type": "history", "model": model},
        "storey": [STOREY | {"mass": 300, "leaning_load": 1e6}],
        "mesh": {"preset": "coarse", "scale": 5},
        "seismic.record.start": 4,
    }
    save(change(SMALL, changes), tmp_path / "wall.toml")
    study, out = tmp_path / "study.toml", tmp_path / "out"
    study.write_text('kind = "study"\ncase = "wall.toml"\n[sweep]\n"seismic.scale" = [60]\n')
    run_study(study, out, jobs=1, reports=False)
    (stored,) = (out / "store").rglob("results.json")
    result, written = api.open_run(stored.parent), stored.stat().st_mtime_ns
    assert (result.status, result.data["cause"]) == ("partial", "diverged")
    assert result.data["collapsed"] is True
    assert "collapsed" in result.message
    assert abs(result.curve["drift_1"][-2]) <= 0.2 < abs(result.curve["drift_1"][-1])

    run_study(study, out, jobs=1, reports=False)
    assert stored.stat().st_mtime_ns == written


def test_ctrl_c_keeps_the_steps_of_a_history_so_far(tmp_path):
    def interrupt(share, text):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        api.run(change(STRIPS, {"analysis.type": "history"}), tmp_path, progress=interrupt)
    result = api.open_run(tmp_path)
    assert (result.status, result.data["cause"]) == ("partial", "interrupted")
    assert "collapsed" not in result.data
    assert 0 < result.curve["time"][-1] < 2
    assert result.data["peak_drifts"][0] == pytest.approx(abs(result.curve["drift_1"]).max())


def test_the_strip_model_loads_no_mesher_and_no_vtk(tmp_path):
    save(STRIPS, tmp_path / "wall.toml")
    script = (
        "import sys, spsw_shell as spsw; "
        "print(spsw.run(spsw.load('wall.toml'), 'run').status, "
        "*{'gmsh', 'pyvista', 'vtkmodules'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", script]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["complete"]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"analysis.type": "buckling"}, "no 'buckling'"),
        ({"analysis.type": "history", "seismic.record": "none"}, "needs one"),
        ({"analysis.type": "history", "seismic.record": "absent.AT2"}, "no such file"),
        ({"analysis.type": "history", "seismic.record.start": 99}, "lasts 20 s"),
    ],
)
def test_bad_input_leaves_no_folder(tmp_path, changes, cause):
    with pytest.raises(InputError, match=cause):
        api.run(change(STRIPS, changes), tmp_path / "run")
    assert not (tmp_path / "run").exists()


def test_a_record_suite_runs_as_a_study(tmp_path):
    motion = synthetic_record().window(2, 1).acceleration / 98066.5
    for name, factor in (("1.AT2", 1), ("2.AT2", 2)):
        np.savetxt(tmp_path / name, factor * motion, header="dt = 0.01")
    save(change(STRIPS, {"analysis.type": "history"}), tmp_path / "wall.toml")
    (tmp_path / "suite.toml").write_text(
        'kind = "study"\ncase = "wall.toml"\n[sweep]\n"seismic.record" = ["1.AT2", "2.AT2"]\n'
    )
    out, store = tmp_path / "out", tmp_path / "store"
    done = spsw("study", tmp_path / "suite.toml", "--out", out, "--store", store, "--jobs", 1)
    assert done.returncode == 0, done.stderr
    with (out / "summary.csv").open() as file:
        weak, twice = (float(row["peak_displacements.2"]) for row in csv.DictReader(file))
    assert twice == pytest.approx(2 * weak, rel=0.01)


def test_assess_sets_the_quick_methods_beside_response_history(tmp_path):
    save(SMALL, tmp_path / "wall.toml")
    done = spsw("assess", tmp_path / "wall.toml", "--out", tmp_path / "out", "--json")
    assert done.returncode == 0, done.stderr
    found = json.loads(done.stdout)
    assert found == json.loads((tmp_path / "out" / "results.json").read_text())
    assert found["csm"]["period"] == pytest.approx(found["modes"][0]["period"], rel=0.03)
    roof = found["history"]["roof_displacement"]
    assert found["mpa"]["roof_displacement"] == pytest.approx(roof, rel=0.15)
    page = (tmp_path / "out" / "report.html").read_text()
    assert page.count('<figure class="chart">') == 6
    (axes,) = figure(tmp_path / "out", "displacements", width="single", units="us").axes
    assert axes.get_xlabel() == "Displacement (in)"
    assert "<b>small" not in page


def test_assess_keeps_the_rest_when_one_record_collapses_the_wall(tmp_path):
    record = SMALL.seismic.record.model_dump(exclude_none=True)
    suite = [record | {"scale": 30}, record | {"duration": 0.5}]
    wall = change(SMALL, {"seismic.records": suite, "storey.leaning_load": 4e6})
    found = assess(wall, tmp_path)
    assert (found.status, found.history) == ("partial", None)
    assert [bool(one.history.message) for one in found.records] == [True, False]
    assert found.csm.roof_displacement > 0


def test_assess_chooses_its_records_by_a_over_v(tmp_path):
    """A cosine's A/V is ω / g."""
    times, suite = np.arange(201) * 0.01, []
    for hertz in (1.5, 5):
        np.savetxt(path := tmp_path / f"{hertz}-hertz.txt", 0.1 * np.cos(2 * np.pi * hertz * times))
        suite.append({"file": str(path), "dt": 0.01, "units": "g"})
    wall = change(SMALL, {"seismic.records": suite, "seismic.a_over_v": [0.8, 1.2]})
    found = assess(wall, tmp_path / "out", history=None)
    assert [one.name[:3] for one in found.records] == ["1.5"]
    assert f"({2 * np.pi * 5 / 9.81:.1f}" in " ".join(found.notes)
    with pytest.raises(InputError, match=r"seismic\.a_over_v.*Widen the range"):
        assess(change(wall, {"seismic.a_over_v": [2, 3]}), tmp_path / "none")
    with pytest.raises(InputError, match="the least and then the most"):
        change(wall, {"seismic.a_over_v": [1.2, 0.8]})


def test_assess_needs_masses_and_a_demand(tmp_path):
    with pytest.raises(InputError, match="mass"):
        assess(change(SMALL, {"storey.mass": 0}), tmp_path)
    with pytest.raises(InputError, match="give a spectrum"):
        assess(change(SMALL, {"seismic": {}}), tmp_path)


def test_the_shell_model_is_assessed_and_shaken_as_the_strips_are(tmp_path):
    changes = {
        "storey": [STOREY | {"mass": 480, "plate": {"thickness": 2, "material": STEEL}}],
        "mesh": {"preset": "coarse", "scale": 3},
        "imperfection": {"modes": 1, "times_thickness": 2},
        "load.drift": 0.01,
        "seismic.record.duration": 0.08,
    }
    wall = change(SMALL, changes)
    shell = assess(wall, tmp_path / "shell", model="shell", history="shell")
    strips = assess(wall, tmp_path / "strips")
    assert shell.status == "complete", shell.message
    assert shell.csm.yield_force == pytest.approx(strips.csm.yield_force, rel=0.2)
    roof = shell.history.roof_displacement
    assert shell.mpa.roof_displacement == pytest.approx(roof, rel=0.15)
    assert api.open_run(tmp_path / "shell" / "runs" / "record-1").data["energy"]["ok"]
