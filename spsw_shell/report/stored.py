"""A run folder, read for showing."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Self

import numpy as np

from spsw_shell.arrays import Floats, Ints
from spsw_shell.errors import InputError
from spsw_shell.model.cases import Case, load
from spsw_shell.results.run_folder import read_curve

_NEEDED = ("kind", "analysis", "status", "message")
# What a run can advance in: the column of curve.csv, its name, and its unit with the factor to it.
_ADVANCES = (
    ("drift", "drift", "%", 100),
    ("elongation", "elongation", "%", 100),
    ("rotation", "end rotation", "%", 100),
)


@dataclass(frozen=True)
class StoredRun:
    folder: Path
    case: Case
    results: dict[str, Any]
    curve: dict[str, Floats]

    @classmethod
    def read(cls, folder: Path) -> Self:
        results = read_results(folder)
        if missing := [key for key in _NEEDED if key not in results]:
            raise InputError(f"{folder / 'results.json'}: has no {missing[0]}; run the case again")
        curve = {name: np.array(values) for name, values in read_curve(folder).items()}
        return cls(folder, load(folder / "case.toml"), results, curve)

    @property
    def name(self) -> str:
        return self.case.name or f"Unnamed {self.case.kind}"

    @property
    def analysis(self) -> str:
        return str(self.results["analysis"])

    @property
    def frames(self) -> list[dict[str, Any]]:
        return list(self.results.get("frames", []))

    @property
    def has_shells(self) -> bool:
        return self.results.get("model") != "strip"

    @property
    def is_loaded(self) -> bool:
        """Whether the frames are steps of a loading, past the state at rest."""
        return len(self.frames) > 1 and self.analysis != "modal"

    def files(self, frames: Iterable[int]) -> list[str]:
        return [self.results["frames"][frame]["file"] for frame in frames]

    def require_fields(self) -> None:
        if not self.frames:
            why = self.results["message"] or (
                f"a {self.analysis} run stores none" if self.has_shells else "strips have none"
            )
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
        rows = [frame["row"] for frame in self.frames]
        column = next((key for key, *_ in _ADVANCES if key in self.curve), None)
        return self.curve[column][rows] if column else np.zeros(len(rows))

    def describe(self, frame: int) -> str:
        """The state at a frame, such as "Drift 2.00%, base shear 2,030 kN"."""
        row = {key: values[self.frames[frame]["row"]] for key, values in self.curve.items()}
        if self.analysis == "modal":
            return f"Mode {row['mode']:.0f}, period {row['period']:.3g} s"
        parts = [f"time {row['time']:.2f} s"] if self.analysis == "history" else []
        parts += [f"{name} {row[k] * by:.2f}{unit}" for k, name, unit, by in _ADVANCES if k in row]
        if "field_share" in row:
            parts.append(f"tension fields at {row['field_share']:.0%}")
        for key, name in (("base_shear", "base shear"), ("force", "force")):
            if key in row:
                parts.append(f"{name} {row[key] / 1000:,.0f} kN")
        if "peak_strain" in row:
            parts.append(f"peak strain {row['peak_strain']:.1%}")
        text = ", ".join(parts).replace("-", "−") or f"step {frame}"
        return text[0].upper() + text[1:]

    def furthest(self) -> int:
        """The last frame at about the largest sway."""
        if self.analysis == "modal":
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
            if "field_share" in self.curve:  # a beam is loaded in stages, and turns in only one
                steps = np.ones(len(steps))
            travel = np.cumsum(np.abs(steps) + 1e-12)
            picks = 1 + np.abs(
                travel[1:, None] - travel[-1] * shares ** (1 if len(reversals) > 2 else 1.7)
            ).argmin(axis=0)
        furthest = self.furthest()
        others = sorted(set(picks.tolist()) - {furthest})
        return sorted([*others[-(count - 1) :], furthest])
