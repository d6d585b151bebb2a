"""The modes that a run stored: their captions, and a size for each that shows its shape."""

from dataclasses import replace

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.formats import Units
from spsw_shell.post.stored_grid import StoredGrid
from spsw_shell.report.readings import Reading
from spsw_shell.report.stored import StoredRun
from spsw_shell.results.wall import ModalResult, WallResult

_BUCKLE_SIZE = 0.04  # of the model's smaller side, for a buckling mode's peak
_SWAY_SIZE = 0.05  # of its height, for a natural mode's


def buckling_captions(run: StoredRun, units: Units = "si") -> list[str]:
    result = run.result
    if not isinstance(result, WallResult) or not result.buckling:
        return []
    factors, reference = result.buckling[0].factors, result.buckling_reference_shear
    if len(result.buckling) > 1 or reference is None:
        return [f"Mode {number + 1} of each plate" for number in range(len(factors))]
    shear = result.quantity("buckling_reference_shear").in_units(units)
    return [
        f"Mode {number}, at {Reading(shear, factor * reference).text(1)}"
        for number, factor in enumerate(factors, start=1)
    ]


def sway_captions(run: StoredRun) -> list[str]:
    count = len(run.frames) if isinstance(run.result, ModalResult) else 0
    return [run.describe(frame) for frame in range(count)]


def buckling_mode(modes: StoredGrid, name: str) -> StoredGrid:
    """One array of modes.vtu, as a displaced state."""
    width, height, _ = np.ptp(modes.mesh.points, axis=0)
    shape = np.outer(modes.at_nodes[name], (0, 0, 1))
    return _sized(modes, shape, _BUCKLE_SIZE * min(width, height))


def natural_mode(frame: StoredGrid) -> StoredGrid:
    """In the wall's plane. An imperfect plate also flaps out of it, by enough to hide the sway."""
    height = float(np.ptp(frame.mesh.points[:, 1]))
    return _sized(frame, frame.displacement * (1, 1, 0), _SWAY_SIZE * height)


def _sized(grid: StoredGrid, shape: Floats, size: float) -> StoredGrid:
    shape = shape / np.abs(shape).max()
    return replace(grid, at_nodes={"shape": shape, "displacement": size * shape})
