"""What a group of checks gives back: rows of published value against ours, and plots."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from spsw_shell.errors import SpswError
from spsw_shell.formats import amount, with_unit

if TYPE_CHECKING:
    from matplotlib.axes import Axes

HEADINGS = ("Quantity", "Published", "Ours", "Error", "Tolerance", "Verdict")


class CannotRun(SpswError):
    """The group lacks something that it needs. The message says what, and how to supply it."""


@dataclass(frozen=True)
class Finding:
    """One line of a validation table. `ok` is None for a value that is shown but not judged."""

    quantity: str
    published: str
    ours: str
    error: str
    tolerance: str
    ok: bool | None
    note: str = ""

    @property
    def verdict(self) -> str:
        return {True: "pass", False: "MISS", None: "shown"}[self.ok]

    @property
    def cells(self) -> tuple[str, ...]:
        """The row's text under `HEADINGS`."""
        return self.quantity, self.published, self.ours, self.error, self.tolerance, self.verdict


@dataclass(frozen=True)
class Illustration:
    """A picture for the page. `draw` fills one pair of axes; labelled lines get a legend."""

    name: str
    caption: str
    draw: Callable[[Axes], None]


@dataclass(frozen=True)
class Findings:
    """A group's results. `method` is Markdown above the table, and `discussion` below the plots."""

    method: str
    rows: Sequence[Finding]
    plots: Sequence[Illustration] = ()
    discussion: str = ""

    @property
    def misses(self) -> list[Finding]:
        return [row for row in self.rows if row.ok is False]


def compare(
    quantity: str,
    published: float,
    ours: float | None,
    *,
    tolerance: float,
    absolute: bool = False,
    unit: str = "",
    note: str = "",
) -> Finding:
    """Judge our value against a published one. A value that we did not reach (None) misses.

    `tolerance` is a fraction of the published value, or with `absolute` a difference in `unit`.
    """
    allowed = tolerance if absolute else tolerance * abs(published)
    ok = ours is not None and bool(abs(ours - published) <= allowed)
    limit = _amount(tolerance, unit) if absolute else f"{100 * tolerance:g}%"
    error = _error(published, ours, absolute)
    return Finding(quantity, _amount(published, unit), _amount(ours, unit), error, limit, ok, note)


def inform(
    quantity: str, published: float | None, ours: float | None, *, unit: str = "", note: str = ""
) -> Finding:
    """Set our value beside a published one, if there is one, without judging it."""
    if published is None:
        return Finding(quantity, "", _amount(ours, unit), "", "", None, note)
    error = _error(published, ours, absolute=False)
    return Finding(quantity, _amount(published, unit), _amount(ours, unit), error, "", None, note)


def require(
    statement: str, holds: bool, *, published: str = "", ours: str = "", note: str = ""
) -> Finding:
    """Judge a statement. `ours` gives the evidence in a few words."""
    return Finding(statement, published, ours, "", "", bool(holds), note)


def _amount(value: float | None, unit: str) -> str:
    if value is None or math.isnan(value):
        return "not reached"
    return with_unit(amount(value, ""), unit)  # the value is in that unit already


def _error(published: float, ours: float | None, absolute: bool) -> str:
    if ours is None or math.isnan(ours):
        return ""
    if absolute or published == 0:
        return f"{ours - published:+.3g}"
    return f"{(ours - published) / abs(published):+.1%}"
