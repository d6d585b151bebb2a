"""The rows of curve.csv. A row's fields are its columns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.results.quantities import Quantity, Values


class Row(Values):
    """One converged increment, or one mode. A field without a value has no column.

    A wall's row also has a list called `storeys`, of the type `storey_row`. Its columns come last,
    as `drift_1` and so on.
    """

    storey_row: ClassVar[type["Row"] | None] = None

    def cells(self) -> dict[str, float]:
        """The values, by the heading of their column."""
        cells = {k: v for k, v in vars(self).items() if k != "storeys" and v is not None}
        for number, storey in enumerate(vars(self).get("storeys", ()), start=1):
            cells |= {f"{key}_{number}": value for key, value in storey.cells().items()}
        return cells

    @classmethod
    def from_cells(cls, cells: Mapping[str, float]) -> Self:
        storeys: list[dict[str, float]] = []
        while cls.storey_row:
            headings = {key: f"{key}_{len(storeys) + 1}" for key in cls.storey_row.model_fields}
            if not (storey := {key: cells[h] for key, h in headings.items() if h in cells}):
                break
            storeys.append(storey)
        return cls.model_validate({**cells, "storeys": storeys})


@dataclass(frozen=True, eq=False)
class Column:
    """One field of some records, with what it means."""

    quantity: Quantity
    values: Floats

    @classmethod
    def of(cls, records: Sequence[Values], name: str) -> Self:
        """The field `name` of one or more records of a type."""
        values = np.array([getattr(record, name) for record in records], dtype=float)
        return cls(records[0].quantity(name), values)

    @classmethod
    def within(cls, record: Values, name: str) -> Self:
        """The field `name` of one record, which holds a list."""
        return cls(record.quantity(name), np.array(getattr(record, name), dtype=float))

    @property
    def shown(self) -> Floats:
        """The values in the unit of `quantity.heading`."""
        return self.values * self.quantity.unit.factor
