"""The scripts of examples/, each of which asserts its own number."""

import runpy
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SCRIPTS = sorted((ROOT / "examples").glob("*.py"))


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda script: script.stem)
def test_an_example_meets_its_number(script, tmp_path, monkeypatch):
    for folder in ("examples", "templates"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    assert "assert " in script.read_text(encoding="utf-8")
    runpy.run_path(str(script), run_name="__main__")


def test_the_gallery_lists_every_script():
    gallery = (ROOT / "examples" / "README.md").read_text(encoding="utf-8")
    assert [script.name for script in SCRIPTS if f"({script.name})" not in gallery] == []
