"""Labels and units come from the fields, and a user's text stays text in a figure."""

import json

import pytest

import spsw_shell as spsw
from spsw_shell.cli.summary import summary
from spsw_shell.report.readings import Reading, cells
from spsw_shell.results.quantities import NEWTON, Quantity
from spsw_shell.results.wall import PushoverResult, YieldEvent


def test_a_row_takes_its_headings_and_units_from_the_fields():
    event = YieldEvent(member="beam 1", event="hinge", drift=-0.0125, base_shear=2.03e6, x=-0.2)
    assert cells(event, drift=2, base_shear=None, x=0, y=0) == {
        "Drift": "−1.25%",
        "Base shear (kN)": "2,030",
        "x (mm)": "0",
        "y (mm)": "–",
    }


@pytest.mark.parametrize(("newtons", "text"), [(99_940, "99.9"), (100_400, "100"), (-5e3, "−5.0")])
def test_a_small_force_keeps_a_decimal(newtons, text):
    assert Reading(Quantity("Shear", NEWTON), newtons).cell() == ("Shear (kN)", text)


def test_a_result_is_typed_from_its_own_data(stored_run):
    result = spsw.open_run(stored_run)
    assert result.data == json.loads((stored_run / "results.json").read_text())
    (stored_run / "results.json").unlink()
    assert isinstance(result.typed, PushoverResult)
    assert [row.storeys[0].drift for row in result.rows] == result.curve["drift_1"].tolist()
    assert "  Peak base shear: 440 kN" in list(summary(result.typed))


def test_dollar_signs_in_a_label_are_no_mathematics(stored_run, stored_case, tmp_path):
    label = r"from $\nonsense to $"
    (stored_run / "case.toml").unlink()
    spsw.save(spsw.change(stored_case(), {"measured.label": label}), stored_run / "case.toml")
    figure = spsw.open_run(stored_run).plot("curve")
    figure.save(tmp_path / "curve.png")
    assert label in [text.get_text() for text in figure.legends[0].get_texts()]
