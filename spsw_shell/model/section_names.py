"""The tables of rolled shapes, and the ways in which people write their names."""

import csv
import math
import re
from functools import cache
from pathlib import Path

from spsw_shell.errors import InputError

TableRow = dict[str, str]

EUROPEAN = ("IPE", "HEA", "HEB", "HEM", "UB", "UC")
HOLLOW = "HSS"
_FORMER_NAMES = {"S75X8": "S75X8.5"}
_SIZE = r"(\d{1,4}(?:\.\d+)?)"
# Japanese, Korean and Chinese names give the web's thickness before the flange's.
_H_SHAPE = re.compile(rf"(?:H[WMNT]?|[BW]H){_SIZE}X{_SIZE}X{_SIZE}[X/]{_SIZE}")
_BY_DIMENSIONS = "give its dimensions as { d, bf, tf, tw }"
_BOX_BY_DIMENSIONS = 'give its dimensions as { shape = "box", d, bf, tf, tw }'
_MIXED_NUMBER = re.compile(r"(?:(\d*\.?\d+)(?:[ -]+|$))?(?:(\d+)/(\d+))?")
_TUBE_ROUNDING = (0.51, 0.51, 0.35)  # mm, of the depth, the width and the wall


@cache
def rows() -> dict[str, TableRow]:
    """Every shape's row, by each of its names."""
    found: list[TableRow] = []
    for table in ("sections.csv", "european.csv", "hollow.csv"):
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
    if name in rows():  # the hyphen of HSS5-1/2X5-1/2X1/4 would not survive `_key`
        return rows()[name]
    key = _key(name)
    if key.startswith(HOLLOW):
        return _tube(name)
    if key not in rows() and (metric := re.fullmatch(r"(W\d{3,4}X)(\d{3,4})", key)):
        # Canadian tables round some masses the other way: their W310X118 is AISC's W310X117.
        near = (f"{metric[1]}{int(metric[2]) + step}" for step in (-1, 1))
        key = next((name for name in near if name in rows()), key)
    if key not in rows():
        raise InputError(f"unknown section {name!r}. {_advice(key)}.")
    return rows()[key]


def _tube_sizes(name: str) -> list[float]:
    """Depth, width and nominal wall in mm, from inches as fractions or decimals, or from mm."""
    sizes = []
    for word in re.split(r"[X×*]", name.upper().strip().removeprefix(HOLLOW)):
        found = _MIXED_NUMBER.fullmatch(word.strip(" -").replace(",", "."))
        if not found:
            return []
        whole, over, under = (float(part or 0) for part in found.groups())
        sizes.append(whole + (over / under if under else 0.0))
    if len(sizes) != 3 or not all(sizes):
        return []
    return [size * (25.4 if sizes[2] < 1.5 else 1.0) for size in sizes]


def _tube(name: str) -> TableRow:
    """A rectangular HSS. A metric name may be rounded, as Canada's HSS305X305X13 is."""
    given = _tube_sizes(name)
    if not given:
        raise InputError(
            f"unknown section {name!r}. Write a rectangular HSS as HSS12X12X1/2 or "
            f"HSS305X305X13, or {_BOX_BY_DIMENSIONS}."
        )

    def misses(row: TableRow) -> list[float]:
        pairs = zip(given, _tube_sizes(row["name"]), _TUBE_ROUNDING, strict=True)
        return [abs(wanted - size) / slack for wanted, size, slack in pairs]

    tubes = {row["name"]: row for row in rows().values() if row["family"] == HOLLOW}
    nearest = sorted(tubes.values(), key=lambda row: sum(misses(row)))
    if max(misses(nearest[0])) > 1:
        names = " or ".join(row["name"] for row in nearest[:3])
        raise InputError(
            f"unknown section {name!r}. Did you mean {names}? If not, {_BOX_BY_DIMENSIONS}."
        )
    return nearest[0]


def _advice(key: str) -> str:
    """The nearest sizes of the name's own family. A like name in another is another shape."""
    letters = re.split(r"[^A-Z]", key)[0]
    if letters in ("H", "HW", "HM", "HN"):
        return f"Write depth, width, web and flange, as in H300x300x10x15, or {_BY_DIMENSIONS}"
    if letters in ("SHS", "RHS", "BOX"):
        return f"The tables' only boxes are AISC's HSS; for another, {_BOX_BY_DIMENSIONS}"
    families = ("HEA", "HEB", "HEM") if letters == "HE" else (letters,)
    kin = [name for name, row in rows().items() if row["family"] in families]
    if not kin:
        known = ", ".join(dict.fromkeys(row["family"] for row in rows().values()))
        return f"The tables hold {known}; for another shape, {_BY_DIMENSIONS}"

    def distance(name: str) -> list[float]:
        sizes = zip(re.findall(_SIZE, key), re.findall(_SIZE, name), strict=False)
        return [abs(math.log((float(wanted) + 1) / (float(size) + 1))) for wanted, size in sizes]

    return f"Did you mean {' or '.join(sorted(kin, key=distance)[:3])}? If not, {_BY_DIMENSIONS}"
