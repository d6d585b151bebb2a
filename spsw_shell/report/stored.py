"""A run folder, read for showing."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Self

import numpy as np

from spsw_shell.arrays import Floats, Ints
from spsw_shell.errors import InputError
from spsw_shell.formats import Units, true_minus
from spsw_shell.model.cases import Case
from spsw_shell.report.readings import Reading
from spsw_shell.results.beam import BeamResult, BeamRow
from spsw_shell.results.reversals import HistoryRow
from spsw_shell.results.rows import Column, Row
from spsw_shell.results.run import RunResult, StoredStep
from spsw_shell.results.run_folder import AnyRow, read_case, read_curve, read_result
from spsw_shell.results.strip import StripRow
from spsw_shell.results.wall import ModalResult, ModeRow
from spsw_shell.results.wall_state import WallRow


@dataclass(frozen=True)
class StoredRun:
    folder: Path
    case: Case
    result: RunResult
    rows: Sequence[Row]

    @classmethod
    def read(cls, folder: Path) -> Self:
        result = read_result(folder)
        rows = read_curve(folder, result.row)
        return cls(folder, read_case(folder), result, rows)

    @property
    def name(self) -> str:
        return self.case.name or f"Unnamed {self.case.kind}"

    @property
    def frames(self) -> list[StoredStep]:
        return self.result.frames

    @property
    def has_shells(self) -> bool:
        return self.result.model == "shell"

    @property
    def is_loaded(self) -> bool:
        """Whether the frames are steps of a loading, past the state at rest."""
        return len(self.frames) > 1 and not isinstance(self.result, ModalResult)

    def rows_of(self, kind: type[AnyRow]) -> list[AnyRow]:
        """The rows, if they are of this type; or else none."""
        return [row for row in self.rows if isinstance(row, kind)]

    def column(self, name: str) -> Column:
        """A field of the rows, of which there must be one at least."""
        return Column.of(self.rows, name)

    def files(self, frames: Iterable[int]) -> list[str]:
        return [self.frames[frame].file for frame in frames]

    def require_fields(self) -> None:
        if not self.frames:
            none = f"a {self.result.analysis} run stores none"
            why = self.result.message or (none if self.has_shells else "strips have none")
            raise InputError(f"{self.folder}: the run has no fields to draw: {why}")

    def frame_at(self, drift: float | None) -> int:
        """The frame nearest to where the run first reached a drift; by default, the furthest."""
        self.require_fields()
        if drift is None:
            return self.furthest()
        low, high = self.advance.min(), self.advance.max()
        slack = 0.01 * (high - low)
        if not low - slack <= drift <= high + slack:
            raise InputError(
                f"drift: the run went from {low:.4g} to {high:.4g}, and never reached {drift:g}; "
                "give a fraction, such as 0.02 for 2%"
            )
        gaps = self.advance - np.clip(drift, low, high)
        crossings = np.flatnonzero(gaps[:-1] * gaps[1:] <= 0)
        first = int(crossings[0]) if crossings.size else 0
        return first + int(np.abs(gaps[first : first + 2]).argmin())

    @cached_property
    def reversals(self) -> Ints:
        """The frames at which the sway turns back."""
        steps = np.diff(self.advance, prepend=0.0)
        return np.flatnonzero(steps[:-1] * steps[1:] < 0)

    @cached_property
    def advance(self) -> Floats:
        """The drift, elongation or end rotation at each frame."""
        return np.array([_advance(self.rows[frame.row]) for frame in self.frames])

    def describe(self, frame: int, units: Units = "si") -> str:
        """The state at a frame, such as "Drift 2.00%, base shear 2,030 kN"."""
        row = self.rows[self.frames[frame].row]
        text = true_minus(", ".join(_phrases(row, units))) or f"step {frame}"
        return text[0].upper() + text[1:]

    def furthest(self) -> int:
        """The last frame at about the largest sway."""
        if isinstance(self.result, ModalResult):
            return 0
        reach = np.abs(self.advance)
        return int(np.flatnonzero(reach >= 0.999 * reach.max())[-1])

    def spread(self, count: int, turns: bool = False) -> list[int]:
        """Up to `count` loaded frames that tell the run's story, the furthest among them.

        They are closer at first, where plates buckle and yield. With `turns`, a run that goes
        back and forth is shown at its reversals.
        """
        steps, reversals = np.diff(self.advance, prepend=0.0), self.reversals
        shares = np.arange(1, count + 1) / count
        if turns and len(reversals) > 2:
            picks = reversals[np.ceil(shares * len(reversals)).astype(int) - 1]
        elif len(steps) <= count + 1:
            picks = np.arange(min(1, len(steps) - 1), len(steps))
        else:
            if isinstance(self.result, BeamResult):  # it is loaded in stages, and turns in only one
                steps = np.ones(len(steps))
            travel = np.cumsum(np.abs(steps) + 1e-12)
            picks = 1 + np.abs(
                travel[1:, None] - travel[-1] * shares ** (1 if len(reversals) > 2 else 1.7)
            ).argmin(axis=0)
        furthest = self.furthest()
        others = sorted(set(picks.tolist()) - {furthest})
        return sorted([*others[-(count - 1) :], furthest])


def _advance(row: Row) -> float:
    match row:
        case WallRow():
            return row.drift
        case StripRow():
            return row.elongation
        case BeamRow():
            return row.rotation
    return 0.0


def _phrases(row: Row, units: Units) -> list[str]:
    def said(**decimals: int) -> list[str]:
        readings = (
            (Reading.of(row, name).in_units(units), places) for name, places in decimals.items()
        )
        return [reading.phrase(places) for reading, places in readings if reading.value is not None]

    match row:
        case ModeRow():
            return [*said(mode=0), f"period {row.period:.3g} s"]
        case HistoryRow():
            return said(time=2, drift=2, base_shear=0, peak_strain=1)
        case WallRow():
            return said(drift=2, base_shear=0, peak_strain=1)
        case StripRow():
            return said(elongation=2, force=0, peak_strain=1)
        case BeamRow():
            fields = f"tension fields at {row.field_share:.0%}"
            return [*said(rotation=2), fields, *said(peak_strain=1)]
    return []
