"""The examples of docs/figures.md, as printed, on a stored wall."""

import re
import shlex
import shutil
from pathlib import Path

from typer.testing import CliRunner

from spsw_shell.cli.app import app

ROOT = Path(__file__).parents[2]


def test_every_example_runs(tmp_path, monkeypatch):
    for name in ("wall", "other"):
        shutil.copytree(ROOT / "tests/report/format-1/run", tmp_path / "runs" / name)
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs" / "figures.md").read_text(encoding="utf-8")
    for language, text in re.findall(r"```(sh|python)\n(.*?)```", page, re.DOTALL):
        if language == "python":
            exec(text, {})
        for line in text.splitlines() if language == "sh" else ():
            done = CliRunner().invoke(app, shlex.split(line)[1:], catch_exceptions=False)
            assert done.exit_code == 0, done.output
    starts = {".pdf": b"%PDF", ".svg": b"<?xml", ".png": b"\x89PNG"}
    for name in set(re.findall(r"\w+\.(?:pdf|svg|png)", page)) - {"NAME.pdf"}:
        assert Path(name).read_bytes().startswith(starts[Path(name).suffix])
    assert Path("peaks.csv").read_text().startswith("hole,storey,centre_x,centre_y,strain,")
