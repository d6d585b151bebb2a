"""The inputs in which some cases differ."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby

from pydantic import BaseModel

from spsw_shell.formats import NONE, Units, with_unit
from spsw_shell.model.cases import Case
from spsw_shell.model.sections import Section
from spsw_shell.model.wall import Wall
from spsw_shell.report.key_labels import key_label
from spsw_shell.results.quantities import NUMBER, Quantity, Unit
from spsw_shell.study.summary import told_apart
from spsw_shell.study.swept import field_of

_WORDS_ALONE = ("name", "assumed", "format")  # these keys of a case change no result
_LONGEST_LIST = 6  # items that are spelt out
_STOREY = re.compile(r"storey\.(\d+)\.")


@dataclass(frozen=True)
class Difference:
    """A key's value in each case, in N, mm and MPa; None where a case has no such key."""

    quantity: Quantity
    values: list[object]

    def texts(self, units: Units) -> list[str]:
        """In the unit of the heading. A long list is only told apart from the others."""
        factor = self.quantity.in_units(units).unit.factor
        lists = list(dict.fromkeys(json.dumps(v) for v in self.values if isinstance(v, tuple)))

        def shown(value: object) -> float | str:
            match value:
                case None | ():
                    return NONE
                case bool():
                    return "yes" if value else "no"
                case int() | float():
                    return value * factor
                case tuple() if len(value) > _LONGEST_LIST or isinstance(value[0], tuple):
                    return f"list {lists.index(json.dumps(value)) + 1}, of {len(value)}"
                case tuple():
                    return ", ".join(told_apart([shown(item) for item in value]))
            return str(value) or NONE

        return told_apart([shown(value) for value in self.values])

    def settings(self, units: Units) -> list[str]:
        """Such as "Hole diameter = 200 mm"."""
        unit, label = self.quantity.in_units(units).unit.shown, self.quantity.label
        return [
            f"{label}: none" if text == NONE else f"{label} = {with_unit(text, unit)}"
            for text in self.texts(units)
        ]


def differences(cases: Sequence[Case]) -> dict[str, Difference]:
    """By dotted key. A key counts where two cases that could both hold it differ in it.

    So a strip does not differ from a wall in every key, nor a tall wall in its upper storeys.
    """
    leaves = [dict(_case_leaves(case)) for case in cases]
    found = {}
    for key in _by_table([key for case in leaves for key in case]):
        kinds = {case.kind for case, own in zip(cases, leaves, strict=True) if key in own}
        values = [own[key][0] if key in own else None for own in leaves]
        holders = (
            value
            for case, value in zip(cases, values, strict=True)
            if case.kind in kinds and _has_storey_of(case, key)
        )
        if len(set(holders)) > 1:
            unit = next(own[key][1] for own in leaves if key in own)
            found[key] = Difference(Quantity(key_label(key), unit), values)
    return found


def by_storeys(found: dict[str, Difference], storeys: int) -> list[Difference]:
    """For a reader: what differs alike in neighbouring storeys stands once."""
    groups: dict[str, list[tuple[int, Difference]]] = {}
    for key, difference in found.items():
        storey = _STOREY.match(key)
        place = int(storey[1]) if storey else 0
        groups.setdefault(_STOREY.sub("storey.", key), []).append((place, difference))
    rows = []
    for key, group in groups.items():
        ranked = enumerate(sorted(group, key=lambda pair: pair[0]))
        for _, run in groupby(ranked, lambda item: (item[1][0] - item[0], item[1][1].values)):
            (first, difference), *rest = (pair for _, pair in run)
            last = rest[-1][0] if rest else first
            where = f", storeys {first} to {last}" if rest else f", storey {first}"
            label = key_label(key) + (where if first and last - first + 1 < storeys else "")
            rows.append(Difference(Quantity(label, difference.quantity.unit), difference.values))
    return rows


def _by_table(keys: Sequence[str]) -> list[str]:
    """Each key once, with those of one table together, whichever case had them first."""
    ranks: dict[str, int] = {}

    def place(key: str) -> list[int]:
        tables = accumulate(key.split("."), lambda table, part: f"{table}.{part}")
        return [ranks.setdefault(table, len(ranks)) for table in tables]

    return sorted(dict.fromkeys(keys), key=place)


def _has_storey_of(case: Case, key: str) -> bool:
    storey = _STOREY.match(key)
    return not storey or (isinstance(case, Wall) and int(storey[1]) <= len(case.storeys))


def _case_leaves(case: Case) -> Iterator[tuple[str, tuple[object, Unit]]]:
    yield "kind", (case.kind, NUMBER)
    if isinstance(case, Wall):
        yield "storeys", (len(case.storeys), NUMBER)
    for key, leaf in _leaves("", case, NUMBER):
        if key not in _WORDS_ALONE:
            yield key, leaf


def _leaves(key: str, value: object, unit: Unit) -> Iterator[tuple[str, tuple[object, Unit]]]:
    if isinstance(value, BaseModel):
        if isinstance(value, Section):  # an engineer knows it by its name
            yield key, (value.label, unit)
            return
        for name, info in type(value).model_fields.items():
            part = info.alias or name
            yield from _leaves(f"{key}.{part}".lstrip("."), *field_of(value, part))
    elif isinstance(value, tuple) and value and isinstance(value[0], BaseModel):
        for number, item in enumerate(value, start=1):
            yield from _leaves(f"{key}.{number}", item, unit)
    elif isinstance(value, bool | int | float | str | tuple):
        is_table = isinstance(value, tuple) and any(isinstance(item, tuple) for item in value)
        if value != ():
            yield key, (value, NUMBER if is_table else unit)
    elif value is not None:
        yield key, (str(value), unit)
