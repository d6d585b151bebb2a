"""The columns that a study reads off a wall."""

import pytest

import spsw_shell as spsw
from spsw_shell.checks import compare
from spsw_shell.study.summary import Outcome


def test_the_study_and_the_report_give_one_strip_elongation(small_wall, tmp_path):
    holes = "storey.holes={diameter=120,diagonal_spacing=400}"
    monitored = ("load.monitors=[0.005]", "load.stop_at_last_monitor=true")
    wall = small_wall("frame.bay=1800", holes, *monitored)
    run = spsw.run(wall, tmp_path, threads=1, report=False)
    numbers = Outcome.numbers_of(wall, run)
    formula = numbers.values["formula.strain_0.5.strip_elongation"]
    # Purba and Bruneau's Eq. 2 is γ sin 2α / 2, and these strips lie at 45°.
    assert formula == pytest.approx(numbers.values["strain_0.5.panel_drift"] / 2)
    (row,) = (row for row in compare(wall, run.typed) if "strip elongation" in row.quantity)
    assert row.formula == formula
    assert numbers.quantities["final.storeys.1.tension_field_angle_deg"].unit.stored == "°"
