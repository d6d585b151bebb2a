"""Whether a strain gauge has room on each plate, from the geometry alone."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from spsw_shell.errors import InputError
from spsw_shell.mesh.spacing import clearance
from spsw_shell.model.cases import Case
from spsw_shell.model.openings import Box, Void
from spsw_shell.model.strip import Strip
from spsw_shell.model.wall import Wall

_PRECISION = 0.005  # of the largest disc's size
_MOST_CELLS = 4000  # kept in each round; a ridge of equal places would otherwise double them
_QUARTERS = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) / 2


def require_room_for_gauge(case: Case) -> None:
    """Refuse a `load.strain_gauge` that the run would read, and that some plate cannot hold."""
    if not isinstance(case, Wall | Strip) or not (gauge := case.load.strain_gauge):
        return
    if isinstance(case, Wall) and case.analysis.type in ("buckling", "modal"):
        return
    for name, box, voids in _plates(case):
        if gauge > (most := largest_disc(box, voids)):
            raise InputError(
                f"load.strain_gauge: {gauge:g} mm fits nowhere on {name}; "
                f"keep it under {math.floor(0.95 * most)} mm"
            )


def _plates(case: Wall | Strip) -> Iterator[tuple[str, Box, Sequence[Void]]]:
    if isinstance(case, Strip):
        plate = case.strip
        yield "the strip's quadrant", Box(0, plate.length / 2, 0, plate.width / 2), plate.voids
        return
    for index, storey in enumerate(case.storeys):
        if infill := case.plate(index):
            panel, below = case.panel(index), case.beam(index)
            voids = [void.footprint for void in case.voids(index)]
            voids += storey.cutouts.voids(panel) if storey.cutouts else []
            # A plate is meshed to the mid-planes of the flanges.
            box = Box(
                panel.left - storey.column.tf / 2,
                panel.right + storey.column.tf / 2,
                panel.bottom - (below.tf / 2 if below else 0.0),
                panel.top + storey.beam.tf / 2,
            ).grown(-infill.fish_plate.width if infill.fish_plate else 0.0)
            if storey.slits:
                upright = case.upright_panel(index)
                voids += storey.slits.voids(upright)
                inset = upright.left + storey.slits.width / 2
                box = Box(inset, case.frame.bay - inset, box.bottom, box.top)
            yield f"the plate of storey.{index + 1}", box, voids


def largest_disc(box: Box, voids: Sequence[Void]) -> float:
    """The diameter of the largest disc in a box that is clear of the voids.

    Squares are quartered, and dropped once no point of them can beat the best centre so far.
    """
    centres, half, best = np.array([box.centre]), max(box.width, box.height) / 2, 0.0
    while len(centres) and half > _PRECISION * max(best, 1.0) / 2:
        x, y = centres.T
        room = np.min([x - box.left, box.right - x, y - box.bottom, box.top - y], axis=0)
        for void in voids:
            room = np.minimum(room, clearance(void, x, y))
        best = max(best, float(room.max()))
        kept = np.argsort(-room)[:_MOST_CELLS]
        kept = kept[room[kept] + math.sqrt(2) * half > best]
        centres, half = (centres[kept, None] + half * _QUARTERS).reshape(-1, 2), half / 2
    return 2 * best
