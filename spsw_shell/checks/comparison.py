"""Formula beside finite elements, for the report of a run."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from statistics import mean

from spsw_shell.checks import walls
from spsw_shell.checks.beam_sheet import QU
from spsw_shell.checks.beams import DesignBeam, isolated_beam
from spsw_shell.checks.column_sheet import SOURCE as COLUMNS
from spsw_shell.checks.column_sheet import ColumnDemand, column_demands
from spsw_shell.checks.plate_sheet import BERMAN, PURBA, ROBERTS
from spsw_shell.checks.strip_sheet import strip_strengths
from spsw_shell.model.cases import Case
from spsw_shell.model.hbe import Hbe
from spsw_shell.model.strip import Strip
from spsw_shell.model.wall import Wall
from spsw_shell.results.beam import BeamResult
from spsw_shell.results.run import RunResult
from spsw_shell.results.section_forces import BeamEnds, BeamForces, ColumnForces
from spsw_shell.results.strip import StripResult
from spsw_shell.results.wall import PushoverResult, WallResult
from spsw_shell.results.wall_state import StoreyState

_AT_THE_END = "At the end of the push. The formula assumes that all plates and beams have yielded."


@dataclass(frozen=True)
class Comparison:
    """One quantity by a formula and by the model, in N and mm. `unit` is empty for a ratio."""

    quantity: str
    unit: str
    formula: float
    fe: float
    source: str
    note: str = ""

    @property
    def difference(self) -> float | None:
        """(formula − FE) / |FE|, or None where FE is zero."""
        return (self.formula - self.fe) / abs(self.fe) if self.fe else None


def compare(case: Case, result: RunResult) -> list[Comparison]:
    """A row for each value of a result that a formula predicts.

    The model has the steels as they are given, so the formulas take no Ry and no Cpr.
    """
    match case, result:
        case Wall() as wall, WallResult() as of_wall:
            rows = list(_wall(wall, of_wall))
        case Hbe() as beam, BeamResult() as of_beam:
            rows = list(_hbe(beam, of_beam))
        case Strip() as strip, StripResult() as of_strip:
            rows = list(_strip(strip, of_strip))
        case _:
            raise TypeError(f"a {type(result).__name__} is not the result of a {case.kind} case")
    if result.status == "complete":
        return rows
    return [replace(row, note=f"The run stopped short. {row.note}".strip()) for row in rows]


def _strip(case: Strip, result: StripResult) -> Iterator[Comparison]:
    if result.peak_force is None:
        return
    forces = strip_strengths(case)
    for formula, force, equation in (
        ("r Fy S t", forces.strength, 4),
        ("Fy (S − D) t", forces.net_yield, 3),
        ("Fu (S − D) t", forces.net_ultimate, 1),
    ):
        source = f"{PURBA}, Eq. {equation}"
        yield Comparison(f"Peak force: {formula}", "N", force, result.peak_force, source)


def _faces(
    beam: DesignBeam, faces: BeamEnds, prefix: str = "", note: str = ""
) -> Iterator[Comparison]:
    hinges = beam.capacity.hinges
    if hinges and hinges.failure:
        note = f"Outside the formula's range: {hinges.failure}."
    axial_equation = "13" if beam.hinged or beam.in_wall else "12"
    predicted = beam.faces()
    for face, found in (("left", faces.left), ("right", faces.right)):
        ours = predicted[face]
        forces = [
            ("axial force", "N", ours["axial"], found.axial, axial_equation),
            ("shear", "N", ours["shear"], found.shear, "18" if beam.hinged else "16"),
        ]
        if beam.hinged:
            forces.append(("moment", "N·mm", ours["moment"], found.moment, "31 and 32"))
        for name, unit, formula, fe, equation in forces:
            label = f"{prefix}{face} face: {name}".capitalize()
            yield Comparison(label, unit, formula, fe, f"{QU}, Eq. {equation}", note)


def _hbe(case: Hbe, result: BeamResult) -> Iterator[Comparison]:
    if result.faces:
        rules = case.design.model_copy(update={"ry": 1.0, "cpr": 1.0})
        yield from _faces(isolated_beam(case.model_copy(update={"design": rules})), result.faces)


def _wall(case: Wall, result: WallResult) -> Iterator[Comparison]:
    rules = case.design.model_copy(update={"ry": 1.0, "plate_ry": 1.0, "cpr": 1.0})
    wall = case.model_copy(update={"design": rules})
    if result.peak_base_shear is not None:
        collapse = walls.collapse(wall)
        note = "Rigid-plastic: no hardening, no P-Δ, and no axial force in the hinges."
        name, source = f"Base shear, {collapse.name} mechanism", f"{BERMAN}, Eqs. 15 to 17"
        yield Comparison(name, "N", collapse.base_shear, result.peak_base_shear, source, note)
    # After a cyclic or an earthquake analysis the last state is not at the wall's strength.
    if isinstance(result, PushoverResult):
        yield from _pushed(wall, result)

    for monitor in result.monitors:
        strain = walls.strip_elongation(wall, monitor)
        if strain is not None and monitor.strip_elongations:
            name = f"Mean strip elongation at {monitor.strain:.0%} strain"
            note = "The formula is for a rigid, pinned frame, with γ from flange to flange."
            found = mean(monitor.strip_elongations)
            yield Comparison(name, "", strain, found, f"{PURBA}, Eq. 2", note)


def _pushed(wall: Wall, result: PushoverResult) -> Iterator[Comparison]:
    for index, storey in enumerate(result.final.storeys if result.final else []):
        yield from _plate(wall, index, storey)
    if result.section_forces is None:
        return
    demands = column_demands(wall, [walls.wall_beam(wall, n) for n in range(len(wall.levels))])
    for member in result.section_forces.members:
        if isinstance(member, ColumnForces):
            yield _column(member, demands[member.storey - 1])
        elif member.level is not None and (beam := walls.wall_beam(wall, member.level)):
            yield from _wall_beam(beam, member)


def _plate(wall: Wall, index: int, storey: StoreyState) -> Iterator[Comparison]:
    panel, name = walls.panel(wall, index), f"Storey {index + 1}"
    if panel is None or storey.tension_field_angle_deg is None:
        return
    source = f"{BERMAN}, Eq. 13"
    if walls.central_ratio(wall, index) < 1:
        source += f", times 1 − D/d ({ROBERTS})"
    yield Comparison(
        f"{name}: plate shear", "N", panel.shear, storey.plate_shear, source, _AT_THE_END
    )
    angles = math.degrees(panel.angle), storey.tension_field_angle_deg
    yield Comparison(f"{name}: tension-field angle", "°", *angles, f"{BERMAN}, Eq. 2")


def _wall_beam(beam: DesignBeam, member: BeamForces) -> Iterator[Comparison]:
    for load in member.plate_loads or []:
        side = "below" if load.storey == member.level else "above"
        field = beam.loaded.below if side == "below" else beam.loaded.above
        for way, pull, found, equation in (
            ("across", field.vertical, load.mean_across, 3),
            ("along", field.horizontal, load.mean_along, 4),
        ):
            name = f"Beam {member.level}: pull {way} it, from {side}"
            yield Comparison(name, "N/mm", pull, found, f"{QU}, Eq. {equation}", _AT_THE_END)
    yield from _faces(beam, member.faces, f"Beam {member.level}, ", _AT_THE_END)


def _column(member: ColumnForces, demand: ColumnDemand) -> Comparison:
    predicted = demand.tension if member.side == "left" else -demand.compression
    name = f"Storey {member.storey}, {member.side} column: axial force"
    return Comparison(name, "N", predicted, member.faces.bottom.axial, COLUMNS, _AT_THE_END)
