"""A frame's departures from straight: sweep, bow and waves in the flanges."""

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.mesh.mesh import Mesh
from spsw_shell.mesh.parts import SIDES, Owner, Role
from spsw_shell.model.hbe import Hbe
from spsw_shell.model.sections import Rbs, Section
from spsw_shell.model.wall import Wall

_FADE = 0.25  # of a panel's side, over which a plate returns from a swept member to its own plane


def _arch(at: Floats, start: float, end: float) -> Floats:
    """Half a sine wave that peaks at its own length, and is zero outside it."""
    inside = (start < at) & (at < end)
    return inside * (end - start) * np.sin(np.pi * (at - start) / (end - start))


def _beside(distance: Floats, reach: float) -> Floats:
    """1 in a member, and fading smoothly to 0 within `reach` of it."""
    return (1 + np.cos(np.pi * np.clip(distance / reach, 0, 1))) / 2


def _add_waves(
    offsets: Floats,
    mesh: Mesh,
    owner: Owner,
    ends: tuple[float, float],
    section: Section,
    rbs: Rbs | None,
    twist: float,
) -> None:
    """Twist the flanges through one wave, twice their width long, where each hinge forms."""
    along = 1 if owner.kind == "column" else 0
    nodes = np.unique(mesh.nodes[mesh.where(Role.FLANGE, owner)])
    stations, out = mesh.points[nodes, along], mesh.points[nodes, 2]
    if section.is_box:  # its flanges bulge between the webs
        out = np.abs(out).max() * np.cos(np.pi / 2 * out / np.abs(out).max())
    half_wave = min(section.bf, (ends[1] - ends[0]) / 6)
    start = max(rbs.centre - half_wave / 2, 0.0) if rbs else 0.0
    phase = (np.minimum(stations - ends[0], ends[1] - stations) - start) / half_wave
    offsets[nodes, 1 - along] += twist * out * np.sin(np.pi * phase) * (np.abs(phase - 1) < 1)


def wall_offsets(wall: Wall, mesh: Mesh) -> Floats:
    """How far each node of a wall's straight mesh moves. The plates follow their members."""
    given, offsets = wall.imperfection, np.zeros_like(mesh.points)
    free = wall.frame.restraint == "unbraced"
    sweep, (x, y, _) = given.sweep_if(free), mesh.points.T
    for index, storey in enumerate(wall.storeys):
        panel = wall.panel(index)
        arch = _arch(y, panel.bottom, panel.top)
        offsets[:, 2] += (
            sweep * arch * _beside(np.minimum(x - panel.left, panel.right - x), _FADE * panel.width)
        )
        # Columns bow inwards, as the plate will pull them.
        inwards = np.clip(2 * (panel.centre[0] - x) / panel.width, -1, 1)
        offsets[:, 0] += (given.bow or 0.0) * arch * inwards
        for side in SIDES if given.flange else ():
            owner, ends = Owner("column", index + 1, side), (panel.bottom, panel.top)
            _add_waves(offsets, mesh, owner, ends, storey.column, None, given.flange or 0.0)
    for level in range(len(wall.levels)):
        if beam := wall.beam(level):
            panel = wall.panel(max(level - 1, 0))
            ends = panel.left, panel.right
            if free:
                webs = mesh.points[mesh.members[f"beam{level}"].webs[0], 1]
                distance = np.maximum(webs[0] - y, y - webs[-1])
                offsets[:, 2] += sweep * _arch(x, *ends) * _beside(distance, _FADE * panel.height)
            if given.flange:
                owner = Owner("beam", level)
                _add_waves(offsets, mesh, owner, ends, beam, wall.rbs(level), given.flange)
    return offsets


def beam_offsets(case: Hbe, mesh: Mesh) -> Floats:
    """The same for an isolated beam. A braced one is held straight and flat, so it has none."""
    beam, given, offsets = case.beam, case.imperfection, np.zeros_like(mesh.points)
    if beam.restraint == "unbraced":
        offsets[:, 2] = given.sweep_if(True) * _arch(mesh.points[:, 0], 0.0, beam.span)
        ends, twist = (0.0, beam.span), given.flange or 0.0
        _add_waves(offsets, mesh, Owner("beam"), ends, beam.section, beam.rbs, twist)
    return offsets
