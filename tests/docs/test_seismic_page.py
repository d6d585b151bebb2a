import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

PAGE = Path(__file__).parents[2] / "docs" / "seismic.md"


def test_the_commands_on_the_page_run(tmp_path):
    for line in re.search(r"```sh\n(.*?)```", PAGE.read_text("utf-8"), re.DOTALL)[1].splitlines():
        command = [sys.executable, "-m", "spsw_shell", *shlex.split(line)[1:]]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
        assert done.returncode == 0, (line, done.stderr)
    pushed, assessed = (
        json.loads((tmp_path / folder / "results.json").read_text())
        for folder in ("pushover", "assessment")
    )
    assert 0.5 < assessed["csm"]["base_shear"] / pushed["peak_base_shear"] < 1.05
