"""A tension coupon's stress and strain, from a user's table."""

from itertools import accumulate
from pathlib import Path

from spsw_shell.errors import InputError
from spsw_shell.files.columns import RATIOS, column_unit, pick_columns
from spsw_shell.files.tables import Point, read_table
from spsw_shell.files.units import convert

_PROOF_STRAIN = 0.002
_MOST_COUPON_POINTS = 40


def _ratio_factor(unit: str, path: Path, key: str) -> float:
    if unit.lower() not in RATIOS:
        raise InputError(
            f'{path}: {unit!r} is no unit of a ratio; set {key} = "percent" or "fraction"'
        )
    return RATIOS[unit.lower()]


def read_coupon(path: Path, strain_unit: object, stress_unit: object) -> list[Point]:
    """A tension test from its 0.2% proof stress to its peak, as a short, rising table."""
    table = read_table(path)
    i, j = pick_columns(table, path, "strain|elong|eps|ε", "stress|sig|σ")
    unit = column_unit(table, i, strain_unit)
    if unit is None and max(table.column(i)) > 1:
        raise InputError(
            f"{path}: strains up to {max(table.column(i)):g} have no unit and cannot be fractions; "
            'set strain_unit = "percent", or head the column "strain (%)"'
        )
    to_strain = _ratio_factor(unit or "fraction", path, "strain_unit")
    to_stress = convert(f"1 {column_unit(table, j, stress_unit) or 'MPa'}", "MPa", "ksi")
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
