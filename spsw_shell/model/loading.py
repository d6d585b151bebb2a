"""What is done to a wall: its imperfection, its push, and the kind of analysis."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from spsw_shell.errors import suggestion
from spsw_shell.files.units import Count, Distance, Length, Ratio, convert
from spsw_shell.model.base import CaseTable, Fraction, Keyword
from spsw_shell.model.settings import Monitored

PATTERNS = ("roof", "uniform", "triangular", "modal")


Crookedness = Annotated[Ratio, Field(ge=0, le=0.05)]
_MILL_SWEEP = 0.001  # the out-of-straightness that design standards assume


class MemberImperfection(CaseTable):
    """`sweep` is a member's arch out of the wall's plane, over its clear length. `flange` is the
    twist, in radians, of a wave in the flanges where hinges form."""

    sweep: Crookedness | None = None
    flange: Crookedness | None = None

    def sweep_if(self, unbraced: bool) -> float:
        """The sweep as given. Without one, only a frame that is free to buckle has any."""
        return (_MILL_SWEEP if unbraced else 0.0) if self.sweep is None else self.sweep


class Imperfection(MemberImperfection):
    """In each plate, a sum of its buckling modes, scaled linearly from the first to the last.

    `bow` is a column's arch in the wall's plane, over its clear height.
    """

    modes: Annotated[Count, Field(le=100)] = 20
    amplitude: tuple[Distance, Distance] = (1.0, 0.01)
    times_thickness: Annotated[Ratio, Field(gt=0, le=50)] | None = None
    bow: Crookedness | None = None

    @field_validator("amplitude", mode="before")
    @classmethod
    def _one_for_all(cls, value: Any) -> Any:
        return value if isinstance(value, list | tuple) else (value, value)

    @model_validator(mode="after")
    def _not_flat(self) -> Self:
        if self.amplitude[0] == 0:
            raise ValueError("a perfectly flat plate cannot buckle; give an amplitude above 0")
        return self

    def amplitudes(self, thickness: float) -> list[float]:
        """The largest deflection that each mode adds to a plate of this thickness."""
        first, last = self.amplitude
        scale = self.times_thickness * thickness / first if self.times_thickness else 1.0
        steps = max(self.modes - 1, 1)
        return [scale * (first + (last - first) * i / steps) for i in range(self.modes)]


class WallLoad(Monitored):
    """A push to a drift or to a roof displacement, under a fixed pattern of floor forces."""

    drift: Fraction | None = None
    displacement: Length | None = None
    increment: Annotated[Fraction, Field(ge=1e-5)] | None = None  # the largest, as a drift
    pattern: Any = "roof"  # one of PATTERNS, or a tuple with a force for each floor

    @classmethod
    def expand(cls, data: Any, info: ValidationInfo) -> Any:
        if isinstance(data, dict) and data.get("drift") is data.get("displacement") is None:
            return data | {"drift": 0.025}
        return data

    @field_validator("pattern")
    @classmethod
    def _named_or_listed(cls, value: Any) -> str | tuple[float, ...]:
        if isinstance(value, list | tuple):
            forces = tuple(convert(force, "N", "100 kN") for force in value)
            if not forces or min(forces) < 0 or sum(forces) == 0:
                raise ValueError("give a force of zero or more for each floor, lowest first")
            return forces
        if str(value).lower() not in PATTERNS:
            raise ValueError(f"unknown pattern {value!r}. {suggestion(str(value), PATTERNS)}")
        return str(value).lower()

    @model_validator(mode="after")
    def _one_target(self) -> Self:
        if (self.drift is None) == (self.displacement is None):
            raise ValueError("give drift or displacement, not both")
        return self


class Analysis(CaseTable):
    """Which analysis a run makes, and on which model."""

    type: Annotated[Literal["pushover", "buckling", "modal", "cyclic", "history"], Keyword] = (
        "pushover"
    )
    model: Annotated[Literal["shell", "strip"], Keyword] = "shell"
    modes: Annotated[Count, Field(le=40)] = 3
