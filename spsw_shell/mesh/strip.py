"""The quadrant of a perforated strip: x along it from its middle, y across it from its axis."""

import math

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.mesh.builder import Builder
from spsw_shell.mesh.collars import add_collar
from spsw_shell.mesh.elements import ELEMENTS
from spsw_shell.mesh.fill import fill
from spsw_shell.mesh.mesh import Mesh, NodeSet
from spsw_shell.mesh.parts import Owner, Part, Role
from spsw_shell.mesh.spacing import divide, size_near
from spsw_shell.model.sizing import strip_sizes
from spsw_shell.model.strip import Strip


def strip_mesh(case: Strip) -> Mesh:
    """Sets: "middle" and "axis" are the lines of symmetry, and "end" is pulled."""
    plate, builder = case.strip, Builder(ELEMENTS[case.mesh.element])
    sizes = strip_sizes(case.mesh, plate.width)
    part = Part(Owner.plate(0), Role.PLATE, plate.thickness, plate.material)
    length, width, radius = plate.length / 2, plate.width / 2, plate.hole_diameter / 2
    voids = [void for void in plate.voids if void.x >= 0]

    def side(start: Floats, end: Floats, more: int = 0) -> Floats:
        def size(share: Floats) -> Floats:
            x, y = (start + np.outer(share, end - start)).T
            return size_near(voids, sizes, x, y) / math.dist(start, end)

        shares = divide(0.0, 1.0, size)
        shares = np.interp(
            np.linspace(0, 1, len(shares) + more), np.linspace(0, 1, len(shares)), shares
        )
        return (start + np.outer(shares, end - start))[:-1]

    # The outline runs along the axis, over each collar, and back by the free edge.
    outline: list[Floats] = []
    first = here = np.zeros(2)
    for void in voids:
        between = plate.pitch - 2 * radius if plate.holes > 1 else math.inf
        gap = min(2 * (width - radius), between, 2 * (length - void.x - radius))
        start = math.pi if void.x else math.pi / 2
        rings = add_collar(builder, part, void, sizes, gap, start, -start)
        if void.x:
            outline.append(side(here, rings[-1, 0]))
        else:
            first = rings[-1, 0]
        outline.append(rings[-1, :-1])
        here = rings[-1, -1]
    end, corner, top = np.array([(length, 0.0), (length, width), (0.0, width)])
    outline += [side(here, end), side(end, corner), side(corner, top), side(top, first)]
    if sum(map(len, outline)) % 2:  # only an even outline can be filled with quadrilaterals
        outline[-2] = side(corner, top, more=1)
    points, cells = fill([np.vstack(outline)], sizes.far)
    builder.add(builder.nodes(points)[cells], part)

    mesh = builder.mesh()
    x, y, _ = mesh.points.T
    for name, distance in {"middle": x, "axis": y, "end": x - length}.items():
        mesh.sets[name] = NodeSet.of(np.flatnonzero(np.abs(distance) < 1e-6))
    return mesh
