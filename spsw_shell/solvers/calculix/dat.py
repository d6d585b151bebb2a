"""Reads the stresses that a step prints at its Gauss points, where nothing is averaged."""

import math
import re
from pathlib import Path
from typing import BinaryIO

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.mesh.mesh import Mesh

# A block is whole once the next heading stands after it.
_BLOCK = re.compile(rb"stresses \(elem, integ[^\n]* and time +(\S+)\s*\n")
_NEXT = b"\n\n displacements"
# The solver numbers a brick's points row by row, and prints xz before yz.
_AS_CORNERS, _AS_SOLUTION = [0, 1, 3, 2, 4, 5, 7, 6], [0, 1, 2, 3, 5, 4]


class DatReader:
    """Follows a .dat file while the solver is still writing it."""

    def __init__(self, path: Path, mesh: Mesh) -> None:
        self._path, self._mesh, self._offset = path, mesh, 0

    def stresses(self, time: float) -> Floats | None:
        """True stress by cell, Gauss point and component, ordered as `Solution.stress` is.

        Times are asked for in order. Cells that were not printed hold zeros. None if this time is
        not in the file whole, yet.
        """
        with self._path.open("rb") as file:
            file.seek(self._offset)
            while heading := _BLOCK.search(text := _through(file, _NEXT)):
                # The results file holds the time to six figures.
                wanted = math.isclose(float(heading[1]), time, rel_tol=1e-5)
                if not wanted and float(heading[1]) > time:
                    break
                self._offset += len(text)
                if wanted:
                    return _by_cell(text[heading.end() : -len(_NEXT)], self._mesh)
                file.seek(self._offset)
        return None


def _through(file: BinaryIO, mark: bytes) -> bytes:
    """The text up to the end of the next mark; empty if there is none."""
    text = b""
    while (end := text.find(mark)) < 0:
        if not (more := file.read(max(len(text), 2**20))):
            return b""
        text += more
    return text[: end + len(mark)]


def _by_cell(block: bytes, mesh: Mesh) -> Floats:
    # Lines may end with the name of the shell's axes, and long exponents lose their E.
    block = re.sub(rb"_\S+", b"", block)
    try:
        numbers = np.array(block.split(), dtype=float)
    except ValueError:
        numbers = np.array(re.sub(rb"(?<=\d)(?=[-+]\d{3})", b"E", block).split(), dtype=float)
    rows = numbers.reshape(-1, 8)
    printed = np.zeros((len(mesh.cells), 9, 6))
    printed[rows[:, 0].astype(int) - 1, rows[:, 1].astype(int) - 1] = rows[:, 2:][:, _AS_SOLUTION]
    stresses = printed[:, _AS_CORNERS]
    # A wedge has two points, or three layers of three; each half gets their mean.
    wedges = printed[mesh.triangles]
    halves = wedges[:, :2]
    if mesh.midsides is not None:
        low, middle, high = wedges.reshape(-1, 3, 3, 6).mean(axis=2).swapaxes(0, 1)
        membrane, bending = (5 * low + 8 * middle + 5 * high) / 18, (high - low) / 2 * 5**0.5 / 3
        halves = np.stack([membrane - bending, membrane + bending], axis=1)
    stresses[mesh.triangles] = halves.repeat(4, axis=1)
    return stresses
