"""The command as a user meets it: exit statuses, folders, and solvers that misbehave."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import pytest

import spsw_shell as spsw

QUICK = "--set", "mesh.preset=coarse", "--set", "mesh.scale=2", "--set", "load.elongation=0.005"


@pytest.fixture
def strip(tmp_path, template):
    spsw.save(template("strip"), tmp_path / "strip.toml")
    return "strip.toml"


def names(folder):
    return {path.name for path in folder.iterdir()}


def fake_solver(tmp_path, body):
    path = tmp_path / "fake-ccx"
    path.write_text(f'#!/bin/sh\n[ "$1" = -v ] && echo "This is Version 2.20" && exit\n{body}\n')
    path.chmod(0o755)
    return path


def test_new_then_run_in_an_awkward_folder_with_an_awkward_name(command, tmp_path):
    assert command("new", "strip").returncode == 0
    assert command("new", "strip").returncode == 2
    out = tmp_path / "résumé des essais" / ("long name " * 20).strip()
    name = 'name="../<script>\\n*STEP\\n=1+1"'
    done = command("run", "strip.toml", *QUICK, "--set", name, "--out", out)
    assert done.returncode == 0, done.stderr
    assert {"results.json", "curve.csv", "report.html", "fields.pvd"} <= names(out)
    assert json.loads((out / "results.json").read_text())["name"] == "../<script>\n*STEP\n=1+1"
    deck = (out / "solver" / "pull.inp").read_text().splitlines()
    assert deck[0] == "** ../<script> *STEP =1+1"
    assert "../<script>" not in (out / "report.html").read_text()


def test_bad_input_exits_2_and_makes_nothing(command, strip, tmp_path):
    for words in (["missing.toml"], [strip, "--set", "strip.widht=3"], [strip, "--set", "width"]):
        done = command("run", *words)
        assert done.returncode == 2
        assert done.stderr.startswith("error: ")
    assert not (tmp_path / "runs").exists()


def test_only_our_own_files_are_ever_replaced(command, strip, tmp_path, template):
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine" / "results.json").write_text("precious")
    assert command("run", strip, "--out", "mine").returncode == 2
    assert names(tmp_path / "mine") == {"results.json"}

    case = template("strip", *QUICK[1::2])
    spsw.run(case, tmp_path / "ours", report=False)
    (tmp_path / "ours" / "notes.txt").write_text("precious")
    again = spsw.run(spsw.change(case, ["load.elongation=0.0005"]), tmp_path / "ours", report=False)
    assert (tmp_path / "ours" / "notes.txt").read_text() == "precious"
    assert len(names(tmp_path / "ours" / "fields")) == len(again.data["frames"])


def test_a_missing_solver_exits_1_and_the_doctor_names_it(command, strip, tmp_path):
    bare = {key: value for key, value in os.environ.items() if key != "SPSW_SOLVER"}
    bare["PATH"] = str(tmp_path)
    done = command("run", strip, env=bare)
    assert done.returncode == 1
    assert "spsw solver build" in done.stderr
    doctor = command("doctor", env=bare)
    missing = [line for line in doctor.stdout.splitlines() if line.startswith("MISSING")]
    assert doctor.returncode == 1
    assert len(missing) == 1
    assert "conda install -c conda-forge calculix" in missing[0]


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("kill -SEGV $$", "signal 11"),
        ("exit 0", "wrote no results"),
        ("echo ' *ERROR: too many cutbacks'; exit 201", "did not converge"),
    ],
)
def test_a_failed_solver_gives_its_cause(template, tmp_path, body, words):
    case, solver = template("strip", *QUICK[1::2]), str(fake_solver(tmp_path, body))
    result = spsw.run(case, tmp_path / "run", solver=solver, report=False)
    assert (result.status, result.data["peak_force"]) == ("failed", None)
    assert words in result.message


def test_an_error_that_only_cuts_an_increment_back_is_no_failure(template, tmp_path):
    body = f"echo ' *ERROR: no convergence in incplas'; exec {shutil.which('ccx')} \"$@\""
    case, solver = template("strip", *QUICK[1::2]), str(fake_solver(tmp_path, body))
    assert spsw.run(case, tmp_path / "run", solver=solver, report=False).status == "complete"


def test_a_crash_keeps_what_converged(command, strip, tmp_path):
    first_step_only = "sed -i '/END STEP/q' \"$2.inp\""
    solver = fake_solver(tmp_path, f'{first_step_only}; {shutil.which("ccx")} "$@"; kill -SEGV $$')
    done = command("run", strip, *QUICK, "--solver", solver)
    result = spsw.open_run(tmp_path / "runs" / "strip")
    assert (done.returncode, result.status) == (1, "partial")
    assert "signal 11" in done.stderr
    assert 0.001 < result.curve["elongation"][-1] < 0.005
    assert "partial" in (result.folder / "report.html").read_text().lower()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_no_solver_outlives_the_command(strip, tmp_path, number):
    solver = fake_solver(
        tmp_path, f"echo $$ > {tmp_path}/p; mv {tmp_path}/p {tmp_path}/pid; exec sleep 300"
    )
    line = [sys.executable, "-m", "spsw_shell", "run", strip, *QUICK, "--solver", solver]
    # A suite that is started in the background inherits an ignored SIGINT; a terminal's does not.
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    options = {"cwd": tmp_path, "stderr": subprocess.PIPE, "text": True, "preexec_fn": heed}
    with subprocess.Popen(line, **options) as process:
        while not (tmp_path / "pid").exists():
            assert process.poll() is None
            time.sleep(0.05)
        process.send_signal(number)
        assert "Traceback" not in process.communicate(timeout=120)[1]
    state = Path("/proc") / (tmp_path / "pid").read_text().strip() / "status"
    time.sleep(0.5)
    assert not state.exists() or "zombie" in state.read_text()
    if number != signal.SIGKILL:
        assert process.returncode == 1
        assert spsw.open_run(tmp_path / "runs" / "strip").data["cause"] == "interrupted"


@pytest.mark.parametrize("words", [["--help"], ["check", "strip.toml"]])
def test_light_commands_load_no_mesher_and_no_graphics(strip, tmp_path, words):
    line = [sys.executable, "-X", "importtime", "-m", "spsw_shell", *words]
    done = subprocess.run(line, cwd=tmp_path, capture_output=True, text=True, check=True)
    loaded = {row.split("|")[-1].strip().split(".")[0] for row in done.stderr.splitlines()}
    assert "typer" in loaded
    assert not loaded & {"gmsh", "vtkmodules", "pyvista", "matplotlib", "scipy"}
