"""Table 1 of Berman and Bruneau (2003): Eq. 13 for twelve tested walls."""

import math
from statistics import mean

from spsw_shell.formulas.plate import plate_shear
from spsw_shell.verify import Context, Findings, compare, inform, published, worst_error
from spsw_shell.verify.groups._tested_walls import TABLE_1

TITLE = "Plastic strength by formula"
PAPER, ORDER = "berman-bruneau", 51
MODELS = ()
COST = 1

METHOD = """
V = ½ Fy t L sin 2α (Eq. 13), from the dimensions, yield stress and angle that Table 1 prints. This
checks our arithmetic against theirs, not the formula against the tests. The table gives no plastic
moments, so its Eq. 14 column is not checked.
"""


def check(context: Context) -> Findings:
    rows, errors = [], []
    for number, wall in enumerate(TABLE_1, 1):
        ours = plate_shear(wall.fy, wall.thickness, wall.bay, math.radians(wall.angle)) / 1e3
        rows.append(
            compare(f"{number}. {wall.name}", wall.printed, ours, tolerance=0.01, unit="kN")
        )
        errors.append(100 * (1 - ours / wall.peak))
    without_sixth = mean(errors[:5] + errors[6:9])
    shortfall = inform(
        "Mean shortfall against the tests, cases 1 to 9",
        5.9,
        mean(errors[:9]),
        unit="%",
        note=f"The paper's text leaves case 6 out, which would give {without_sixth:.1f}%.",
    )
    headline = f"Eq. 13 within {worst_error(rows)}"
    return Findings(METHOD, published([*rows, shortfall]), headline=headline)
