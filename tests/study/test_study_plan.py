"""Study files: which cases they stand for, and what they refuse."""

import math
import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spsw_shell.errors import InputError
from spsw_shell.model.cases import change, load, to_data
from spsw_shell.model.study import Sample, SlurmSettings
from spsw_shell.model.templates import template_path, template_paths
from spsw_shell.results.wall_state import WallRow
from spsw_shell.study.columns import Numbers
from spsw_shell.study.plan import load_plan
from spsw_shell.study.richardson import extrapolate
from spsw_shell.study.store import Store, run_key
from spsw_shell.study.summary import Outcome, Summary

D = "strip.hole_diameter"


@pytest.fixture
def plan_of(tmp_path):
    def plan(text, case="strip"):
        path = tmp_path / "study.toml"
        path.write_text(f'kind = "study"\ncase = "{case}"\n{text}')
        return load_plan(path)

    return plan


def values(plan):
    return [tuple(swept.value for swept in member.values.values()) for member in plan.members]


def test_a_grid_is_every_combination_with_or_without_quotes(plan_of):
    plan = plan_of(f'[sweep]\n"{D}" = [100, "4 in"]\nstrip.thickness = [3, 5]')
    inches = pytest.approx(101.6)
    assert values(plan) == [(100, 3), (100, 5), (inches, 3), (inches, 5)]
    assert plan.cases[2].strip.hole_diameter == pytest.approx(101.6)


@pytest.mark.parametrize(
    ("spec", "expected"),
    [
        ("from = 100, to = 200, step = 50", [100, 150, 200]),
        ("from = 100, to = 220, step = 50", [100, 150, 200]),
        ("from = 200, to = 100, count = 3", [200, 150, 100]),
        ('from = "0.1 m", to = "0.3 m", step = "0.1 m"', [100, 200, 300]),
    ],
)
def test_ranges(plan_of, spec, expected):
    assert [v for (v,) in values(plan_of(f'[sweep]\n"{D}" = {{ {spec} }}'))] == pytest.approx(
        expected
    )


def test_a_list_is_crossed_with_the_sweep_over_the_fixed_changes(plan_of):
    plan = plan_of(
        '[set]\n"strip.thickness" = 4\n[[list]]\n"strip.holes" = 2\n'
        f'[[list]]\n"strip.thickness" = 6\n[sweep]\n"{D}" = [50, 60]'
    )
    got = [(c.strip.holes, c.strip.thickness, c.strip.hole_diameter) for c in plan.cases]
    assert got == [(2, 4, 50), (2, 4, 60), (4, 6, 50), (4, 6, 60)]


def test_the_case_file_is_found_beside_the_study(plan_of, tmp_path):
    (tmp_path / "strip.toml").write_text(template_path("strip").read_text().replace("2000", "2400"))
    assert plan_of(f'[sweep]\n"{D}" = [50]', "strip.toml").cases[0].strip.length == 2400


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.integers(2, 40), st.integers(0, 10**6))
def test_a_latin_hypercube_fills_each_stratum_once_and_repeats(count, seed):
    between = {"a": {"from": 0, "to": count}, "b": {"from": 1, "to": count, "integer": True}}
    sample = Sample(count=count, seed=seed, between=between)
    points = sample.points()
    assert sorted(math.floor(point["a"]) for point in points) == list(range(count))
    assert sorted(point["b"] for point in points) == list(range(1, count + 1))
    assert points == sample.points() != sample.model_copy(update={"seed": seed + 1}).points()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f'[sweep]\n"{D}" = [100, 390]', "case 2.*cuts through"),
        ('[sweep]\n"strip.hole_diamter" = [100]', "Did you mean hole_diameter"),
        (f'[swep]\n"{D}" = [100]', "Did you mean sweep"),
        (f'[sweep]\n"{D}" = []', "give a list"),
        (f'[sweep]\n"{D}" = 100', "give a list"),
        (f'[sweep]\n"{D}" = {{from = 1, to = 2}}', "either `step` or `count`"),
        (f'[sweep]\n"{D}" = {{from = 1, to = 2, step = 0}}', "above zero"),
        (f'[sweep]\n"{D}" = {{from = 1, to = inf, step = 1}}', "not a number"),
        (f'[sweep]\n"{D}" = {{from = "1 in", to = 200, count = 2}}', "same unit"),
        (f'[sweep]\n"{D}" = {{from = 1, to = 200, step = 1e-300}}', "the limit is 2,000"),
        (f'[sample]\ncount = 1000000000\nbetween."{D}" = {{from = 1, to = 2}}', "the limit is"),
        (f'[set]\n"{D}" = 1\n[sweep]\n"{D}" = [100]', "two places"),
        ("", "nothing varies"),
        (f'[sweep]\n"{D}" = [100]\n[slurm]\ntime = 60', "30 min"),
        (f'[sweep]\n"{D}" = [100]\n[slurm]\npartition = "a\\nrm x"', "slurm.partition"),
    ],
)
def test_bad_studies_are_refused(plan_of, text, words):
    with pytest.raises(InputError, match=words):
        plan_of(text)


def test_a_swept_key_cannot_be_set():
    with pytest.raises(InputError, match="varies this key"):
        load_plan(template_path("strip-study"), [f"{D}=120"])


def test_a_case_file_is_no_study():
    with pytest.raises(InputError, match="spsw run"):
        load_plan(template_path("strip"))


def test_slurm_amounts():
    assert SlurmSettings(time="1-02:00:30", memory="1.5 GB").minutes == 1561
    assert SlurmSettings(time="1.5 h", memory="1.5 GB").megabytes == 1536


def test_every_study_template_is_valid():
    paths = template_paths().items()
    plans = {n: load_plan(p) for n, p in paths if tomllib.loads(p.read_text())["kind"] == "study"}
    assert len(plans["purba-strip-study"].members) == 30
    walls = plans["purba-wall-study"].cases
    assert sum(bool(wall.voids(0)) for wall in walls) == 18
    assert sum(wall.frame.bare for wall in walls) == 3


def test_the_key_follows_the_physics_the_solver_and_the_model():
    case = load(template_path("strip"))
    key = run_key(to_data(case), "stock-2.20", 1)
    assert key == run_key(to_data(change(case, {"name": "x", D: "10 cm"})), "stock-2.20", 1)
    assert key != run_key(to_data(change(case, {D: 101})), "stock-2.20", 1)
    assert key != run_key(to_data(case), "stock-2.21", 1)
    assert key != run_key(to_data(case), "stock-2.20", 2)


def test_a_foreign_folder_is_no_store(tmp_path):
    (tmp_path / "thesis.tex").touch()
    with pytest.raises(InputError, match="not a run store"):
        Store.open(tmp_path)


def test_alpha_is_fitted_to_the_plates_alone():
    plan = load_plan(template_path("purba-wall-study"))
    outcomes = []
    for wall in plan.cases:
        frame = 900 if wall.frame.restraint == "rigid-floor" else 500
        holes = wall.storeys[0].holes
        plate = 0 if wall.frame.bare else 1000 * (1 - 0.6 * holes.diameter / 424.26 if holes else 1)
        numbers = Outcome.numbers_of(wall, None)
        numbers.add("drift_2.base_shear", frame + plate, WallRow.quantity("base_shear"))
        outcomes.append(Outcome("complete", numbers))
    assert Summary.of(plan, outcomes).alpha == pytest.approx(0.6)


def test_a_swept_key_has_the_unit_of_its_field(plan_of):
    sweep = {
        "storey.1.height": (["2.1 m"], "mm"),
        "storey.holes.angle": ([44], "°"),
        "storey.gravity": (["10 kN"], "N"),
        "storey.mass": ([50], "t"),
        "load.displacement": (["none", 30], "mm"),
        "imperfection.modes": ([20], ""),
    }
    lines = (f'"{key}" = {given}' for key, (given, _) in sweep.items())
    plan = plan_of("[sweep]\n" + "\n".join(lines), "perforated-wall")
    summary = Summary.of(plan, [Outcome("pending", Numbers())] * 2)
    assert [summary.unit(key) for key in sweep] == [unit for _, unit in sweep.values()]
    assert summary["storey.gravity"] == [10_000, 10_000]


def test_text_stays_text_in_the_csv(plan_of):
    plan = plan_of('[sweep]\nname = ["=1+1"]')
    assert "\n'=1+1,failed" in Summary.of(plan, [Outcome("failed", Numbers())]).to_csv()


@settings(derandomize=True, max_examples=30, deadline=None)
@given(st.floats(0.6, 3), st.floats(1.2, 2.5), st.floats(1.2, 2.5), st.sampled_from([-1, 1]))
def test_extrapolation_recovers_a_power_law(order, first, second, sign):
    sizes = [1, 1 / first, 1 / first / second]
    found = [10 + sign * size**order for size in sizes]
    estimate = extrapolate(sizes, found)
    assert (estimate.order, estimate.extrapolated) == pytest.approx((order, 10))
    assert abs(found[-1] - 10) < estimate.band


@pytest.mark.parametrize(
    ("found", "verdict"),
    [
        ([1.0, 1.2, 1.1], "oscillates"),
        ([1.0, 1.1, 1.3], "diverges"),
        ([1.0, 1.1, 1.19], "converges too slowly to extrapolate"),
        ([None, 1.1, 1.2], "not reached on every mesh"),
    ],
)
def test_a_series_that_does_not_converge_is_not_extrapolated(found, verdict):
    estimate = extrapolate([4, 2, 1], found)
    assert (estimate.verdict, estimate.converged, estimate.extrapolated) == (verdict, False, None)


@pytest.mark.parametrize(("page", "count"), [("studies.md", 80), ("clusters.md", 3)])
def test_the_study_files_in_the_docs(tmp_path, page, count):
    text = (Path(__file__).parents[2] / "docs" / page).read_text()
    (tmp_path / "study.toml").write_text(text.split("```toml")[1].split("```")[0])
    assert len(load_plan(tmp_path / "study.toml").members) == count
