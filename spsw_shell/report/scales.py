"""The fields that can be drawn, and the bands of colour that each is drawn in."""

import math
from dataclasses import dataclass
from typing import Literal

from spsw_shell.model.errors import InputError, suggestion
from spsw_shell.report.blocks import Key
from spsw_shell.report.charts import round_ticks, tick_label

_RISING = (
    *("#c9d3e3", "#7fa6d9", "#3f7fd0", "#2fb0c6", "#4cc38a"),
    *("#a9d650", "#f5d93f", "#f9a230", "#e8581f", "#a8141c"),
)
_SIGNED = (
    *("#1b4f9c", "#3279bd", "#62a3d1", "#a3cbe3", "#dbe6ec"),
    *("#f0e2d9", "#f5b799", "#e58368", "#cb4a42", "#9c1428"),
)
_LADDER = (1, 1.5, 2, 3, 5, 7)


@dataclass(frozen=True)
class Field:
    """`factor` turns stored values into the unit that the title names."""

    title: str
    spacing: Literal["widening", "even", "signed"]
    factor: float = 1.0


FIELDS = {
    "strain": Field("Principal strain (%)", "widening", 100),
    "stress": Field("Von Mises membrane stress (MPa)", "even"),
    "plastic_strain": Field("Equivalent plastic strain (%)", "widening", 100),
    "deflection": Field("Out-of-plane deflection (mm)", "signed"),
}
MODE = Field("Deflection over its peak", "signed")


def field_named(name: str, *others: str) -> str:
    """The key of a field that a user typed."""
    key = str(name).strip().lower().replace("-", "_").replace(" ", "_")
    if key not in (*FIELDS, *others):
        raise InputError(f"unknown field {name!r}. {suggestion(key, [*FIELDS, *others])}")
    return key


@dataclass(frozen=True)
class Scale:
    title: str
    levels: list[float]
    colours: list[str]

    @property
    def key(self) -> Key:
        return Key(self.title, self.colours, [tick_label(level) for level in self.levels])


def scale_for(field: Field, peak: float) -> Scale:
    """Bands with round edges that reach a peak, in the field's shown unit."""
    peak = peak if peak > 1e-6 else 1.0
    if field.spacing == "signed":
        half = _covering(peak, 5)
        levels = [-level for level in half[:0:-1]] + half
        side = [round(i * 4 / max(len(half) - 2, 1)) for i in range(len(half) - 1)]
        colours = [_SIGNED[4 - i] for i in side[::-1]] + [_SIGNED[5 + i] for i in side]
        return Scale(field.title, levels, colours)
    if field.spacing == "even":
        levels = _covering(peak, 10)
    else:
        # Strain at a hole is many times that in the strips, and one scale must show both.
        power = math.floor(math.log10(peak))
        rungs = [round(size * 10.0**p, 12) for p in range(power - 3, power + 2) for size in _LADDER]
        top = next(i for i, rung in enumerate(rungs) if rung >= peak)
        levels = [0.0] + [rungs[top - below] for below in (13, 11, 9, 7, 5, 4, 3, 2, 1, 0)]
    bands = len(levels) - 1
    return Scale(field.title, levels, [_RISING[round(i * 9 / (bands - 1))] for i in range(bands)])


def _covering(peak: float, bands: int) -> list[float]:
    return round_ticks(0.0, peak, bands)
