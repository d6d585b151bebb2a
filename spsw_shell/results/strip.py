"""The result of pulling one perforated strip."""

from typing import Annotated, Literal

from pydantic import Field

from spsw_shell.results.quantities import (
    ALWAYS,
    NEWTON,
    Elongation,
    Gauge,
    PeakStrain,
    PlasticWork,
    PointStrain,
    Quantity,
    Values,
    X,
    Y,
    YieldedFraction,
)
from spsw_shell.results.rows import Row
from spsw_shell.results.run import RunResult

StripForce = Annotated[float, Quantity("Force", NEWTON)]


class Place(Values):
    x: X
    y: Y
    gauge: Gauge | None = None


class StripState(Values):
    """The force is the whole strip's. The work is that of the quadrant that is modelled."""

    elongation: Elongation
    force: StripForce
    strain: PeakStrain
    work: PlasticWork
    yielded_fraction: YieldedFraction
    location: Place
    point_strain: PointStrain | None = None  # only where `strain` is read through a gauge


class StripRow(Row):
    elongation: Elongation
    force: StripForce
    peak_strain: PeakStrain
    work: PlasticWork
    yielded_fraction: YieldedFraction


class StripResult(RunResult):
    row = StripRow

    kind: Literal["strip"] = "strip"
    analysis: Literal["strip"] = "strip"
    peak_force: Annotated[float | None, Quantity("Peak force", NEWTON), ALWAYS] = None
    monitors: list[StripState] = Field(default_factory=list)
    final: StripState | None = None
