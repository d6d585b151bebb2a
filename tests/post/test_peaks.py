"""Gauges on a made-up field of strain, whose means are known."""

import numpy as np
import pytest

from spsw_shell.errors import AnalysisError
from spsw_shell.mesh import build
from spsw_shell.mesh.elements import GAUSS
from spsw_shell.post.peaks import PeakFinder
from spsw_shell.post.strains import SIDE_POINTS, Strains


@pytest.fixture(scope="module")
def quadrant(template):
    """A quarter of a strip, 400 by 200 mm, with a quarter of a hole at the origin."""
    return build(template("strip", "strip.holes=1", "strip.length=800"))


def peak(mesh, field, **gauges):
    def at(natural):
        return field(
            *np.moveaxis(mesh.element.shapes(natural) @ mesh.points[mesh.nodes], -1, 0)[:2]
        )

    on_sides = at(SIDE_POINTS.reshape(-1, 2)).reshape(-1, 4, 2)
    strains = Strains(mesh, at(GAUSS), on_sides[mesh.free_sides])
    return PeakFinder(mesh, np.arange(len(mesh.cells)), **gauges).peak(strains)


@pytest.mark.parametrize("gauge", [20, 80])
def test_a_gauge_reads_a_linear_field_at_its_centre_half_a_gauge_from_the_edge(quadrant, gauge):
    found = peak(quadrant, lambda x, y: 1e-3 * x, gauge=gauge)
    assert found.gauge == gauge
    assert found.x == pytest.approx(400 - gauge / 2, abs=0.02 * gauge)
    assert found.strain == pytest.approx(1e-3 * found.x, rel=0.002)


def test_with_no_gauge_the_edge_itself_is_read(quadrant):
    found = peak(quadrant, lambda x, y: 1e-3 * x)
    assert (found.strain, found.x, found.gauge) == (pytest.approx(0.4), pytest.approx(400), None)


def test_a_field_gauge_leaves_smooth_edges_to_points_and_takes_the_corners(quadrant):
    on_the_hole = peak(quadrant, lambda x, y: 1 - 1e-3 * np.hypot(x, y), field_gauge=20)
    assert on_the_hole.gauge is None
    assert on_the_hole.strain == pytest.approx(0.95, rel=1e-4)
    in_a_corner = peak(quadrant, lambda x, y: 1e-3 * (x + y), field_gauge=20)
    # A disc in the corner has its centre 10 mm from both sides; points start 20 mm along them.
    assert 0.57 < in_a_corner.strain < 0.581


def test_a_gauge_that_fits_nowhere_is_refused(quadrant):
    with pytest.raises(AnalysisError, match="300 mm fits nowhere"):
        peak(quadrant, lambda x, y: x, gauge=300)
