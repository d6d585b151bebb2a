"""The groups' own verdicts: a result that is missing never passes."""

import pytest

from spsw_shell.model.templates import template_path
from spsw_shell.results.strip import StripState
from spsw_shell.study.plan import load_plan
from spsw_shell.study.summary import Outcome, Summary
from spsw_shell.verify.groups import perforated_walls, strips


def summary_of(template, columns, value, missing=None):
    """A study whose every case has `value(case)` in these columns, but for the `missing` one."""
    plan = load_plan(template_path(template))
    outcomes = [Outcome("complete", Outcome.numbers_of(case, None)) for case in plan.cases]
    for index, (case, outcome) in enumerate(zip(plan.cases, outcomes, strict=True)):
        for column in columns if index != missing else ():
            outcome.numbers.add(column, value(case), StripState.quantity("elongation"))
    return Summary.of(plan, outcomes)


@pytest.mark.parametrize(("missing", "ok"), [(None, True), (0, False), (11, False)])
def test_hardening_is_judged_only_with_both_steels_results(missing, ok):
    def stretch(case):
        return 0.01 if case.strip.material.name == "elastic-plastic" else 0.02

    steels = summary_of("purba-material-study", ["strain_20.elongation"], stretch, missing)
    assert strips._hardening(steels)[-1].ok is ok


@pytest.mark.parametrize(("missing", "ok"), [(None, True), (7, False)])
def test_a_curve_with_a_gap_does_not_fall_throughout(missing, ok):
    names = ("elongation", "normalised_elongation")
    columns = [f"strain_{monitor}.{name}" for monitor in strips.MONITORS for name in names]
    study = summary_of("purba-strip-study", columns, lambda c: 1 / c.strip.hole_diameter, missing)
    rows = [row for monitor in strips.MONITORS for row in strips._falls(None, study, monitor)]
    assert [row.ok for row in rows] == [ok] * 5


def test_one_missing_wall_is_not_averaged_away():
    group = perforated_walls
    walls = {
        (restraint, diameter): {group.STRIP_2: value / 100}
        for restraint, values in group.PUBLISHED.items()
        for diameter, value in zip(group.DIAMETERS, values, strict=True)
    }
    for changed, ok in (({}, True), ({("braced", 50): {}}, False)):
        assert group._elongations(walls | changed)[-1].ok is ok
