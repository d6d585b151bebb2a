"""Measured curves from CSV files: a coupon's stress and strain, and a test's load and drift."""

import re
from itertools import accumulate
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field, ValidationInfo

from spsw_shell.errors import InputError
from spsw_shell.files.tables import NumberTable, read_table
from spsw_shell.files.units import convert
from spsw_shell.model.base import CaseTable, beside_case

Point = tuple[float, float]

_PROOF_STRAIN = 0.002
_MOST_COUPON_POINTS = 40
_RATIOS = {"percent": 0.01, "%": 0.01, "fraction": 1.0, "-": 1.0, "mm/mm": 1.0, "in/in": 1.0}
_RATIOS |= {"rad": 1.0, "microstrain": 1e-6, "µε": 1e-6, "με": 1e-6}


def pick_columns(table: Numbers, path: Path, across: str, up: str) -> tuple[int, int]:
    """The columns whose headings match two patterns, or the only two that there are."""
    found = [
        [i for i, name in enumerate(table.header) if re.search(pattern, name, re.IGNORECASE)]
        for pattern in (across, up)
    ]
    if all(len(matches) == 1 for matches in found) and found[0] != found[1]:
        return found[0][0], found[1][0]
    if len(table.rows[0]) != 2:
        raise InputError(
            f"{path}: cannot tell which of its {len(table.rows[0])} columns to read; head just "
            f"one with {across.split('|')[0]!r} and one with {up.split('|')[0]!r}"
        )
    return (1, 0) if found[0] == [1] or found[1] == [0] else (0, 1)


def _unit(table: Numbers, column: int, given: object) -> str | None:
    """The unit that the case gives, or else the one in the column's heading."""
    if given is not None:
        return str(given).strip()
    heading = table.header[column] if table.header else ""
    words = r"%|percent|[MGk]Pa|[kp]si|[kM]?N|kips?|mm|in|m"
    match = re.search(r"[(\[]\s*([^)\]]+?)\s*[)\]]", heading) or re.search(
        rf"(?:[\s_,/]|(?=%))({words})\s*$", heading, re.IGNORECASE
    )
    return match[1] if match else None


def _ratio_factor(unit: str, path: Path, key: str) -> float:
    if unit.lower() not in _RATIOS:
        raise InputError(
            f'{path}: {unit!r} is no unit of a ratio; set {key} = "percent" or "fraction"'
        )
    return _RATIOS[unit.lower()]


def read_coupon(path: Path, strain_unit: object, stress_unit: object) -> list[Point]:
    """A tension test from its 0.2% proof stress to its peak, as a short, rising table."""
    table = read_table(path)
    i, j = pick_columns(table, path, "strain|elong|eps|ε", "stress|sig|σ")
    unit = _unit(table, i, strain_unit)
    if unit is None and max(table.column(i)) > 1:
        raise InputError(
            f"{path}: strains up to {max(table.column(i)):g} have no unit and cannot be fractions; "
            'set strain_unit = "percent", or head the column "strain (%)"'
        )
    to_strain = _ratio_factor(unit or "fraction", path, "strain_unit")
    to_stress = convert(f"1 {_unit(table, j, stress_unit) or 'MPa'}", "MPa", "ksi")
    points = [(row[i] * to_strain, row[j] * to_stress) for row in table.rows]
    peak = max(range(len(points)), key=lambda k: (points[k][1], k))
    return _plastic_part(points[: peak + 1], path)


def _plastic_part(points: list[Point], path: Path, modulus: float = 200_000.0) -> list[Point]:
    peak = points[-1][1]
    if not 70 <= peak <= 2500:
        raise InputError(f'{path}: a peak of {peak:g} MPa is no steel\'s; set stress_unit = "ksi"')
    strain, stress = next(point for point in points if point[1] >= 0.4 * peak)
    if stress < 0.02 * modulus * strain:
        raise InputError(
            f"{path}: {stress:g} MPa at a strain of {strain:g} is far too soft for steel, so the "
            'strains look like percent; set strain_unit = "percent"'
        )
    plastic = [strain - stress / modulus for strain, stress in points]
    first = next((k for k, value in enumerate(plastic) if value > _PROOF_STRAIN), 0)
    if first == 0:
        raise InputError(
            f"{path}: the curve must start elastic and run past yield; check its units"
        )
    share = (_PROOF_STRAIN - plastic[first - 1]) / (plastic[first] - plastic[first - 1])
    proof = points[first - 1][1] + share * (points[first][1] - points[first - 1][1])
    # A dip, from noise or an upper yield point, is bridged at the lowest stress that follows it.
    rest = points[first:]
    floor = list(accumulate((stress for _, stress in reversed(rest)), min))[::-1]
    if any(stress - low > 0.15 * peak for (_, stress), low in zip(rest, floor, strict=True)):
        raise InputError(f"{path}: the curve falls before its peak; remove any unloading from it")
    proof = min(proof, floor[0])
    table = [(proof / modulus, proof)]
    for k, ((strain, _), stress) in enumerate(zip(rest, floor, strict=True)):
        step = max(_PROOF_STRAIN / 2, table[-1][0] / 7, rest[-1][0] / _MOST_COUPON_POINTS / 4)
        gain = strain - table[-1][0] - 2 * (stress - table[-1][1]) / modulus
        if gain >= step or (k == len(rest) - 1 and gain > 0):
            table.append((strain, stress))
    return table


class MeasuredCurve(CaseTable):
    """A test's base shear against roof drift or displacement, to draw over the result."""

    label: str = "Measured"
    against: Literal["drift", "displacement"] = "drift"
    points: Annotated[tuple[Point, ...], Field(min_length=2, max_length=10_000)]

    @classmethod
    def expand(cls, data: Any, info: ValidationInfo) -> Any:
        if not isinstance(data, dict) or "file" not in data:
            return data
        data = dict(data)
        path = beside_case(data.pop("file"), info)
        table = read_table(path)
        i, j = pick_columns(table, path, "drift|disp|defl", "force|load|shear")
        across = _unit(table, i, data.pop("drift_unit", None))
        up = _unit(table, j, data.pop("force_unit", None))
        if across is None or up is None:
            raise InputError(
                f'{path}: its columns have no units; head them "drift (%)" or "displacement (mm)" '
                'and "force (kN)", or set drift_unit and force_unit'
            )
        is_drift = across.lower() in _RATIOS
        to_across = _RATIOS[across.lower()] if is_drift else convert(f"1 {across}", "mm", "in")
        to_force = convert(f"1 {up}", "N", "kN")
        rows = table.rows[:: len(table.rows) // 10_000 + 1]
        points = [(row[i] * to_across, row[j] * to_force) for row in rows]
        return data | {"against": "drift" if is_drift else "displacement", "points": points}
