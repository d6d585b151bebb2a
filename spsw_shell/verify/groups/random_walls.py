"""Whether seeded random walls reach 3% drift unaided, and count as static."""

from statistics import median

from spsw_shell.results.wall import PushoverResult
from spsw_shell.verify import CannotRun, Context, Findings, finishes, inform, require
from spsw_shell.verify.groups._random_walls import describe, random_wall

TITLE = "Random walls"
ORDER = 7
COST = 3400
SEED, COUNT = 1, 60

METHOD = f"""\
{COUNT} seeded walls on the default mesh, a third each of one, two and three storeys. Their bays are
0.8 to 2.2 times the storey, and their plates 1.5 to 8 mm thick: solid, perforated, or with one
round or rectangular opening. They take every restraint, joint and base, and some carry gravity.
"""


def check(context: Context) -> Findings:
    if context.quick:
        raise CannotRun("its walls take too long for --quick")
    walls = [random_wall(SEED, number, 1 + number % 3) for number in range(1, COUNT + 1)]
    results = context.results(PushoverResult, walls)
    stopped = [
        f"{describe(wall)}: {result.message}."
        for wall, result in zip(walls, results, strict=True)
        if result.status != "complete"
    ]
    shares = [result.stabilisation for result in results if result.stabilisation]
    load, work = max(s.load_share for s in shares), max(s.work_share for s in shares)
    cuts = max(r.section_forces.equilibrium.error for r in results if r.section_forces)
    iterations = [r.solver.iterations for r in results if r.solver and r.solver.iterations]
    reached, again = f"{COUNT - len(stopped)} of {COUNT}", sum(bool(r.recovery) for r in results)
    rows = [
        finishes("All reach 3% drift unaided", not stopped, ours=reached, note=" ".join(stopped)),
        inform("Of those, solved again after a stall", None, again),
        require("Damping and inertia stay under 1% of the load", load < 0.01, ours=f"{load:.2%}"),
        inform("Their greatest share of the jack's work", None, 100 * work, unit="%"),
        inform("Worst imbalance of the section forces", None, 100 * cuts, unit="%"),
        inform("Iterations, median", None, median(iterations)),
        inform("Iterations, most", None, max(iterations)),
    ]
    return Findings(METHOD, rows, headline=f"{reached} reach 3% drift")
