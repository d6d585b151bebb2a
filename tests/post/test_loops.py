"""The measures of a hysteresis loop."""

import math

import numpy as np
import pytest

from spsw_shell.post.loops import backbone, loop, pinching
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
