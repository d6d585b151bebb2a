"""A tested wall's base shear against its drift or displacement, from a user's table."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np

from spsw_shell.files import vocabulary
from spsw_shell.files.columns import Sought, UserTable
from spsw_shell.files.headings import Measure
from spsw_shell.files.tables import Point

MOST_POINTS = 10_000

_ROOF = re.compile(r"\broof|\btop\b")
_SWAY = re.compile(f"{vocabulary.DRIFT.pattern}|{vocabulary.DISPLACEMENT.pattern}")
_NOT_LATERAL = re.compile(r"axial|vertical|gravity|out.of.plane|strain")
_DRIFT = Sought(
    "drift or displacement",
    "drift (%)",
    (Measure.RATIO, Measure.LENGTH),
    _SWAY,
    best=_ROOF,
    unlike=_NOT_LATERAL,
)
_FORCE = Sought(
    "force", "force (kN)", (Measure.FORCE,), vocabulary.FORCE, re.compile("base"), _NOT_LATERAL
)


@dataclass(frozen=True)
class LoadCurve:
    """Points of drift (a fraction) or displacement (mm), and force (N)."""

    against: Literal["drift", "displacement"]
    points: list[Point]


def read_load_curve(
    path: Path, drift_unit: object = None, force_unit: object = None, columns: object = None
) -> LoadCurve:
    """The curve in a file. The other arguments are the case's keys of those names."""
    table = UserTable(path, columns)
    # A table often gives one sway twice, as a length and as a drift.
    sways = _DRIFT.candidates(table.columns)
    drifts = [c for c in sways if c.heading.unit and c.heading.unit.measure is Measure.RATIO]
    if drifts:
        table.columns = [c for c in table.columns if c in drifts or c not in sways]
    sway, force = table.pair([_DRIFT], [_FORCE])
    across = table.unit(sway, drift_unit, "drift_unit", _DRIFT)
    up = table.unit(force, force_unit, "force_unit", _FORCE)
    if across is None or up is None:
        raise table.error(
            f'{force if across else sway} has no unit; head the columns "drift (%)" or '
            '"displacement (mm)" and "force (kN)", or set drift_unit and force_unit'
        )
    points = np.column_stack([sway.values * across.size, force.values * up.size])
    is_drift, greatest = across.measure is Measure.RATIO, np.abs(points[:, 0]).max()
    if is_drift and greatest > 0.5:
        raise table.error(
            f"{sway} reads as a drift of {greatest:.0%}; set drift_unit to its true unit, "
            'such as "percent"'
        )
    kept = points[:: len(points) // MOST_POINTS + 1].tolist()
    return LoadCurve("drift" if is_drift else "displacement", [(x, y) for x, y in kept])
