"""What a group of checks gives back: rows of a reference value against ours, and plots."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import TYPE_CHECKING

from spsw_shell.errors import SpswError
from spsw_shell.formats import amount, with_unit

if TYPE_CHECKING:
    from matplotlib.axes import Axes

HEADINGS = ("Quantity", "Kind", "Reference", "Ours", "Error", "Tolerance", "Verdict")


class CannotRun(SpswError):
    """The group lacks something that it needs. The message says what, and how to supply it."""


class Kind(StrEnum):
    """Where a row's reference comes from, which says how much its verdict is worth."""

    TEST = "test"
    PUBLISHED = "published"
    OWN = "own"
    COMPLETION = "completion"


@dataclass(frozen=True)
class Finding:
    """One line of a validation table. `ok` is None for a value that is shown but not judged.

    `fitted` says which input or choice was set with the answer in view. `disputed` is the proof
    that the reference contradicts its own paper.
    """

    quantity: str
    reference: str
    ours: str
    error: str = ""
    tolerance: str = ""
    ok: bool | None = None
    note: str = ""
    kind: Kind = Kind.OWN
    fitted: str = ""
    disputed: str = ""
    deviation: float | None = None  # ours over the reference, less 1

    @property
    def missed(self) -> bool:
        return self.ok is False and not self.disputed

    @property
    def verdict(self) -> str:
        if self.disputed:
            return "disputed"
        return {True: "pass", False: "MISS", None: "shown"}[self.ok] + ", fitted" * bool(
            self.fitted
        )

    @property
    def cells(self) -> tuple[str, ...]:
        """The row's text under `HEADINGS`."""
        judged = self.error, self.tolerance, self.verdict
        return self.quantity, self.kind.value, self.reference, self.ours, *judged

    @property
    def notes(self) -> list[str]:
        return [text for text in (self.disputed, self.fitted, self.note) if text]


@dataclass(frozen=True)
class Illustration:
    """A picture for the page. `draw` fills one pair of axes; labelled lines get a legend."""

    name: str
    caption: str
    draw: Callable[[Axes], None]


@dataclass(frozen=True)
class Findings:
    """A group's results. `method` is Markdown above the table, and `discussion` below the plots.

    `headline` is the chief figure in a few words, for the scoreboard.
    """

    method: str
    rows: Sequence[Finding]
    plots: Sequence[Illustration] = ()
    discussion: str = ""
    headline: str = ""

    @property
    def misses(self) -> list[Finding]:
        return [row for row in self.rows if row.missed]


def compare(
    quantity: str,
    reference: float,
    ours: float | None,
    *,
    tolerance: float,
    absolute: bool = False,
    unit: str = "",
    note: str = "",
) -> Finding:
    """Judge our value against a reference. A value that we did not reach (None) misses.

    `tolerance` is a fraction of the reference, or with `absolute` a difference in `unit`.
    """
    allowed = tolerance if absolute else tolerance * abs(reference)
    ok = ours is not None and bool(abs(ours - reference) <= allowed)
    limit = _amount(tolerance, unit) if absolute else f"{100 * tolerance:g}%"
    row = inform(quantity, reference, ours, unit=unit, note=note)
    return replace(row, error=_error(reference, ours, absolute), tolerance=limit, ok=ok)


def inform(
    quantity: str, reference: float | None, ours: float | None, *, unit: str = "", note: str = ""
) -> Finding:
    """Set our value beside a reference, if there is one, without judging it."""
    if reference is None:
        return Finding(quantity, "", _amount(ours, unit), note=note)
    cells = _amount(reference, unit), _amount(ours, unit), _error(reference, ours, absolute=False)
    reached = ours is not None and not math.isnan(ours)
    deviation = ours / reference - 1 if ours is not None and reached and reference else None
    return Finding(quantity, *cells, note=note, deviation=deviation)


def require(
    statement: str, holds: bool, *, reference: str = "", ours: str = "", note: str = ""
) -> Finding:
    """Judge a statement. `ours` gives the evidence in a few words."""
    return Finding(statement, reference, ours, ok=bool(holds), note=note)


def finishes(statement: str, holds: bool, *, ours: str = "", note: str = "") -> Finding:
    """Judge that runs came to their end, which says nothing of their answers."""
    return replace(require(statement, holds, ours=ours, note=note), kind=Kind.COMPLETION)


def all_finish(statement: str, statuses: Iterable[object]) -> Finding:
    """As `finishes`, with the count of the runs whose status is "complete"."""
    done = [status == "complete" for status in statuses]
    return finishes(statement, all(done), ours=f"{sum(done)} of {len(done)}")


def tested(rows: Iterable[Finding]) -> list[Finding]:
    """These rows' references were measured in a laboratory."""
    return _of_kind(Kind.TEST, rows)


def published(rows: Iterable[Finding]) -> list[Finding]:
    """These rows' references are calculations, or findings, that a paper prints."""
    return _of_kind(Kind.PUBLISHED, rows)


def fitted(reason: str, rows: Iterable[Finding]) -> list[Finding]:
    """These rows rest on something that was set with the answer in view, and are no evidence."""
    return [replace(row, fitted=reason) for row in rows]


def disputed(proof: str, rows: Iterable[Finding]) -> list[Finding]:
    """These rows' references contradict other figures of their paper, and judge nothing."""
    return [replace(row, disputed=proof) for row in rows]


def worst_error(rows: Iterable[Finding]) -> str:
    """The greatest error in size. A value that was not reached counts as wholly wrong."""
    return f"{max(map(_size, rows)):.1%}"


def mean_error(statement: str, rows: Iterable[Finding], limit: float, note: str = "") -> Finding:
    """Judge the mean size of some rows' errors. One that was not reached is not averaged away."""
    rows = list(rows)
    statement = f"{statement} is at most {limit:.0%}"
    if any(row.deviation is None for row in rows):
        return require(statement, False, ours="not reached")
    error = sum(map(_size, rows)) / len(rows)
    return require(statement, error <= limit, ours=f"{error:.1%}", note=note * (error > limit))


def _size(row: Finding) -> float:
    return 1.0 if row.deviation is None else abs(row.deviation)


def _of_kind(kind: Kind, rows: Iterable[Finding]) -> list[Finding]:
    """A row of completion stays one, and so does a value with no reference beside it."""
    return [
        replace(row, kind=kind)
        if row.kind is Kind.OWN and (row.reference or row.ok is not None)
        else row
        for row in rows
    ]


def _amount(value: float | None, unit: str) -> str:
    if value is None or math.isnan(value):
        return "not reached"
    return with_unit(amount(value, ""), unit)  # the value is in that unit already


def _error(reference: float, ours: float | None, absolute: bool) -> str:
    if ours is None or math.isnan(ours):
        return ""
    if absolute or reference == 0:
        return f"{ours - reference:+.3g}"
    return f"{(ours - reference) / abs(reference):+.1%}"
