"""A design spectrum, from a user's table."""

import re
from pathlib import Path

from spsw_shell.files import vocabulary
from spsw_shell.files.columns import FileColumn, Sought, UserTable
from spsw_shell.files.headings import ColumnUnit, G, Measure, units_in
from spsw_shell.files.tables import Point

_PERIOD = Sought("period", "period (s)", (Measure.TIME,), vocabulary.PERIOD)
_FREQUENCY = Sought("frequency", "frequency (Hz)", (Measure.FREQUENCY,), vocabulary.FREQUENCY)
_SA = Sought(
    "spectral acceleration",
    "Sa (g)",
    (Measure.ACCELERATION,),
    vocabulary.ACCELERATION,
    best=re.compile(r"\bps|pseudo"),
    unlike=re.compile(r"vertical|\bsve\b"),
)
_OTHER_ORDINATE = re.compile(
    rf"\bsde?\b|{vocabulary.DISPLACEMENT.pattern}|{vocabulary.VELOCITY.pattern}"
)
_DAMPING = re.compile(
    r"(\d+(?:[.,]\d+)?) ?(?:%|pct)(?! ?(?:in\b|/|g\b|prob|poe))|(?:damp\w*|[ξζh])\W*= ?(0\.\d+)"
)


def read_spectrum(path: Path, columns: object = None) -> tuple[Point, ...]:
    """Points of period (s) and spectral acceleration (g). `columns` is the case's key."""
    table = UserTable(path, columns)
    _keep_accelerations(table)
    across, sa = table.pair([_PERIOD, _FREQUENCY], [_SA])
    unit = table.unit(sa, None, "", _SA) or _unit_in_titles(table, sa)
    accelerations = sa.values * (unit.size / G.size)
    clock = table.unit(across, None, "", _PERIOD, _FREQUENCY)
    periods = across.values * (clock.size if clock else 1.0)
    if _FREQUENCY.candidates([across]) and not _PERIOD.candidates([across]):
        if periods.min() <= 0:
            raise table.error(f"{across} holds {periods.min():g}, which has no period; delete it")
        periods = 1 / periods
    points = list(zip(periods.tolist(), accelerations.tolist(), strict=True))
    if points[0][0] > points[-1][0]:
        points.reverse()
    if (greatest := accelerations.max()) > 6:
        raise table.error(
            f"read in {unit.name}, {sa} reaches {greatest:.4g} g; give Sa in g, or head it with "
            'its unit, as in "Sa (m/s2)"'
        )
    return tuple(points)


def _keep_accelerations(table: UserTable) -> None:
    """Set aside the ordinates that are no accelerations, or are not for 5% damping."""

    def is_other(column: FileColumn) -> bool:
        if unit := column.heading.unit:  # Eurocode 8 calls its design acceleration Sd
            return unit.measure in (Measure.LENGTH, Measure.VELOCITY)
        return column.heading.says(_OTHER_ORDINATE)

    others = [column for column in table.columns if is_other(column)]
    damped = [column for column in table.columns if _damping(column) not in (None, 5)]
    table.columns = [column for column in table.columns if column not in others + damped]
    if _SA.candidates(table.columns):
        return
    if others:
        raise table.error(
            f"{others[0]} is a spectral displacement (Sd) or velocity (Sv); give the spectral "
            'acceleration, headed like "Sa (g)"'
        )
    if damped:
        raise table.error(
            f"{damped[0]} is for {_damping(damped[0]):g}% damping; give the spectrum for 5%"
        )


def _damping(column: FileColumn) -> float | None:
    """In percent."""
    found = _DAMPING.search(column.heading.words)
    if not found:
        return None
    return float(found[1].replace(",", ".")) if found[1] else round(100 * float(found[2]), 6)


def _unit_in_titles(table: UserTable, sa: FileColumn) -> ColumnUnit:
    titles = table.titles.lower()
    named = {unit for unit in units_in(titles) if unit.measure is Measure.ACCELERATION}
    if len(named) > 1:
        raise table.error(f'its titles name several units; head {sa} with its own, as in "Sa (g)"')
    unsure = sa.is_anonymous and not named and not vocabulary.ACCELERATION.search(titles)
    if unsure and (other := _OTHER_ORDINATE.search(titles)):
        raise table.error(
            f"its title says {other[0]!r}, as of a spectral displacement (Sd) or velocity (Sv); "
            'give the spectral acceleration, headed like "Sa (g)"'
        )
    return named.pop() if named else G
