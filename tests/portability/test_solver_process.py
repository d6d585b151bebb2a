"""A solver's process, tethered by Linux's kernel or by the watcher that other systems use."""

import os
import subprocess
import sys
import time

import psutil
import pytest

from spsw_shell.solvers.calculix import process
from spsw_shell.solvers.calculix.process import SolverProcess

PARENT = """
import os, pathlib, sys
from spsw_shell.solvers.calculix import process
process.KERNEL_TETHERS = {}
folder = pathlib.Path()
solver = process.SolverProcess(["/bin/sleep", "600"], folder, os.environ, folder / "log")
print(flush=True)
sys.stdin.read()
"""
# Holds 200 MB for a moment, works for 0.3 s of processor time, and ends when it is told to.
WORK = """
import os, time
block = b"x" * 200 * 2**20
del block
while time.process_time() < 0.3: pass
open("worked", "w")
while not os.path.exists("seen"): time.sleep(0.01)
raise SystemExit(3)
"""

pytestmark = pytest.mark.parametrize("by_kernel", [True, False])


def test_it_dies_with_a_parent_that_is_killed(by_kernel, tmp_path, has_ended):
    command = [sys.executable, "-c", PARENT.format(by_kernel)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, cwd=tmp_path, **pipes) as parent:
        parent.stdout.readline()
        children = psutil.Process(parent.pid).children()
        while not any(child.name() == "sleep" for child in children):
            children = psutil.Process(parent.pid).children()
        parent.kill()
    assert [has_ended(child) for child in children] == [True] * (1 if by_kernel else 2)


def test_its_time_and_peak_memory_are_counted(by_kernel, tmp_path, monkeypatch):
    monkeypatch.setattr(process, "KERNEL_TETHERS", by_kernel)
    before = set(psutil.Process().children())
    solver = SolverProcess([sys.executable, "-c", WORK], tmp_path, os.environ, tmp_path / "log")
    while not (tmp_path / "worked").exists():
        time.sleep(0.01)
    assert solver.poll() is None
    (tmp_path / "seen").touch()
    while (status := solver.poll()) is None:
        time.sleep(0.01)
    assert status == 3
    assert solver.cpu_seconds >= 0.28
    assert 200 < solver.peak_memory_mb < 260
    assert set(psutil.Process().children()) <= before
