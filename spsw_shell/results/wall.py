"""The results of a wall: what all its analyses share, and those of buckling, modes and a push."""

from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import Field

from spsw_shell.results.modes import FloorModes
from spsw_shell.results.quantities import (
    ALWAYS,
    DEGREE,
    MM,
    MPA,
    NEWTON,
    RATIO,
    TONNE,
    BaseShear,
    Drift,
    Period,
    Quantity,
    Values,
    X,
    Y,
)
from spsw_shell.results.rows import Row
from spsw_shell.results.run import RunResult
from spsw_shell.results.section_forces import SectionForces
from spsw_shell.results.wall_state import WallRow, WallState

BucklingFactor = Annotated[float, Quantity("Buckling factor")]
ModalSway = Annotated[float, Quantity("Sway over the roof's")]
Event = Literal["yield", "first yield", "hinge"]
Stiffness = Literal["unbuckled", "buckled"]


class PlateBuckling(Values):
    storey: int
    shear_stress: Annotated[float, Quantity("Shear stress at buckling", MPA)]
    factors: list[BucklingFactor]


class StripGrid(Values):
    """The strips that stand for one storey's plate in the strip model."""

    count: Annotated[int, Quantity("Strips")]
    angle_deg: Annotated[float | None, Quantity("Angle of the strips", DEGREE)]


class WallResult(RunResult):
    """Any analysis of a wall may have buckled its plates, and solved its modes of sway."""

    kind: Literal["wall"] = "wall"
    peak_base_shear: Annotated[float | None, Quantity("Peak base shear", NEWTON), ALWAYS] = None
    monitors: list[WallState] = Field(default_factory=list)

    buckling_factors: list[BucklingFactor] = Field(default_factory=list)
    buckling_reference_shear: Annotated[float | None, Quantity("Reference shear", NEWTON)] = None
    buckling: list[PlateBuckling] | None = None
    peak_imperfection: Annotated[float | None, Quantity("Peak imperfection", MM)] = None

    periods: list[Period] | None = None
    mode_shapes: list[list[ModalSway]] | None = None
    participation: Annotated[list[float] | None, Quantity("Participation factor")] = None
    equivalent_masses: Annotated[list[float] | None, Quantity("Equivalent mass", TONNE)] = None
    effective_masses: Annotated[list[float] | None, Quantity("Effective mass", TONNE)] = None
    floor_masses: Annotated[list[float] | None, Quantity("Floor mass", TONNE)] = None
    stiffness: Stiffness | None = None

    strips: list[StripGrid] | None = None

    def note_modes(self, modes: FloorModes, count: int, stiffness: Stiffness) -> None:
        """Keep the first `count` modes."""
        self.periods = modes.periods[:count].tolist()
        self.mode_shapes = modes.shapes[:count].tolist()
        self.participation = modes.participation[:count].tolist()
        self.equivalent_masses = modes.equivalent_masses[:count].tolist()
        self.effective_masses = modes.effective_masses[:count].tolist()
        self.floor_masses, self.stiffness = modes.masses.tolist(), stiffness

    @property
    def modes(self) -> FloorModes | None:
        """The modes that were kept, if any were solved."""
        if self.periods is None:
            return None
        return FloorModes(*map(np.array, (self.periods, self.mode_shapes, self.floor_masses)))


class BucklingResult(WallResult):
    analysis: Literal["buckling"] = "buckling"


class FloorSway(Row):
    shape: ModalSway


class ModeRow(Row):
    storey_row = FloorSway

    mode: Annotated[float, Quantity("Mode")]
    period: Period
    storeys: list[FloorSway]

    @classmethod
    def of(cls, modes: FloorModes, index: int) -> "ModeRow":
        storeys = [FloorSway(shape=value) for value in modes.shapes[index].tolist()]
        return cls(mode=index + 1, period=modes.periods[index], storeys=storeys)


class ModalResult(WallResult):
    row = ModeRow

    analysis: Literal["modal"] = "modal"


class YieldEvent(Values):
    """A plate yields; a member first yields, or hinges, at `x` and `y`."""

    member: str
    event: Event
    drift: Drift
    base_shear: BaseShear
    x: X | None = None
    y: Y | None = None


class LoadedWallResult(WallResult):
    """A wall that was pushed, cycled or shaken. Only shells give states and events."""

    row: ClassVar[type[Row]] = WallRow

    pattern: Annotated[list[float] | None, Quantity("Floor force, over their sum")] = None
    final: WallState | None = None
    yielding: list[YieldEvent] | None = None


class Mechanism(Values):
    kind: Literal["none", "uniform", "soft-storey", "partial"]
    storeys: list[int]  # those that sway


class Stabilisation(Values):
    """What damping and inertia took: at worst of the peak load, and in all of the jack's work."""

    load_share: Annotated[float, Quantity("Damping and inertia, of the load", RATIO)]
    work_share: Annotated[float, Quantity("Damping and inertia, of the work", RATIO)]
    ok: bool


class PushoverResult(LoadedWallResult):
    analysis: Literal["pushover"] = "pushover"
    mechanism: Mechanism | None = None
    section_forces: SectionForces | None = None
    stabilisation: Stabilisation | None = None
    overstrength: Annotated[float | None, Quantity("Peak shear over that at first yield")] = None
