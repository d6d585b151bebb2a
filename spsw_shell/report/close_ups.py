"""Windows on the deformed model: round the peak, and round the storey that holds it."""

import numpy as np

from spsw_shell.model.openings import Box, Void
from spsw_shell.model.strip import Strip
from spsw_shell.model.wall import Wall
from spsw_shell.report.marks import Marker
from spsw_shell.report.scales import FIELDS, Field
from spsw_shell.report.stored import StoredRun

_HOLE_MARGIN = 1.15  # half the window's side, over the hole's size
_ELEMENTS = 3  # from the peak to the window's side, where there is no hole
# An opening is shown only where it peaks if it is so many times as long as wide, or if it takes
# this share of the model's width.
_SLENDER, _LARGE = 3, 0.35


def round_peak(run: StoredRun, marker: Marker, frame: int, field: Field) -> Box:
    """The whole of the hole that the peak is at; or else a few elements round it."""
    mesh, (place, gauge) = marker.flat.mesh, marker.peak_place(frame, field)
    nearest = np.linalg.norm(mesh.centres - place, axis=1).argmin()
    size = float(np.ptp(mesh.points[mesh.cells[nearest]], axis=0).max())
    centre, half = place[:2], max(_ELEMENTS * size, 1.5 * gauge)
    for void in _voids(run):
        longer = max(void.width, void.height)
        is_near = void.gap_to(Void(*place[:2])) < (gauge + size) / 2
        if is_near and longer < min(_SLENDER * void.extent, _LARGE * np.ptp(mesh.points[:, 0])):
            centre, half = np.array([void.x, void.y]), max(_HOLE_MARGIN * longer, 1.5 * gauge)
    centre = centre + marker.moved(place, frame)[:2]
    deformed = (mesh.points + marker.grid(frame).displacement)[:, :2]
    low = np.maximum(centre - half, deformed.min(axis=0) - half / 8)
    high = np.minimum(centre + half, deformed.max(axis=0) + half / 8)
    return Box(low[0], high[0], low[1], high[1])


def round_storey(run: StoredRun, marker: Marker, frame: int) -> Box | None:
    """The most strained plate with its beams and columns. None if the case is no wall."""
    if not isinstance(wall := run.case, Wall):
        return None
    points, height = marker.flat.mesh.points, marker.peak_place(frame, FIELDS["strain"])[0][1]
    index = int(np.clip(np.searchsorted(wall.levels, height), 1, len(wall.storeys))) - 1
    panel, (foot, top) = wall.panel(index), wall.levels[index : index + 2]
    low, high = 2 * foot - panel.bottom - 1, 2 * top - panel.top + 1  # the beams' far faces
    shown = (points + marker.grid(frame).displacement)[(low < points[:, 1]) & (points[:, 1] < high)]
    margin = 0.015 * wall.frame.bay
    (left, bottom, _), (right, top, _) = shown.min(axis=0) - margin, shown.max(axis=0) + margin
    return Box(left, right, bottom, top)


def _voids(run: StoredRun) -> list[Void]:
    case = run.case
    if isinstance(case, Strip):
        return list(case.strip.voids)
    if isinstance(case, Wall):
        return [void for index in range(len(case.storeys)) for void in case.voids(index)]
    return []
