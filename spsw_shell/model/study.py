"""A study file: one base case, and the values that its keys take."""

import itertools
import math
import random
import re
from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BeforeValidator,
    Field,
    PlainValidator,
    ValidationError,
    field_validator,
    model_validator,
)

from spsw_shell.model.base import CaseFile, CaseTable, Keyword, RawTable

MAX_CASES = 2000

Changes = RawTable
"""Values by dotted case key, as `--set` gives them."""

_AMOUNT = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*?)\s*")
_RANGE_WORDS = {"from", "to", "step", "count"}
SlurmWord = Annotated[str, Field(pattern=r"^[\w.,+-]+$")]


class Interval(CaseTable):
    """From one value to another: both bare numbers, or both in the same unit."""

    start: Any = Field(alias="from")
    to: Any
    integer: bool = False

    @model_validator(mode="after")
    def _ends_agree(self) -> Self:
        if self.number(self.start) == self.number(self.to):
            raise ValueError("`from` and `to` are equal. For one value, use [set]")
        return self

    @property
    def unit(self) -> str:
        return _split(self.start)[1]

    def number(self, amount: float | str) -> float:
        value, unit = _split(amount)
        if unit != self.unit:
            raise ValueError(f"write {amount!r} in the same unit as `from`, {self.start!r}")
        return value

    def at(self, fraction: float) -> int | float | str:
        """The value so far along, as a case file would give it."""
        start, end = self.number(self.start), self.number(self.to)
        # Twelve digits drop the dust of binary fractions: 0.3, not 0.30000000000000004.
        value = float(f"{start + fraction * (end - start):.12g}")
        tidy = round(value) if self.integer or value.is_integer() else value
        return f"{tidy} {self.unit}" if self.unit else tidy


class Range(Interval):
    """Evenly spaced values, by `step` or by `count`. `to` is included if a step lands on it."""

    step: Any = None
    count: Annotated[int, Field(ge=2)] | None = None

    @model_validator(mode="after")
    def _spacing_is_given(self) -> Self:
        if (self.step is None) == (self.count is None):
            raise ValueError("give either `step` or `count`")
        if self.step is not None and self.number(self.step) <= 0:
            raise ValueError("`step` must be above zero, whichever way the range runs")
        return self

    @property
    def _steps(self) -> float:
        if self.step is None:
            return (self.count or 0) - 1
        return abs(self.number(self.to) - self.number(self.start)) / self.number(self.step)

    @property
    def size(self) -> int:
        return math.floor(min(self._steps, 1e18) + 1e-9) + 1

    def values(self) -> list[int | float | str]:
        return [self.at(index / self._steps) for index in range(self.size)]


def _axis(value: object) -> list[object] | Range:
    if isinstance(value, dict):
        return Range.model_validate(value)
    if not isinstance(value, list) or not value:
        raise ValueError("give a list, [100, 150], or a range, {from = 100, to = 200, step = 50}")
    return value


Axis = Annotated[list[object] | Range, PlainValidator(_axis)]


class Sample(CaseTable):
    """A Latin hypercube: each key's interval is cut in `count` parts, and each is used once.

    With `redraw`, each entry of the study's list has a hypercube of its own.
    """

    count: Annotated[int, Field(ge=2)]
    seed: Annotated[int, Field(ge=0)] = 0
    redraw: bool = False
    between: Annotated[dict[str, Interval], Field(min_length=1)]

    @field_validator("between", mode="before")
    @classmethod
    def _flat(cls, table: object) -> object:
        return _dotted(table)

    def points(self, entry: int = 0, own: Mapping[str, Interval] | None = None) -> list[Changes]:
        """The points for an entry of the list, from 0, which may add its `own` intervals."""
        columns, seed = {}, f"{self.seed}/{entry}" if self.redraw else self.seed
        for key, interval in {**self.between, **(own or {})}.items():
            # Python promises that random() repeats in every version, and shuffle() does not.
            draw = random.Random(f"{seed} {key}").random
            parts = sorted(range(self.count), key=lambda _: draw())
            columns[key] = [_sampled(interval, (part + draw()) / self.count) for part in parts]
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


class PlotRequest(CaseTable):
    """Columns of the summary to plot against another."""

    x: str
    y: Annotated[list[str], Field(min_length=1)]

    @field_validator("y", mode="before")
    @classmethod
    def _one_or_many(cls, value: object) -> object:
        return [value] if isinstance(value, str) else value


class SlurmSettings(CaseTable):
    """What each case asks of the cluster."""

    partition: SlurmWord | None = None
    account: SlurmWord | None = None
    qos: SlurmWord | None = None
    time: Annotated[str, BeforeValidator(str)] = "2 h"
    memory: Annotated[str, BeforeValidator(str)] = "4 GB"
    cores: Annotated[int, Field(ge=1, le=1024)] = 1
    at_once: Annotated[int, Field(ge=1)] = 256

    @model_validator(mode="after")
    def _amounts_are_readable(self) -> Self:
        if self.minutes < 1 or self.megabytes < 1:
            raise ValueError("`time` and `memory` must be above zero")
        return self

    @property
    def minutes(self) -> int:
        if clock := re.fullmatch(r"(?:(\d+)-)?(\d+):(\d\d):(\d\d)", self.time):
            days, hours, minutes, seconds = (int(part or 0) for part in clock.groups())
            return math.ceil(1440 * days + 60 * hours + minutes + seconds / 60)
        sizes = {"min": 1, "h": 60, "d": 1440}
        return _whole("time", self.time, sizes, '"30 min", "2 h", "1 d" or "02:00:00"')

    @property
    def megabytes(self) -> int:
        sizes = {"m": 1, "mb": 1, "g": 1024, "gb": 1024}
        return _whole("memory", self.memory, sizes, '"500 MB" or "4 GB"')


class Study(CaseFile):
    """The cases are every combination of a `list` entry, a `sample` point and `sweep` values."""

    kind: Annotated[Literal["study"], Keyword]
    case: Annotated[str, Field(min_length=1)]
    fixed: Changes = Field(default_factory=dict, alias="set")
    sweep: dict[str, Axis] = Field(default_factory=dict)
    entries: list[Changes] = Field(default_factory=list, alias="list")
    sample: Sample | None = None
    plot: tuple[PlotRequest, ...] = ()
    map: bool = False
    slurm: SlurmSettings = Field(default_factory=SlurmSettings)

    @field_validator("fixed", "sweep", "entries", mode="before")
    @classmethod
    def _flat(cls, table: object) -> object:
        return [_dotted(entry) for entry in table] if isinstance(table, list) else _dotted(table)

    @model_validator(mode="after")
    def _is_a_batch_of_sensible_size(self) -> Self:
        if not self.swept_keys:
            raise ValueError('nothing varies. Add [sweep] with "strip.hole_diameter" = [100, 200]')
        for key in self.swept_keys:
            if self.swept_keys.count(key) > 1 or (key in self.fixed and key not in self._listed):
                raise ValueError(f"{key} is given in two places. Keep one")
        for entry in self.entries:
            if (drawn := _intervals(entry)) and not self.sample:
                raise ValueError(f"list: {next(iter(drawn))} is a range, which needs a [sample]")
        # Counted, not listed: a mistyped step can ask for billions.
        sizes = [
            axis.size if isinstance(axis, Range) else len(axis) for axis in self.sweep.values()
        ]
        count = math.prod(sizes) * max(1, len(self.entries))
        count *= self.sample.count if self.sample else 1
        if count > MAX_CASES:
            raise ValueError(
                f"the study has {count:,} cases, and the limit is {MAX_CASES:,}. "
                "Take larger steps, use [sample], or split it into studies that share a --store"
            )
        return self

    @property
    def _listed(self) -> list[str]:
        return list(dict.fromkeys(key for entry in self.entries for key in entry))

    @property
    def swept_keys(self) -> list[str]:
        return [*self._listed, *(self.sample.between if self.sample else ()), *self.sweep]

    def points(self) -> list[Changes]:
        """The swept values of each case. The last key of `sweep` varies fastest."""
        drawn = [
            entry | point
            for number, entry in enumerate(self.entries or [{}])
            for point in (self.sample.points(number, _intervals(entry)) if self.sample else [{}])
        ]
        axes = [drawn]
        for key, axis in self.sweep.items():
            values = axis.values() if isinstance(axis, Range) else axis
            axes.append([{key: value} for value in values])
        return [
            {key: value for part in parts for key, value in part.items()}
            for parts in itertools.product(*axes)
        ]


def _intervals(entry: Changes) -> dict[str, Interval]:
    """The values of a list's entry that are ranges to draw from."""
    intervals = {}
    for key, value in entry.items():
        if isinstance(value, dict) and {"from", "to"} & set(value):
            try:
                intervals[key] = Interval.model_validate(value)
            except ValidationError:
                example = "{ from = 100, to = 200 }, with two different values in one unit"
                raise ValueError(f"list: write the range of {key} as {example}") from None
    return intervals


def _split(amount: float | str) -> tuple[float, str]:
    found = _AMOUNT.fullmatch(str(amount))
    if not found or not math.isfinite(float(found[1])):
        raise ValueError(f'{amount!r} is not a number, or a number and a unit such as "4 in"')
    return float(found[1]), found[2]


def _whole(field: str, amount: str, sizes: Mapping[str, int], examples: str) -> int:
    found = _AMOUNT.fullmatch(amount.lower())
    if not found or found[2] not in sizes or not abs(float(found[1])) < 1e9:
        raise ValueError(f"{field} = {amount!r} cannot be read. Write it as {examples}")
    return math.ceil(float(found[1]) * sizes[found[2]])


def _sampled(interval: Interval, fraction: float) -> int | float | str:
    if not interval.integer:
        return interval.at(round(fraction, 6))
    # Half a unit more at each end gives the end values their fair share.
    span = abs(interval.number(interval.to) - interval.number(interval.start))
    return interval.at(min(1, max(0, (fraction * (span + 1) - 0.5) / span)))


def _dotted(table: Any, prefix: str = "") -> Any:
    """Join up dotted keys that were written without quotes, which TOML reads as tables."""
    if not isinstance(table, dict):
        return table
    flat: Changes = {}
    for key, value in table.items():
        if isinstance(value, dict) and value and "." not in key and not _RANGE_WORDS & set(value):
            flat |= _dotted(value, f"{prefix}{key}.")
        else:
            flat[prefix + key] = value
    return flat
