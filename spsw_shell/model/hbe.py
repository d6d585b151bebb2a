"""An isolated beam between two tension fields."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from spsw_shell.files.units import Degrees, Length, LineLoad
from spsw_shell.model.base import CaseFile, CaseTable, Fraction, Keyword
from spsw_shell.model.design import BeamRules
from spsw_shell.model.loading import MemberImperfection
from spsw_shell.model.sections import BeamSection, Rbs
from spsw_shell.model.settings import MeshSettings, check_element_count
from spsw_shell.model.sizing import MemberSizes
from spsw_shell.model.steel import Steel
from spsw_shell.model.wall import Span

Pull = Annotated[LineLoad, Field(ge=0, le=1e5)]


class Beam(CaseTable):
    section: BeamSection
    span: Span  # between the column faces
    material: Steel
    rbs: Rbs | None = None
    ends: Annotated[Literal["fixed", "simple"], Keyword] = "fixed"
    restraint: Annotated[Literal["braced", "unbraced"], Keyword] = "braced"


class Infill(CaseTable):
    thickness: Annotated[Length, Field(ge=0.2, le=100)]
    material: Steel


class Neighbour(CaseTable):
    """The storey on one side of the beam: its pull on the beam, or the plate that gives it."""

    vertical: Pull | None = None
    horizontal: Pull | None = None
    plate: Infill | None = None
    angle: Annotated[Degrees, Field(ge=15, le=75)] | None = None  # from the vertical
    height: Span | None = None

    @model_validator(mode="after")
    def _given_one_way(self) -> Self:
        given = [v is not None for v in (self.vertical, self.horizontal, self.plate, self.angle)]
        if given not in ([True, True, False, False], [False, False, True, True]):
            raise ValueError("give vertical and horizontal (N/mm), or else plate and angle")
        if self.horizontal and (self.vertical or 0) < self.horizontal / 10:
            raise ValueError(
                "a tension field pulls across the beam as well as along it; "
                "keep vertical above a tenth of horizontal"
            )
        return self


class HbeLoad(CaseTable):
    rotation: Annotated[Fraction, Field(le=0.1)] = 0.035
    gravity: Pull = 0.0


class Hbe(CaseFile):
    """A beam of a wall that sways to the right. An anchor beam leaves out `above` or `below`."""

    kind: Literal["hbe"] = "hbe"
    beam: Beam
    below: Neighbour | None = None
    above: Neighbour | None = None
    imperfection: MemberImperfection = Field(default_factory=MemberImperfection)
    load: HbeLoad = Field(default_factory=HbeLoad)
    design: BeamRules = Field(default_factory=BeamRules)
    mesh: MeshSettings = Field(default_factory=MeshSettings)

    def element_sizes(self) -> tuple[MemberSizes, float]:
        """How the section is divided, more finely than in a wall, and the elements' length."""
        mesh = self.mesh
        pairs, outstand = mesh.pick(3, 6, 10), mesh.pick(1, 2, 3)
        if mesh.quadratic:
            pairs, outstand = mesh.pick(1, 2, 4), mesh.pick(1, 1, 2)
        web, flange = 2 * max(1, round(pairs / mesh.scale)), max(1, round(outstand / mesh.scale))
        length = mesh.size * mesh.scale if mesh.size else self.beam.section.lever_arm / web
        return MemberSizes(web, flange, rbs=web), length

    def estimated_elements(self) -> int:
        sizes, length = self.element_sizes()
        return round(self.beam.span / length * (sizes.web + 4 * sizes.flange))

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        beam = self.beam
        if beam.span < 2 * beam.section.d:
            raise ValueError(
                f"beam.span: {beam.span:g} mm is under twice the depth of {beam.section.label}; "
                "lengthen it, or take a shallower section"
            )
        if beam.rbs and (misfit := beam.rbs.misfit(beam.section, beam.span)):
            raise ValueError(f"beam.rbs: {misfit}")
        if beam.restraint == "braced" and (self.imperfection.sweep or self.imperfection.flange):
            raise ValueError(
                'imperfection: a braced beam cannot buckle; set beam.restraint = "unbraced"'
            )
        if self.below is None and self.above is None:
            raise ValueError("below: is missing; give a tension field below, above or both")
        for name, side in (("below", self.below), ("above", self.above)):
            if side and beam.ends == "fixed" and (side.height or 0) <= beam.section.d:
                raise ValueError(
                    f"{name}.height: the axial force needs the storey's height; "
                    "give one that is over the beam's depth"
                )
        check_element_count(self.estimated_elements())
        return self
