"""What the page, the notebook and the terminal say of a run's accuracy."""

import json

import pytest

import spsw_shell as spsw
from spsw_shell.cli.summary import summary
from spsw_shell.report import accuracy, assumptions, inputs
from spsw_shell.report.contours import GraphicsError
from spsw_shell.report.headlines import headlines
from spsw_shell.report.stored import StoredRun
from spsw_shell.study.columns import formulas_beside, result_columns


@pytest.fixture
def estimated(stored_run):
    """The stored wall, with made-up values under the keys of a run on quadratic shells."""
    path = stored_run / "results.json"
    data = json.loads(path.read_text())
    data["mesh"]["element"], data["model_version"] = "quadratic", 4
    data["mesh_error"] = {"base_shear": 0.0131, "strain": 0.052}
    data["stabilisation"] = {"load_share": 0.004, "work_share": 0.002, "ok": True}
    data["final"] |= {
        "strain": 0.2,
        "point_strain": 0.31,
        "strain_front": 0.24,
        "strain_back": 0.22,
    }
    data["final"]["location"]["gauge"] = 140.0
    path.write_text(json.dumps(data))
    return spsw.open_run(stored_run)


@pytest.mark.parametrize(
    ("error", "text"), [(0, "0.1%"), (0.0031, "0.4%"), (0.0095, "1%"), (0.02, "2%"), (0.021, "3%")]
)
def test_an_error_is_rounded_up(error, text):
    assert accuracy.error_share(error) == text


def test_headlines_carry_the_error_the_gauge_and_the_surfaces(estimated):
    expected = {
        "Peak base shear": "440.2 kN ± 2%",
        "Peak strain, over a gauge of 140 mm": "(20.0 ± 1.1)%",
        "Peak strain at a point": "31.0%",
        "Surface strain, front and back": "24.0%, 22.0%",
        "Damping and inertia, of the load": "0.40%",
    }
    assert expected.items() <= headlines(estimated.typed).items()
    assert all(text in estimated._repr_html_() for text in expected.values())
    printed = "\n".join(summary(estimated.typed))
    for text in ("440 kN ± 2%", "(20.0 ± 1.1)% over a gauge of 140 mm", "31.0%", "24.0%", "0.40%"):
        assert text in printed
    assert "linear shells" not in printed


def test_a_study_has_their_columns(estimated):
    values = result_columns(estimated.typed, estimated.rows).values
    names = "mesh_error.strain", "stabilisation.load_share", "final.gauge", "final.strain_back"
    assert [values[name] for name in names] == [0.052, 0.004, 140, 0.22]
    assert formulas_beside("mesh_error.base_shear") == []


def test_a_stored_linear_run_says_what_it_costs_and_how_its_strain_was_read(stored_run):
    result = spsw.open_run(stored_run)
    assert result.case.mesh.element == "linear"
    assert f"  Note: {accuracy.LINEAR_COST.format(low='29%')}" in summary(result.typed)
    assert "linear shells" in result._repr_html_() and "±" not in result._repr_html_()
    facts = assumptions.section(StoredRun.read(stored_run)).blocks[-1].items
    assert "Four-node" in facts["Elements"] and "worst Gauss point" in facts["Strain"]
    with pytest.raises(GraphicsError, match="holds no strain_front; run the case again"):
        result.plot("strain_front")


def test_the_inputs_list_the_crookedness_that_was_solved(estimated):
    changes = ["frame.restraint=unbraced", "imperfection.bow=0.002"]
    spsw.save(spsw.change(estimated.case, changes), estimated.folder / "case.toml")
    assert inputs.crookedness(StoredRun.read(estimated.folder)) == {
        "Sweep, out of plane": "clear length / 1,000 (assumed)",
        "Bow of the columns, inwards": "clear height / 500",
    }
