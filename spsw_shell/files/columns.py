"""Which column of a user's table holds what, told by its unit and its words."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.errors import InputError
from spsw_shell.files.headings import (
    ColumnUnit,
    Heading,
    Measure,
    parse_heading,
    parse_unit,
    plain,
    rare_unit,
)
from spsw_shell.files.tables import NumberTable, read_table
from spsw_shell.files.vocabulary import QUANTITIES


@dataclass(frozen=True, eq=False)
class FileColumn:
    """`number` counts the table's columns of numbers from 1."""

    number: int
    heading: Heading
    values: Floats

    def __str__(self) -> str:
        return repr(self.heading.text[:60]) if self.heading.text else f"column {self.number}"

    @property
    def is_anonymous(self) -> bool:
        """Whether its heading names no unit and no quantity that we know."""
        return not self.heading.unit and not any(map(self.heading.says, QUANTITIES))

    @property
    def counts_rows(self) -> bool:
        return self.values[0] in (0, 1) and bool((np.diff(self.values) == 1).all())


@dataclass(frozen=True)
class Sought:
    """A quantity that a reader looks for.

    Of several columns that could hold it, those that say `unlike` give way, and then those that do
    not say `best`. `example` is a heading that would do.
    """

    name: str
    example: str
    measures: tuple[Measure, ...]
    words: re.Pattern[str]
    best: re.Pattern[str] | None = None
    unlike: re.Pattern[str] | None = None

    def candidates(self, columns: Sequence[FileColumn]) -> list[FileColumn]:
        """The columns with the best claim to the role."""

        def claim(column: FileColumn) -> tuple[bool, bool, bool]:
            says = column.heading.says
            unlike, best = (bool(words and says(words)) for words in (self.unlike, self.best))
            return not unlike, says(self.words), best

        able = [
            column
            for column in columns
            if (unit := column.heading.unit) is None or unit.measure in self.measures
            if unit or column.heading.says(self.words)
        ]
        return [column for column in able if claim(column) == max(map(claim, able))]


def columns_of(table: NumberTable) -> list[FileColumn]:
    values = np.array(table.rows).T
    names = table.header or [""] * len(values)
    return [FileColumn(i + 1, parse_heading(name), values[i]) for i, name in enumerate(names)]


def listing(columns: Sequence[FileColumn]) -> str:
    return ", ".join(map(str, columns[:12])) + (", ..." if len(columns) > 12 else "")


class UserTable:
    """The columns of a file, or those that the case's `columns` key keeps."""

    def __init__(self, path: Path, kept: object = None) -> None:
        table = read_table(path)
        self.path, self.lines, self.titles = path, table.lines, plain("\n".join(table.titles))
        self.columns = columns_of(table)
        if kept is not None:
            names = kept if isinstance(kept, list | tuple) else [kept]
            self.columns = list(dict.fromkeys(map(self._named, names)))

    def _named(self, name: object) -> FileColumn:
        wanted = plain(str(name)).strip().lower()
        found = [c for c in self.columns if wanted in (str(c.number), c.heading.text.lower())]
        if not found and not wanted.isdecimal():
            found = [c for c in self.columns if wanted in plain(c.heading.text).lower()]
        if len(found) != 1:
            raise self.error(
                f"columns: {name!r} names {len(found) or 'none'} of {listing(self.columns)}; "
                "give a whole heading, or a number from 1"
            )
        return found[0]

    def error(self, message: str) -> InputError:
        return InputError(f"{self.path}: {message}")

    def find(self, *roles: Sought) -> FileColumn | None:
        """The column of the first of these roles that has one. Two with like claims are refused."""
        for role in roles:
            found = role.candidates(self.columns)
            if len(found) > 1:
                raise self.error(
                    f"{listing(found)} could each be the {role.name}; list the ones to read in "
                    "`columns`, by heading or number"
                )
            if found:
                return found[0]
        return None

    def pair(self, across: Sequence[Sought], up: Sequence[Sought]) -> tuple[FileColumn, FileColumn]:
        """A column for each axis. In a table of two, one that says nothing takes the axis left."""
        x, y = self.find(*across), self.find(*up)
        if x is y:
            x = y = None
        spare = [c for c in self.columns if c not in (x, y) and c.is_anonymous]
        if len(self.columns) == 2 and len(spare) == [x, y].count(None):
            x, y = x or spare.pop(0), y or spare.pop(0)
        if x is None or y is None:
            role = up[0] if x else across[0]
            raise self.error(
                f"found no {role.name} among {listing(self.columns)}; head the columns like "
                f'"{across[0].example}" and "{up[0].example}", or list two in `columns`'
            )
        return x, y

    def unit(
        self, column: FileColumn, given: object, key: str, *roles: Sought
    ) -> ColumnUnit | None:
        """The unit that the case gives as `key`, or else the one in the column's heading."""
        written = column.heading.strange if given is None else str(given).strip()
        if given is None and not written:
            return column.heading.unit
        measures = tuple(measure for role in roles for measure in role.measures)
        unit = parse_unit(written) or rare_unit(written, measures)
        if unit is None or unit.measure not in measures:
            where = f"in {column}" if given is None else f"in {key}"
            fix = f", or set {key}" if key and given is None else ""
            raise self.error(
                f"{written!r}, {where}, is no unit of {roles[0].name}; write one as in "
                f'"{roles[0].example}"{fix}'
            )
        return unit
