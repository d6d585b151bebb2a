import re
import shlex
import subprocess
import sys
from pathlib import Path

from spsw_shell.model.design import DesignSettings

MANUAL = (Path(__file__).parents[2] / "docs" / "formulas.md").read_text(encoding="utf-8")


def test_the_manuals_commands_run(tmp_path):
    for command in re.findall(r"^spsw (.*)$", MANUAL, re.MULTILINE):
        words = [sys.executable, "-m", "spsw_shell", *shlex.split(command)]
        subprocess.run(words, cwd=tmp_path, check=True, capture_output=True)
    assert (tmp_path / "lightest.toml").exists()


def test_the_manual_names_every_design_key():
    assert [key for key in DesignSettings.model_fields if f"`{key}`" not in MANUAL] == []
