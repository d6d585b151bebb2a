"""The strip model under cycles, its pinched law, and damping on the tangent stiffness."""

import math

import numpy as np
import pytest

import spsw_shell as spsw
from spsw_shell.analysis.strip_wall import strip_wall
from spsw_shell.checks.walls import panel
from spsw_shell.errors import InputError
from spsw_shell.formulas.design_spectrum import GRAVITY
from spsw_shell.model.cases import change, validate
from spsw_shell.motion.records import Record, synthetic_record
from spsw_shell.solvers.opensees.earthquake import Earthquake, history

STEEL = {"fy": 350}
STOREY = {"height": 3000, "beam": "W27X281", "column": "W14X398", "mass": 500}
WALL = validate(
    {
        "kind": "wall",
        "frame": {"bay": 4000, "base": "pinned", "joints": "pinned", "material": STEEL},
        "storey": [STOREY | {"plate": {"thickness": 2, "material": STEEL}}],
        "analysis": {"type": "cyclic", "model": "strip"},
        "cyclic": {"amplitudes": [0.02], "cycles": 2},
    }
)
STRENGTH = panel(WALL, 0).shear
PINCHED = {"seismic.strip_law": "pinched"}


def cycled(folder, changes, report=False):
    result = spsw.run(change(WALL, changes), folder, report=report)
    assert result.status == "complete", result.message
    return result.typed


def test_strips_that_only_pull_dissipate_nothing_in_a_repeated_cycle(tmp_path):
    result = cycled(tmp_path, {}, report=True)
    first, second = result.cycles
    assert [peak.drift for peak in result.peaks] == pytest.approx([0.02, -0.02] * 2, rel=1e-3)
    assert first.shear_max == pytest.approx(STRENGTH, rel=0.02)
    # Each diagonal stretches by what is left of the sway after its yield, of 2 Fy / E in drift.
    assert first.energy == pytest.approx(2 * STRENGTH * 3000 * (0.02 - 2 * 350 / 200e3), rel=0.05)
    assert second.energy == pytest.approx(0, abs=0.01 * first.energy)
    assert first.slack == pytest.approx(0, abs=0.01)
    assert "Waist" in (tmp_path / "report.html").read_text()


def test_pinched_strips_push_when_slack_and_tauten_early(tmp_path):
    first, second = cycled(tmp_path, PINCHED).cycles
    push = 0.08
    pull = math.sqrt(1 - 0.75 * push**2) - push / 2
    assert first.shear_max == pytest.approx((pull + push) * STRENGTH, rel=0.02)
    assert 1.5 * push < second.slack * (pull + push) < 2 * push
    assert second.energy > 0.5 * first.energy


def test_a_stocky_plate_has_full_loops(tmp_path):
    frame = {"frame.material": {"fy": 2000, "modulus": 1e6}, "storey.plate.thickness": 40}
    (_, second) = cycled(tmp_path, PINCHED | frame).cycles
    assert second.shear_max == pytest.approx(350 / math.sqrt(3) * 40 * 4000, rel=0.05)
    assert second.slack > 0.7


def test_one_storey_is_followed_and_energy_balances_under_gravity(tmp_path):
    changes = {
        "storey.count": 2,
        "frame.joints": "rigid",
        "frame.base": "fixed",
        "storey.beam": "W18X65",
        "storey.gravity": 1e6,
        "storey.leaning_load": 2e7,
        "cyclic": {"peaks": [0.015, -0.01, 0.02, 0.012], "storey": 2},
    }
    result = cycled(tmp_path, PINCHED | changes)
    reached = [peak.drift for peak in result.peaks]
    assert reached == pytest.approx([0.015, -0.01, 0.02, 0.012], rel=1e-3)
    assert result.energy.error < 0.005
    assert 0 < result.energy.stored < 0.2 * result.energy.dissipated


def test_overstrength_is_counted_from_the_first_strip_to_yield(tmp_path):
    """In a rigid frame the strips yield as one. Bending beams let those at the corners go first."""
    rigid = {"d": 900, "bf": 900, "tf": 90, "tw": 90}
    stiff = {"storey.beam": rigid, "storey.column": rigid, "frame.material.modulus": 1e6}
    push = {"analysis.type": "pushover", "load.drift": 0.02}
    assert cycled(tmp_path / "a", push | stiff).overstrength == pytest.approx(1, abs=0.03)
    assert cycled(tmp_path / "b", push | {"storey.beam": "W21X147"}).overstrength > 1.1
    assert cycled(tmp_path / "c", push | {"load.drift": 0.001}).overstrength is None


def test_a_bad_protocol_is_refused(tmp_path):
    with pytest.raises(InputError, match="no storey 3"):
        spsw.run(change(WALL, {"cyclic.storey": 3}), tmp_path / "run")
    assert not (tmp_path / "run").exists()


TANGENT = {"seismic.damping_stiffness": "tangent"}


def test_on_the_tangent_stiffness_a_free_sway_decays_as_asked():
    kick = np.zeros(500)
    kick[1:4] = 0.1 * GRAVITY
    roof = history(strip_wall(change(WALL, TANGENT)), Record("kick", 0.005, kick)).roof
    crests = roof[1:-1][(roof[1:-1] > roof[:-2]) & (roof[1:-1] > roof[2:]) & (roof[1:-1] > 0)]
    assert math.log(crests[0] / crests[2]) / (4 * math.pi) == pytest.approx(0.05, rel=0.06)


def test_on_the_tangent_stiffness_slack_strips_damp_less():
    record = synthetic_record().window(0, 5).scaled(2)
    shares = []
    for changes in ({}, TANGENT):
        steps = Earthquake(strip_wall(change(WALL, changes)), record).steps()
        supplied, *spent = np.array([step.energy for step in steps]).T
        assert sum(spent) == pytest.approx(supplied, abs=0.02 * supplied.max())
        shares.append(spent[1][-1] / supplied[-1])
    assert shares[1] < 0.9 * shares[0]
