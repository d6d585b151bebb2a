"""The one builder of I-shapes: beams, columns and the isolated beam."""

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
) -> Member:
    """Sweep an I-shape through its rings.

    `parts` gives the web's part and then each flange's, at a station. `flanges_at` says which of
    the web's nodes carry a flange.
    """

    def nodes(ring: Ring, across: Floats | float, out: Floats | float) -> np.ndarray:
        x, y = (ring.station, across) if axis == 0 else (across, ring.station)
        return builder.nodes(np.column_stack(np.broadcast_arrays(x, y, out)), ring.apart)

    webs = np.array([nodes(ring, ring.web, 0.0) for ring in rings])
    flanges = [np.array([nodes(r, r.web[at], r.flange) for r in rings]) for at in flanges_at]
    stations = np.array([ring.station for ring in rings])
    rows = []
    for i, middle in enumerate((stations[1:] + stations[:-1]) / 2):
        plates = zip([webs, *flanges], parts(middle), strict=True)
        rows.append(np.concatenate([builder.add_grid(grid[i : i + 2], p) for grid, p in plates]))
    for i, ring in enumerate(rings):
        if ring.halfway is not None:
            for grid in flanges:
                middles = builder.positions(grid[i : i + 2]).mean(axis=0)
                middles[:, 2] = ring.halfway
                builder.curve(grid[i], grid[i + 1], middles)
    member = Member(name, axis, centre, stations, webs, np.hstack([webs, *flanges]), np.array(rows))
    builder.members[name] = member
    return member


def name_section(builder: Builder, name: str, member: Member, at: int, section: Section) -> None:
    """Make a set of one cross-section, weighted by area, and `name`_web of its web alone."""
    web = member.webs[at]
    tips = member.rings[at, len(web) :]
    count = len(np.unique(builder.positions(tips)[:, 1 - member.axis].round(3)))
    flanges = [(flange, section.tf) for flange in np.split(tips, count)]
    builder.lines |= {name: [(web, section.tw), *flanges], f"{name}_web": [(web, 1.0)]}


def beam_stations(
    faces: tuple[float, float],
    ends: tuple[float, float],
    rbs: Rbs | None,
    sizes: MemberSizes,
    size: Size,
    marks: Sequence[float] = (),
) -> Floats:
    """Stations between a beam's `ends`, graded towards its cuts, which start from the `faces`."""
    if rbs is None:
        return divide_mirrored(*ends, size, marks)

    def graded(x: Floats) -> Floats:
        outside = np.maximum(np.abs(x - faces[0] - rbs.centre) - rbs.b / 2, 0)
        return np.minimum(size(x), rbs.b / sizes.rbs + GROWTH * outside)

    cut = [faces[0] - ends[0] + distance for distance in (rbs.centre, rbs.a, rbs.a + rbs.b)]
    return divide_mirrored(*ends, graded, [*cut, *marks])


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
