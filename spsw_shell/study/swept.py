"""What a swept key became in its case: its value, and its unit."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import get_args

from pydantic import BaseModel

from spsw_shell.files import units
from spsw_shell.model.base import Fraction
from spsw_shell.model.cases import Case
from spsw_shell.model.seismic import Instant
from spsw_shell.report.key_labels import key_label
from spsw_shell.results import quantities
from spsw_shell.results.quantities import NUMBER, Quantity, Unit

# A field of a case is known by the validator that converts its unit.
_UNITS = [
    (get_args(kind)[1], unit)
    for kind, unit in (
        (units.Coordinate, quantities.MM),
        (units.Stress, quantities.MPA),
        (units.Force, quantities.NEWTON),
        (units.LineLoad, quantities.NEWTON_PER_MM),
        (units.Mass, quantities.TONNE),
        (units.Time, quantities.SECOND),
        (Instant, quantities.SECOND),
        (units.Degrees, quantities.DEGREE),
    )
] + [(get_args(Fraction)[-1], quantities.RATIO)]


@dataclass(frozen=True)
class Swept:
    """A number in N, mm and MPa, so that "4 in" and 100 plot on one axis; or else a text."""

    value: float | str
    quantity: Quantity


def swept(case: Case, key: str, written: object) -> Swept:
    """The value at a dotted key of a case, which a study gave as `written`."""
    found: object = case
    unit = NUMBER
    for part in key.lower().replace("[", ".").replace("]", "").split("."):
        if isinstance(found, tuple | list) and part == "top":
            part = str(len(found))
        if isinstance(found, tuple | list) and found and not part.isdecimal():
            found = found[0]
        if isinstance(found, tuple | list) and part.isdecimal() and 0 < int(part) <= len(found):
            found = found[int(part) - 1]
        else:
            found, unit = field_of(found, part)
    if as_text(written).lower() != "none":
        for value in (found, written):
            if isinstance(value, int | float) and not isinstance(value, bool):
                return Swept(value, Quantity(key_label(key), unit))
    return Swept(as_text(written), Quantity(key_label(key)))


def as_text(value: object) -> str:
    """A value of a study file, as a label shows it."""
    if isinstance(value, dict) and isinstance(value.get("name"), str):
        return value["name"]
    return value if isinstance(value, str) else json.dumps(value, default=str, ensure_ascii=False)


def field_of(table: object, key: str) -> tuple[object, Unit]:
    """The value of a key in a table of a case, and its unit."""
    for name, info in type(table).model_fields.items() if isinstance(table, BaseModel) else ():
        if key == (info.alias or name):
            marks = [*info.metadata, *_parts(info.annotation)]
            unit = next((unit for mark, unit in _UNITS if mark in marks), NUMBER)
            return getattr(table, name), unit
    return None, NUMBER


def _parts(annotation: object) -> Iterator[object]:
    for part in get_args(annotation):
        yield part
        yield from _parts(part)
