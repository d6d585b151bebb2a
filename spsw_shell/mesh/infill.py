"""One storey's plate, with its openings, between the nodes of its frame."""

import math
from collections.abc import Sequence

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.mesh.builder import Builder
from spsw_shell.mesh.collars import add_collar
from spsw_shell.mesh.fill import fill
from spsw_shell.mesh.parts import Owner, Part, Role
from spsw_shell.mesh.spacing import edge_size
from spsw_shell.model.openings import Box, Circle, Void, neighbours
from spsw_shell.model.sizing import PlateSizes
from spsw_shell.model.wall import Plate, Wall


def add_infill(
    builder: Builder, wall: Wall, index: int, plate: Plate, outline: Floats, sizes: PlateSizes
) -> None:
    """Fill an anticlockwise outline. The set "edge1" holds the first plate's edge, and so on."""
    owner, storey, panel = Owner.plate(index), wall.storeys[index], wall.panel(index)
    part = Part(owner, Role.PLATE, plate.thickness, plate.material)
    builder.lines[f"edge{index + 1}"] = [(builder.nodes(np.vstack([outline, outline[:1]])), 1.0)]
    if storey.cutouts:
        bar = storey.cutouts.reinforcement
        for corner in storey.cutouts.voids(panel):
            outline, arc = _cut_corner(outline, corner, panel, sizes)
            builder.arc(builder.nodes(arc), (corner.x, corner.y))
            if bar:
                stiffener = Part(owner, Role.STIFFENER, bar.thickness, wall.frame.material)
                _add_bar(builder, arc, corner, bar.width, stiffener)
    if plate.fish_plate:
        fish = Part(owner, Role.FISH_PLATE, plate.fish_plate.thickness, wall.frame.material)
        outline = _add_band(builder, outline, plate.fish_plate.width, fish)

    voids = wall.voids(index)
    corners = storey.cutouts.voids(panel) if storey.cutouts else []
    if sizes.border:
        room = min(_gaps(voids, corners, outline, sizes), default=math.inf)
        width = min(sizes.border, room / 4, np.ptp(outline, axis=0).min() / 8)
        outline = _add_band(builder, outline, width, part)
    if not voids and not corners and (grid := _regular_grid(outline)) is not None:
        if sizes.quadratic:
            _add_diamonds(builder, grid, part)
        else:
            builder.add_grid(builder.nodes(grid), part)
        return
    loops = [outline]
    # A node stands where the strain peaks, at right angles to the lines of holes.
    start = math.radians(storey.holes.angle if storey.holes else 45)
    for void, gap in zip(voids, _gaps(voids, corners, outline, sizes), strict=True):
        if isinstance(void, Circle):
            rings = add_collar(builder, part, void, sizes, gap, start)
            loops.append(rings[-1, :-1])
        else:
            size = min(edge_size(void, sizes), 2 * gap)
            if sizes.quadratic:  # the gauge at its corners must span some elements
                size = min(size, wall.field_gauge(index) * 8 / sizes.least_around)
            loops.append(_rectangle(void, size))
    points, cells = fill(loops, sizes.far)
    builder.add(builder.nodes(points)[cells], part)


def _add_band(builder: Builder, outline: Floats, width: float, part: Part) -> Floats:
    """Add one row of elements all round the inside of an outline, and return what is left."""
    low, high = outline.min(axis=0), outline.max(axis=0)
    inner = low + width + (outline - low) * (1 - 2 * width / (high - low))
    band = np.array([np.vstack([loop, loop[:1]]) for loop in (outline, inner)])
    builder.add_grid(builder.nodes(band), part)
    return inner


def _add_diamonds(builder: Builder, grid: Floats, part: Part) -> None:
    """Elements whose sides follow the diagonals of a grid's cells, with triangles round them.

    Wrinkles run along the diagonals too, and so fold at the sides in place of locking the elements.
    """
    nodes = builder.nodes(grid)
    centres = builder.nodes((grid[1:, 1:] + grid[1:, :-1] + grid[:-1, 1:] + grid[:-1, :-1]) / 4)
    for n, c in ((nodes, centres), (nodes.T, centres.T)):
        cells = [np.stack([n[1:-1, :-1], c[:-1], n[1:-1, 1:], c[1:]], axis=-1).reshape(-1, 4)]
        cells += [np.column_stack([n[k, :-1], n[k, 1:], c[k], c[k]]) for k in (0, -1)]
        builder.add(np.vstack(cells), part)


def _regular_grid(outline: Floats) -> Floats | None:
    """Rows of points across a plain plate, if its opposite edges have as many nodes.

    Regular elements bend freely, where the skewed ones of a free mesh are too stiff.
    """
    x, y = outline.T
    bottom, top = np.sort(x[y < y.min() + 1e-6]), np.sort(x[y > y.max() - 1e-6])
    if len(bottom) != len(top):
        return None
    right = outline[len(bottom) - 1 : len(outline) // 2 + 1]
    left = np.vstack([outline[:1], outline[: -len(right) : -1]])
    rise = ((left[:, 1] - y.min()) / np.ptp(y))[:, None]
    shares = [(edge - edge[0]) / np.ptp(edge) for edge in (bottom, top)]
    across = (1 - rise) * shares[0] + rise * shares[1]
    return left[:, None] + across[..., None] * (right - left)[:, None]


def _gaps(
    voids: Sequence[Void], corners: Sequence[Void], outline: Floats, sizes: PlateSizes
) -> list[float]:
    """The steel between each opening and the nearest other edge."""
    (left, bottom), (right, top) = outline.min(axis=0), outline.max(axis=0)
    box = Box(left, right, bottom, top)
    gaps = [min([void.gap_within(box), *map(void.gap_to, corners)]) for void in voids]
    # Further apart than this, no collars can meet. gmsh never returns from loops that cross.
    collars = (sizes.collar_radii(void.extent / 2, sizes.around(void.extent))[-1] for void in voids)
    for i, j, gap in neighbours(voids, 4 * max(collars, default=0)):
        gaps[i], gaps[j] = min(gaps[i], gap), min(gaps[j], gap)
    return gaps


def _rectangle(void: Void, size: float) -> Floats:
    half = np.array([void.half_width, void.half_height])
    corners = (void.x, void.y) + half * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
    sides = zip(corners, np.roll(corners, -1, axis=0), strict=True)
    return np.vstack(
        [
            np.linspace(a, b, math.ceil(math.dist(a, b) / size - 1e-6), endpoint=False)
            for a, b in sides
        ]
    )


def _cut_corner(
    outline: Floats, corner: Void, panel: Box, sizes: PlateSizes
) -> tuple[Floats, Floats]:
    """The outline with a corner replaced by an arc, and that arc."""
    centre = np.array([corner.x, corner.y])
    distances = np.linalg.norm(outline - centre, axis=1)
    shift = len(outline) // 2 - distances.argmin()
    outline, miss = (
        np.roll(outline, shift, axis=0),
        np.roll(np.abs(distances - corner.radius), shift),
    )
    middle = len(outline) // 2
    before, after = miss[:middle].argmin(), middle + 1 + miss[middle + 1 :].argmin()
    inward = math.atan2(*np.sign(np.array(panel.centre) - centre)[::-1])
    turns = [
        math.remainder(math.atan2(*(outline[k] - centre)[::-1]) - inward, math.tau)
        for k in (before, after)
    ]
    size = min(sizes.far, edge_size(corner, sizes) if sizes.quadratic else 2 * sizes.hole)
    count = max(4, math.ceil(math.pi / 2 * corner.radius / size))
    count += (count - (after - before)) % 2  # keeps the outline even
    angles = inward + np.linspace(turns[0], turns[1], count + 1)
    arc = centre + corner.radius * np.column_stack([np.cos(angles), np.sin(angles)])
    arc[0], arc[-1] = outline[before], outline[after]
    return np.vstack([outline[:before], arc, outline[after + 1 :]]), arc


def _add_bar(builder: Builder, arc: Floats, corner: Void, width: float, part: Part) -> None:
    """A flat bar along an arc. Its ends are drawn to the nearest nodes across the flanges."""
    grid = np.array([[(x, y, z) for z in (-width / 2, 0, width / 2)] for x, y in arc])
    points = builder.points
    for end in (0, -1):
        across = points[np.linalg.norm(points[:, :2] - arc[end], axis=1) < 1e-6, 2]
        if across.max() > 0:
            z = min(across[across > 0], key=lambda z: abs(z - width / 2))
            grid[end, :, 2] = (-z, 0, z)
    nodes = builder.nodes(grid)
    builder.add_grid(nodes, part, orient=False)
    for line in nodes.T:
        builder.arc(line, (corner.x, corner.y))
