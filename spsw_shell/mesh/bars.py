"""Flat bars that stand across a plate: stiffeners, and the framing of openings and cut-outs."""

from collections.abc import Iterable

import numpy as np

from spsw_shell.arrays import Floats, Ints
from spsw_shell.mesh.builder import Builder
from spsw_shell.mesh.parts import Part

Arc = tuple[slice, tuple[float, float]]  # some of a line's points, and the centre they bend round


def add_bar(
    builder: Builder, line: Floats, outstand: float, part: Part, arcs: Iterable[Arc] = ()
) -> Ints:
    """A bar on both faces along a line. Returns its nodes, by point and from back to front.

    Its ends are drawn to the nearest nodes across what they meet, as a gusset would join them.
    """
    grid = np.array([[(x, y, z) for z in (-outstand, 0, outstand)] for x, y in line])
    points = builder.points
    for end in (0, -1):
        across = points[np.linalg.norm(points[:, :2] - line[end], axis=1) < 1e-6, 2]
        if across.max(initial=0) > 0:
            z = min(across[across > 0], key=lambda z: abs(z - outstand))
            grid[end, :, 2] = (-z, 0, z)
    nodes = builder.nodes(grid)
    builder.add_grid(nodes, part, orient=False)
    for stretch, centre in arcs:
        for path in nodes[stretch].T:
            builder.arc(path, centre)
    return nodes
