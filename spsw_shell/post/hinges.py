"""Where a beam has really hinged, from the plastic part of its curvature."""

from itertools import groupby
from typing import Literal

import numpy as np

from spsw_shell.mesh.elements import GAUSS, LINEAR
from spsw_shell.mesh.mesh import Member
from spsw_shell.post.fields import Fields
from spsw_shell.post.sections import Diagram
from spsw_shell.results.beam import Hinge

_LEAST_CURVATURE = 0.25  # plastic over yield curvature, for a row to be part of a hinge
_LEAST_ROTATION = 0.002  # rad


def hinges(fields: Fields, member: Member, forces: Diagram, end_zone: float) -> list[Hinge]:
    """Each stretch of plastic curvature: its centroid `x`, its extent and its rotation.

    Sagging is positive. A hinge further than `end_zone` from both ends is in the span.
    """
    mesh, stations = fields.mesh, member.stations
    bottom, top = (member.webs[:, end] for end in (0, -1))
    chord = (mesh.points + fields.displacement)[top] - (mesh.points + fields.displacement)[bottom]
    lengths, depth = np.diff(stations), mesh.points[top[0], 1] - mesh.points[bottom[0], 1]
    turns = -np.diff(np.arctan2(chord[:, 0], chord[:, 1]))

    steel = mesh.parts[mesh.part[member.rows[0, 0]]].steel
    levels = mesh.points[mesh.cells[member.rows], 1] @ LINEAR.shapes(GAUSS).T - member.centre
    volumes = mesh.gauss_areas[member.rows] * mesh.thickness[member.rows, None]
    inertias = (volumes * levels**2).sum(axis=(1, 2)) / lengths
    plastic = turns - forces.forces[:, 2] * lengths / (steel.modulus * inertias)
    least = _LEAST_CURVATURE * 2 * steel.yield_strain / depth * lengths
    senses = np.sign(plastic) * (np.abs(plastic) > least)

    found = []
    for sense, group in groupby(range(len(senses)), key=lambda row: senses[row]):
        rows = list(group)
        rotation = float(plastic[rows].sum())
        if sense and abs(rotation) >= _LEAST_ROTATION:
            x = float(plastic[rows] @ forces.position[rows] / rotation)
            left, right = x - stations[0], stations[-1] - x
            place: Literal["left", "right", "span"] = "left" if left < right else "right"
            place = "span" if min(left, right) > end_zone else place
            start, end = stations[[rows[0], rows[-1] + 1]].tolist()
            found.append(Hinge(place=place, x=x, start=start, end=end, rotation=rotation))
    return found
