"""The fields of a result as text, with the labels and the units that the fields carry."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from spsw_shell.formats import NONE, Units, fixed, four_figures, percent, with_unit
from spsw_shell.results.quantities import RATIO, Quantity, Values
from spsw_shell.results.wall import WallResult

HeadedCell = tuple[str, str]  # a heading, and the text under it


@dataclass(frozen=True)
class Reading:
    """One value in its stored unit, and what it means."""

    quantity: Quantity
    value: float | None

    @classmethod
    def of(cls, record: Values, name: str) -> Self:
        return cls(record.quantity(name), getattr(record, name))

    @classmethod
    def each(cls, record: Values, name: str) -> Sequence[Self]:
        """The items of a field that holds a list."""
        return [cls(record.quantity(name), value) for value in getattr(record, name) or ()]

    @property
    def label(self) -> str:
        return self.quantity.label

    def called(self, label: str) -> Self:
        """For a place where the field's own label would say too little or too much."""
        return replace(self, quantity=replace(self.quantity, label=label))

    def in_units(self, units: Units) -> Self:
        return replace(self, quantity=self.quantity.in_units(units))

    def text(self, decimals: int) -> str:
        """Such as "2,030 kN", with the plain minus sign that a terminal takes."""
        if self.value is None:
            return NONE
        unit = self.quantity.unit
        return with_unit(f"{self.value * unit.factor:,.{decimals}f}", unit.shown)

    def phrase(self, decimals: int) -> str:
        """Such as "base shear 2,030 kN"."""
        return f"{self.label.lower()} {self.text(decimals)}"

    def four_figures(self) -> str:
        """Such as "440.2 kN"."""
        if self.value is None:
            return NONE
        unit = self.quantity.unit
        return with_unit(four_figures(self.value * unit.factor), unit.shown)

    def cell(self, decimals: int | None = None) -> HeadedCell:
        """A percentage keeps its sign in the cell. Any other unit goes to the heading.

        By default a percentage has two decimals, and another value has one until it reaches 100.
        """
        unit = self.quantity.unit
        if unit == RATIO:
            return self.label, percent(self.value, 2 if decimals is None else decimals)
        if decimals is None:
            decimals = 0 if abs(self.value or 0) * unit.factor >= 100 else 1
        return self.quantity.heading, fixed(self.value, decimals, unit.factor)


def cells(record: Values, **decimals: int | None) -> dict[str, str]:
    """Some fields as a table's row, by their headings. Each is given with its decimals."""
    return dict(Reading.of(record, name).cell(places) for name, places in decimals.items())


def first_buckling(result: WallResult) -> Reading | None:
    """The base shear at which the first plate buckles."""
    factors, reference = result.buckling_factors, result.buckling_reference_shear
    if not factors or reference is None:
        return None
    shear = Reading(result.quantity("buckling_reference_shear"), factors[0] * reference)
    return shear.called("First buckling")
