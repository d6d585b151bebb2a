"""The shell model's periods, against those of Dhar's three walls."""

from spsw_shell.analysis.modal import floor_modes
from spsw_shell.analysis.run import run
from spsw_shell.analysis.session import Session
from spsw_shell.mesh.mesh import Mesh
from spsw_shell.model.cases import change
from spsw_shell.model.wall import Wall
from spsw_shell.verify import CannotRun, Context, Findings, compare, inform, require
from spsw_shell.verify.groups._records import dhar_wall

TITLE = "Periods of the shell model (Dhar 2015)"
ORDER = 56
# By storeys: the first period, Γ, and m* in tonnes. The thesis's Section 4.3.2 has the last two.
PUBLISHED = {4: (0.73, 1.354, 1342), 8: (1.78, 1.566, 2052), 15: (3.01, 1.535, 3120)}
HIGHER_PERIODS = (0.82, 0.42)  # of fifteen storeys, Table 4-1

METHOD = """\
The walls of `templates/dhar-4.toml`, `dhar-8.toml` and `dhar-15.toml` on the normal mesh, with
the leaning column, and elastic plates bowed by twice their thickness, as in the thesis. The bow
matters to the verdict: with flat plates the four-storey period is outside the tolerance, as its row
shows. The rest of that wall's shortfall was not traced. The thesis does not list the floor masses,
so they are assumed.
"""


def check(context: Context) -> Findings:
    if context.quick:
        raise CannotRun("has no quick part")
    walls = [change(dhar_wall(n), {"analysis.type": "modal"}) for n in PUBLISHED]
    runs = {n: result.data for n, result in zip(PUBLISHED, context.solve(walls), strict=True)}
    if failed := [data["message"] for data in runs.values() if "periods" not in data]:
        return Findings(METHOD, [require("The modes are found", False, note=failed[0])])
    rows = []
    for n, (period, participation, mass) in PUBLISHED.items():
        data = runs[n]
        first = data["periods"][0]
        rows += [
            compare(f"{n} storeys: T1", period, first, tolerance=0.1, unit="s"),
            inform(f"{n} storeys: Γ", participation, data["participation"][0]),
            inform(f"{n} storeys: m*", mass, data["equivalent_masses"][0], unit="t"),
        ]
    for index, period in enumerate(HIGHER_PERIODS, start=1):
        rows.append(
            inform(f"15 storeys: T{index + 1}", period, runs[15]["periods"][index], unit="s")
        )
    flat = run(walls[0], context.work / "flat", solver=context.solver, threads=1, recipe=_flat)
    shorter = flat.get("periods", [None])[0]
    rows.append(inform("4 storeys: T1 with flat plates", PUBLISHED[4][0], shorter, unit="s"))
    memory = runs[15]["solver"]["peak_memory_mb"] / 1024
    rows.append(
        require("15 storeys: the solver takes under 8 GB", memory < 8, ours=f"{memory:.1f} GB")
    )
    return Findings(METHOD, rows)


def _flat(session: Session, wall: Wall, mesh: Mesh) -> None:
    floor_modes(session, wall, mesh)
