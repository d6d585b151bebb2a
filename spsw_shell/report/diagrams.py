"""The report's section forces: values at the faces, diagrams, plate loads and hinges."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from spsw_shell.report.blocks import Block, PageSection, Table
from spsw_shell.report.charts import Chart, Line
from spsw_shell.report.formats import fixed, kilo, percent
from spsw_shell.report.stored import StoredRun

Member = dict[str, Any]

_FORCES = (
    ("axial", "Axial force", "kN", 1e3),
    ("shear", "Shear", "kN", 1e3),
    ("moment", "Moment", "kN·m", 1e6),
)
_HEADINGS = [f"{name} ({unit})" for _, name, unit, _ in _FORCES]
_BEAMS_IN_A_CHART = 5


def sections(run: StoredRun) -> Iterator[PageSection]:
    if "hinges" in run.results:
        yield PageSection("Hinges", list(_hinges(run.results)))
    if found := run.results.get("section_forces"):
        yield PageSection("Section forces", list(_forces(found)))


def _hinges(results: dict[str, Any]) -> Iterator[Block]:
    span = (
        "A HINGE FORMED IN THE SPAN." if results["span_hinge"] else "No hinge formed in the span."
    )
    yield f"{span} {percent(results['web_yielded_fraction'], 0)} of the web is past yield."
    rows = [
        [
            hinge["place"].capitalize(),
            fixed(hinge["x"]),
            f"{fixed(hinge['start'])} to {fixed(hinge['end'])}",
            f"{abs(hinge['rotation']):.4f}, {'sagging' if hinge['rotation'] > 0 else 'hogging'}",
        ]
        for hinge in results["hinges"]
    ]
    if rows:
        headings = ["Hinge", "Centre (mm)", "Extent (mm)", "Plastic rotation (rad)"]
        yield Table("From the left face", headings, rows)


def _forces(found: dict[str, Any]) -> Iterator[Block]:
    beams, columns = ([m for m in found["members"] if m["kind"] == k] for k in ("beam", "column"))
    yield (
        "In the last state, by integrating the shell stresses. At the worst cut they miss the "
        f"loads by {percent(found['equilibrium']['error'])} of the largest force. In the diagrams, "
        "tension and sagging are positive."
    )
    title = "Beams: compression is positive, as is what resists the sway"
    yield Table(title, ["Section", *_HEADINGS], [row for beam in beams for row in _rows(beam)])
    for first in range(0, len(beams), _BEAMS_IN_A_CHART):
        group = beams[first : first + _BEAMS_IN_A_CHART]
        yield list(_beam_charts(group))
    if columns:
        rows = [row for column in columns for row in _rows(column)]
        yield Table("Columns: tension is positive", ["Section", *_HEADINGS], rows)
        yield list(_column_charts(columns))
    loads = [
        [_label(m), str(load["storey"]), fixed(load["mean_along"]), fixed(load["mean_across"])]
        for m in found["members"]
        for load in m.get("plate_loads", [])
    ]
    if loads:
        headings = ["Member", "Plate of storey", "Along (N/mm)", "Across (N/mm)"]
        yield Table("Mean pull of the plates", headings, loads)


def _label(member: Member) -> str:
    if member["kind"] == "beam":
        return f"Beam {member.get('level', '')}".strip()
    return f"{member['name'].partition('_')[2].capitalize()} column {member['storey']}"


def _rows(member: Member) -> Iterator[list[str]]:
    for group, place in (("faces", "face"), ("rbs", "RBS centre")):
        for end, forces in member.get(group, {}).items():
            values = kilo(forces["axial"]), kilo(forces["shear"]), fixed(forces["moment"] / 1e6)
            yield [f"{_label(member)}, {end} {place}", *values]


def _beam_charts(beams: list[Member]) -> Iterator[Chart]:
    for key, name, unit, size in _FORCES:
        lines = [Line(_label(b), b["position"], np.array(b[key]) / size) for b in beams]
        yield Chart(f"{name} along the beam", "x (mm)", f"{name} ({unit})", lines)
    pulls = [
        Line(f"Plate {load['storey']} on {_label(b).lower()}", load["position"], load["across"])
        for b in beams
        for load in b.get("plate_loads", [])
    ]
    if pulls:
        yield Chart("Pull of the plates across the beams", "x (mm)", "Pull (N/mm)", pulls)


def _column_charts(columns: list[Member]) -> Iterator[Chart]:
    for key, name, unit, size in _FORCES:
        lines = []
        for side in ("left", "right"):
            storeys = [column for column in columns if column["name"].endswith(side)]
            values, heights = (np.concatenate([s[k] for s in storeys]) for k in (key, "position"))
            lines.append(Line(f"{side.capitalize()} column", values / size, heights))
        yield Chart(f"{name} up the columns", f"{name} ({unit})", "Height (mm)", lines)
