"""The result of loading an isolated beam."""

from typing import Annotated, Literal

from spsw_shell.results.quantities import (
    ALWAYS,
    MM,
    NEWTON,
    NEWTON_MM,
    RADIAN,
    RATIO,
    PeakStrain,
    Quantity,
    Values,
)
from spsw_shell.results.rows import Row
from spsw_shell.results.run import RunResult
from spsw_shell.results.section_forces import BeamEnds, SectionForces


class Hinge(Values):
    """A stretch of plastic curvature. Sagging is positive."""

    place: Literal["left", "right", "span"]
    x: Annotated[float, Quantity("Centre", MM)]
    start: Annotated[float, Quantity("From", MM)]
    end: Annotated[float, Quantity("To", MM)]
    rotation: Annotated[float, Quantity("Plastic rotation", RADIAN)]


class BeamRow(Row):
    rotation: Annotated[float, Quantity("End rotation", RATIO)]
    field_share: Annotated[float, Quantity("Tension fields", RATIO)]
    axial_left: Annotated[float, Quantity("Axial force, left", NEWTON)]
    shear_left: Annotated[float, Quantity("Shear, left", NEWTON)]
    moment_left: Annotated[float, Quantity("Moment, left", NEWTON_MM)]
    axial_right: Annotated[float, Quantity("Axial force, right", NEWTON)]
    shear_right: Annotated[float, Quantity("Shear, right", NEWTON)]
    moment_right: Annotated[float, Quantity("Moment, right", NEWTON_MM)]
    peak_strain: PeakStrain


class BeamResult(RunResult):
    row = BeamRow

    kind: Literal["hbe"] = "hbe"
    analysis: Literal["hbe"] = "hbe"
    faces: Annotated[BeamEnds | None, ALWAYS] = None
    hinges: list[Hinge] | None = None
    span_hinge: bool | None = None
    web_yielded_fraction: Annotated[float | None, Quantity("Yielded web", RATIO)] = None
    section_forces: SectionForces | None = None
    final: BeamRow | None = None
    # Only under uniform bending: the moment over fy Z.
    beta: Annotated[float | None, Quantity("Plastic moment factor")] = None
