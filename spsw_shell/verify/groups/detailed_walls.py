"""Whether random walls with doors, stiffeners, slits and boxes mesh, solve and balance."""

from statistics import median

from spsw_shell.post.sections import BALANCE
from spsw_shell.results.wall import PushoverResult
from spsw_shell.verify import CannotRun, Context, Findings, finishes, inform
from spsw_shell.verify.groups._detailed_walls import detailed_wall, features

TITLE = "Random walls with doors, stiffeners, slits and box columns"
ORDER = 8
COST = 1450
SEED, COUNT, LEAST = 1, 30, 29

METHOD = f"""\
{COUNT} seeded walls on the default mesh, pushed to 2% drift. Every fifth has two storeys, and the
rest one. Their first plates take these in turn: a door; stiffeners, some with a door; slits; an
opening at a column, at a beam or of full height; a window and a duct; and none, between boxes.
Openings may have round corners, and flat bars or angles. A quarter of the others have boxes too.
Bays are 0.9 to 1.6 times the storey, and plates 2 to 5 mm thick, or three times that if slit.
Joints and bases are of both kinds, and some frames are unbraced or carry gravity.
"""


def check(context: Context) -> Findings:
    if context.quick:
        raise CannotRun("its walls take too long for --quick")
    walls = [detailed_wall(SEED, n, 1 if n % 5 else 2) for n in range(1, COUNT + 1)]
    results = context.results(PushoverResult, walls)
    meshes = [result.mesh for result in results if result.mesh]
    errors = [r.section_forces.equilibrium.error if r.section_forces else 1.0 for r in results]
    faults = [
        f"{wall.name}: {result.message or f'out of balance by {error:.1%}'}."
        for wall, result, error in zip(walls, results, errors, strict=True)
        if result.status != "complete" or error > BALANCE
    ]
    complete = [result for result in results if result.status == "complete"]
    drag = max((r.stabilisation.load_share for r in complete if r.stabilisation), default=None)
    iterations = [r.solver.iterations for r in results if r.solver and r.solver.iterations]
    found = [features(wall) for wall in walls]
    rows = [
        finishes("All mesh", len(meshes) == COUNT, ours=f"{len(meshes)} of {COUNT}"),
        finishes(
            f"At least {LEAST} reach 2% drift unaided, with section forces in balance within 2%",
            COUNT - len(faults) >= LEAST,
            ours=f"{COUNT - len(faults)} of {COUNT}",
            note=" ".join(faults),
        ),
        inform("Solved again after a stall", None, sum(bool(r.recovery) for r in results)),
        inform("Worst imbalance of the section forces", None, 100 * max(errors), unit="%"),
        inform("Greatest share of damping in the load", None, drag and 100 * drag, unit="%"),
        inform("Meshes with a poorly shaped element", None, sum(not mesh.ok for mesh in meshes)),
        inform("Iterations, median", None, median(iterations)),
        *(inform(f"Walls with {name}", None, sum(f[name] for f in found)) for name in found[0]),
    ]
    return Findings(METHOD, rows, headline=f"{COUNT - len(faults)} of {COUNT} reach 2% drift")
