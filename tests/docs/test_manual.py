"""The manual's examples run, its links lead somewhere, and its reference is whole."""

import re
import runpy
from pathlib import Path

import pytest
from matplotlib.text import Text
from pydantic import TypeAdapter

import spsw_shell as spsw
from spsw_shell.model.cases import Case
from spsw_shell.model.templates import template_paths
from spsw_shell.report.scales import FIELDS
from spsw_shell.results.run_folder import RESULT_TYPES

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", ROOT / "examples" / "README.md", *sorted(DOCS.glob("*.md"))]

shell = runpy.run_path(str(ROOT / "scripts" / "follow_tutorial.py"))["shell"]


def keys_of(kind):
    """At any depth."""
    schema = TypeAdapter(kind).json_schema()
    tables = [schema, *schema["$defs"].values()]
    return {key for table in tables for key in table.get("properties", ())}


def anchors(page):
    """The names that GitHub gives to its headings."""
    headings = re.findall(r"^#+ (.*)$", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_the_python_example(tmp_path):
    (code,) = re.findall(r"```python\n(.*?)```", (DOCS / "api.md").read_text(), re.DOTALL)
    (tmp_path / "example.py").write_text(code)
    shell("spsw new strip; spsw schema > spsw.schema.json; python example.py", tmp_path)
    assert (tmp_path / "strain.png").read_bytes().startswith(b"\x89PNG")
    assert all(f"`{name}" in (DOCS / "api.md").read_text() for name in spsw.__all__)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    links = re.findall(r'(?:\]\(|src=")(?!http)([^)"#]*)#?([^)"]*)', page.read_text())
    targets = [(page.parent / file if file else page, heading) for file, heading in links]
    assert [file for file, _ in targets if not file.exists()] == []
    assert [(file.name, name) for file, name in targets if name and name not in anchors(file)] == []


def test_the_readme_leads_to_every_page():
    readme = (ROOT / "README.md").read_text()
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(ROOT)})" not in readme] == []


def test_every_case_key_is_documented():
    code = " ".join(re.findall(r"`+([^`]+)`+", " ".join(page.read_text() for page in PAGES)))
    assert keys_of(Case) - set(re.findall(r"\w+", code)) == set()


def test_the_drawings_are_labelled_with_real_keys():
    script = runpy.run_path(str(ROOT / "scripts" / "draw_wall_keys.py"))
    texts = [*script["wall_figure"]().findobj(Text), *script["details_figure"]().findobj(Text)]
    labels = " ".join(text.get_text() for text in texts if text.get_color() == script["KEY"])
    assert "frame.bay" in labels
    assert set(re.findall(r"[a-z_]+", labels)) - keys_of(Case) == {"box"}  # a value of `shape`


def test_no_other_page_defines_a_result_key():
    """A table defines the keys that fill its first column. Plain words such as `error` have other
    uses, and so do the names of case keys and of fields."""
    keys = {key for kind in RESULT_TYPES.values() for key in keys_of(kind) if "_" in key}
    keys -= keys_of(Case) | set(FIELDS)
    defined = {
        (page.name, key)
        for page in PAGES
        for cell in re.findall(r"^\| ((?:`[^`]+`(?:, )?)+) \|", page.read_text(), re.MULTILINE)
        for key in keys.intersection(re.findall(r"`(\w+)(?:\[\])?`", cell))
    }
    assert {(page, key) for page, key in defined if page != "results.md"} == set()
    assert ("results.md", "peak_base_shear") in defined


def test_every_template_is_in_the_gallery():
    gallery = (DOCS / "templates.md").read_text()
    assert [name for name in template_paths() if f"`{name}`" not in gallery] == []
