"""Regular rings of elements around a hole.

The peak strain is read beside a hole, so the elements there must not depend on a free mesher's
luck. With a collar, results vary smoothly with the diameter.
"""

import math

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.mesh.builder import Builder
from spsw_shell.mesh.parts import Part
from spsw_shell.model.openings import Void
from spsw_shell.model.sizing import PlateSizes

SHARE_OF_GAP = 0.36  # two collars leave the rest of a ligament to the free mesh


def add_collar(
    builder: Builder,
    part: Part,
    void: Void,
    sizes: PlateSizes,
    gap: float,
    start: float,
    sweep: float = 2 * math.pi,
) -> Floats:
    """Add the rings, and return their points by layer and by angle, from the edge outwards.

    `gap` is the steel between this hole and the nearest other edge.
    """
    around = sizes.around(void.extent, gap)
    room = SHARE_OF_GAP * gap
    radii = np.array(sizes.collar_radii(void.radius, around))
    radii = radii[radii <= void.radius + room]
    if len(radii) < 2:
        radii = np.array([void.radius, void.radius + room])
    angles = start + np.linspace(0, sweep, round(around * abs(sweep) / (2 * math.pi)) + 1)
    x, y = np.outer(radii, np.cos(angles)), np.outer(radii, np.sin(angles))
    rings = np.stack([void.x + x, void.y + y], axis=-1)
    nodes = builder.nodes(rings)
    builder.add_grid(nodes, part)
    for ring in nodes:
        builder.arc(ring, (void.x, void.y))
    return rings
