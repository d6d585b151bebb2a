"""Regular patches of a plate's elements: bands along its edges, and diamonds across it."""

import numpy as np

from spsw_shell.arrays import Floats, Ints
from spsw_shell.mesh.builder import Builder
from spsw_shell.mesh.loops import left_of
from spsw_shell.mesh.parts import Part
from spsw_shell.mesh.rims import Rim


def add_band(
    builder: Builder, outer: Floats, inner: Floats, part: Part, make_even: bool = False
) -> Floats:
    """Add one row of elements between two loops, and return the inner one.

    Quadrilaterals fill only a loop with an even count of sides. With `make_even`, one triangle in
    the band gives it that.
    """
    band = builder.nodes(np.array([np.vstack([loop, loop[:1]]) for loop in (outer, inner)]))
    if not (make_even and len(inner) % 2):
        builder.add_grid(band, part)
        return inner
    ahead, widths = np.roll(inner, -1, axis=0), np.linalg.norm(outer - inner, axis=1)
    # The cell that is most nearly two squares, and clear of the corners, where the band is wider.
    misfit = np.abs(np.log(np.linalg.norm(ahead - inner, axis=1) / (2 * widths)))
    k = int((misfit + 10 * (widths + np.roll(widths, -1)) / widths.min()).argmin())
    middle = (inner[k] + ahead[k]) / 2
    (a, b), (c, d), extra = *band[:, k : k + 2], builder.nodes(middle[None])[0]
    builder.add(np.array([[a, b, d, extra], [a, extra, c, c]]), part)
    builder.add_grid(np.hstack([band[:, k + 1 : -1], band[:, : k + 1]]), part)
    return np.insert(inner, k + 1, middle, axis=0)


def add_between(builder: Builder, rim: Rim, part: Part, loop: Floats | None) -> None:
    """Add one row of elements between a rim's two lines.

    Where it ends on a `loop`, triangles take up any nodes that the loop has between the two.
    """
    nodes = builder.nodes(rim.lines)
    if loop is None:
        builder.add_grid(nodes, part)
        return
    edge, outer = rim.lines
    around = left_of(left_of(loop, edge), outer[::-1])  # back along the outer line, then the edge
    after = np.linalg.norm(around - edge[0], axis=1).argmin()
    feet = around[len(outer) : after][::-1], around[after + len(edge) :]
    if nodes.shape[1] > 3:
        builder.add_grid(nodes[:, 1:-1], part)
    for between, (end, last) in zip(feet, ((0, 1), (-1, -2)), strict=True):
        foot = builder.nodes(np.vstack([edge[end], between, outer[end]]))
        add_fan(builder, foot, nodes[:, last], part)


def add_fan(builder: Builder, many: Ints, two: Ints, part: Part) -> None:
    """Join a row of nodes to one side opposite: by a quadrilateral, with triangles beside it."""
    middle = (len(many) - 2) // 2
    cells = [
        [many[n], many[n + 1], two[int(n >= middle)], two[int(n > middle)]]
        for n in range(len(many) - 1)
    ]
    builder.add(np.array(cells), part)


def add_diamonds(builder: Builder, grid: Floats, part: Part) -> None:
    """Elements whose sides follow the diagonals of a grid's cells, with triangles round them.

    Wrinkles run along the diagonals too, and so fold at the sides in place of locking the elements.
    """
    nodes = builder.nodes(grid)
    centres = builder.nodes((grid[1:, 1:] + grid[1:, :-1] + grid[:-1, 1:] + grid[:-1, :-1]) / 4)
    for n, c in ((nodes, centres), (nodes.T, centres.T)):
        cells = [np.stack([n[1:-1, :-1], c[:-1], n[1:-1, 1:], c[1:]], axis=-1).reshape(-1, 4)]
        cells += [np.column_stack([n[k, :-1], n[k, 1:], c[k], c[k]]) for k in (0, -1)]
        builder.add(np.vstack(cells), part)
