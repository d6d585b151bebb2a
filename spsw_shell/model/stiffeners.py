"""Flat bars that divide an infill plate into sub-panels."""

from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, model_validator

from spsw_shell.files.units import Length, Whole
from spsw_shell.model.base import CaseTable
from spsw_shell.model.openings import Box

Bars = Annotated[Whole, Field(ge=0, le=20)]


class Stiffeners(CaseTable):
    """Bars on both faces, evenly spaced over the clear panel. `width` is each one's outstand."""

    vertical: Bars = 0
    horizontal: Bars = 0
    width: Length
    thickness: Length

    @model_validator(mode="after")
    def _some(self) -> Self:
        if not self.vertical and not self.horizontal:
            raise ValueError("give a count of vertical bars, of horizontal bars, or both")
        if self.thickness > self.width:
            raise ValueError("a flat bar is wider than it is thick; swap width and thickness")
        return self

    def across(self, panel: Box) -> list[float]:
        """Where the vertical bars stand, from the left."""
        step = panel.width / (self.vertical + 1)
        return [panel.left + step * (i + 1) for i in range(self.vertical)]

    def up(self, panel: Box) -> list[float]:
        """The heights of the horizontal bars, lowest first."""
        step = panel.height / (self.horizontal + 1)
        return [panel.bottom + step * (i + 1) for i in range(self.horizontal)]

    def subpanels(self, panel: Box) -> list[Box]:
        """Row by row, from the lower left."""
        return [
            Box(left, right, bottom, top)
            for bottom, top in pairwise([panel.bottom, *self.up(panel), panel.top])
            for left, right in pairwise([panel.left, *self.across(panel), panel.right])
        ]
