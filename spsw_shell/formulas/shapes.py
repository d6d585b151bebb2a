"""Cross-sections as flat plates, and all that follows from their shape. Lengths are in mm.

To add a shape, derive it from `Shape` here and return it from `Section.profile`.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar


@dataclass(frozen=True)
class Shape(ABC):
    """Two equal flanges and the webs between them, without fillets.

    Attributes:
        d: the overall depth, in the plane of the wall.
        bf: the width of a flange.
        tf: the thickness of a flange.
        tw: the thickness of one web.
    """

    symbol: ClassVar[str]
    webs: ClassVar[int]

    d: float
    bf: float
    tf: float
    tw: float

    @property
    def label(self) -> str:
        return f"{self.symbol} {self.d:g}×{self.bf:g}×{self.tf:g}×{self.tw:g}"

    @property
    def web_depth(self) -> float:
        """Clear between the flanges."""
        return self.d - 2 * self.tf

    @property
    def web_width(self) -> float:
        """The thickness of all the webs together."""
        return self.webs * self.tw

    @property
    def lever_arm(self) -> float:
        """Between the flanges' mid-planes."""
        return self.d - self.tf

    @property
    def flange_area(self) -> float:
        """Of one flange, in mm²."""
        return self.bf * self.tf

    @property
    def web_area(self) -> float:
        """Of the webs between the flanges, in mm²."""
        return self.web_depth * self.web_width

    @property
    def area(self) -> float:
        return 2 * self.flange_area + self.web_area

    @property
    def shear_area(self) -> float:
        """Aw, over the whole depth as the steel codes take it, in mm²."""
        return self.d * self.web_width

    @property
    def ix(self) -> float:
        """Second moment of area for bending in the plane of the wall, in mm⁴."""
        return (self.bf * self.d**3 - (self.bf - self.web_width) * self.web_depth**3) / 12

    @property
    def plastic_modulus(self) -> float:
        """Z for bending in the plane of the wall, in mm³."""
        return self.flange_area * self.lever_arm + self.web_width * self.web_depth**2 / 4

    @property
    def web_slenderness(self) -> float:
        """hw / tw."""
        return self.web_depth / self.tw

    @property
    @abstractmethod
    def flange_slenderness(self) -> float:
        """The width of the flange that may buckle, over its thickness."""

    @property
    @abstractmethod
    def iy(self) -> float:
        """Second moment of area for bending out of the plane of the wall, in mm⁴."""

    @property
    @abstractmethod
    def torsion_constant(self) -> float:
        """J, in mm⁴."""

    @property
    @abstractmethod
    def warping_constant(self) -> float:
        """Cw, in mm⁶."""

    @abstractmethod
    def misfit(self) -> str | None:
        """Why the dimensions make no such shape, if they do not."""


@dataclass(frozen=True)
class IShape(Shape):
    """One web, on the flanges' centreline."""

    symbol = "I"
    webs = 1

    @property
    def flange_slenderness(self) -> float:
        """bf / 2tf."""
        return self.bf / (2 * self.tf)

    @property
    def iy(self) -> float:
        return (2 * self.tf * self.bf**3 + self.web_depth * self.tw**3) / 12

    @property
    def torsion_constant(self) -> float:
        # The last term takes off the flanges' tips, which matter in a heavy column.
        flange = self.bf * self.tf**3 / 3 - 0.21 * self.tf**4
        return 2 * flange + self.web_depth * self.tw**3 / 3

    @property
    def warping_constant(self) -> float:
        return self.iy * self.lever_arm**2 / 4

    def misfit(self) -> str | None:
        if 3 * self.tf >= self.d or 2 * self.tw >= self.bf:
            return "this is no I-shape; keep tf under d/3 and tw under bf/2"
        return None


@dataclass(frozen=True)
class BoxShape(Shape):
    """Two webs, flush with the flanges' edges."""

    symbol = "Box"
    webs = 2

    @property
    def web_spacing(self) -> float:
        """Between the webs' mid-planes."""
        return self.bf - self.tw

    @property
    def flange_width(self) -> float:
        """Clear between the webs."""
        return self.bf - 2 * self.tw

    @property
    def shear_area(self) -> float:
        """Aw, of the webs between the flanges, as the steel codes take it for a box, in mm²."""
        return self.web_area

    @property
    def flange_slenderness(self) -> float:
        """b / tf, between the webs."""
        return self.flange_width / self.tf

    @property
    def iy(self) -> float:
        return (self.d * self.bf**3 - self.web_depth * self.flange_width**3) / 12

    @property
    def torsion_constant(self) -> float:
        """Bredt's, of a closed thin wall."""
        enclosed = self.lever_arm * self.web_spacing
        return 2 * enclosed**2 / (self.web_spacing / self.tf + self.lever_arm / self.tw)

    @property
    def warping_constant(self) -> float:
        """Taken as none: beside J, a closed section's warping counts for nothing."""
        return 0.0

    def misfit(self) -> str | None:
        if 3 * self.tf >= self.d or 3 * self.tw >= self.bf:
            return "this is no box; keep tf under d/3 and tw under bf/3"
        return None
