"""Contours reach the peak of the tables, and their marks stand where the run says."""

import io
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageColor

import spsw_shell as spsw
from spsw_shell.checks import compare
from spsw_shell.checks.beam_diagrams import formula_diagrams
from spsw_shell.post.stored_grid import read_grid
from spsw_shell.report.facets import Facets
from spsw_shell.report.marks import Marker
from spsw_shell.report.pictures import contour
from spsw_shell.report.run_page import charts
from spsw_shell.report.scales import FIELDS, Scale
from spsw_shell.report.stored import StoredRun

STRAIN = FIELDS["strain"]


@pytest.fixture(scope="module")
def solid(tmp_path_factory, small_wall):
    """A wall with no holes, so its peak is read over a gauge, and with a top beam that hinges."""
    case = small_wall("load.drift=0.04", "storey.beam={d=150, bf=70, tf=6, tw=8}")
    return StoredRun.read(spsw.run(case, tmp_path_factory.mktemp("solid"), report=False).folder)


@pytest.fixture(scope="module")
def beam(tmp_path_factory, template):
    case = template("hbe", "mesh.preset=coarse", "mesh.scale=2")
    return StoredRun.read(spsw.run(case, tmp_path_factory.mktemp("beam"), report=False).folder)


@given(seed=st.integers(0, 10**6))
def test_smoothing_keeps_the_peak_of_every_part_and_never_passes_it(solid, seed):
    mesh = read_grid(solid.folder / "mesh.vtu").mesh
    values = np.random.default_rng(seed).random(len(mesh.cells)) ** 4
    drawn = Facets(mesh).from_cells(values).reshape(len(values), -1)
    for part in np.unique(mesh.part):
        assert drawn[mesh.part == part].max() == pytest.approx(values[mesh.part == part].max())


def test_the_close_up_shows_the_tables_peak_beside_its_mark(stored_run):
    """On a scale whose last band starts just under that peak, the band is drawn, and only there."""
    run = StoredRun.read(stored_run)
    peak = 100 * run.result.final.strain
    scale = Scale("", [0, 0.97 * peak, peak], ["#0000ff", "#ff0000"])
    painting = contour(run, "strain", 3, (600, 600), scale, close_up=True)
    picture = np.asarray(Image.open(io.BytesIO(painting.images[0])))
    rows, columns = np.nonzero((picture == ImageColor.getrgb("#ff0000")).all(axis=2))
    (sign,) = painting.signs[0]
    assert (sign.kind, sign.text) == ("peak", f"Peak {peak:.1f}%")
    assert np.hypot(columns - sign.points[0][0], rows - sign.points[0][1]).min() < 60
    assert (picture[300, 300] == 255).all()  # the hole is in the middle


def test_a_gauge_is_found_again_at_every_step(solid):
    """The last step's place is stored. Taking that step for an earlier one must give the same."""
    marker, place = Marker(solid), solid.result.final.location
    for frame in range(1, len(solid.frames)):
        *_, gauge, peak = marker.peaks(frame, STRAIN)
        tabled = 100 * solid.rows[solid.frames[frame].row].peak_strain
        assert float(peak.texts[0].split()[1].rstrip("%")) == pytest.approx(tabled, abs=0.05)
        assert np.ptp(gauge.rest[0, :, 0]) == pytest.approx(place.gauge)
    longer = replace(solid, rows=[*solid.rows, solid.rows[-1]])
    found, _ = Marker(longer).peak_place(len(solid.frames) - 1, STRAIN)
    assert found[:2] == pytest.approx((place.x, place.y), abs=1)


def test_a_strip_lies_between_its_lines_with_its_holes_on_its_axis(stored_run):
    run = StoredRun.read(stored_run)
    sides, numbers = Marker(run).strips(0)
    assert list(numbers.texts) == ["1"] and len(run.result.final.strip_elongations) == 1
    for hole in run.case.voids(0):
        # The lines rise at 45°, so this is the distance across them.
        gaps = (sides.rest[..., 0] - hole.x - sides.rest[..., 1] + hole.y) / 2**0.5
        half = run.case.storeys[0].holes.diagonal_spacing / 2
        assert gaps.ravel() == pytest.approx([-half, -half, half, half])


def test_directions_follow_the_tension_field(solid):
    (lines,) = Marker(solid).directions(len(solid.frames) - 1)
    across, up, _ = (lines.rest[:, 1] - lines.rest[:, 0]).T
    angle = solid.result.final.storeys[0].tension_field_angle_deg
    assert np.median(np.degrees(np.arctan(across / up))) == pytest.approx(angle, abs=3)


def test_both_ends_of_a_hinged_beam_are_marked_from_when_the_table_says(solid):
    marker = Marker(solid)
    first = next(event for event in solid.result.yielding if event.event == "hinge")
    marked = [frame for frame in range(len(solid.frames)) if marker.hinges(frame)]
    assert solid.advance[marked[0]] == pytest.approx(first.drift)
    x, y, _ = marker.hinges(marked[-1])[0].rest[:, 0].T
    on_top_beam = np.sort(x[(np.abs(y - 1000) < 1) & (x > 75) & (x < 925)])
    assert on_top_beam == pytest.approx([75, 925], abs=150)  # within its depth of each face


def test_an_isolated_beams_hinges_are_those_of_its_table(beam):
    (hinges,) = Marker(beam).hinges(len(beam.frames) - 1)
    assert hinges.rest[:, 0, 0].tolist() == [hinge.x for hinge in beam.result.hinges] != []


def test_the_formulas_lines_lie_on_an_isolated_beams_diagrams(beam):
    (shell,) = beam.result.section_forces.beams
    formula = formula_diagrams(beam.case, shell)
    for name in ("axial", "shear", "moment"):
        found = np.array(getattr(shell, name))
        expected = np.interp(shell.position, formula.position, getattr(formula, name))
        assert np.abs(found - expected).max() < 0.1 * np.abs(found).max()


def test_in_a_wall_they_run_between_the_tables_values_at_the_faces(solid):
    rows = {row.quantity: row.formula for row in compare(solid.case, solid.result)}
    chart = next(chart for chart in charts(solid) if chart.title == "Moment along the beam")
    shell, formula = chart.lines[2:4]
    assert (shell.label, formula.style, formula.colour) == ("Beam 1", "dashed", shell.colour)
    left, right = (rows[f"Beam 1, {side} face: moment"] / 1e6 for side in ("left", "right"))
    assert formula.points[[0, -1]].ravel() == pytest.approx([75, left, 925, -right])
