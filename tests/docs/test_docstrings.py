"""Every example in a docstring runs, and every public name has one."""

import ast
import doctest
import inspect
import shutil
from pathlib import Path

import pytest

import spsw_shell as spsw
from spsw_shell.model.templates import template_path

PACKAGE = Path(spsw.__file__).parent
SMALL_WALL = Path(__file__).parents[1] / "report" / "format-1" / "wall.toml"
QUICK = {"mesh.preset": "coarse", "mesh.scale": 2, "load.elongation": "1%"}


def docstrings():
    """Read from the source, since doctest's own finder passes over cached properties."""
    for path in sorted(PACKAGE.rglob("*.py")):
        if "Example:" not in (source := path.read_text(encoding="utf-8")):
            continue
        for node in ast.walk(ast.parse(source)):
            documented = isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef)
            if documented and "Example:" in (text := ast.get_docstring(node) or ""):
                name = f"{path.stem}.{getattr(node, 'name', 'module')}"
                yield doctest.DocTestParser().get_doctest(text, {}, name, str(path), None)


DOCSTRINGS = list(docstrings())


@pytest.fixture(scope="module")
def folder(tmp_path_factory, template):
    """What the package's docstring says that the examples use, on meshes that solve at once."""
    folder = tmp_path_factory.mktemp("docstrings")
    shutil.copy(SMALL_WALL, folder)
    spsw.run(spsw.load(SMALL_WALL), folder / "runs" / "wall", report=False)
    spsw.save(spsw.change(template("strip"), QUICK), folder / "strip.toml")
    study = template_path("strip-study").read_text().replace('"strip"', '"strip.toml"')
    (folder / "strip-study.toml").write_text(study)
    return folder


@pytest.mark.parametrize("test", DOCSTRINGS, ids=lambda test: test.name)
def test_an_example_runs(test, folder, monkeypatch):
    monkeypatch.chdir(folder)
    test.globs |= {"spsw": spsw, "result": spsw.open_run("runs/wall")}
    outcome = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS).run(test)
    assert outcome.attempted > 0, "start each line of the example with >>>"
    assert outcome.failed == 0


def test_every_public_name_has_an_example_that_is_run():
    members = "case", "curve", "monitor", "plot", "probe", "report"
    public = [getattr(spsw, name) for name in spsw.__all__]
    public += [getattr(spsw.Result, name) for name in members]
    run = {test.docstring for test in DOCSTRINGS}
    assert [thing for thing in public if inspect.getdoc(thing) not in run] == []
