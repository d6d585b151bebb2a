"""A run's columns in the summary: its results, and the formulas that belong beside them."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from spsw_shell.checks import walls
from spsw_shell.formulas.perforation import net_section_ratio, perforated_strength_ratio
from spsw_shell.formulas.tension_field import strip_strain
from spsw_shell.model.cases import Case
from spsw_shell.model.strip import Strip
from spsw_shell.model.wall import Wall

DRIFTS = (1, 2, 3, 4, 5)  # %, at which a pushover is read off
LONGEST_LIST = 40  # items of a list of results; a longer one is a history, not a summary

# The same case must give the same row on any machine, and a row is no place for whole diagrams.
_LEFT_OUT = {
    *("format", "model_version", "timings", "solver", "frames", "pattern", "location"),
    *("monitors", "buckling", "buckling_factors", "yielding", "section_forces"),
}
_FORMULAS = {
    "peak_force": ["formula.plate_strength", "formula.net_section_strength"],
    "peak_base_shear": ["formula.base_shear"],
    "base_shear": ["formula.base_shear"],
    "plate_shear": ["formula.plate_shear"],
    "strength_ratio": ["formula.strength_ratio", "formula.roberts_ratio"],
}


def result_columns(results: Mapping[str, Any], curve: Mapping[str, Any]) -> dict[str, float]:
    """Every number of results.json by dotted name, and the pushover curve at whole drifts."""
    columns = dict(_numbers(dict(results)))
    columns |= _numbers(results.get("buckling_factors", [])[:3], "buckling_factors")
    for monitor in results.get("monitors", []):
        rest = {name: value for name, value in monitor.items() if name not in ("strain", "storeys")}
        if storey := monitor.get("location", {}).get("storey"):
            rest["panel_drift"] = monitor["storeys"][storey - 1].get("panel_drift")
        columns |= _numbers(rest, monitor_name(monitor["strain"]))
    for drift in DRIFTS:
        for name in ("base_shear", "peak_strain"):
            if (value := read_off(curve, "drift", drift / 100, name)) is not None:
                columns[f"drift_{drift}.{name}"] = value
    return columns


def monitor_name(strain: float) -> str:
    return f"strain_{100 * strain:.6g}"


def read_off(curve: Mapping[str, Any], along: str, place: float, name: str) -> float | None:
    """A column of a curve where another, which only rises, reaches a value; else None."""
    if along not in curve or name not in curve:
        return None
    x = np.asarray(curve[along], dtype=float)
    # A push that is aimed at the value itself ends a rounding error short of it.
    if not len(x) or np.any(np.diff(x) < -1e-9) or x[-1] < place * (1 - 1e-3):
        return None
    return float(np.interp(place, x, curve[name]))


def perforation(case: Case) -> tuple[float, float] | None:
    """D and S of a strip, or of a wall whose perforated storeys all have the same."""
    if isinstance(case, Strip) and case.strip.holes:
        return case.strip.hole_diameter, case.strip.width
    if isinstance(case, Wall) and not case.frame.bare:
        grids = {(s.holes.diameter, s.holes.diagonal_spacing) for s in case.storeys if s.holes}
        if len(grids) == 1:
            return grids.pop()
    return None


def formula_columns(case: Case, results: Mapping[str, float]) -> dict[str, float]:
    """What the closed forms give for a case, and the ratios that the literature plots."""
    columns: dict[str, float] = {}
    if holes := perforation(case):
        columns["perforation_ratio"] = holes[0] / holes[1]
        columns["formula.strength_ratio"] = perforated_strength_ratio(*holes)
        columns["formula.roberts_ratio"] = net_section_ratio(*holes)
    if isinstance(case, Strip):
        columns |= _strip_formulas(case, columns, results)
    elif isinstance(case, Wall):
        columns |= _wall_formulas(case, results)
    return columns


def formulas_beside(column: str) -> list[str]:
    """The formula columns that are drawn over a column of results."""
    group, _, last = column.rpartition(".")
    if column.startswith("formula."):
        return []
    if group.endswith(".strip_elongations"):
        return [f"formula.{group.removesuffix('s')}"]
    return _FORMULAS.get(last, [])


def unit_of(column: str) -> str:
    """The unit of a column, where its name tells."""
    word = re.sub(r"(\.\d+)+$", "", column).rpartition(".")[2]
    for unit, ending in {
        "N": "force|shear|strength|axial",
        "N·mm": "work|moment",
        "mm": "diameter|thickness|length|width|height|bay|spacing|pitch|displacement|size",
        "MPa": "fy|fu|modulus|stress",
    }.items():
        if re.search(f"(^|_)({ending})$", word):
            return unit
    return ""


def _strip_formulas(
    case: Strip, ratios: Mapping[str, float], results: Mapping[str, float]
) -> dict[str, float]:
    plate, steel = case.strip, case.strip.material
    area = plate.width * plate.thickness
    columns = {
        "formula.plate_strength": steel.fy * area * ratios.get("formula.strength_ratio", 1),
        "formula.net_section_strength": (
            steel.curve()[-1][1] * area * ratios.get("formula.roberts_ratio", 1)
        ),
    }
    for monitor in map(monitor_name, case.load.monitors):
        if plate.holes and f"{monitor}.elongation" in results:
            # Purba and Bruneau (2009), Fig. 6(b): the stretch over the summed hole diameters.
            stretch = results[f"{monitor}.elongation"] * plate.length
            columns[f"{monitor}.normalised_elongation"] = (
                stretch / plate.holes / plate.hole_diameter
            )
    return columns


def _wall_formulas(case: Wall, results: Mapping[str, float]) -> dict[str, float]:
    columns = {"formula.base_shear": walls.collapse(case).base_shear}
    panel, holes = walls.panel(case, 0), case.storeys[0].holes
    if panel is None:
        return columns
    columns["formula.plate_shear"] = panel.shear
    angle = math.radians(holes.angle) if holes else panel.angle
    for monitor in map(monitor_name, case.load.monitors):
        if f"{monitor}.panel_drift" in results:
            elongation = strip_strain(results[f"{monitor}.panel_drift"], angle)
            columns[f"formula.{monitor}.strip_elongation"] = elongation
    return columns


def _numbers(value: Any, name: str = "") -> Iterator[tuple[str, float]]:
    if isinstance(value, list) and len(value) <= LONGEST_LIST:
        value = dict(enumerate(value, 1))
    if isinstance(value, dict):
        for key, item in value.items():
            if key not in _LEFT_OUT:
                yield from _numbers(item, f"{name}.{key}" if name else str(key))
    elif type(value) in (int, float) and math.isfinite(value):
        yield name, value
