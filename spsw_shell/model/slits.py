"""Vertical slits, which turn an infill plate into rows of links that bend."""

from typing import Annotated

from pydantic import Field

from spsw_shell.files.units import Count, Length
from spsw_shell.model.base import CaseTable
from spsw_shell.model.openings import Box, Rectangle


class Slits(CaseTable):
    """`rows` of `count` slits each. `length` includes their round ends.

    The plate is welded to its beams alone, and stands half a slit clear of each column. So a row
    has one link more than it has slits, and all links are alike.
    """

    count: Annotated[Count, Field(le=100)]
    length: Length
    width: Length
    rows: Annotated[Count, Field(le=10)] = 1

    def pitch(self, panel: Box) -> float:
        return panel.width / (self.count + 1)

    def link_width(self, panel: Box) -> float:
        return self.pitch(panel) - self.width

    def band(self, panel: Box) -> float:
        """The height of the solid plate above, below and between the rows."""
        return (panel.height - self.rows * self.length) / (self.rows + 1)

    def across(self, panel: Box) -> list[float]:
        """The slits' centrelines, from the left."""
        return [panel.left + self.pitch(panel) * (i + 1) for i in range(self.count)]

    def up(self, panel: Box) -> list[float]:
        """The height of the middle of each row, lowest first."""
        step = self.band(panel) + self.length
        return [panel.bottom + step * (row + 1) - self.length / 2 for row in range(self.rows)]

    def voids(self, panel: Box) -> list[Rectangle]:
        radius, straight = self.width / 2, (self.length - self.width) / 2
        return [
            Rectangle(x, y, radius, 0.0, straight)
            for y in self.up(panel)
            for x in self.across(panel)
        ]

    def misfit(self, panel: Box) -> str | None:
        """Why these slits cannot be cut in the panel, if they cannot."""
        link, band = self.link_width(panel), self.band(panel)
        if link < self.width:
            return (
                f"{self.count} slits of {self.width:g} mm leave links narrower than themselves in "
                f"the {panel.width:.0f} mm between the columns; lower count or width"
            )
        if self.width < link / 500:
            return f"width = {self.width:g} mm is too small to mesh; check its unit"
        if self.length < 4 * self.width:
            return "a slit is at least four times as long as it is wide; use openings for a slot"
        if band < (least := max(self.width, panel.height / 50)):
            longest = (panel.height - (self.rows + 1) * least) / self.rows
            others = " or into each other" if self.rows > 1 else ""
            return (
                f"slits of length = {self.length:g} mm run into the beams{others}, in a clear "
                f"height of {panel.height:.0f} mm; keep it under {longest:.0f}, or lower rows"
            )
        return None
