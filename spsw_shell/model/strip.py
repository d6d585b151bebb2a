"""One perforated tension strip."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from spsw_shell.files.units import Length, Whole
from spsw_shell.model.base import CaseFile, CaseTable, Fraction
from spsw_shell.model.openings import Circle
from spsw_shell.model.settings import MAX_HOLES, MeshSettings, Monitored, check_element_count
from spsw_shell.model.sizing import strip_sizes
from spsw_shell.model.steel import Steel


class StripPlate(CaseTable):
    """A plate with a line of holes along its axis, placed evenly about its middle."""

    length: Length
    width: Length
    thickness: Length
    holes: Annotated[Whole, Field(ge=0, le=MAX_HOLES)]
    hole_diameter: Length
    hole_pitch: Length | None = None
    material: Steel

    @property
    def pitch(self) -> float:
        """Distance between holes: the strip's width, unless given."""
        return self.hole_pitch or self.width

    @property
    def centres(self) -> list[float]:
        """Where the holes stand, from the middle of the strip."""
        return [(i - (self.holes - 1) / 2) * self.pitch for i in range(self.holes)]

    @property
    def voids(self) -> list[Circle]:
        """The holes, from the left, with the strip's middle as the origin."""
        return [Circle(x, 0.0, self.hole_diameter / 2) for x in self.centres]

    @model_validator(mode="after")
    def _holes_fit(self) -> Self:
        if min(self.length, self.width) < 4 * self.thickness:
            raise ValueError(
                f"{self.length:g} × {self.width:g} × {self.thickness:g} mm is no thin plate; "
                'bare numbers are mm, so give metres as "2 m"'
            )
        if not self.holes:
            return self
        diameter = self.hole_diameter
        if diameter < self.width / 200:
            raise ValueError(
                f"hole_diameter = {diameter:g} mm is too small to mesh; check its unit"
            )
        if diameter > 0.95 * self.width:
            raise ValueError(
                f"hole_diameter = {diameter:g} cuts through the {self.width:g} mm width; "
                f"keep it under {0.95 * self.width:g}"
            )
        if self.holes > 1 and diameter > 0.95 * self.pitch:
            raise ValueError(
                f"holes of hole_diameter = {diameter:g} overlap at a pitch of {self.pitch:g}; "
                "make them smaller or raise hole_pitch"
            )
        if self.centres[-1] + 0.55 * diameter > self.length / 2:
            raise ValueError(
                f"{self.holes} holes at a pitch of {self.pitch:g} run past the strip's ends; "
                "lower holes or hole_pitch, or raise length"
            )
        return self


class StripLoad(Monitored):
    elongation: Fraction = 0.05


class Strip(CaseFile):
    """A strip pulled along its axis."""

    kind: Literal["strip"] = "strip"
    strip: StripPlate
    load: StripLoad = Field(default_factory=StripLoad)
    mesh: MeshSettings = Field(default_factory=MeshSettings)

    def estimated_elements(self) -> int:
        plate = self.strip
        sizes = strip_sizes(self.mesh, plate.width)
        whole = sizes.estimate(plate.length * plate.width, [plate.hole_diameter] * plate.holes)
        return round(whole / 4)

    @model_validator(mode="after")
    def _within_limits(self) -> Self:
        check_element_count(self.estimated_elements())
        return self
