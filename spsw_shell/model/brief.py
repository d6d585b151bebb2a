"""A design brief: what is known of a wall before its plates and members are chosen."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from spsw_shell.errors import InputError
from spsw_shell.files.units import Force, Length, Ratio, Time
from spsw_shell.model.base import CaseFile, CaseTable, Fraction, Keyword
from spsw_shell.model.cases import parse, read_toml
from spsw_shell.model.design import Overstrength
from spsw_shell.model.overrides import Overrides, apply
from spsw_shell.model.sections import BeamSection, Section
from spsw_shell.model.seismic import SeismicSettings
from spsw_shell.model.settings import MAX_STOREYS
from spsw_shell.model.steel import Steel
from spsw_shell.model.wall import Span, Weight

BriefFactor = Annotated[Ratio, Field(ge=0.1, le=20)]
STOCK_PLATES = (3.0, 3.5, 4.0, 4.8, 5.0, 6.0, 8.0, 10.0, 12.0, 14.0, 16.0, 20.0, 25.0)


class BriefFrame(CaseTable):
    bay: Span
    material: Steel
    plate_material: Steel | None = None
    sections: Annotated[Literal["aisc", "indian"], Keyword] = "aisc"


class BriefStorey(CaseTable):
    """`weight` is the seismic weight that this wall steadies at the floor above the storey."""

    height: Span
    weight: Force
    gravity: Weight = 0.0
    leaning_load: Weight = 0.0

    @model_validator(mode="after")
    def _weighs_as_a_floor_does(self) -> Self:
        if self.weight < 10_000:
            raise ValueError(
                f'weight = {self.weight:g} N is no floor\'s; give its unit, such as "4700 kN"'
            )
        return self


class ByForce(CaseTable):
    """NBCC 2010 and CSA S16. Every code factor can be changed here."""

    rd: BriefFactor = 5.0
    ro: BriefFactor = 1.6
    importance: BriefFactor = 1.0
    higher_modes: BriefFactor = 1.0
    torsion: BriefFactor = 1.05
    period: Time | None = None
    top_force: Annotated[Ratio, Field(ge=0, le=0.5)] | None = None
    phi: Annotated[BriefFactor, Field(le=1)] = 0.9
    ry: Overstrength | None = None  # by default, that of each steel's grade
    welded_columns: bool = True  # where no W shape suffices
    drift_limit: Fraction = 0.025
    period_cap: Annotated[BriefFactor, Field(ge=1)] = 2.0  # times the empirical period
    static_height: Length = 60_000.0
    static_period: Time = 2.0
    plates: Annotated[
        tuple[Annotated[Length, Field(ge=0.2, le=100)], ...], Field(min_length=1, max_length=200)
    ] = STOCK_PLATES


class ByDuctility(CaseTable):
    """The energy method. `period` is only the first guess, unless `iterate` is false."""

    target: Annotated[Ratio, Field(gt=1, le=10)]
    yield_drift: Annotated[Fraction, Field(le=0.05)] = 0.01
    period: Annotated[Time, Field(ge=0.05, le=10)] | None = None
    iterate: bool = True
    beam: BeamSection | None = None
    column: Section | None = None
    tune_beams: bool = False


class Brief(CaseFile):
    kind: Literal["design"] = "design"
    frame: BriefFrame
    storeys: Annotated[
        tuple[BriefStorey, ...], Field(alias="storey", min_length=1, max_length=MAX_STOREYS)
    ]
    force: ByForce | None = None
    ductility: ByDuctility | None = None
    seismic: SeismicSettings = Field(default_factory=SeismicSettings)

    @property
    def heights(self) -> list[float]:
        return [storey.height for storey in self.storeys]

    @property
    def weights(self) -> list[float]:
        return [storey.weight for storey in self.storeys]

    @property
    def plate_steel(self) -> Steel:
        return self.frame.plate_material or self.frame.material

    @property
    def families(self) -> tuple[str, ...]:
        """The families of the section tables to choose from."""
        return ("W",) if self.frame.sections == "aisc" else ("ISMB", "ISWB")

    @model_validator(mode="after")
    def _has_one_method_and_its_demand(self) -> Self:
        if (self.force is None) == (self.ductility is None):
            raise ValueError("give one method: a [force] table or a [ductility] table")
        if self.force and not self.seismic.spectrum:
            raise ValueError('seismic.spectrum: design by force needs one, such as "vancouver-c"')
        if self.ductility and not (self.seismic.record or self.seismic.spectrum):
            raise ValueError("seismic.record: design for a ductility needs a record or a spectrum")
        if self.ductility and self.ductility.tune_beams and not self.seismic.record:
            raise ValueError("ductility.tune_beams: needs a seismic.record to shake the wall with")
        return self


def load_brief(path: Path, overrides: Overrides = ()) -> Brief:
    data = apply(read_toml(path), overrides)
    kind = next((value for key, value in data.items() if key.lower() == "kind"), "design")
    if kind != "design":
        raise InputError(
            f'{path}: kind: {kind!r} is not a design brief, which has kind = "design". '
            "Start from `spsw new design-force` or `spsw new design-ductility`."
        )
    return parse(Brief, data, str(path), path.parent)
