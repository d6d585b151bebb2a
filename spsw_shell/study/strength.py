"""The strength of perforated plates over solid ones, and the fit of α in 1 − α D/S.

As in Purba and Bruneau (2009), a plate's strength is the wall's base shear less the bare frame's
at the same drift. A study yields it when it holds the solid wall and the bare frame as well.
"""

import json
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from spsw_shell.model.cases import Case, to_data
from spsw_shell.model.wall import Wall
from spsw_shell.results.wall_state import StoreyState
from spsw_shell.study.columns import DRIFTS, STRENGTH_RATIO, Numbers
from spsw_shell.study.store import LABELS


@dataclass(frozen=True)
class Fit:
    """`mean_error` is of 1 − α D/S against the points, as a fraction of each."""

    alpha: float
    mean_error: float
    points: int


def add_strength_ratios(cases: Sequence[Case], rows: Sequence[Numbers]) -> None:
    """Give each wall's row its plate's shear, and each perforated one its ratio to the solid."""
    families: dict[str, list[tuple[Wall, Numbers]]] = defaultdict(list)
    for case, row in zip(cases, rows, strict=True):
        if isinstance(case, Wall):
            families[_family(case)].append((case, row))
    shear = StoreyState.quantity("plate_shear")
    for family in families.values():
        bare = next((row.values for wall, row in family if wall.frame.bare), {})
        filled = [(wall, row) for wall, row in family if not wall.frame.bare]
        solid = next((r.values for wall, r in filled if not any(s.holes for s in wall.storeys)), {})
        for drift in DRIFTS:
            base, plate = f"drift_{drift}.base_shear", f"drift_{drift}.plate_shear"
            for _, row in filled:
                if base in row.values and base in bare:
                    row.add(plate, row.values[base] - bare[base], shear)
            for _, row in filled:
                if plate in row.values and solid.get(plate) and "perforation_ratio" in row.values:
                    ratio = row.values[plate] / solid[plate]
                    row.add(f"drift_{drift}.strength_ratio", ratio, STRENGTH_RATIO)


def strength_points(rows: Sequence[Mapping[str, float]]) -> list[tuple[float, float]]:
    """D/S and the strength ratio, for each wall at each drift."""
    names = [f"drift_{drift}.strength_ratio" for drift in DRIFTS]
    return [(row["perforation_ratio"], row[name]) for row in rows for name in names if name in row]


def fit_alpha(points: Sequence[tuple[float, float]]) -> Fit | None:
    """Least squares through (0, 1), which a solid plate must give."""
    if not points:
        return None
    alpha = sum(x * (1 - ratio) for x, ratio in points) / sum(x * x for x, _ in points)
    error = sum(abs((1 - alpha * x) / ratio - 1) for x, ratio in points) / len(points)
    return Fit(alpha, error, len(points))


def _family(wall: Wall) -> str:
    """All that describes a wall, bar its holes, whether it has plates, and how far it is pushed."""
    data = {key: value for key, value in to_data(wall).items() if key not in LABELS}
    del data["frame"]["bare"]
    for storey in data["storey"]:
        storey.pop("holes", None)
    data["load"] = data["load"]["pattern"]
    return json.dumps(data, sort_keys=True)
