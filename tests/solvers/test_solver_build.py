"""The parts of `spsw solver build`, short of the download and the long compilation."""

import json
import math
import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from spsw_shell.errors import AnalysisError
from spsw_shell.solvers.calculix.solvers import Solver, find_solver, tuned_path
from spsw_shell.solvers.calculix.tuned import build, check, compiler, mkl, source
from spsw_shell.solvers.calculix.tuned.commands import BuildLog


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("SPSW_CACHE", str(tmp_path / "cache"))
    monkeypatch.delenv("SPSW_SOLVER", raising=False)
    return tmp_path / "cache"


def spsw(*words, **variables):
    command = [sys.executable, "-m", "spsw_shell", "solver", *words]
    return subprocess.run(command, capture_output=True, text=True, env={**os.environ, **variables})


def stock_after(path, command):
    """A stand-in for a new build: stock ccx, run after a shell command."""
    path.write_text(f'#!/bin/sh\n{command}\nexec {shutil.which("ccx")} "$@"\n')
    path.chmod(0o755)
    return Solver(path, "user", "2.20")


def test_source_lists_in_both_of_apts_formats(tmp_path):
    parts = tmp_path / "sources.list.d"
    parts.mkdir()
    (tmp_path / "sources.list").write_text(
        "# deb file:/off old main\n"
        "deb cdrom:[Debian]/ bookworm main\n"
        "deb [arch=amd64 signed-by=/k.gpg] file:/a jammy main universe # mirror\n"
        "deb-src [arch=amd64 signed-by=/k.gpg] file:/a jammy main universe\n"
    )
    (parts / "ubuntu.sources").write_text(
        "## Types: deb-src adds sources\n\n"
        "Types: deb\n# note\nURIs: file:/b\nSigned-By:\n KEY\n .\n MORE\n\n"
        "Enabled: no\nTypes: deb\nURIs: file:/c\n\n\n"
        "Types: deb deb-src\nURIs: file:/d\n"
    )
    (parts / "old.list.save").write_text("deb file:/e old main\n")
    assert source.source_lists(tmp_path) == {
        "0.list": "deb-src [arch=amd64 signed-by=/k.gpg] file:/a jammy main universe\n",
        "1.sources": "Types: deb-src\nURIs: file:/b\nSigned-By:\n KEY\n .\n MORE\n\n"
        "Types: deb-src\nURIs: file:/d\n",
    }


def test_a_repository_without_the_source_is_explained(tmp_path):
    log = BuildLog(tmp_path / "log")
    with pytest.raises(AnalysisError, match="names no repository"):
        source.fetch_source(tmp_path, log, apt=tmp_path)
    (tmp_path / "Sources").write_text("")
    (tmp_path / "sources.list").write_text(f"deb [trusted=yes] file:{tmp_path} ./\n")
    with pytest.raises(AnalysisError, match=r"(?s)could not fetch.*The whole log is"):
        source.fetch_source(tmp_path, log, apt=tmp_path)
    assert f"file:{tmp_path}" in log.path.read_text()


def test_only_the_needed_part_of_mkl_is_unpacked(tmp_path):
    names = ["lib/libmkl_core.so.3", "lib/libmkl_avx2.so.3", "include/mkl.h", "LICENSE.txt"]
    with zipfile.ZipFile(tmp_path / "mkl.whl", "w") as wheel:
        for name in [*names, "lib/libmkl_intel_thread.so.3", "../../escape.h"]:
            wheel.writestr(f"mkl.data/data/{name}", name)
    mkl.unpack(tmp_path / "mkl.whl", tmp_path / "out")
    assert {path.read_text() for path in (tmp_path / "out").rglob("*.*")} == set(names)


def test_argument_lists_are_read_from_fortran_and_c(tmp_path):
    (tmp_path / "area.f").write_text("! area(x)\n      subroutine area(b,\n     &  h_,a)\n")
    (tmp_path / "span.c").write_text("void span(double *l,\n\tint *n){}\n")
    assert compiler.argument_macros([tmp_path / "area.f", tmp_path / "span.c"]).splitlines() == [
        "#define AREA_PARAMETERS void *b, void *h_, void *a",
        "#define AREA_ARGUMENTS b, h_, a",
        "#define SPAN_PARAMETERS void *l, void *n",
        "#define SPAN_ARGUMENTS l, n",
    ]


def test_element_routines_are_replaced_only_in_the_version_they_were_written_for():
    assert set(compiler.native_files("2.20")) == set(compiler.NATIVE.glob("*.c"))
    assert "stresses.c" not in [file.name for file in compiler.native_files("2.21")]


def test_without_a_compiler_it_says_what_to_install_and_stock_goes_on(cache, tmp_path):
    for tool in ("ccx", "apt-get", "gcc", "ar"):
        (tmp_path / tool).symlink_to(shutil.which(tool))
    done = spsw("build", PATH=str(tmp_path))
    assert done.returncode == 1
    assert "sudo apt-get install gfortran dpkg-dev" in done.stderr
    assert "go on with the stock solver" in done.stderr
    assert not cache.exists()


def test_other_processors_are_refused(monkeypatch):
    monkeypatch.setattr("platform.machine", lambda: "aarch64")
    assert "aarch64" in build.obstacle()


def test_the_best_solver_present_agrees_with_stock(tmp_path):
    difference = check.check_solver(find_solver(), find_solver("stock"), tmp_path)
    assert difference < check.TOLERANCE
    for trial in ("static", "dynamic"):
        text = (tmp_path / f"{trial}-stock" / "trial.dat").read_text()
        plastic_strain = check.read_tables(text.rpartition("equivalent plastic strain")[2])[0]
        assert max(plastic_strain) > 1e-3


def test_a_solver_that_agrees_is_installed_listed_and_removed(cache, tmp_path):
    candidate = stock_after(tmp_path / "new", ":")
    build.install_checked(candidate, find_solver("stock"), tmp_path / "trials", print)
    listed = json.loads(spsw("list", "--json").stdout)["solvers"]
    assert [(row["name"], row["used"]) for row in listed] == [("tuned", True), ("stock", False)]
    notes = cache / "solver" / "notes.txt"
    notes.write_text("mine")
    assert "Removed" in spsw("remove").stdout
    assert list(notes.parent.iterdir()) == [notes]
    assert spsw("list").stdout.startswith("* stock")


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("sed -i s/^250,0/250.1,0/ trial.inp", "differs from stock"),
        ("echo ' iteration 1'", "iterations"),
        ("exit 0", "failed on the static trial"),
    ],
)
def test_a_solver_that_disagrees_leaves_the_old_one_in_place(cache, tmp_path, fault, message):
    tuned_path().parent.mkdir(parents=True)
    tuned_path().write_text("old")
    candidate = stock_after(tmp_path / "new", fault)
    with pytest.raises(AnalysisError, match=message):
        build.install_checked(candidate, find_solver("stock"), tmp_path / "trials", print)
    assert tuned_path().read_text() == "old"


def test_a_missing_or_undefined_number_is_a_difference():
    expected = check.read_tables(" 1 1.0E+00 -2.0E+00\n")
    assert check.table_difference([[1.0, -2.1]], expected, signed=True) == pytest.approx(0.05)
    assert check.table_difference([[1.0]], expected, signed=True) == math.inf
    assert check.table_difference([[math.nan, -2.0]], expected, signed=True) == math.inf
