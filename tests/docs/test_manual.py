"""The manual's examples run, its links lead somewhere, and its reference is whole."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from pydantic import TypeAdapter

import spsw_shell as spsw
from spsw_shell.model.cases import Case
from spsw_shell.model.templates import template_paths

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]


def shell(script, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path}
    done = subprocess.run(["sh", "-ec", script], cwd=folder, env=environment, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()


def test_the_tutorial(tmp_path):
    pattern = r"(?:Save this as `(\S+)`[^`]*?)?```(\w+)\n(.*?)```"
    blocks = re.findall(pattern, (DOCS / "tutorial.md").read_text(), re.DOTALL)
    for name, language, text in blocks:
        if language == "toml":
            (tmp_path / name).write_text(text)
        else:
            shell(text, tmp_path)
    assert spsw.open_run(tmp_path / "runs" / "wall").data["final"]["drift"] == pytest.approx(0.01)
    assert (tmp_path / "runs" / "holes" / "summary.csv").read_text().count("complete") == 2


def test_the_python_example(tmp_path):
    (code,) = re.findall(r"```python\n(.*?)```", (DOCS / "api.md").read_text(), re.DOTALL)
    (tmp_path / "example.py").write_text(code)
    shell("spsw new strip; spsw schema > spsw.schema.json; python example.py", tmp_path)
    assert (tmp_path / "strain.png").read_bytes().startswith(b"\x89PNG")
    assert all(f"`{name}" in (DOCS / "api.md").read_text() for name in spsw.__all__)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_case_key_is_documented():
    code = " ".join(re.findall(r"`+([^`]+)`+", " ".join(page.read_text() for page in PAGES)))
    tables = TypeAdapter(Case).json_schema()["$defs"].values()
    keys = {key for table in tables for key in table.get("properties", ())}
    assert keys - set(re.findall(r"\w+", code)) == set()


def test_every_template_is_in_the_gallery():
    gallery = (DOCS / "templates.md").read_text()
    assert [name for name in template_paths() if f"`{name}`" not in gallery] == []
