"""`spsw converge` tries other imperfections on a wall."""

import csv
import json

import pytest

import spsw_shell as spsw
from spsw_shell.study.imperfections import Scatter, imperfection_plan


@pytest.mark.parametrize("own", [[], ["imperfection={modes=1,times_thickness=1}"]])
def test_each_other_imperfection_is_new_and_on_the_same_mesh(small_wall, own):
    wall = small_wall(*own)
    cases = imperfection_plan(wall, 5).cases
    assert cases[0].imperfection == wall.imperfection
    assert len({tuple(case.imperfection.amplitudes(1.5)) for case in cases}) == 6
    assert {case.mesh for case in cases} == {wall.mesh}


@pytest.mark.parametrize(
    "change", ["frame.bare=true", "analysis.model=strip", "analysis.type=buckling"]
)
def test_none_is_tried_where_nothing_wrinkles(small_wall, change):
    assert imperfection_plan(small_wall(change), 2) is None


def test_scatter_is_the_furthest_from_the_cases_own_value():
    assert Scatter([20, 21, None, 17]).share == pytest.approx(0.15)
    assert Scatter([None, 21]).reach is Scatter([20, None]).reach is None


def test_converge_sets_the_scatter_beside_the_band(small_wall, command, tmp_path):
    cheapest = "mesh.element=linear", "mesh.scale=5", "storey.plate.thickness=4"
    spsw.save(small_wall(*cheapest), tmp_path / "wall.toml")
    options = "--ratio", 1.3, "--imperfections", 1, "--jobs", 1, "--out", "out"
    done, out = command("converge", "wall.toml", *options), tmp_path / "out"
    assert done.returncode == 0, done.stderr
    assert "Scatter" in done.stdout and "Mode 1 at 1 t" in (out / "study.html").read_text()
    data = json.loads((out / "convergence.json").read_text())
    assert [given["modes"] for given in data["imperfections"]] == [2, 1]
    quantities = {quantity["name"]: quantity for quantity in data["quantities"]}
    for name in ("peak_base_shear", "drift_1.peak_strain", "final.strain"):
        own, other = quantities[name]["imperfection_values"]
        assert own == quantities[name]["values"][1] != other
        assert quantities[name]["scatter"] == abs(other - own)
    assert len(list(out.glob("store/*/results.json"))) == 4
    assert len(list(csv.DictReader((out / "summary.csv").read_text().splitlines()))) == 3
