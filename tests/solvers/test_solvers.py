"""Finding a solver, and the environment it runs in."""

import math
import os
import shutil

import pytest

from spsw_shell.errors import AnalysisError
from spsw_shell.solvers.calculix.solvers import (
    available_cores,
    cpu_quota,
    find_solver,
    installed_solvers,
    tuned_path,
)


@pytest.fixture(autouse=True)
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("SPSW_CACHE", str(tmp_path / "cache"))
    monkeypatch.delenv("SPSW_SOLVER", raising=False)


def script(path, body):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return path


def test_stock_serves_until_a_tuned_solver_is_there():
    stock = find_solver()
    assert (stock.name, str(stock.path)) == ("stock", shutil.which("ccx"))
    script(tuned_path(), f'exec {stock.path} "$@"')
    assert [solver.name for solver in installed_solvers()] == ["tuned", "stock"]
    assert find_solver().identity == f"tuned-{stock.version}"


def test_a_tuned_solver_that_does_not_start_is_passed_over():
    script(tuned_path(), "exit 127")
    assert find_solver().name == "stock"
    with pytest.raises(AnalysisError, match="spsw solver build"):
        find_solver("tuned")


def test_the_argument_beats_the_variable_and_that_beats_the_best(tmp_path, monkeypatch):
    script(tuned_path(), "echo This is Version 2.20")
    own = script(tmp_path / "my solvers" / "ccx", "echo This is Version 2.23")
    monkeypatch.setenv("SPSW_SOLVER", str(own))
    assert (find_solver().name, find_solver().version) == ("user", "2.23")
    assert find_solver("stock").name == "stock"


def test_a_relative_path_survives_a_change_of_folder(tmp_path, monkeypatch):
    own = script(tmp_path / "mine", "echo This is Version 2.23")
    monkeypatch.chdir(tmp_path)
    assert find_solver("./mine").path == own


def test_a_users_solver_is_known_by_its_bytes(tmp_path):
    own = script(tmp_path / "ccx", "echo This is Version 2.23")
    before = find_solver(str(own)).identity
    script(own, "echo This is Version 2.23 # patched")
    assert find_solver(str(own)).identity != before


@pytest.mark.parametrize("choice", ["/no/such/ccx", "tunde", "/", "true", "~nobody-here/ccx"])
def test_what_is_not_a_solver_is_refused(choice):
    with pytest.raises(AnalysisError, match="not a ccx that runs"):
        find_solver(choice)


@pytest.mark.parametrize(
    ("system", "apt_says", "command"),
    [
        ("Linux", "Version: 2.20-1", "`sudo apt-get install calculix-ccx`"),
        ("Linux", "", "`spsw solver build`"),
        ("Windows", "", "Install it with `conda install -c conda-forge calculix`"),
    ],
)
def test_with_no_solver_this_systems_command_is_named(
    tmp_path, monkeypatch, system, apt_says, command
):
    script(tmp_path / "apt-cache", f"echo {apt_says}")
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr("sys.executable", str(tmp_path / "python"))
    monkeypatch.setattr("platform.system", lambda: system)
    with pytest.raises(AnalysisError, match=command):
        find_solver()


def test_the_ccx_of_an_environment_that_is_not_activated_is_found(tmp_path, monkeypatch):
    own = script(tmp_path / "env" / "bin" / "ccx", "echo This is Version 2.23")
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr("sys.executable", str(own.with_name("python")))
    assert find_solver().path == own


def test_threads_never_pass_the_cores_and_spooles_gets_one(monkeypatch):
    monkeypatch.setenv("CCX_NPROC_CFD", "64")
    environment = find_solver("stock").environment(1000)
    assert environment["OMP_NUM_THREADS"] == str(available_cores())
    assert environment["CCX_NPROC_STIFFNESS"] == str(available_cores())
    assert environment["CCX_NPROC_EQUATION_SOLVER"] == "1"
    assert "CCX_NPROC_CFD" not in environment
    assert environment["PATH"] == os.environ["PATH"]


def test_cores_follow_the_affinity():
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(allowed)})
    try:
        assert available_cores() == 1
    finally:
        os.sched_setaffinity(0, allowed)


@pytest.mark.parametrize(
    ("membership", "files", "cores"),
    [
        ("0::/", {"cpu.max": "max 100000"}, math.inf),
        ("0::/job/step", {"job/cpu.max": "250000 100000", "job/step/cpu.max": "max 100000"}, 2.5),
        (
            "3:memory:/\n2:cpu,cpuacct:/",
            {"cpu,cpuacct/cpu.cfs_quota_us": "300000", "cpu,cpuacct/cpu.cfs_period_us": "100000"},
            3,
        ),
        ("1:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, math.inf),
    ],
)
def test_a_containers_quota(tmp_path, membership, files, cores):
    for name, text in {"membership": membership, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert cpu_quota(tmp_path, tmp_path / "membership") == cores
