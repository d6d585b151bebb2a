"""What an engineer reads off a wall at one step."""

from typing import Annotated, Literal

from spsw_shell.results.quantities import (
    DEGREE,
    MM,
    NEWTON,
    RATIO,
    BackStrain,
    BaseShear,
    Drift,
    FloorDisplacement,
    FrontStrain,
    Gauge,
    PeakStrain,
    PlasticWork,
    PlateShear,
    PointStrain,
    Quantity,
    RoofDisplacement,
    StoreyDrift,
    StoreyShear,
    StripElongation,
    Values,
    X,
    Y,
    YieldedFraction,
)
from spsw_shell.results.rows import Row

Zone = Literal["full strip", "edge strip", "plate"]


class Location(Values):
    """Where the peak strain is. `strip` is the number of the full strip that holds it."""

    storey: int
    x: X
    y: Y
    zone: Zone
    strip: int | None
    gauge: Gauge | None = None


class StoreyState(Values):
    """The fields from `panel_drift` on are the plate's, so an open storey has none."""

    displacement: FloorDisplacement
    drift: StoreyDrift
    shear: StoreyShear
    plate_shear: PlateShear = 0.0
    panel_drift: Annotated[float | None, Quantity("Panel drift", RATIO)] = None
    tension_field_angle_deg: Annotated[float | None, Quantity("Tension-field angle", DEGREE)] = None
    strain: PeakStrain | None = None
    yielded_fraction: YieldedFraction | None = None
    strip_elongations: list[StripElongation] | None = None


class WallState(Values):
    """The strips are those of the most strained plate."""

    drift: Drift
    displacement: RoofDisplacement
    base_shear: BaseShear
    strain: PeakStrain
    strip_elongations: list[StripElongation]
    work: PlasticWork
    location: Location | None = None  # None in a bare frame, like the yielded area
    yielded_fraction: YieldedFraction | None = None
    strain_front: FrontStrain | None = None
    strain_back: BackStrain | None = None
    point_strain: PointStrain | None = None  # with no gauge anywhere, so it may not converge
    frame_deflection: Annotated[float | None, Quantity("Frame out of plane", MM)] = None
    storeys: list[StoreyState]


class StoreyRow(Row):
    displacement: FloorDisplacement
    drift: StoreyDrift
    shear: StoreyShear
    plate_shear: PlateShear | None = None


class WallRow(Row):
    """The strip model has no strain, work, reaction or plate shear."""

    storey_row = StoreyRow

    drift: Drift
    base_shear: BaseShear
    displacement: RoofDisplacement
    peak_strain: PeakStrain | None = None
    work: PlasticWork | None = None
    reaction: Annotated[float | None, Quantity("Reaction", NEWTON)] = None
    storeys: list[StoreyRow]
