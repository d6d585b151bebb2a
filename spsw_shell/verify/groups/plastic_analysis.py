"""Table 1 of Berman and Bruneau (2003): Eq. 13 for twelve tested walls."""

import math
from statistics import mean

from spsw_shell.formulas.plate import plate_shear
from spsw_shell.verify import Context, Findings, compare, inform

TITLE = "Plastic strength of tested walls (Berman and Bruneau 2003)"
ORDER = 50

# Specimen, L and t in mm, Fy in MPa, α in degrees, then Eq. 13 and the test in kN.
TABLE_1 = (
    ("Timler and Kulak", 3750, 5, 270.8, 42.7, 2530.9, 2698),
    ("Roberts and Sabouri-Ghomi SW2", 370, 0.83, 219, 45.0, 33.6, 35.1),
    ("Roberts and Sabouri-Ghomi SW3", 370, 1.23, 152, 45.0, 34.6, 38.2),
    ("Roberts and Sabouri-Ghomi SW14", 450, 0.83, 219, 45.0, 40.9, 44.5),
    ("Roberts and Sabouri-Ghomi SW15", 450, 1.23, 152, 45.0, 42.1, 45.3),
    ("Elgaaly SWT11", 1380, 2.28, 239, 41.5, 373.1, 370),
    ("Elgaaly SWT15", 1380, 2.28, 239, 41.3, 372.9, 426),
    ("Caccese et al. S22", 1244, 0.76, 256, 42.2, 120.4, 142),
    ("Caccese et al. S14", 1244, 1.9, 332, 40.2, 386.8, 356),
    ("Lubell et al. SPSW1", 900, 1.5, 320, 36.9, 207.3, 210),
    ("Lubell et al. SPSW2", 900, 1.5, 320, 36.9, 207.3, 260),
    ("Driver et al.", 3050, 4.8, 355.4, 41.1, 2577.7, 3080),
)


def check(context: Context) -> Findings:
    rows, errors = [], []
    for number, (name, bay, thickness, fy, angle, printed, tested) in enumerate(TABLE_1, 1):
        ours = plate_shear(fy, thickness, bay, math.radians(angle)) / 1e3
        rows.append(compare(f"{number}. {name}", printed, ours, tolerance=0.01, unit="kN"))
        errors.append(100 * (1 - ours / tested))
    without_sixth = mean(errors[:5] + errors[6:9])
    rows.append(
        inform(
            "Mean shortfall against the tests, cases 1 to 9",
            5.9,
            mean(errors[:9]),
            unit="%",
            note=f"The paper's text leaves case 6 out, which would give {without_sixth:.1f}%.",
        )
    )
    return Findings(
        method="V = ½ Fy t L sin 2α (Eq. 13), from the dimensions, yield stress and angle that "
        "Table 1 prints. The table gives no plastic moments, so its Eq. 14 column is not checked.",
        rows=rows,
    )
