"""A killed `spsw verify` goes on where it was."""

import subprocess
import sys

GROUP = """
import os
from pathlib import Path
import psutil
from spsw_shell.verify import Findings, all_finish
from spsw_shell.verify.groups._studies import single_strip
TITLE, ORDER, COST = "Two strips", 1, 1
def check(context):
    cases = [single_strip({"mesh.preset": "coarse", "load.monitors": [m]}) for m in (0.01, 0.02)]
    context.solve(cases[:1])
    if Path("kill").exists():
        psutil.Process(os.getpid()).kill()
    statuses = [run.status for run in context.solve(cases)]
    return Findings("Method.", [all_finish("Both finish", statuses)])
"""
COMMAND = """
from spsw_shell.cli.app import app
from spsw_shell.verify import groups
groups.__path__.append("groups")
app(["verify", "two-strips", "--jobs", "1"])
"""


def test_a_killed_run_keeps_its_solves_and_writes_no_page(tmp_path):
    (tmp_path / "groups").mkdir()
    (tmp_path / "groups/two_strips.py").write_text(GROUP)
    (tmp_path / "kill").touch()

    def verify():
        command = [sys.executable, "-c", COMMAND]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)

    assert verify().returncode != 0
    assert not (tmp_path / "docs").exists()
    (first,) = tmp_path.glob("runs/store/*/results.json")
    solved_at = first.stat().st_mtime_ns

    (tmp_path / "kill").unlink()
    again = verify()
    assert again.returncode == 0, again.stderr
    assert "In the store: 1. To do: 1." in again.stderr
    assert first.stat().st_mtime_ns == solved_at
    assert "2 of 2" in (tmp_path / "docs/validation/own-checks.md").read_text()
