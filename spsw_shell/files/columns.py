"""Which column of a user's table holds what, and in which unit."""

import re
from pathlib import Path

from spsw_shell.errors import InputError
from spsw_shell.files.tables import NumberTable

RATIOS = {"percent": 0.01, "%": 0.01, "fraction": 1.0, "-": 1.0, "mm/mm": 1.0, "in/in": 1.0}
RATIOS |= {"rad": 1.0, "microstrain": 1e-6, "µε": 1e-6, "με": 1e-6}


def pick_columns(table: NumberTable, path: Path, across: str, up: str) -> tuple[int, int]:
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


def column_unit(table: NumberTable, column: int, given: object) -> str | None:
    """The unit that the case gives, or else the one in the column's heading."""
    if given is not None:
        return str(given).strip()
    heading = table.header[column] if table.header else ""
    words = r"%|percent|[MGk]Pa|[kp]si|[kM]?N|kips?|mm|in|m"
    match = re.search(r"[(\[]\s*([^)\]]+?)\s*[)\]]", heading) or re.search(
        rf"(?:[\s_,/]|(?=%))({words})\s*$", heading, re.IGNORECASE
    )
    return match[1] if match else None
