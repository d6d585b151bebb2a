import numpy as np
import pytest

import spsw_shell as spsw
from spsw_shell.checks.topics import Topic
from spsw_shell.errors import InputError
from spsw_shell.model.templates import template_path
from spsw_shell.study.formula_map import Trust, formula_map
from spsw_shell.study.plan import load_plan

STUDY = """
kind = "study"
case = "wall.toml"
map = true

[sample]
count = 2
redraw = true
between."storey.plate.thickness" = { from = 1, to = 2 }

[[list]]
"storey.top.beam.d" = { from = 140, to = 160 }
[[list]]
"storey.openings" = [{ width = 200, height = 200 }]
"""


def trust(topic, ratios):
    return Trust(topic, np.array(ratios), {"bay": np.arange(len(ratios), dtype=float)}, 0, 0)


def test_the_unsafe_side_depends_on_what_the_formula_gives():
    ratios = np.linspace(0.81, 1.2, 40)
    strength, demand = trust(Topic.COLLAPSE, ratios), trust(Topic.COLUMN_MOMENT, ratios)
    assert np.mean(strength.factor * ratios <= 1 + 1e-12) == 0.95
    assert np.mean(demand.factor * ratios >= 1 - 1e-12) == 0.95
    assert trust(Topic.ANGLE, ratios).factor is None
    split = trust(Topic.COLLAPSE, [0.9] * 5 + [1.1] * 3)
    assert split.where == "bay ≥ 5: 3 of 3; elsewhere 0 of 5"


def test_the_templates_draw_different_walls_of_one_to_eight_storeys():
    walls = load_plan(template_path("formula-map")).cases
    assert len({(wall.frame.bay, wall.height) for wall in walls}) == len(walls) == 64
    assert {len(wall.storeys) for wall in walls} == set(range(1, 9))
    assert all(700 <= wall.storeys[-1].beam.d <= 950 for wall in walls)
    assert all(storey.beam.d <= 700 for wall in walls for storey in wall.storeys[:-1])
    assert len(load_plan(template_path("formula-map-beams")).cases) == 21


def test_a_map_leaves_out_and_flags_what_is_outside_range(small_wall, tmp_path):
    spsw.save(small_wall(), tmp_path / "wall.toml")
    (tmp_path / "study.toml").write_text(STUDY)
    summary = spsw.run_study(tmp_path / "study.toml", tmp_path / "out", jobs=1, reports=False)
    collapse = next(item for item in formula_map(summary) if item.topic is Topic.COLLAPSE)
    solid = summary.rows[:2]
    assert (collapse.runs, collapse.outside) == (2, 2)
    expected = [row["formula.base_shear"] / row["peak_base_shear"] for row in solid]
    assert collapse.ratios == pytest.approx(expected)
    assert "pass" not in summary["formula.verdict"][2:]
    page = (tmp_path / "out" / "study.html").read_text("utf-8")
    assert "Factor for 95%" in page
    assert "Design check" in page
    report = spsw.open_run(tmp_path / "out" / summary["run"][2]).report().read_text("utf-8")
    assert "(outside range)" in report
    assert "Storey 1, right column" in report


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("from = 140, to = 160", "from = 140", "write the range of storey.top.beam.d"),
        (STUDY[STUDY.index("[sample]") : STUDY.index("[[list]]")], "", "needs a .sample."),
        ('"storey.top.beam.d" = { from = 140, to = 160 }', '"storey.count" = 0', "from 1 to 40"),
    ],
)
def test_bad_studies(small_wall, tmp_path, old, new, message):
    spsw.save(small_wall(), tmp_path / "wall.toml")
    (tmp_path / "study.toml").write_text(STUDY.replace(old, new))
    with pytest.raises(InputError, match=message):
        load_plan(tmp_path / "study.toml")
