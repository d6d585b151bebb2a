"""A design spectrum, from a user's table."""

import re
from pathlib import Path

from spsw_shell.errors import InputError
from spsw_shell.files.columns import pick_columns
from spsw_shell.files.tables import Point, read_table


def read_spectrum(path: Path) -> tuple[Point, ...]:
    """Points of period (s) and spectral acceleration (g)."""
    table = read_table(path)
    period, sa = pick_columns(table, path, r"period|^t\b", r"sa\b|psa|accel")
    if re.search(r"/\s*s|hz|freq", " ".join(table.header), re.IGNORECASE):
        raise InputError(f"{path}: its columns are {table.header}; give period in s and Sa in g")
    return tuple((row[period], row[sa]) for row in table.rows)
