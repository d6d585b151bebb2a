"""Settings that several kinds of case share: the mesh, the strain monitors and size limits."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from spsw_shell.files.units import Count, Length, Ratio
from spsw_shell.model.base import CaseTable, Fraction, Keyword

MAX_STOREYS = 40
MAX_HOLES = 2000
MAX_ELEMENTS = 200_000


class MeshSettings(CaseTable):
    """A preset, and changes to it. `scale` multiplies every element size."""

    element: Annotated[Literal["quadratic", "linear"], Keyword] = "quadratic"
    preset: Annotated[Literal["coarse", "normal", "fine"], Keyword] = "normal"
    scale: Annotated[Ratio, Field(ge=0.05, le=10)] = 1.0
    size: Length | None = None
    hole_size: Length | None = None
    hole_elements: Annotated[Count, Field(ge=8, le=400)] | None = None

    @property
    def quadratic(self) -> bool:
        return self.element == "quadratic"

    def pick(self, coarse: float, normal: float, fine: float) -> float:
        """The one of three values that goes with the preset."""
        return {"coarse": coarse, "normal": normal, "fine": fine}[self.preset]


class Monitored(CaseTable):
    """The peak strains at which results are noted."""

    monitors: Annotated[
        tuple[Fraction, ...], Field(min_length=1), AfterValidator(lambda v: tuple(sorted(set(v))))
    ] = (0.01, 0.05, 0.10, 0.15, 0.20)
    stop_at_last_monitor: bool = False
    strain_gauge: Length | None = None  # the length that monitored strain is averaged over


def check_element_count(estimate: float) -> None:
    """Refuse a model that is too large, before it is meshed."""
    if estimate > MAX_ELEMENTS:
        raise ValueError(
            f"mesh: about {estimate:,.0f} elements is over the limit of {MAX_ELEMENTS:,}; "
            "take a coarser mesh.preset, or larger mesh sizes"
        )
