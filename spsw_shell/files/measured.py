"""A tested wall's base shear against its drift or displacement, from a user's table."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from spsw_shell.errors import InputError
from spsw_shell.files.columns import RATIOS, column_unit, pick_columns
from spsw_shell.files.tables import Point, read_table
from spsw_shell.files.units import convert

MOST_POINTS = 10_000


@dataclass(frozen=True)
class LoadCurve:
    """Points of drift (a fraction) or displacement (mm), and force (N)."""

    against: Literal["drift", "displacement"]
    points: list[Point]


def read_load_curve(path: Path, drift_unit: object, force_unit: object) -> LoadCurve:
    """The curve in a file. The units are those that the case gives, or None."""
    table = read_table(path)
    i, j = pick_columns(table, path, "drift|disp|defl", "force|load|shear")
    across, up = column_unit(table, i, drift_unit), column_unit(table, j, force_unit)
    if across is None or up is None:
        raise InputError(
            f'{path}: its columns have no units; head them "drift (%)" or "displacement (mm)" '
            'and "force (kN)", or set drift_unit and force_unit'
        )
    is_drift = across.lower() in RATIOS
    to_across = RATIOS[across.lower()] if is_drift else convert(f"1 {across}", "mm", "in")
    to_force = convert(f"1 {up}", "N", "kN")
    rows = table.rows[:: len(table.rows) // MOST_POINTS + 1]
    points = [(row[i] * to_across, row[j] * to_force) for row in rows]
    return LoadCurve("drift" if is_drift else "displacement", points)
