"""Sweep, bow and flange waves have the sizes that a case asks for."""

import numpy as np
import pytest

from spsw_shell.mesh import build
from spsw_shell.mesh.imperfections import beam_offsets, wall_offsets
from spsw_shell.mesh.parts import Owner, Role


def offsets_of(wall, owner, role=None):
    """The places of a member's nodes, and how far they move."""
    mesh = build(wall)
    nodes = np.unique(mesh.nodes[mesh.where(role, owner)])
    return mesh.points[nodes], wall_offsets(wall, mesh)[nodes]


def test_only_an_unbraced_frame_is_crooked_unasked(small_wall):
    braced, unbraced = small_wall(), small_wall("frame.restraint=unbraced")
    assert not wall_offsets(braced, build(braced)).any()
    _, moved = offsets_of(unbraced, Owner("beam", 1))
    assert moved[:, 2].max() == pytest.approx(unbraced.panel(0).width / 1000, rel=0.01)


@pytest.mark.parametrize(("side", "inwards"), [("left", 1), ("right", -1)])
def test_a_column_sweeps_and_bows_in_half_a_sine_wave(small_wall, side, inwards):
    wall = small_wall("imperfection.sweep=0.002", "imperfection.bow=0.005")
    panel = wall.panel(0)
    points, moved = offsets_of(wall, Owner("column", 1, side))
    arch = panel.height * np.sin(np.pi * (points[:, 1] - panel.bottom) / panel.height)
    assert moved == pytest.approx(np.outer(arch.clip(0), (0.005 * inwards, 0, 0.002)), abs=1e-9)


def test_a_flange_twists_both_ways_about_a_web_that_stays_straight(small_wall):
    wall = small_wall("imperfection.flange=0.02", "mesh.scale=0.5")
    _, moved = offsets_of(wall, Owner("beam", 1), Role.FLANGE)
    tip = 0.02 * wall.beam(1).bf / 2
    assert (moved[:, 1].min(), moved[:, 1].max()) == pytest.approx((-tip, tip), rel=0.05)
    assert not offsets_of(wall, Owner("beam", 1), Role.WEB)[1].any()


def test_an_isolated_beam_sweeps_by_a_share_of_its_span(template):
    case = template("hbe", "beam.restraint=unbraced", "imperfection.sweep=0.002")
    assert beam_offsets(case, build(case))[:, 2].max() == pytest.approx(0.002 * 3508, rel=0.01)
