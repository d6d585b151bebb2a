"""Formula beside finite elements, for the report of a run."""

import math
from collections.abc import Iterator
from statistics import mean
from typing import Any

from spsw_shell.design import walls
from spsw_shell.design.beam_sheet import QU
from spsw_shell.design.beams import DesignBeam, isolated_beam
from spsw_shell.design.plate_sheet import BERMAN, PURBA
from spsw_shell.design.strip_sheet import check_strip
from spsw_shell.formulas.tension_field import strip_strain
from spsw_shell.model.cases import Case
from spsw_shell.model.hbe import Hbe
from spsw_shell.model.strip import Strip
from spsw_shell.model.wall import Wall

Row = dict[str, Any]
Results = dict[str, Any]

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
    if panels[0]:
        note = "The frame's own strength is left out."
        yield _row("Base shear, plate alone", "N", panels[0].shear, peak, f"{BERMAN}, Eq. 13", note)

    angles = results.get("tension_field_angle_deg") or []
    for number, (panel, angle) in enumerate(zip(panels, angles, strict=False), 1):
        if panel:
            name = f"Storey {number}: tension-field angle"
            yield _row(name, "°", math.degrees(panel.angle), angle, f"{BERMAN}, Eq. 2")

    holes = wall.storeys[0].holes if len(wall.storeys) == 1 else None
    for monitor in results.get("monitors", []):
        if holes and (elongations := monitor.get("strip_elongations")):
            name = f"Mean strip elongation at {monitor['strain']:.0%} strain"
            strain = strip_strain(monitor["drift"], math.radians(holes.angle))
            note = "The formula is for a rigid, pinned frame."
            yield _row(name, "", strain, mean(elongations), f"{PURBA}, Eq. 2", note)
