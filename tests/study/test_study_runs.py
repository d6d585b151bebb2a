"""Studies on the real solver, with very small strips: the store, and what it survives."""

import csv
import json
import re
import resource
import shutil
import subprocess
import sys

import pytest
from typer.testing import CliRunner

from spsw_shell import figure
from spsw_shell.cli.app import app
from spsw_shell.errors import InputError
from spsw_shell.solvers.calculix.solvers import find_solver
from spsw_shell.study.richardson import extrapolate
from spsw_shell.study.run import run_study

CASE = """
kind = "strip"
name = "<b>tiny</b> $x"
strip = { length = 800, width = 400, thickness = 5, holes = 2, hole_diameter = 100, material = "A572-50" }
load = { elongation = 0.01, monitors = [0.01, 0.02] }
mesh = { preset = "coarse", scale = 2 }
"""  # noqa: E501
STUDY = """
kind = "study"
name = "<script>alert(1)</script>"
case = "tiny.toml"
[sweep]
"strip.hole_diameter" = [100, 150, 200]
"""


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    (folder / "tiny.toml").write_text(CASE)
    (folder / "study.toml").write_text(STUDY)
    return folder


@pytest.fixture(scope="module")
def unbroken(files):
    return run_study(files / "study.toml", files / "unbroken", jobs=2, reports=False)


@pytest.fixture
def finished(files, unbroken, tmp_path):
    return shutil.copytree(files / "unbroken", tmp_path / "out")


def spsw(*words):
    return CliRunner().invoke(app, [str(word) for word in words])


def study(files, out, *options):
    return ["study", files / "study.toml", "--out", out, "--jobs", "1", "--no-reports", *options]


def start(words, **options):
    command = [sys.executable, "-m", "spsw_shell", *map(str, words)]
    pipes = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
    return subprocess.Popen(command, text=True, **pipes, **options)


def stamps(out):
    return {seal.parent: seal.stat().st_mtime_ns for seal in out.glob("store/*/stored.json")}


def table(out):
    return list(csv.DictReader((out / "summary.csv").read_text().splitlines()))


def test_the_summary_holds_the_results_beside_the_formulas(files, unbroken):
    assert unbroken["strip.hole_diameter"] == [100, 150, 200]
    assert unbroken.complete
    units = {"peak_force": "N", "strain_1.work": "N·mm", "strain_1.elongation": "", "status": ""}
    assert {column: unbroken.unit(column) for column in units} == units
    for row, written in zip(unbroken.rows, table(files / "unbroken"), strict=True):
        net_area = 5 * (400 - row["strip.hole_diameter"])
        assert 345 * net_area < row["peak_force"] < 450 * net_area
        assert row["formula.net_section_strength"] == pytest.approx(450 * net_area)
        assert float(written["peak_force"]) == pytest.approx(row["peak_force"])


def test_the_page_and_its_plots(files, unbroken, tmp_path):
    page = (files / "unbroken/study.html").read_text()
    assert "<script>alert" not in page
    assert all(f'href="{run}/"' in page for run in unbroken["run"])
    data = json.loads(re.search(r'id="study-data"[^>]*>(.*?)</script>', page, re.DOTALL)[1])
    assert data["values"]["peak_force"] == pytest.approx([n / 1000 for n in unbroken["peak_force"]])
    assert (data["labels"]["peak_force"], data["units"]["peak_force"]) == ("Peak force", "kN")
    assert "Elongation at 2% strain (%)" in page
    svg = (files / "unbroken/plots/1-peak_force.svg").read_text()
    assert all(text in svg for text in ("Plate strength, by formula", "Hole diameter (mm)"))
    (axes,) = figure(files / "unbroken", "1", width="single", units="us").axes
    assert axes.lines[0].get_xdata() == pytest.approx([mm / 25.4 for mm in (100, 150, 200)])
    assert axes.lines[0].get_ydata() == pytest.approx(
        [n / 4448.2216 for n in unbroken["peak_force"]]
    )
    unbroken.plot("perforation_ratio", "strain_1.elongation", tmp_path / "plot.pdf")
    assert (tmp_path / "plot.pdf").read_bytes().startswith(b"%PDF")
    with pytest.raises(InputError, match="Did you mean peak_force"):
        unbroken["peak_forse"]


def test_a_killed_study_ends_as_an_unbroken_one(files, unbroken, tmp_path):
    out = tmp_path / "out"
    with start(study(files, out)) as process:
        assert any("[1/3]" in line for line in process.stderr)
        process.kill()
        process.stderr.read()  # ends when the worker, which shares the pipe, has gone too
    before = stamps(out)
    assert 0 < len(before) < 3
    assert spsw(*study(files, out)).exit_code == 0
    assert before.items() <= stamps(out).items()
    assert table(out) == table(files / "unbroken")


def test_truncated_files_are_reported_and_only_they_are_solved_again(files, finished):
    before, expected = stamps(finished), table(finished)
    whole, first, second = before
    for path in (first / "results.json", second / "curve.csv"):
        path.write_bytes(path.read_bytes()[:100])
    result = spsw(*study(files, finished))
    assert result.exit_code == 0
    assert "results.json is truncated" in result.stderr
    assert "curve.csv is truncated" in result.stderr
    assert before.items() & stamps(finished).items() == {(whole, before[whole])}
    assert table(finished) == expected


def test_a_disk_that_takes_no_more_is_reported_and_recovered_from(files, finished):
    expected = table(finished)
    shutil.rmtree(finished / expected[0]["run"])

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))

    with start(study(files, finished), preexec_fn=limit) as process:
        said = process.stderr.read()
    assert process.returncode == 1
    assert "File too large" in said
    assert "Traceback" not in said
    assert spsw(*study(files, finished)).exit_code == 0
    assert table(finished) == expected


def test_two_studies_share_a_store_and_solve_nothing_twice(files, tmp_path):
    log, solver = tmp_path / "solves", tmp_path / "ccx"
    real = find_solver().path
    solver.write_text(f'#!/bin/sh\n[ "$1" = -v ] || pwd >> {log}\nexec {real} "$@"\n')
    solver.chmod(0o755)
    shared = ("--store", tmp_path / "store", "--solver", solver)
    with (
        start(study(files, tmp_path / "a", *shared)) as a,
        start(study(files, tmp_path / "b", *shared)) as b,
    ):
        said = a.stderr.read() + b.stderr.read()
    assert (a.returncode, b.returncode) == (0, 0), said
    assert table(tmp_path / "a") == table(tmp_path / "b")
    assert len(log.read_text().splitlines()) == 3


def test_a_case_that_kills_its_worker_does_not_stop_the_others(files, tmp_path):
    solver, flag = tmp_path / "ccx", tmp_path / "crashed"
    crash = f'if [ "$1" != -v ] && mkdir {flag} 2>/dev/null; then kill -9 $PPID; exit; fi'
    solver.write_text(f'#!/bin/sh\n{crash}\nexec {find_solver().path} "$@"\n')
    solver.chmod(0o755)
    result = spsw(*study(files, tmp_path / "out", "--solver", solver))
    assert result.exit_code == 1
    rows = table(tmp_path / "out")
    assert [row["status"] for row in rows] == ["failed", "complete", "complete"]
    assert "signal 9" in rows[0]["message"]


def test_pages_are_drawn_later_and_pruning_keeps_the_results(files, finished):
    before, expected = stamps(finished), table(finished)
    first = study(files, finished, "--reports")
    first[1] = files / "first.toml"
    first[1].write_text(STUDY.replace("100, 150, 200", "100"))
    assert spsw(*first).exit_code == 0
    assert f'href="{expected[0]["run"]}/report.html"' in (finished / "study.html").read_text()
    assert "Freed" in spsw("prune", finished).stdout
    assert not [*finished.rglob("fields*"), *finished.rglob("solver")]
    assert spsw(*study(files, finished), "--plots", "pdf").exit_code == 0
    assert {plot.suffix for plot in (finished / "plots").iterdir()} == {".pdf"}
    assert (stamps(finished), table(finished)) == (before, expected)


def test_a_dry_run_and_a_bad_case_solve_nothing(files, tmp_path):
    out = tmp_path / "out"
    assert "strip.hole_diameter = 150" in spsw(*study(files, out, "--dry-run")).stdout
    refused = spsw(*study(files, out, "--set", "strip.width=180"))
    assert isinstance(refused.exception, InputError)
    assert not out.exists()


def test_converge_gives_a_verdict_on_strength_and_elongation(files, tmp_path):
    finer = "--set", "mesh.scale=1.3"  # past 2, a strip's mesh gets no coarser
    result = spsw("converge", files / "tiny.toml", *finer, "--out", tmp_path / "out", "--json")
    assert result.exit_code == 0
    data = json.loads(result.stdout)
    assert data["elements"] == sorted(set(data["elements"]))
    quantities = {quantity["name"]: quantity for quantity in data["quantities"]}
    assert {"strain_2.elongation", "final.strain"} <= quantities.keys()
    force = quantities["peak_force"]
    assert all(345 * 1500 < value < 450 * 1500 for value in force["values"])
    assert (
        force["verdict"]
        == extrapolate([n**-0.5 for n in data["elements"]], force["values"]).verdict
    )
    assert data["converged"] == all(quantity["converged"] for quantity in quantities.values())


def test_the_search_finds_again_the_diameter_of_a_solved_strip(files, unbroken, finished):
    target = unbroken["peak_force"][1]
    words = ["design", "holes", files / "tiny.toml", "--out", finished / "search", "--json"]
    found = json.loads(spsw(*words, "--strength", f"{target / 1e3} kN").stdout)
    assert found["formula_diameter"] == round(400 - target / (450 * 5))
    assert found["found"]["value"] == pytest.approx(target, rel=0.02)
    assert found["found"]["diameter"] == pytest.approx(150, abs=6)


def test_the_search_keeps_the_strain_under_its_limit_or_says_that_it_cannot(files, tmp_path):
    words = ["design", "holes", files / "tiny.toml", "--out", tmp_path / "out", "--drift", "2%"]
    found = json.loads(spsw(*words, "--strain", "7%", "--tolerance", "10%", "--json").stdout)
    assert found["found"]["value"] <= 0.07
    assert "No diameter from 48 to 240 mm" in spsw(*words, "--strain", "1%").stdout
    assert isinstance(spsw(*words).exception, InputError)


def test_a_strip_model_study_needs_no_ccx(tmp_path):
    path = tmp_path / "periods.toml"
    path.write_text(
        'kind = "study"\ncase = "dhar-4"\nsweep = { "storey.mass" = [100, 400] }\n'
        'set = { "analysis.model" = "strip", "analysis.type" = "modal" }'
    )
    summary = run_study(path, tmp_path / "out", jobs=1, solver="no-such-ccx", reports=False)
    light, heavy = summary["periods.1"]
    assert heavy == pytest.approx(2 * light, rel=1e-3)
