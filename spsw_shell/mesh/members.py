"""The one builder of I-shapes and boxes: beams, columns and the isolated beam."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.mesh.builder import Builder
from spsw_shell.mesh.mesh import Member
from spsw_shell.mesh.parts import Part
from spsw_shell.mesh.spacing import Size, divide_mirrored
from spsw_shell.model.sections import Rbs, Section
from spsw_shell.model.sizing import GROWTH, MemberSizes


@dataclass(frozen=True)
class Ring:
    """The nodes of one cross-section."""

    station: float
    web: Floats  # across the member, in the plane of the wall
    flange: Floats  # out of the plane, from tip to tip
    halfway: Floats | None = None  # the flange halfway to the next ring, where it is curved
    apart: bool = False  # not joined to what it touches, as at a pinned end


def across_flange(width: float, sizes: MemberSizes) -> Floats:
    return np.linspace(-width / 2, width / 2, 2 * sizes.flange + 1)


def across_web(section: Section, centre: float, sizes: MemberSizes) -> Floats:
    return centre + np.linspace(-0.5, 0.5, sizes.web + 1) * section.lever_arm


def add_member(
    builder: Builder,
    name: str,
    axis: int,
    centre: float,
    rings: Sequence[Ring],
    parts: Callable[[float], Sequence[Part]],
    flanges_at: Sequence[int] = (0, -1),
    box: bool = False,
) -> Member:
    """Sweep an I-shape, or a `box`, through its rings.

    `parts` gives the web's part and then each flange's, at a station. `flanges_at` says which of
    the web's nodes carry a flange.
    """

    def nodes(ring: Ring, across: Floats | float, out: Floats | float) -> np.ndarray:
        x, y = (ring.station, across) if axis == 0 else (across, ring.station)
        return builder.nodes(np.column_stack(np.broadcast_arrays(x, y, out)), ring.apart)

    if box:
        plates = [np.array([nodes(r, r.web, r.flange[tip]) for r in rings]) for tip in (0, -1)]
        webs = np.array([nodes(ring, ring.web[[0, -1]], 0.0) for ring in rings])
    else:
        webs = np.array([nodes(ring, ring.web, 0.0) for ring in rings])
        plates = [webs]
    flanges = [np.array([nodes(r, r.web[at], r.flange) for r in rings]) for at in flanges_at]
    stations = np.array([ring.station for ring in rings])
    rows = []
    for i, middle in enumerate((stations[1:] + stations[:-1]) / 2):
        web, *others = parts(middle)
        grids = zip([*plates, *flanges], [web] * len(plates) + others, strict=True)
        rows.append(np.concatenate([builder.add_grid(grid[i : i + 2], p) for grid, p in grids]))
    for i, ring in enumerate(rings):
        if ring.halfway is not None:
            for grid in flanges:
                middles = builder.positions(grid[i : i + 2]).mean(axis=0)
                middles[:, 2] = ring.halfway
                builder.curve(grid[i], grid[i + 1], middles)
    around, box_webs = np.hstack([*plates, *flanges]), tuple(plates) if box else ()
    member = Member(name, axis, centre, stations, webs, around, np.array(rows), box_webs)
    builder.members[name] = member
    return member


def name_section(builder: Builder, name: str, member: Member, at: int, section: Section) -> None:
    """Make a set of one cross-section, weighted by area, and `name`_web of its web alone."""
    webs = [plate[at] for plate in member.web_plates]
    tips = member.rings[at, sum(map(len, webs)) :]
    count = len(np.unique(builder.positions(tips)[:, 1 - member.axis].round(3)))
    flanges = [(flange, section.tf) for flange in np.split(tips, count)]
    builder.lines[name] = [*((web, section.tw) for web in webs), *flanges]
    builder.lines[f"{name}_web"] = [(web, 1.0) for web in webs]


def beam_stations(
    faces: tuple[float, float],
    ends: tuple[float, float],
    rbs: Rbs | None,
    sizes: MemberSizes,
    size: Size,
    marks: Sequence[float] = (),
    exact: Sequence[float] = (),
) -> Floats:
    """Stations between a beam's `ends`, graded towards its cuts, which start from the `faces`."""
    if rbs is None:
        return divide_mirrored(*ends, size, marks, exact)

    def graded(x: Floats) -> Floats:
        outside = np.maximum(np.abs(x - faces[0] - rbs.centre) - rbs.b / 2, 0)
        return np.minimum(size(x), rbs.b / sizes.rbs + GROWTH * outside)

    cut = [faces[0] - ends[0] + distance for distance in (rbs.centre, rbs.a, rbs.a + rbs.b)]
    return divide_mirrored(*ends, graded, [*cut, *marks], exact)


def beam_rings(
    stations: Floats,
    web: Floats,
    section: Section,
    rbs: Rbs | None,
    faces: tuple[float, float],
    sizes: MemberSizes,
) -> list[Ring]:
    """A beam's cross-sections, whose flanges follow its cuts."""

    def flange(x: float) -> Floats:
        cut = rbs.cut(min(x - faces[0], faces[1] - x)) if rbs else 0.0
        return across_flange(section.bf - 2 * cut, sizes)

    rings = []
    for start, end in pairwise(stations.tolist()):
        halfway = flange((start + end) / 2)
        rings.append(
            Ring(start, web, flange(start), halfway if halfway[-1] < section.bf / 2 else None)
        )
    return [*rings, Ring(stations[-1], web, flange(stations[-1]))]
