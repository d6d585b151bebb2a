"""The floor forces and the sections of Dhar's two designs: Tables 3-1 and 3-2."""

from itertools import pairwise

from spsw_shell.design.by_force import design_by_force
from spsw_shell.model.brief import load_brief
from spsw_shell.model.templates import template_path
from spsw_shell.model.wall import Wall
from spsw_shell.verify import (
    Context,
    Finding,
    Findings,
    compare,
    fitted,
    inform,
    published,
    require,
    worst_error,
)
from spsw_shell.verify.groups._dhar import EIGHT, FOUR

TITLE = "Design by force"
PAPER, ORDER = "dhar", 50
MODELS = ("strip",)
COST = 20

WALLS_IN_PLAN = 2
TABLE_3_1 = (
    (FOUR, (416, 833, 1249, 598)),
    (EIGHT, (192, 385, 577, 770, 962, 1154, 1347, 553)),
)
INFERRED = "The factor for torsion and the roof's snow load were inferred from this table."

METHOD = """\
The template `design-force`, with four storeys and with eight. Table 3-1 is of the whole building,
which has two walls. The thesis chose the members of Table 3-2 by judgement, and ours are the
lightest that pass our sheet, so only their masses are set side by side.
"""


def check(context: Context) -> Findings:
    forces, rows = [], []
    for thesis, printed in TABLE_3_1[: 1 if context.quick else None]:
        brief = load_brief(template_path("design-force"), {"storey.count": thesis.storeys})
        design = design_by_force(brief)
        shears = pairwise([*design.storey_shears, 0.0])
        for floor, (force, (below, above)) in enumerate(zip(printed, shears, strict=True), 1):
            name, ours = f"{thesis.name}: force at floor {floor}", WALLS_IN_PLAN * (below - above)
            forces.append(compare(name, force, ours / 1e3, tolerance=0.02, unit="kN"))
        rows += _sections(thesis.name, thesis.wall, design.wall, design.required_plates)
    headline = f"Floor forces within {worst_error(forces)}"
    return Findings(METHOD, published([*fitted(INFERRED, forces), *rows]), headline=headline)


def _sections(name: str, theirs: Wall, ours: Wall, required: list[float]) -> list[Finding]:
    given = [storey.plate.thickness for storey in theirs.storeys if storey.plate]
    rows = [
        require(
            f"{name}: no plate needs to be thicker than the thesis's",
            all(need <= has for need, has in zip(required, given, strict=True)),
            reference=f"{given[0]:g} to {given[-1]:g} mm",
            ours=f"{required[0]:.2f} to {required[-1]:.2f} mm",
        )
    ]
    members = {"lowest column": (0, "column"), "first beam": (0, "beam"), "roof beam": (-1, "beam")}
    for member, (index, part) in members.items():
        printed, chosen = (getattr(wall.storeys[index], part) for wall in (theirs, ours))
        quantity = f"{name}: {member}, {printed.label} and our {chosen.label}"
        rows.append(inform(quantity, printed.mass, chosen.mass, unit="kg/m"))
    return rows
