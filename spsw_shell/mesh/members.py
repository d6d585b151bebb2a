"""The one builder of I-shapes: beams, columns and the isolated beam."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.mesh.builder import Builder
from spsw_shell.mesh.mesh import Member, NodeSet
from spsw_shell.mesh.parts import Part
from spsw_shell.mesh.spacing import Size, divide_mirrored, tributary
from spsw_shell.model.sections import Rbs, Section
from spsw_shell.model.sizing import GROWTH, MemberSizes


@dataclass(frozen=True)
class Ring:
    """The nodes of one cross-section."""

    station: float
    web: Floats  # across the member, in the plane of the wall
    flange: Floats  # out of the plane, from tip to tip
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
    member = Member(name, axis, centre, stations, webs, np.hstack([webs, *flanges]), np.array(rows))
    builder.members[name] = member
    return member


def section_sets(member: Member, at: int, ring: Ring, section: Section) -> tuple[NodeSet, NodeSet]:
    """One cross-section's nodes weighted by area, and its web's weighted by length."""
    web, flange = tributary(ring.web) * section.tw, tributary(ring.flange) * section.tf
    flanges = (member.rings.shape[1] - len(web)) // len(flange)
    whole = NodeSet.of(member.rings[at], np.concatenate([web, *[flange] * flanges]))
    return whole, NodeSet.of(member.webs[at], web)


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


def flange_width(section: Section, rbs: Rbs | None, faces: tuple[float, float], x: float) -> float:
    """Width of a beam's flange at a station."""
    return section.bf - 2 * (rbs.cut(min(x - faces[0], faces[1] - x)) if rbs else 0.0)
