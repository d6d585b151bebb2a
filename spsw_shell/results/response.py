"""How a wall's floors moved, on either model, as the seismic methods read it.

Floors run from the lowest up. Displacements are in mm, relative to the ground.
"""

from dataclasses import dataclass

import numpy as np

from spsw_shell.arrays import Floats


def storey_drifts(floors: Floats, heights: Floats) -> Floats:
    """Drift ratios from floor displacements, which lie along the last axis."""
    return np.diff(floors, prepend=0.0, axis=-1) / heights


@dataclass(frozen=True, eq=False)
class FloorResponse:
    """Base shear and `floors[step, floor]` through a push or an earthquake.

    `stopped` says why the analysis fell short, if it did.
    """

    base_shear: Floats
    floors: Floats
    stopped: str = ""

    @property
    def roof(self) -> Floats:
        return self.floors[:, -1]

    @property
    def peak_floors(self) -> Floats:
        return np.abs(self.floors).max(axis=0)

    def peak_drifts(self, heights: Floats) -> Floats:
        return np.abs(storey_drifts(self.floors, heights)).max(axis=0)
