"""The wheel holds all that a run needs. scripts/check_install.sh tries a clean install."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_the_wheel_runs_outside_the_checkout(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
        packed = set(wheel.namelist())
    sources = (path for path in (ROOT / "spsw_shell").rglob("*.*") if path.suffix != ".pyc")
    assert {str(path.relative_to(ROOT)) for path in sources} <= packed

    def python(*words):
        environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
        options = {"cwd": tmp_path, "env": environment, "capture_output": True, "text": True}
        return subprocess.run([sys.executable, *words], check=True, **options).stdout

    where = "from spsw_shell.model.templates import template_path; print(template_path('strip'))"
    assert python("-c", where).startswith(str(tmp_path / "site"))
    python("-m", "spsw_shell", "new", "strip")
    python("-m", "spsw_shell", "run", "strip.toml", "--set", "mesh.scale=4")
    assert "Perforated strip" in (tmp_path / "runs" / "strip" / "report.html").read_text()
