"""The product with the modules and names taken away that Windows lacks."""

import csv
import json
import os
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

CASE = """
kind = "strip"
load = { elongation = 0.005 }
mesh = { preset = "coarse", scale = 2 }

[strip]
length = 800
width = 400
thickness = 5
holes = 2
hole_diameter = 100
material = "A572-50"
"""
STUDY = 'kind = "study"\ncase = "tiny.toml"\nsweep = { "strip.hole_diameter" = [100, 200] }'
IMPORT_ALL = """
import importlib, pkgutil, sys, spsw_shell
assert sys.modules["fcntl"] is None
for module in pkgutil.walk_packages(spsw_shell.__path__, "spsw_shell."):
    if not module.name.endswith("__main__"):
        importlib.import_module(module.name)
"""


@pytest.fixture(autouse=True)
def without_posix(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parent / "without_posix"), os.pathsep)
    (tmp_path / "tiny.toml").write_text(CASE)
    (tmp_path / "study.toml").write_text(STUDY)


def test_every_module_imports():
    done = subprocess.run([sys.executable, "-c", IMPORT_ALL], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_a_case_is_checked_solved_counted_and_drawn(command, tmp_path):
    assert "Net ultimate force" in command("check", "tiny.toml").stdout
    done = command("run", "tiny.toml", "--out", "run")
    assert done.returncode == 0, done.stderr
    data = json.loads((tmp_path / "run/results.json").read_text())
    assert 345 * 1500 < data["peak_force"] < 450 * 1500
    assert data["solver"]["cpu_seconds"] > 0
    assert data["solver"]["peak_memory_mb"] > 0
    assert "data:image/webp" in (tmp_path / "run/report.html").read_text()


def test_a_study_runs_on_two_workers(command, tmp_path):
    done = command("study", "study.toml", "--out", "out", "--jobs", "2", "--no-reports")
    assert done.returncode == 0, done.stderr
    with (tmp_path / "out/summary.csv").open() as table:
        small, large = (float(row["peak_force"]) for row in csv.DictReader(table))
    assert small > large > 345 * 1000


def test_a_killed_study_leaves_no_worker_and_no_solver(tmp_path, has_ended):
    solver, started = tmp_path / "ccx", tmp_path / "started"
    endless = f"echo $$ $PPID > pids; mv pids {started}; exec sleep 600"
    solver.write_text(f'#!/bin/sh\n[ "$1" = -v ] && echo This is Version 2.20 && exit\n{endless}')
    solver.chmod(0o755)
    words = ["study", "study.toml", "--jobs", "1", "--solver", solver]
    with subprocess.Popen([sys.executable, "-m", "spsw_shell", *words], cwd=tmp_path) as study:
        while study.poll() is None and not started.exists():
            time.sleep(0.05)
        ccx, worker = (psutil.Process(int(pid)) for pid in started.read_text().split())
        study.kill()
    assert has_ended(ccx)
    assert has_ended(worker)
