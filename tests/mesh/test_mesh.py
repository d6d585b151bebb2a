"""Meshes conform, cover what they should, and are all but free of triangles."""

import math
from collections import Counter

import numpy as np
import pytest
from hypothesis import Phase, assume, given, settings
from hypothesis import strategies as st
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

import spsw_shell as spsw
from spsw_shell.mesh import build
from spsw_shell.mesh.parts import Owner
from spsw_shell.mesh.quality import quality, scaled_jacobians
from spsw_shell.post.strips import PanelStrips


def sides(cells):
    pairs = np.sort(np.stack([cells, np.roll(cells, -1, axis=1)], axis=-1).reshape(-1, 2))
    return Counter((a, b) for a, b in pairs.tolist() if a != b)


def free_lengths(mesh, cells):
    """The lengths of these cells' sides that no other cell of the mesh shares."""
    shared = sides(mesh.cells)
    free = [mesh.points[mesh.side(*side)] for side in sides(mesh.cells[cells]) if shared[side] == 1]
    return np.array([np.linalg.norm(np.diff(side, axis=0), axis=1).sum() for side in free])


def pieces(mesh):
    a, b = np.broadcast_arrays(mesh.nodes[:, :1], mesh.nodes)
    links = coo_matrix((np.ones(a.size), (a.ravel(), b.ravel())), [len(mesh.points)] * 2)
    return connected_components(links)[0]


@pytest.fixture(scope="module", params=["quadratic", "linear"])
def element(request):
    return f"mesh.element={request.param}"


def test_the_published_wall(template, element):
    wall = template("perforated-wall", element)
    mesh = build(wall)
    plate = mesh.where("plate")
    assert quality(mesh).ok
    assert pieces(mesh) == 1
    # The plate's only free edges are its twenty holes.
    rims = free_lengths(mesh, plate)
    assert rims.sum() == pytest.approx(20 * math.pi * 200, rel=0.01)
    assert rims.max() <= (math.pi * 200 / 12 if wall.mesh.quadratic else 35)
    beam = mesh.members["beam1"]
    widths = np.ptp(mesh.points[beam.rings, 2], axis=1)
    assert widths.min() == pytest.approx(wall.beam(1).bf - 90)
    assert beam.stations[widths.argmin()] % 4000 in (
        pytest.approx(wall.panel(0).left + 275),
        pytest.approx(wall.panel(0).right - 275),
    )
    lines = PanelStrips(wall, 0, mesh).lines
    starts = [line.bottom.mean(mesh.points)[0] for line in lines]
    assert np.diff(starts) == pytest.approx([600] * 3, rel=1e-4)


@settings(max_examples=8, phases=[Phase.generate])
@given(
    bay=st.floats(1500, 4000),
    height=st.floats(1500, 3000),
    spacing=st.floats(500, 900),
    ratio=st.floats(0.1, 0.7),
    angle=st.floats(30, 60),
    column=st.sampled_from(["W14X132", "W8X31", "W18X35"]),
    bottom=st.sampled_from(["W12X26", "none"]),
)
def test_random_perforated_walls(
    small_wall, element, bay, height, spacing, ratio, angle, column, bottom
):
    holes = f"storey.holes={{diameter={ratio * spacing},diagonal_spacing={spacing},angle={angle}}}"
    sizes = f"frame.bay={bay}", f"storey.height={height}", f"storey.column={column}"
    try:
        wall = small_wall(holes, *sizes, f"frame.bottom_beam={bottom}", "mesh.scale=1", element)
    except spsw.InputError:
        assume(False)
    mesh, storey, count = build(wall), wall.storeys[0], len(wall.voids(0))
    below = wall.beam(0).lever_arm if wall.beam(0) else 0
    gross = (bay - storey.column.lever_arm) * (height - (storey.beam.lever_arm + below) / 2)
    removed = gross - mesh.areas[mesh.where("plate")].sum()
    # An inscribed octagon, the coarsest hole, has 90% of the circle's area, and 99.9% if curved.
    least = 0.998 if wall.mesh.quadratic else 0.9
    assert least <= removed / (count * math.pi * (ratio * spacing) ** 2 / 4) <= 1
    assert pieces(mesh) == 1
    assert mesh.triangles.mean() <= 0.01
    assert scaled_jacobians(mesh.points, mesh.cells).min() > 0.1
    assert 0.5 < wall.estimated_elements() / len(mesh.cells) < 2


def test_storeys_that_all_differ_still_conform(small_wall, element):
    changes = ["storey.1.column=W14X132", "storey.2.column=W8X31", "storey.2.beam=W10X49"]
    changes += ["storey.1.rbs={a=60,b=120,c=20}", "storey.3.doubled_beam=true", "frame.bay=2000"]
    changes += ["storey.2.plate.fish_plate={width=50,thickness=6}", "storey.1.doubler=5"]
    mesh = build(small_wall(*changes, element, "mesh.scale=1", storeys=3))
    assert pieces(mesh) == 1
    assert not free_lengths(mesh, np.union1d(mesh.where("plate"), mesh.where("fish plate"))).size
    # Triangles only fill the border round a plain plate's diamonds.
    assert not np.delete(
        mesh.triangles, mesh.where("plate") if "quadratic" in element else []
    ).any()
    assert set(mesh.thickness[mesh.where("flange", Owner("beam", 3))]) == {12, 24}
    assert set(mesh.thickness[mesh.where("panel zone", Owner("joint", 1, "left"))].round(2)) == {
        16.38 + 5
    }


def test_cutouts_and_a_rectangle_remove_their_own_areas(template, element):
    solid = build(template("vian-solid", element))
    cut = build(
        template("vian-cutouts", element, "storey.openings=[{width=600,height=400,y=-200}]")
    )
    removed = solid.areas[solid.where("plate")].sum() - cut.areas[cut.where("plate")].sum()
    assert removed == pytest.approx(600 * 400 + math.pi * 510**2 / 2, rel=0.02)
    assert free_lengths(cut, cut.where("plate")).sum() == pytest.approx(2000)
    assert pieces(cut) == 1


@settings(max_examples=10)
@given(holes=st.integers(0, 5), diameter=st.floats(5, 360))
def test_the_strip_quadrant_has_its_net_area(template, element, holes, diameter):
    changes = f"strip.holes={holes}", f"strip.hole_diameter={diameter}", "mesh.preset=coarse"
    mesh = build(template("strip", element, *changes))
    removed = holes * math.pi * diameter**2 / 16
    assert 200_000 - mesh.areas.sum() == pytest.approx(removed, rel=0.05, abs=1e-6)
    assert pieces(mesh) == 1


def test_meshing_repeats_exactly(template):
    first, second = (build(template("strip")) for _ in range(2))
    assert np.array_equal(first.points, second.points)


@settings(max_examples=10)
@given(diameter=st.floats(20, 360), around=st.integers(8, 24))
def test_a_curved_hole_has_the_area_of_its_circle(template, diameter, around):
    changes = "strip.holes=1", f"strip.hole_diameter={diameter}", f"mesh.hole_elements={around}"
    mesh = build(template("strip", "strip.length=800", "mesh.preset=coarse", *changes))
    assert 400 * 200 - mesh.areas.sum() == pytest.approx(math.pi * diameter**2 / 16, rel=0.002)


@settings(max_examples=6, phases=[Phase.generate])
@given(radius=st.floats(100, 300))
def test_curved_cutouts_have_the_area_of_their_quadrants(small_wall, radius):
    solid, cut = build(small_wall()), build(small_wall(f"storey.cutouts={{radius={radius}}}"))
    removed = solid.areas[solid.where("plate")].sum() - cut.areas[cut.where("plate")].sum()
    # A cut is centred on the flanges' faces, and the plate runs on 6 mm to their mid-planes.
    slivers = 6 * math.sqrt(radius**2 - 36) + radius**2 * math.asin(6 / radius) + 36
    assert removed == pytest.approx(2 * (math.pi * radius**2 / 4 + slivers), rel=0.002)


@settings(max_examples=10)
@given(b=st.floats(300, 600), c=st.floats(20, 57))
def test_curved_flange_cuts_have_the_area_of_their_segments(template, b, c):
    case = template("hbe", f"beam.rbs={{a=160,b={b},c={c}}}")
    mesh, radius = build(case), (4 * c**2 + b**2) / (8 * c)
    segment = radius**2 * math.asin(b / 2 / radius) - (radius - c) * b / 2
    removed = 2 * case.beam.section.bf * 3508 - mesh.areas[mesh.where("flange")].sum()
    assert removed == pytest.approx(8 * segment, rel=0.002)
