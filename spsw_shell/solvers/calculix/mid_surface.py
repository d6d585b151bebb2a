"""A solved state, carried back from the solver's bricks to the shell mesh."""

import numpy as np

from spsw_shell.arrays import Floats, Ints
from spsw_shell.fe.solution import Solution, at_rest
from spsw_shell.fe.structure import Structure
from spsw_shell.solvers.calculix.frd import RawSolution


class MidSurface:
    """Maps results on expanded nodes to the mid-surface."""

    def __init__(self, structure: Structure, bricks: Ints) -> None:
        self._bricks, self._rest = bricks, at_rest(structure)
        self._points = np.arange(len(structure.mesh.points), structure.node_count)
        self._expanded, first = np.unique(bricks, return_index=True)
        self._parent = np.tile(structure.mesh.cells, 2).ravel()[first]
        self._shares = np.maximum(np.bincount(self._parent, minlength=structure.node_count), 1)

    def _summed(self, values: np.ndarray) -> Floats:
        total = np.zeros_like(self._rest.force)
        np.add.at(total, self._parent, values[self._expanded])
        total[self._points] = values[self._points + 1]
        return total

    def solution(self, raw: RawSolution) -> Solution:
        blocks, rest, shares = raw.blocks, self._rest, self._shares[:, None]
        return Solution(
            step=raw.step - 1,
            time=raw.value,
            displacement=self._summed(blocks["DISP"]) / shares,
            force=self._summed(blocks["FORC"]) if "FORC" in blocks else rest.force,
            stress=blocks["STRESS"][self._bricks].astype(float)
            if "STRESS" in blocks
            else rest.stress,
            plastic_strain=blocks["PE"][self._bricks, 0].astype(float)
            if "PE" in blocks
            else rest.plastic_strain,
            velocity=self._summed(blocks["VELO"]) / shares if "VELO" in blocks else None,
        )
