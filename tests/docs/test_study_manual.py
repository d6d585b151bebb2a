"""The commands of docs/studies.md, as printed, on copies of the templates with a coarse mesh."""

import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

MANUAL = (Path(__file__).parents[2] / "docs" / "studies.md").read_text()
COARSE = {
    "strip": '\n[mesh]\npreset = "coarse"\nscale = 2\nelement = "linear"\n',
    "strip-study": '\n[set]\n"mesh.preset" = "coarse"\n"mesh.scale" = 2\n'
    '"mesh.element" = "linear"\n',
}


def test_every_example_runs(tmp_path):
    def python(*words):
        done = subprocess.run([sys.executable, *words], cwd=tmp_path, capture_output=True)
        assert done.returncode == 0, done.stderr.decode()

    for language, text in re.findall(r"```(sh|python)\n(.*?)```", MANUAL, re.DOTALL):
        if language == "python":
            python("-c", text)
        for line in text.splitlines() if language == "sh" else ():
            _, *words = shlex.split(line, comments=True)
            python("-m", "spsw_shell", *words)
            if words[0] == "new":
                with (tmp_path / f"{words[1]}.toml").open("a") as file:
                    file.write(COARSE[words[1]])
    assert (tmp_path / "strength.pdf").read_bytes().startswith(b"%PDF")
    assert list(tmp_path.rglob("convergence.json"))
    assert json.loads(next(tmp_path.rglob("search.json")).read_text())["trials"]
