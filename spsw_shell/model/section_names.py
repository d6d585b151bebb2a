"""The tables of rolled shapes, and the ways in which people write their names."""

import csv
import math
import re
from functools import cache
from pathlib import Path

from spsw_shell.errors import InputError

TableRow = dict[str, str]

EUROPEAN = ("IPE", "HEA", "HEB", "HEM", "UB", "UC")
_FORMER_NAMES = {"S75X8": "S75X8.5"}
_SIZE = r"(\d{1,4}(?:\.\d+)?)"
# Japanese, Korean and Chinese names give the web's thickness before the flange's.
_H_SHAPE = re.compile(rf"(?:H[WMNT]?|[BW]H){_SIZE}X{_SIZE}X{_SIZE}[X/]{_SIZE}")
_BY_DIMENSIONS = "give its dimensions as { d, bf, tf, tw }"


@cache
def rows() -> dict[str, TableRow]:
    """Every shape's row, by each of its names."""
    found: list[TableRow] = []
    for table in ("sections.csv", "european.csv"):
        with (Path(__file__).parent / "data" / table).open(encoding="utf-8") as file:
            found += csv.DictReader(file)
    return {row[key]: row for key in ("alias", "name") for row in found if row.get(key)}


def _key(name: str) -> str:
    """A name as the tables spell it."""
    key = re.sub(r"[\s-]", "", name).upper().replace("×", "X").replace("*", "X").replace(",", ".")
    key = re.sub(r"^HE(\d+)([ABM])$", r"HE\2\1", key)
    if british := re.fullmatch(r"([\dX]*?)X?UK?([BC])X?([\dX]*)", key):
        return f"U{british[2]}" + "X".join(filter(None, (british[1], british[3])))
    return _FORMER_NAMES.get(key, key)


def dimensions_in(name: str) -> dict[str, float] | None:
    """Those that a name such as H300x300x10x15 spells out."""
    found = _H_SHAPE.fullmatch(_key(name))
    return found and dict(zip(("d", "bf", "tw", "tf"), map(float, found.groups()), strict=True))


def row_of(name: str) -> TableRow:
    key = _key(name)
    if key not in rows() and (metric := re.fullmatch(r"(W\d{3,4}X)(\d{3,4})", key)):
        # Canadian tables round some masses the other way: their W310X118 is AISC's W310X117.
        near = (f"{metric[1]}{int(metric[2]) + step}" for step in (-1, 1))
        key = next((name for name in near if name in rows()), key)
    if key not in rows():
        raise InputError(f"unknown section {name!r}. {_advice(key)}.")
    return rows()[key]


def _advice(key: str) -> str:
    """The nearest sizes of the name's own family. A like name in another is another shape."""
    letters = re.split(r"[^A-Z]", key)[0]
    if letters in ("H", "HW", "HM", "HN"):
        return f"Write depth, width, web and flange, as in H300x300x10x15, or {_BY_DIMENSIONS}"
    families = ("HEA", "HEB", "HEM") if letters == "HE" else (letters,)
    kin = [name for name, row in rows().items() if row["family"] in families]
    if not kin:
        known = ", ".join(dict.fromkeys(row["family"] for row in rows().values()))
        return f"The tables hold {known}; for another shape, {_BY_DIMENSIONS}"

    def distance(name: str) -> list[float]:
        sizes = zip(re.findall(_SIZE, key), re.findall(_SIZE, name), strict=False)
        return [abs(math.log((float(wanted) + 1) / (float(size) + 1))) for wanted, size in sizes]

    return f"Did you mean {' or '.join(sorted(kin, key=distance)[:3])}? If not, {_BY_DIMENSIONS}"
