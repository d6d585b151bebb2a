"""A cyclic loading protocol, from a user's table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from spsw_shell.errors import InputError
from spsw_shell.files.tables import NumberTable, read_table

MAX_DRIFT = 0.1
_RIPPLE = 0.01  # of a history's greatest drift; a smaller reversal is a gauge's noise
_UNITS = {"percent": 0.01, "%": 0.01, "pct": 0.01, "fraction": 1.0, "rad": 1.0, "-": 1.0}
_UNITS |= {"mm/mm": 1.0, "in/in": 1.0}


@dataclass(frozen=True)
class LoadingProtocol:
    """Amplitudes, perhaps with their numbers of cycles, or else the signed peaks of a history."""

    amplitudes: list[float] | None = None
    cycles: list[int] | None = None
    peaks: list[float] | None = None


def turning_points(history: Sequence[float]) -> list[float]:
    """The peaks of a history that starts from zero, without its ripples."""
    ripple = _RIPPLE * max(map(abs, history))
    peaks, sense = [0.0], 0.0
    for drift in history:
        move = drift - peaks[-1]
        if move * sense > 0:
            peaks[-1] = drift
        elif abs(move) > ripple:
            peaks.append(drift)
            sense = move
    # Every run ends at zero drift, so a history's own return there is no peak.
    return peaks[1:-1] if abs(peaks[-1]) <= ripple else peaks[1:]


def read_protocol(path: Path, unit: object) -> LoadingProtocol:
    """A column of positive drifts holds amplitudes, and any other a history."""
    table = read_table(path)
    counts = _headed(table, r"cycles|repeat")
    named = [i for i in _headed(table, "drift|amplitude|peak|angle|rotation") if i not in counts]
    others = named or [i for i in range(len(table.rows[0])) if i not in counts]
    if len(others) != 1:
        raise InputError(f"{path}: cannot tell which column to read; head just one with 'drift'")
    values = table.column(others[0])
    factor = _factor(path, table.header[others[0]] if table.header else "", unit, values)
    drifts = [value * factor for value in values]
    if not any(drifts):
        raise InputError(f"{path}: every drift is zero; give the protocol's peaks or amplitudes")
    if not counts:
        return (
            LoadingProtocol(drifts)
            if min(drifts) > 0
            else LoadingProtocol(peaks=turning_points(drifts))
        )
    repeats = table.column(counts[0])
    for line, number in zip(table.lines, repeats, strict=True):
        if number < 1 or number % 1:
            raise InputError(f"{path}, line {line}: {number:g} cycles; give a whole number from 1")
    return LoadingProtocol(drifts, [int(number) for number in repeats])


def _headed(table: NumberTable, pattern: str) -> list[int]:
    return [i for i, name in enumerate(table.header) if re.search(pattern, name, re.IGNORECASE)]


def _factor(path: Path, heading: str, given: object, values: Sequence[float]) -> float:
    """What turns a column into fractions."""
    found = re.search(r"[(\[]\s*([^)\]]+?)\s*[)\]]", heading) or re.search(
        r"(%|percent|(?<![a-z])(?:pct|rad|mm|in)$)", heading, re.IGNORECASE
    )
    units = [str(unit).strip().lower() for unit in (given, found and found[1]) if unit is not None]
    for unit in units:
        if unit not in _UNITS:
            raise InputError(f'{path}: {unit!r} is no unit of drift; use "percent" or "fraction"')
    if len({_UNITS[unit] for unit in units}) > 1:
        raise InputError(f"{path}: is headed {heading!r}, but unit = {given!r}; correct one")
    if not units and (greatest := max(map(abs, values))) >= MAX_DRIFT:
        raise InputError(
            f"{path}: drifts up to {greatest:g} have no unit, and could be percent or fractions; "
            'set cyclic.unit = "percent", or head the column "drift (%)"'
        )
    return _UNITS[units[0]] if units else 1.0
