"""Meshes with doors, framing, stiffeners, slits and box columns hold the steel that they should."""

import math

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

import spsw_shell as spsw
from spsw_shell.mesh import build
from spsw_shell.mesh.gauge_room import largest_disc
from spsw_shell.mesh.parts import Owner
from spsw_shell.model.openings import Box, Circle
from spsw_shell.verify.groups._detailed_walls import detailed_wall

# The small wall's clear panel is 850 mm square, and its plate runs on 6 mm to each mid-plane.
CLEAR, BEYOND = 850, 6
WHOLE = (CLEAR + 2 * BEYOND) ** 2


@pytest.fixture(scope="module", params=["quadratic", "linear"])
def meshed(request, small_wall):
    element = f"mesh.element={request.param}"
    return lambda *changes, **more: build(small_wall(element, "mesh.scale=1", *changes, **more))


def area(mesh, role):
    return mesh.areas[mesh.where(role)].sum()


def free_length(mesh, role="plate"):
    cells = mesh.where(role)
    sides = mesh.sides[cells][mesh.free_sides[cells]].tolist()
    paths = (mesh.points[mesh.side(*side)] for side in sides)
    return sum(np.linalg.norm(np.diff(path, axis=0), axis=1).sum() for path in paths)


def is_one_piece(mesh):
    a, b = np.broadcast_arrays(mesh.nodes[:, :1], mesh.nodes)
    links = coo_matrix((np.ones(a.size), (a.ravel(), b.ravel())), [len(mesh.points)] * 2)
    return connected_components(links)[0] == 1


@pytest.mark.parametrize(
    ("opening", "width", "height", "edge"),
    [
        ("width=250,height=600,x=100,y=-125", 250, 606, 250 + 2 * 606),
        ("width=250,height=300,y=275", 250, 306, 250 + 2 * 306),
        ("width=250,height=300,x=-300", 256, 300, 300 + 2 * 256),
        ("width=250,height=300,x=300,y=275", 256, 306, 256 + 306),
        ("width=250,height=850,x=50", 250, 862, 2 * 862),
        ("width=850,height=250", 862, 250, 2 * 862),
        ("width=250,height=850,x=300", 256, 862, 862),
    ],
    ids=["door", "beam", "column", "corner", "full height", "full width", "three sides"],
)
def test_an_opening_that_reaches_the_frame(meshed, opening, width, height, edge):
    mesh = meshed(f"storey.openings=[{{{opening}}}]")
    assert area(mesh, "plate") == pytest.approx(WHOLE - width * height)
    assert free_length(mesh) == pytest.approx(edge)
    assert is_one_piece(mesh)


@pytest.mark.parametrize(("y", "corners", "height"), [(0, 4, 300), (-275, 2, 306)])
@pytest.mark.parametrize("radius", [30, 149, 150])
def test_only_the_corners_in_the_plate_are_round(meshed, y, corners, height, radius):
    mesh = meshed(f"storey.openings=[{{width=400,height=300,y={y},corner_radius={radius}}}]")
    removed = 400 * height - corners * (1 - math.pi / 4) * radius**2
    error = 0.003 if mesh.midsides is not None else 0.02
    assert WHOLE - area(mesh, "plate") == pytest.approx(removed, rel=error)


@pytest.mark.parametrize(
    ("opening", "edge", "cover"),
    [
        ("diameter=300", 300 * math.pi, math.pi * (180**2 - 150**2)),
        ("width=300,height=200", 1000, 360 * 260 - 300 * 200),
        ("width=300,height=200,corner_radius=50", 600 + 100 * math.pi, 18_000 + 3900 * math.pi),
        ("width=300,height=500,y=-175", 300 + 2 * 506, 360 * 536 - 300 * 506),
    ],
)
def test_framing_lines_the_whole_edge(meshed, opening, edge, cover):
    # The flat bar is as wide as the flange that a door's stands on, so its feet keep their width.
    flat = meshed(f"storey.openings=[{{{opening},framing={{width=120,thickness=5}}}}]")
    assert area(flat, "stiffener") == pytest.approx(120 * edge, rel=0.01)
    angles = meshed(
        f"storey.openings=[{{{opening},framing={{shape='angle',width=30,thickness=4}}}}]"
    )
    error = 0.003 if angles.midsides is not None else 0.05  # straight sides cut the corners
    assert angles.areas[angles.thickness == 1.5 + 2 * 4].sum() == pytest.approx(cover, rel=error)
    assert free_length(flat) == free_length(angles) == 0
    assert is_one_piece(flat) and is_one_piece(angles)


def test_stiffeners_are_welded_to_the_flanges_and_to_each_other(meshed):
    mesh = meshed("storey.stiffeners={vertical=2,horizontal=1,width=60,thickness=5}")
    length = 3 * (CLEAR + 2 * BEYOND)
    assert area(mesh, "plate") == pytest.approx(WHOLE)
    assert area(mesh, "stiffener") == pytest.approx(120 * length)
    assert free_length(mesh, "stiffener") == pytest.approx(2 * length)  # their tips alone
    assert free_length(mesh) == 0
    x = np.unique(mesh.points[mesh.cells[mesh.where("stiffener")], 0].round(6))
    assert np.isin(np.round([75 + CLEAR / 3, 75 + 2 * CLEAR / 3], 6), x).all()


def test_slits_have_round_ends_and_a_plate_that_is_free_of_the_columns(meshed):
    mesh = meshed("storey.slits={count=4,length=300,width=20,rows=2}")
    slit, edge = 280 * 20 + math.pi * 100, 560 + 20 * math.pi
    height = CLEAR + 2 * BEYOND
    assert area(mesh, "plate") == pytest.approx((CLEAR - 20) * height - 8 * slit, rel=0.005)
    assert free_length(mesh) == pytest.approx(8 * edge + 2 * height, rel=0.003)
    assert is_one_piece(mesh)


def test_a_box_is_four_plates_with_a_diaphragm_at_each_beam_flange(meshed):
    mesh = meshed("storey.column={shape='box',d=150,bf=160,tf=12,tw=8}", "storey.doubler=6")
    column = mesh.where(owner=Owner("column", 1, "left"))
    steel = (mesh.areas * mesh.thickness)[column].sum()
    assert steel / (CLEAR + 2 * BEYOND) == pytest.approx(150 * 160 - 126 * 144)
    assert not mesh.free_sides[column].any()
    assert area(mesh, "continuity") == pytest.approx(8 * 138 * 152)
    assert not mesh.free_sides[mesh.where("continuity")].any()
    assert set(mesh.thickness[mesh.where("panel zone")]) == {8 + 3}


def test_bars_that_all_but_line_up_share_their_node_on_the_beam(meshed):
    bars = "storey.stiffeners={vertical=2,width=30,thickness=4}"
    mesh = meshed(bars, "storey.2.column.d=144", storeys=2)
    assert np.diff(mesh.members["beam1"].stations).min() > 10
    assert free_length(mesh) == 0


@settings(max_examples=12, phases=[Phase.generate])
@given(st.integers(0, 999), st.integers(1, 2), st.sampled_from(["quadratic", "linear"]))
def test_random_detailed_walls_leave_no_node_or_seam_loose(number, storeys, element):
    changes = {"mesh.element": element, "mesh.preset": "coarse", "frame.joints": "rigid"}
    wall = spsw.change(detailed_wall(2, number, storeys), changes)
    mesh = build(wall)
    assert is_one_piece(mesh)
    # A free side of a plate lies on the base, or on the edge of an opening or a slit plate.
    for index in (index for index in range(storeys) if not wall.slits(index)):
        cells = mesh.where("plate", Owner.plate(index))
        for x, y, _ in mesh.points[mesh.sides[cells][mesh.free_sides[cells]]].reshape(-1, 3):
            point = Circle(x, y)
            assert y == 0 or min(map(point.gap_to, wall.voids(index))) < 50


@settings(max_examples=20)
@given(st.floats(10, 450))
def test_the_largest_disc_beside_a_central_hole_stands_in_a_corner(radius):
    expected = 2 * (500 * math.sqrt(2) - radius) / (1 + math.sqrt(2))
    found = largest_disc(Box(0, 1000, 0, 1000), [Circle(500, 500, radius)])
    assert found == pytest.approx(expected, rel=0.01)
