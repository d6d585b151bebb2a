"""Reads a binary .frd file while the solver is still writing it, one frame at a time."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

from spsw_shell.arrays import Ints

# By element type: a brick, a wedge, their quadratic forms (corners first), and a spring's line.
_NODE_COUNTS = {1: 8, 2: 6, 4: 20, 5: 15, 11: 2}
_BRICK, _WEDGE = [0, 1, 2, 3, 4, 5, 6, 7], [0, 1, 2, 2, 3, 4, 5, 5]
_AS_BRICK = {1: _BRICK, 2: _WEDGE, 4: _BRICK, 5: _WEDGE}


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
    """`bricks[i]` is the solid that shell i was expanded to: its lower nodes, then its upper."""

    def __init__(self, path: Path, shells: int, nodes: int) -> None:
        self.bricks: Ints = np.zeros((shells, 8), dtype=np.int64)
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
            nodes = _records(file, record, int(line[6:36]))["node"]
            self._rows = max(self._rows, int(nodes.max()) + 1)
        elif line.startswith(b"    3C"):
            self._read_elements(file, int(line[6:36]))
        elif line.startswith(b"    1PSTEP"):
            return self._read_result(file, line)
        return None

    def _read_elements(self, file: BinaryIO, count: int) -> None:
        for _ in range(count):
            element, kind, _, _ = _records(file, np.dtype("<i4"), 4).tolist()
            nodes = _records(file, np.dtype("<i4"), _NODE_COUNTS[kind])
            if kind in _AS_BRICK:
                self.bricks[element - 1] = nodes[_AS_BRICK[kind]]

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
