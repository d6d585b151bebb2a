"""The measures of a hysteresis loop."""

import math

import numpy as np
import pytest

from spsw_shell.post.loops import backbone, loop, pinching, slack
from spsw_shell.results.reversals import PlasticStrains


def test_a_dashpot_beside_a_spring_has_its_known_damping():
    angles = np.linspace(0, 2 * math.pi, 401)
    drifts, shears = np.sin(angles), np.sin(angles) + 0.2 * np.cos(angles)
    measures = loop(1, drifts, shears, drifts, 0.2 * math.pi, PlasticStrains.model_construct())
    assert measures.damping_ratio == pytest.approx(0.1)
    assert measures.pinching == pytest.approx(0.2 / math.hypot(1, 0.2), rel=1e-3)
    assert pinching(drifts + 1, shears) is None


def test_the_backbone_takes_first_excursions():
    drifts, shears = np.array([1, -1, 1, -1, 2, -2.0]), np.array([5, -5, 4, -4, 7, -7.0])
    assert backbone(drifts, shears, list(range(6))).base_shear == [-7, -5, 0, 5, 7]


@pytest.mark.parametrize("sense", [1, -1])
def test_slack_is_the_force_on_the_way_back_whatever_it_is_at_zero_drift(sense):
    """The plate hangs at a tenth of its peak, and goes taut again just before zero drift."""
    drifts = sense * np.array([0, 1, 0.8, 0.04, 0, -1, -0.8, -0.04, 0])
    shears = sense * np.array([0, 100, -10, -10, -60, -100, 10, 10, 60])
    assert slack(drifts, shears) == pytest.approx(0.1)
    assert pinching(drifts, shears) == pytest.approx(0.6)
    assert slack(drifts[:5], shears[:5]) is None
