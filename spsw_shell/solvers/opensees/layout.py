"""Where the strips of a strip model lie.

Each panel is ruled into a grid whose cell diagonals follow the tension field, and strips join the
mid-points of the cells' outer edges. Strips of both directions, and of neighbouring storeys, then
share their nodes: the frame needs half the elements, and no beam is bent by staggered strips.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

_ANGLE_TOLERANCE = math.radians(2.5)


@dataclass(frozen=True)
class PanelGrid:
    """A panel of `across` by `up` cells, which holds their sum of strips in each direction."""

    bay: float
    height: float
    across: int
    up: int

    @property
    def angle(self) -> float:
        """Of the strips, from the vertical."""
        return math.atan2(self.bay / self.across, self.height / self.up)

    @property
    def strip_width(self) -> float:
        return self.bay / self.across * math.cos(self.angle)

    def strips(self) -> list[tuple[tuple[int, int], tuple[int, int]]]:
        """The ends of each strip that rises to the right, in half cells from the lower left."""
        width, height = 2 * self.across, 2 * self.up
        feet = [(0, y) for y in range(1, height, 2)] + [(x, 0) for x in range(1, width, 2)]
        runs = [min(width - x, height - y) for x, y in feet]
        return [((x, y), (x + run, y + run)) for (x, y), run in zip(feet, runs, strict=True)]


def panel_grids(
    bay: float, heights: Sequence[float], angles: Sequence[float], least_strips: int
) -> list[PanelGrid]:
    """The coarsest grids with enough strips, each within 2.5° of its tension field."""

    def grids(across: int) -> list[PanelGrid]:
        return [
            PanelGrid(bay, height, across, max(1, round(across * height * math.tan(angle) / bay)))
            for height, angle in zip(heights, angles, strict=True)
        ]

    def miss(option: list[PanelGrid]) -> float:
        worst = max(abs(grid.angle - angle) for grid, angle in zip(option, angles, strict=True))
        return max(worst, _ANGLE_TOLERANCE)

    options = (grids(across) for across in range(2, least_strips + 30))
    enough = (o for o in options if all(grid.across + grid.up >= least_strips for grid in o))
    return min(enough, key=miss)
