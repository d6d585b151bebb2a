"""Formula beside finite elements, for the report of a run."""

import math
from collections.abc import Iterator
from statistics import mean
from typing import Any

from spsw_shell.checks import walls
from spsw_shell.checks.beam_sheet import QU
from spsw_shell.checks.beams import DesignBeam, isolated_beam
from spsw_shell.checks.column_sheet import SOURCE as COLUMNS
from spsw_shell.checks.column_sheet import ColumnDemand, column_demands
from spsw_shell.checks.plate_sheet import BERMAN, PURBA, ROBERTS
from spsw_shell.checks.strip_sheet import check_strip
from spsw_shell.formulas.tension_field import strip_strain
from spsw_shell.model.cases import Case
from spsw_shell.model.hbe import Hbe
from spsw_shell.model.strip import Strip
from spsw_shell.model.wall import Wall

Row = dict[str, Any]
Results = dict[str, Any]

_AT_THE_END = "At the end of the push. The formula assumes that all plates and beams have yielded."
_FORCES = (("axial", "axial force", "N"), ("shear", "shear", "N"), ("moment", "moment", "N·mm"))


def compare(case: Case, results: Results) -> list[Row]:
    """A row for each value in `results` that a formula predicts.

    Values are in N and mm, and `difference` is (formula − FE) / |FE|, or None where FE is zero.
    The model has the steels as they are given, so the formulas take no Ry and no Cpr.
    """
    if case.kind == "wall":
        rows = _wall(case, results)
    else:
        rows = _hbe(case, results) if case.kind == "hbe" else _strip(case, results)
    found = [row for row in rows if row["fe"] is not None]
    if results.get("status", "complete") != "complete":
        for row in found:
            row["note"] = f"The run stopped short. {row['note']}".strip()
    return found


def _row(
    name: str, unit: str, formula: float, fe: float | None, source: str, note: str = ""
) -> Row:
    return {
        "quantity": name,
        "unit": unit,
        "formula": formula,
        "fe": fe,
        "difference": (formula - fe) / abs(fe) if fe else None,
        "source": source,
        "note": note,
    }


def _strip(case: Strip, results: Results) -> Iterator[Row]:
    forces, peak = check_strip(case).summary, results.get("peak_force")
    yield _row("Peak force: r Fy S t", "N", forces["strength"], peak, f"{PURBA}, Eq. 4")
    yield _row("Peak force: Fy (S − D) t", "N", forces["net_yield"], peak, f"{PURBA}, Eq. 3")
    yield _row("Peak force: Fu (S − D) t", "N", forces["net_ultimate"], peak, f"{PURBA}, Eq. 1")


def _faces(beam: DesignBeam, faces: Results, prefix: str = "", note: str = "") -> Iterator[Row]:
    hinges = beam.capacity.hinges
    if hinges and hinges.failure:
        note = f"Outside the formula's range: {hinges.failure}."
    equations = {"axial": "13", "shear": "18", "moment": "31 and 32"}
    if not beam.hinged:
        equations = {"axial": "13" if beam.in_wall else "12", "shear": "16"}
    for face, predicted in beam.faces().items():
        for key, name, unit in _FORCES:
            if key in equations:
                label, source = (
                    f"{prefix}{face} face: {name}".capitalize(),
                    f"{QU}, Eq. {equations[key]}",
                )
                yield _row(label, unit, predicted[key], faces.get(face, {}).get(key), source, note)


def _hbe(case: Hbe, results: Results) -> Iterator[Row]:
    rules = case.design.model_copy(update={"ry": 1.0, "cpr": 1.0})
    yield from _faces(
        isolated_beam(case.model_copy(update={"design": rules})), results.get("faces", {})
    )


def _wall(case: Wall, results: Results) -> Iterator[Row]:
    rules = case.design.model_copy(update={"ry": 1.0, "plate_ry": 1.0, "cpr": 1.0})
    wall = case.model_copy(update={"design": rules})
    panels = [walls.panel(wall, index) for index in range(len(wall.storeys))]
    collapse, peak = walls.collapse(wall), results.get("peak_base_shear")
    note = "Rigid-plastic: no hardening, no P-Δ, and no axial force in the hinges."
    name = f"Base shear, {collapse.name} mechanism"
    yield _row(name, "N", collapse.base_shear, peak, f"{BERMAN}, Eqs. 15 to 17", note)
    demands = column_demands(wall, [walls.wall_beam(wall, n) for n in range(len(wall.levels))])
    # After a cyclic or an earthquake analysis the last state is not at the wall's strength.
    final = results.get("final", {}) if wall.analysis.type == "pushover" else {}
    for number, (panel, storey) in enumerate(
        zip(panels, final.get("storeys", []), strict=False), 1
    ):
        if panel:
            yield from _plate(
                f"Storey {number}", panel, storey, walls.central_ratio(wall, number - 1)
            )
    for member in results.get("section_forces", {}).get("members", []):
        if member["kind"] == "beam" and (beam := walls.wall_beam(wall, member["level"])):
            yield from _wall_beam(beam, member)
        elif member["kind"] == "column":
            yield from _column(member, demands[member["storey"] - 1])

    holes = wall.storeys[0].holes if len(wall.storeys) == 1 else None
    for monitor in results.get("monitors", []):
        if holes and (elongations := monitor.get("strip_elongations")):
            name = f"Mean strip elongation at {monitor['strain']:.0%} strain"
            strain = strip_strain(monitor["drift"], math.radians(holes.angle))
            note = "The formula is for a rigid, pinned frame."
            yield _row(name, "", strain, mean(elongations), f"{PURBA}, Eq. 2", note)


def _plate(name: str, panel: walls.Panel, storey: Results, central: float) -> Iterator[Row]:
    shear, angle = storey.get("plate_shear"), storey.get("tension_field_angle_deg")
    source = f"{BERMAN}, Eq. 13" + (f", times 1 − D/d ({ROBERTS})" if central < 1 else "")
    yield _row(f"{name}: plate shear", "N", panel.shear, shear, source, _AT_THE_END)
    degrees = math.degrees(panel.angle)
    yield _row(f"{name}: tension-field angle", "°", degrees, angle, f"{BERMAN}, Eq. 2")


def _wall_beam(beam: DesignBeam, member: Results) -> Iterator[Row]:
    level = member["level"]
    for load in member["plate_loads"]:
        side = "below" if load["storey"] == level else "above"
        field = beam.loaded.below if side == "below" else beam.loaded.above
        for way, pull, equation in (("across", field.vertical, 3), ("along", field.horizontal, 4)):
            name, source = f"Beam {level}: pull {way} it, from {side}", f"{QU}, Eq. {equation}"
            yield _row(name, "N/mm", pull, load[f"mean_{way}"], source, _AT_THE_END)
    yield from _faces(beam, member["faces"], f"Beam {level}, ", _AT_THE_END)


def _column(member: Results, demand: ColumnDemand) -> Iterator[Row]:
    side, foot = member["name"].partition("_")[2], member["faces"]["bottom"]
    predicted = demand.tension if side == "left" else -demand.compression
    name = f"Storey {member['storey']}, {side} column: axial force"
    yield _row(name, "N", predicted, foot["axial"], COLUMNS, _AT_THE_END)
