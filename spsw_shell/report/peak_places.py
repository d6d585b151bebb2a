"""Where the tables' peak strain lies at each stored step. A result keeps that only for the last."""

import math
from functools import cache

import numpy as np

from spsw_shell.arrays import Ints
from spsw_shell.mesh.parts import Role
from spsw_shell.model.strip import Strip
from spsw_shell.model.wall import Wall
from spsw_shell.post.peaks import Peak, PeakFinder
from spsw_shell.post.stored_grid import StoredGrid
from spsw_shell.post.strains import Strains
from spsw_shell.report.stored import StoredRun
from spsw_shell.results.strip import StripResult
from spsw_shell.results.wall import LoadedWallResult

_AGREEMENT = 1e-3  # displacements are stored in single precision


class PeakPlaces:
    """Reads the stored displacements as the run read the solver's. `flat` is the run's mesh."""

    def __init__(self, run: StoredRun, flat: StoredGrid) -> None:
        self._run, self._flat, self._mesh = run, flat, flat.mesh
        self._finder = cache(self._new_finder)

    def at(self, frame: int, grid: StoredGrid) -> Peak | None:
        """None if the run has no plate, or if it read its peak by another rule than today's."""
        run, row = self._run, self._run.frames[frame].row
        result = run.result
        if not isinstance(result, LoadedWallResult | StripResult) or result.final is None:
            return None
        if (place := result.final.location) is None:
            return None
        if row == len(run.rows) - 1:
            return Peak(result.final.strain, place.x, place.y, -1, place.gauge)

        tabled, before = float(run.column("peak_strain").values[row]), grid.mesh.points
        nodes = self._mesh.nodes
        strains = Strains.between(self._mesh, before[nodes], (before + grid.displacement)[nodes])
        for index in range(len(run.case.storeys) if isinstance(run.case, Wall) else 1):
            if grid.in_cells["strain"][self._infill(index)].max(initial=0) >= 0.9 * tabled > 0:
                peak = self._finder(index).peak(strains)
                if math.isclose(peak.strain, tabled, rel_tol=_AGREEMENT):
                    return Peak(tabled, peak.x, peak.y, peak.cell, peak.gauge)
        return None

    def welded(self, index: int) -> Ints:
        """The nodes that a storey's plate shares with the frame, or with the ground."""
        mesh, in_frame = self._mesh, self._flat.in_frame
        nodes = np.unique(mesh.nodes[self._in_storey(index) & ~in_frame])
        _, y, z = mesh.points[nodes].T
        held = np.isin(nodes, mesh.nodes[in_frame]) | (y < y.min() + 1e-6)
        return nodes[held & (z == 0)]

    def _in_storey(self, index: int) -> np.ndarray:
        case, heights = self._run.case, self._mesh.centres[:, 1]
        if not isinstance(case, Wall):
            return np.ones(len(heights), dtype=bool)
        return (case.levels[index] < heights) & (heights < case.levels[index + 1])

    def _infill(self, index: int) -> Ints:
        return np.flatnonzero(self._in_storey(index) & self._flat.has_role(Role.PLATE))

    def _new_finder(self, index: int) -> PeakFinder:
        case, cells = self._run.case, self._infill(index)
        if isinstance(case, Strip):
            return PeakFinder(self._mesh, cells, case.load.strain_gauge)
        assert isinstance(case, Wall)
        gauges = case.load.strain_gauge, case.field_gauge(index)
        return PeakFinder(self._mesh, cells, *gauges, self.welded(index))
