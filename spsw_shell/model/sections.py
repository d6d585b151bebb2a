"""I-shapes and boxes, by name or by dimensions, and the flange cuts of beams."""

import math
from functools import cache
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, ValidationInfo, field_validator, model_validator

from spsw_shell.files.units import Distance, Length
from spsw_shell.formulas.shapes import BoxShape, IShape, Shape
from spsw_shell.model.base import CaseTable, Keyword
from spsw_shell.model.section_names import EUROPEAN, HOLLOW, dimensions_in, row_of, rows

_DIMENSIONS = ("d", "bf", "tf", "tw")
_DENSITY = 7.85e-3  # kg/m for each mm² of steel


class Section(CaseTable):
    """A doubly symmetric I-shape, or a box, in mm.

    A named shape has its table's properties, fillets or round corners included. One given by
    dimensions has those of its flat plates.
    """

    name: str = ""
    # An I-shape leaves it out, so that the cases stored without this key keep their identity.
    shape: Annotated[Literal["i", "box"], Keyword] | None = None
    d: Length
    bf: Length
    tf: Length
    tw: Length
    # Cases older than the European table may carry its names as mere labels of three rectangles.
    tabulated: bool | None = None

    @classmethod
    def expand(cls, data: object, info: ValidationInfo) -> object:
        if isinstance(data, str):
            data = {"name": data}
        if isinstance(data, dict) and data.get("name") and not all(k in data for k in _DIMENSIONS):
            if spelt := dimensions_in(str(data["name"])):
                return spelt | data | {"tabulated": None}
            row = row_of(str(data["name"]))
            named = {"name": row["name"], "tabulated": row["family"] in EUROPEAN or None}
            kind = {"shape": "box"} if row["family"] == HOLLOW else {}
            return {key: float(row[key]) for key in _DIMENSIONS} | kind | data | named
        return data

    @field_validator("shape")
    @classmethod
    def _none_for_an_i_shape(cls, shape: str | None) -> str | None:
        return None if shape == "i" else shape

    @model_validator(mode="after")
    def _can_be_made(self) -> Self:
        if self.d < 20:
            raise ValueError(f'd = {self.d:g} reads as mm; give its unit, such as "{self.d:g} in"')
        if misfit := self.profile.misfit():
            raise ValueError(misfit)
        return self

    @property
    def profile(self) -> Shape:
        """The section as flat plates. Ask it whatever depends on the kind of shape."""
        kind = BoxShape if self.is_box else IShape
        return kind(self.d, self.bf, self.tf, self.tw)

    @property
    def is_box(self) -> bool:
        return self.shape == "box"

    @property
    def is_tube(self) -> bool:
        """Whether it is a hollow section from the table, and not a box of welded plates."""
        return self.is_box and self._listed("d") is not None

    def _listed(self, key: str) -> float | None:
        row = rows().get(self.name)
        if row and row["family"] in EUROPEAN and not self.tabulated:
            return None
        if row and (row["family"] == HOLLOW) != self.is_box:
            return None
        if row and all(float(row[k]) == getattr(self, k) for k in _DIMENSIONS):
            return float(row[key])
        return None

    @property
    def label(self) -> str:
        """The name, if the dimensions are still its own, or else the dimensions."""
        is_spelt = dimensions_in(self.name) == {key: getattr(self, key) for key in _DIMENSIONS}
        is_spelt = is_spelt and not self.is_box
        return self.name if is_spelt or self._listed("d") else self.profile.label

    @property
    def web_depth(self) -> float:
        """Clear depth between the flanges."""
        return self.profile.web_depth

    @property
    def lever_arm(self) -> float:
        """Distance between the flanges' mid-planes, which is the depth of the shell model."""
        return self.profile.lever_arm

    @property
    def area(self) -> float:
        return self._listed("area") or self.profile.area

    @property
    def ix(self) -> float:
        """Second moment of area about the strong axis."""
        return self._listed("ix") or self.profile.ix

    @property
    def iy(self) -> float:
        return self._listed("iy") or self.profile.iy

    @property
    def zx(self) -> float:
        """Plastic modulus about the strong axis."""
        return self._listed("zx") or self.profile.plastic_modulus

    @property
    def ry(self) -> float:
        return math.sqrt(self.iy / self.area)

    @property
    def mass(self) -> float:
        """Mass in kg/m."""
        return self._listed("mass") or self.area * _DENSITY


def _no_box(beam: Section) -> Section:
    if beam.is_box:
        raise ValueError(f"{beam.label} is a box, which only a column can be; give an I-shape")
    return beam


BeamSection = Annotated[Section, AfterValidator(_no_box)]


def section(name: str) -> Section:
    """A shape by its name, in any letter case and spacing."""
    return Section.model_validate(name if dimensions_in(name) else row_of(name)["name"])


@cache
def catalogue(*families: str) -> tuple[Section, ...]:
    """Every shape of the families named, such as "W" or "ISMB", lightest first."""
    names = dict.fromkeys(row["name"] for row in rows().values() if row["family"] in families)
    return tuple(sorted(map(section, names), key=lambda shape: shape.mass))


class Rbs(CaseTable):
    """A circular flange cut: it starts `a` from the column face, is `b` long and `c` deep."""

    a: Distance
    b: Length
    c: Length = Field(description="depth of the cut on each side of the flange")

    @property
    def centre(self) -> float:
        """Distance from the column face to the narrowest section."""
        return self.a + self.b / 2

    def cut(self, distance: float) -> float:
        """Depth of the cut at a distance from the column face."""
        offset = abs(distance - self.centre)
        if offset >= self.b / 2:
            return 0.0
        radius = (4 * self.c**2 + self.b**2) / (8 * self.c)
        return self.c - radius + math.sqrt(radius**2 - offset**2)

    def misfit(self, beam: Section, clear_span: float) -> str | None:
        """Why this cut cannot be made in the beam, if it cannot."""
        widest = (beam.bf - 2 * beam.profile.web_width) / 2
        if self.c >= widest:
            return (
                f"two cuts of c = {self.c:g} mm are wider than the {beam.bf:g} mm flange of "
                f"{beam.label} allows; AISC 358 has c from {beam.bf / 10:.0f} to {beam.bf / 4:.0f}"
            )
        if self.c > self.b / 2:
            return f"a cut {self.c:g} mm deep is no circular arc over b = {self.b:g}; lengthen b"
        if self.a + self.b >= 0.48 * clear_span:
            return f"the cuts meet in the {clear_span:.0f} mm clear span; shorten a or b"
        return None
