"""The public names, their signatures, and what the manual says of the values that they return."""

import json

import numpy as np
import pytest

import spsw_shell as spsw

from . import surface

RELEASED = surface.released()


def test_public_names_stay():
    assert set(RELEASED["names"]) <= set(spsw.__all__) & set(dir(spsw))
    assert all(callable(getattr(spsw, name)) for name in RELEASED["names"])


def test_functions_take_the_same_calls():
    functions = surface.functions()
    now = {name: surface.signature_facts(function) for name, function in functions.items()}
    assert surface.lost(RELEASED["signatures"], now) == {}
    for name, facts in RELEASED["signatures"].items():
        for argument in surface.required_arguments(functions[name]):
            assert f"{argument} is a keyword" in facts, f"{name} now needs {argument}"


def test_errors_are_caught_as_before(inputs):
    with pytest.raises(spsw.InputError, match="thickness") as caught:
        spsw.load("strip.toml", {"strip.thickness": -1})
    assert isinstance(caught.value, ValueError)
    with pytest.raises(spsw.AnalysisError):
        spsw.run(spsw.load("strip.toml"), solver="./absent-ccx")


def test_cases_are_changed_by_copy_and_saved_whole(inputs):
    case = spsw.load("strip.toml", ["strip.thickness=4"])
    wider = spsw.change(case, {"strip.hole_diameter": "6 in"})
    assert (case.kind, case.strip.thickness, case.strip.hole_diameter) == ("strip", 4, 100)
    assert wider.strip.hole_diameter == pytest.approx(152.4)
    spsw.save(wider, inputs / "wider.toml")
    assert spsw.load(inputs / "wider.toml") == wider


@pytest.mark.parametrize("file", ["strips.toml", "strip.toml", "beam.toml"])
def test_a_sheet_is_the_json_of_the_command(inputs, file):
    sheet = spsw.check(spsw.load(file))
    printed = json.loads(surface.command(f"check {file} --json"))
    assert json.loads(json.dumps(sheet.to_dict())) == printed
    assert sheet.ok is printed["ok"]


def test_a_result_has_its_attributes(inputs):
    case, calls = spsw.load("strip.toml"), []
    result = spsw.run(case, progress=lambda share, text: calls.append((share, text)), report=False)
    assert isinstance(result, spsw.Result)
    assert (result.status, result.message, result.case) == ("complete", "", case)
    assert result.folder.parent == inputs / "runs"
    assert result.data == json.loads((result.folder / "results.json").read_text())
    assert spsw.Result(result.folder, result.data).status == "complete"
    assert isinstance(result.curve["force"], np.ndarray)
    assert 0 < result.monitor(0.001).elongation < result.curve["elongation"][-1]
    with pytest.raises(LookupError):
        result.monitor(0.2)
    assert calls
    assert all(0 <= round(share, 6) <= 1 and isinstance(text, str) for share, text in calls)
    assert not (result.folder / "report.html").exists()


def test_a_run_draws_its_report_by_default(inputs):
    result = spsw.run(spsw.load("strips.toml"), "pushed")
    assert (inputs / "pushed" / "report.html").exists()
    assert result.report() == inputs / "pushed" / "report.html"


def test_a_summary_has_its_columns_rows_and_plot(inputs):
    summary = spsw.run_study("fit-study.toml", "out", jobs=1, reports=False)
    assert isinstance(summary.rows, list)
    assert [list(row) for row in summary.rows] == [surface.columns(inputs / "out/summary.csv")] * 3
    perforated, solid, bare = summary["peak_base_shear"]
    assert [row["peak_base_shear"] for row in summary.rows] == [perforated, solid, bare]
    assert solid > perforated > bare
    summary.plot("drift_1.base_shear", "peak_base_shear", "strength.pdf")
    assert (inputs / "strength.pdf").read_bytes().startswith(b"%PDF")
