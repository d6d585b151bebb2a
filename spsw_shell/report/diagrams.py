"""The report's section forces: values at the faces, diagrams, plate loads and hinges."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import cycle

import numpy as np

from spsw_shell.checks.beam_diagrams import formula_diagrams
from spsw_shell.checks.beam_sheet import QU
from spsw_shell.formats import fixed, heading, percent
from spsw_shell.report.blocks import Block, PageSection, Table
from spsw_shell.report.charts import COLOURS, Chart, ChartLine
from spsw_shell.report.readings import cells
from spsw_shell.report.stored import StoredRun
from spsw_shell.results.beam import BeamResult, Hinge
from spsw_shell.results.rows import Column
from spsw_shell.results.section_forces import (
    BeamForces,
    ColumnForces,
    MemberForces,
    PlateLoad,
    SectionForces,
)
from spsw_shell.results.wall import PushoverResult

_FORCES = ("axial", "shear", "moment")
_BEAMS_IN_A_CHART = 4
_PUSH = (
    " They bring a floor's force in at the beam's two ends, and the model along its middle half, "
    "so the axial force of a pushed beam can slope the other way."
)
_GREY = "#56616e"


def sections(run: StoredRun) -> Iterator[PageSection]:
    result = run.result
    if isinstance(result, BeamResult) and result.hinges is not None:
        yield PageSection("Hinges", list(_hinges(result)))
    if isinstance(result, BeamResult | PushoverResult) and result.section_forces:
        yield PageSection("Section forces", list(_forces(run, result.section_forces)))


def _hinges(result: BeamResult) -> Iterator[Block]:
    span = "A HINGE FORMED IN THE SPAN." if result.span_hinge else "No hinge formed in the span."
    yield f"{span} {percent(result.web_yielded_fraction, 0)} of the web is past yield."
    if result.hinges:
        yield Table.whole("From the left face", [_hinge(hinge) for hinge in result.hinges])


def _hinge(hinge: Hinge) -> dict[str, str]:
    extent = heading("Extent", hinge.quantity("start").unit.shown)
    sense = "sagging" if hinge.rotation > 0 else "hogging"
    return {
        "Hinge": hinge.place.capitalize(),
        **cells(hinge, x=0),
        extent: f"{fixed(hinge.start)} to {fixed(hinge.end)}",
        hinge.quantity("rotation").heading: f"{abs(hinge.rotation):.4f}, {sense}",
    }


def _forces(run: StoredRun, found: SectionForces) -> Iterator[Block]:
    beams, columns = found.beams, found.columns
    yield (
        "In the last state, by integrating the shell stresses. At the worst cut they miss the "
        f"loads by {percent(found.equilibrium.error)} of the largest force. In the diagrams, "
        "tension and sagging are positive."
    )
    yield _end_forces("Beams: compression is positive, as is what resists the sway", beams)
    pairs = [(beam, formula_diagrams(run.case, beam)) for beam in beams]
    yield (
        f"Dashed lines are the capacity design formulas ({QU}), with the steels as given. They "
        "assume that the plates have fully yielded and that both ends have hinged, if they are "
        "rigid, and they leave out hardening." + (_PUSH if columns else "")
    )
    for first in range(0, len(beams), _BEAMS_IN_A_CHART):
        yield list(_beam_charts(pairs[first : first + _BEAMS_IN_A_CHART]))
    if columns:
        yield _end_forces("Columns: tension is positive", columns)
        yield list(_column_charts(columns))
    loads = [
        {"Member": _label(member), "Plate of storey": str(load.storey)}
        | cells(load, mean_along=0, mean_across=0)
        for member in found.members
        for load in member.plate_loads or ()
    ]
    if loads:
        yield Table.whole("Mean pull of the plates", loads)


def _label(member: BeamForces | ColumnForces) -> str:
    if isinstance(member, ColumnForces):
        return f"{member.side.capitalize()} column {member.storey}"
    return "Beam" if member.level is None else f"Beam {member.level}"


def _end_forces(title: str, members: Sequence[BeamForces | ColumnForces]) -> Table:
    rows = []
    for member in members:
        cuts = member.rbs if isinstance(member, BeamForces) else None
        rows += [
            {"Section": f"{_label(member)}, {end} {place}"}
            | cells(forces, axial=None, shear=None, moment=0)
            for place, ends in (("face", member.faces), ("RBS centre", cuts))
            for end, forces in ends or ()
        ]
    return Table.whole(title, rows)


def _position_heading(label: str) -> str:
    return heading(label, MemberForces.quantity("position").unit.shown)


def _beam_charts(pairs: list[tuple[BeamForces, MemberForces]]) -> Iterator[Chart]:
    """Each beam of the shell model, with the same beam by the formulas."""
    x = _position_heading("x")
    for name in _FORCES:
        force = MemberForces.quantity(name)
        lines = [
            [ChartLine(_label(pair[0]), m.position, Column.within(m, name).shown) for m in pair]
            for pair in pairs
        ]
        yield Chart(f"{force.label} along the beam", x, force.heading, _overlaid(lines))
    pulls = [
        [
            ChartLine(f"Plate {p.storey} on {_label(beam).lower()}", p.position, p.across)
            for p in two
        ]
        for beam, formula in pairs
        for two in zip(beam.plate_loads or (), formula.plate_loads or (), strict=True)
    ]
    if pulls:
        pull = heading("Pull", PlateLoad.quantity("across").unit.shown)
        yield Chart("Pull of the plates across the beams", x, pull, _overlaid(pulls))


def _overlaid(pairs: list[list[ChartLine]]) -> list[ChartLine]:
    """A formula's line is dashed, in the colour of the shell's. One entry names them all."""
    lines = []
    for (shell, formula), colour in zip(pairs, cycle(COLOURS)):
        lines += [
            replace(shell, colour=colour),
            replace(formula, label="", style="dashed", colour=colour),
        ]
    return [*lines, ChartLine("By the formulas", [], [], "dashed", colour=_GREY)]


def _column_charts(columns: list[ColumnForces]) -> Iterator[Chart]:
    height = _position_heading("Height")
    for name in _FORCES:
        force, lines = MemberForces.quantity(name), []
        for side in ("left", "right"):
            storeys = [column for column in columns if column.side == side]
            values = np.concatenate([Column.within(storey, name).shown for storey in storeys])
            heights = np.concatenate([storey.position for storey in storeys])
            lines.append(ChartLine(f"{side.capitalize()} column", values, heights))
        yield Chart(f"{force.label} up the columns", force.heading, height, lines)
