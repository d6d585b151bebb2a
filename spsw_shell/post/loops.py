"""What hysteresis loops show: each cycle's energy and pinching, and the backbone."""

import math
from typing import Any

import numpy as np

from spsw_shell.mesh.mesh import Floats

_NEW_PEAK = 1.02  # times the last, so that a repeated cycle adds nothing to the backbone


def loop(drifts: Floats, shears: Floats, sway: Floats, energy: float) -> dict[str, Any]:
    """The measures of one cycle. `sway` is the displacement that the base shear works through."""
    ends = [int(drifts.argmax()), int(drifts.argmin())]
    # The damping that a linear spring through the two peaks would need to lose the same energy.
    elastic = float(np.ptp(shears[ends]) * np.ptp(sway[ends])) / 8
    return {
        "drift_max": float(drifts[ends[0]]),
        "drift_min": float(drifts[ends[1]]),
        "shear_max": float(shears.max()),
        "shear_min": float(shears.min()),
        "energy": energy,
        "damping_ratio": energy / (4 * math.pi * elastic) if elastic else 0.0,
        "pinching": pinching(drifts, shears),
    }


def pinching(drifts: Floats, shears: Floats) -> float | None:
    """The shear at zero drift, between a cycle's peaks, over the shear at the second of them.

    It is near 1 for the full loop of a plate that cannot buckle.
    """
    first, second = sorted((int(drifts.argmax()), int(drifts.argmin())))
    if drifts[first] * drifts[second] >= 0 or not shears[second]:
        return None
    past = first + int(np.argmax(drifts[first:] * drifts[first] <= 0))
    share = drifts[past - 1] / (drifts[past - 1] - drifts[past])
    return float((shears[past - 1] + share * (shears[past] - shears[past - 1])) / shears[second])


def backbone(drifts: Floats, shears: Floats, peaks: list[int]) -> dict[str, list[float]]:
    """The first peak at each new drift, from the most negative to the most positive."""
    points = [(0.0, 0.0)]
    for row in peaks:
        if not _NEW_PEAK * min(points)[0] <= drifts[row] <= _NEW_PEAK * max(points)[0]:
            points.append((float(drifts[row]), float(shears[row])))
    points.sort()
    return {"drift": [drift for drift, _ in points], "base_shear": [shear for _, shear in points]}
