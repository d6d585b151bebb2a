"""Values at any place of a mesh, against fields that are known everywhere."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spsw_shell.mesh.elements import GAUSS
from spsw_shell.mesh.strip import strip_mesh
from spsw_shell.model.openings import Circle
from spsw_shell.post.hole_edges import HoleSides, PerforatedPlate
from spsw_shell.post.sampling import Plane

HOLES = [Circle(200, 0, 50), Circle(600, 0, 50)]  # of the strip's quadrant, which is 1000 by 200
PLACES = st.lists(st.tuples(st.floats(0, 1000), st.floats(0, 200)), min_size=1, max_size=20)


@pytest.fixture(scope="module")
def mesh(template):
    return strip_mesh(template("strip", "mesh.preset=coarse"))


@pytest.fixture(scope="module")
def plane(mesh):
    return Plane(mesh)


@settings(max_examples=25)
@given(PLACES)
def test_a_place_is_on_the_steel_unless_it_is_in_a_hole(mesh, plane, places):
    places = np.array(places)
    spots = plane.locate(places)
    clear = np.min([np.hypot(*(places - (h.x, h.y)).T) - h.radius for h in HOLES], axis=0)
    assert (spots.cells[clear > 0.1] >= 0).all()
    assert (spots.cells[clear < -0.1] == -1).all()
    for axis in (0, 1):
        found = plane.from_nodes(spots, mesh.points[:, axis])
        assert found[clear > 0.1] == pytest.approx(places[clear > 0.1, axis], abs=1e-3)


def test_a_line_meets_a_hole_where_its_circle_is(plane):
    def path(x):
        return np.column_stack([x, np.full(len(x), 30.0)])

    edges = plane.edges(path, np.linspace(-10, 990, 101))
    assert edges == pytest.approx([0, 160, 240, 560, 640], abs=0.05)


@settings(max_examples=10)
@given(PLACES)
def test_strain_between_its_points_follows_a_slope_and_makes_no_peak(mesh, plane, places):
    sides = HoleSides.of(mesh, PerforatedPlate(np.arange(len(mesh.cells)), HOLES))
    edges = sides.points(mesh).reshape(-1, 2)
    inside = (mesh.element.shapes(GAUSS) @ mesh.points[mesh.nodes, :2]).reshape(-1, 2)
    points = np.vstack([inside, edges])
    spots = plane.locate(np.vstack([places, points[::37]]))
    weights = plane.strain_weights(spots, edges, sides.cell.repeat(2))

    assert weights.min() > -1e-9
    assert weights.sum(axis=1) == pytest.approx(1.0 * (spots.cells >= 0))
    read = weights @ points
    assert read[len(places) :] == pytest.approx(points[::37], abs=1e-3)
    x, y = spots.places.T
    is_inner = (x > 30) & (x < 970) & (y > 60) & (y < 170)
    assert read[is_inner] == pytest.approx(spots.places[is_inner], abs=1e-3)
