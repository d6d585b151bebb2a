"""Reads the stresses that a step prints at its Gauss points, where nothing is averaged."""

import math
import mmap
import re
from pathlib import Path

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.mesh.mesh import Mesh

_HEADING = re.compile(rb"stresses \(elem, integ[^\n]*for set SHELLS and time +(\S+)\s*\n")
# The solver numbers a brick's points row by row, and prints xz before yz.
_AS_CORNERS, _AS_FRAME = [0, 1, 3, 2, 4, 5, 7, 6], [0, 1, 2, 3, 5, 4]


def gauss_stresses(folder: Path, name: str, time: float, mesh: Mesh) -> Floats | None:
    """True stress by cell, Gauss point and component, ordered as `Frame.stress` is.

    The jobs called `name` are searched from the latest. None if that time was not printed whole.
    """
    for path in sorted(folder.glob(f"{name}*.dat"), key=lambda p: -p.stat().st_mtime_ns):
        if (block := _block(path, time)) is not None:
            return _by_cell(block, mesh)
    return None


def _block(path: Path, time: float) -> bytes | None:
    if not path.stat().st_size:
        return None
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as text:
        before = len(text)
        while (start := text.rfind(b"stresses (elem", 0, before)) >= 0:
            heading = _HEADING.match(text[start : start + 200])
            # The results file holds the time to six figures.
            if heading and math.isclose(float(heading[1]), time, rel_tol=1e-5):
                end = text.find(b"\n\n", start + heading.end())
                return text[start + heading.end() : end if end >= 0 else before]
            before = start
    return None


def _by_cell(block: bytes, mesh: Mesh) -> Floats | None:
    # Lines may end with the name of the shell's axes, and long exponents lose their E.
    numbers = re.sub(rb"(?<=\d)(?=[-+]\d{3})", b"E", re.sub(rb"_\S+", b"", block)).split()
    counts = np.where(mesh.triangles, 2, 8)
    if len(numbers) != 8 * counts.sum():
        return None
    rows = np.array(numbers, dtype=float).reshape(-1, 8)
    rows = rows[np.lexsort((rows[:, 1], rows[:, 0]))]
    points = np.where(mesh.triangles[:, None], [0, 0, 0, 0, 1, 1, 1, 1], _AS_CORNERS)
    return rows[(np.cumsum(counts) - counts)[:, None] + points, 2:][..., _AS_FRAME]
