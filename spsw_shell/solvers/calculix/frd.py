"""Reads a binary .frd file while the solver is still writing it, one frame at a time."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

from spsw_shell.arrays import Ints

# By element type: a brick, a wedge, their quadratic forms, and a spring's line.
_NODE_COUNTS = {1: 8, 2: 6, 4: 20, 5: 15, 11: 2}
# For each node of a shell, its places in the solid: below, above, and between (-1 if none).
# A linear solid has no midsides, so its corners stand in, and are never read.
_STACKS = {
    1: [[0, 1, 2, 3] * 2, [4, 5, 6, 7] * 2, [-1] * 8],
    2: [[0, 1, 2, 2] * 2, [3, 4, 5, 5] * 2, [-1] * 8],
    4: [[0, 1, 2, 3, 8, 9, 10, 11], [4, 5, 6, 7, 16, 17, 18, 19], [12, 13, 14, 15, -1, -1, -1, -1]],
    5: [[0, 1, 2, 2, 6, 7, 2, 8], [3, 4, 5, 5, 12, 13, 5, 14], [9, 10, 11, 11, -1, -1, -1, -1]],
}


class _UnfinishedError(Exception):
    """The file ends inside a block."""


@dataclass
class RawSolution:
    """Results by name, each with a row for every node number."""

    step: int
    increment: int
    value: float  # the time, or a buckling factor
    blocks: dict[str, NDArray[np.float32]] = field(default_factory=dict)


class FrdReader:
    """The solver expands each shell to a solid.

    `stacks[cell, layer, node]` is the solid's node below, above and halfway through each of the
    shell's, or 0 where there is none. `positions` has a row for each node number.
    """

    def __init__(self, path: Path, shells: int, nodes: int) -> None:
        self.stacks: Ints = np.zeros((shells, 3, 8), dtype=np.int64)
        self.positions = np.zeros((0, 3))
        self._path, self._rows = path, nodes + 1
        self._offset = 0
        self._frame: RawSolution | None = None
        self._counter = -1

    def frames(self, last_block: str, finished: bool) -> Iterator[RawSolution]:
        """The frames completed since the last call.

        A frame ends with its `last_block`, with the start of the next, or with a finished file.
        """
        if not self._path.exists():
            return
        with self._path.open("rb") as file:
            file.seek(self._offset)
            try:
                while True:
                    ended = self._read_block(file)
                    self._offset = file.tell()
                    if ended:
                        yield ended
                    if self._frame and last_block in self._frame.blocks:
                        ended, self._frame = self._frame, None
                        yield ended
            except _UnfinishedError:
                if finished and self._frame:
                    ended, self._frame = self._frame, None
                    yield ended

    def _read_block(self, file: BinaryIO) -> RawSolution | None:
        line = _line(file)
        if line.startswith(b"    2C"):
            record = np.dtype([("node", "<i4"), ("xyz", "<f8", 3)])
            nodes = _records(file, record, int(line[6:36]))
            self._rows = max(self._rows, int(nodes["node"].max()) + 1)
            self.positions = np.zeros((self._rows, 3))
            self.positions[nodes["node"]] = nodes["xyz"]
        elif line.startswith(b"    3C"):
            self._read_elements(file, int(line[6:36]))
        elif line.startswith(b"    1PSTEP"):
            return self._read_result(file, line)
        return None

    def _read_elements(self, file: BinaryIO, count: int) -> None:
        for _ in range(count):
            element, kind, _, _ = _records(file, np.dtype("<i4"), 4).tolist()
            nodes = _records(file, np.dtype("<i4"), _NODE_COUNTS[kind])
            if kind in _STACKS:
                self.stacks[element - 1] = np.append(nodes, 0)[_STACKS[kind]]

    def _read_result(self, file: BinaryIO, line: bytes) -> RawSolution | None:
        increment, step = map(int, line.split()[2:4])
        while not line.startswith(b"  100C"):
            line = _line(file)
        counter, value, count = int(line[7:12]), float(line[12:24]), int(line[24:36])
        _, name, entities, _ = _line(file).split()
        # A component named ALL is listed but not stored.
        width = sum(_line(file).split()[1] != b"ALL" for _ in range(int(entities)))
        records = _records(file, np.dtype([("node", "<i4"), ("values", "<f4", (width,))]), count)
        values = np.zeros((self._rows, width), dtype=np.float32)
        values[records["node"]] = records["values"]

        ended = None
        if counter != self._counter:
            ended, self._frame, self._counter = (
                self._frame,
                RawSolution(step, increment, value),
                counter,
            )
        if self._frame:
            self._frame.blocks[name.decode()] = values
        return ended


def _line(file: BinaryIO) -> bytes:
    line = file.readline()
    if not line.endswith(b"\n"):
        raise _UnfinishedError
    return line


def _records(file: BinaryIO, record: np.dtype, count: int) -> np.ndarray:
    data = file.read(record.itemsize * count)
    if len(data) < record.itemsize * count:
        raise _UnfinishedError
    return np.frombuffer(data, record)
