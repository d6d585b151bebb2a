"""The shell model's periods, against those of Dhar's three walls."""

from spsw_shell.analysis.driver import drive
from spsw_shell.analysis.modal import floor_modes
from spsw_shell.analysis.shell_model import ShellModel
from spsw_shell.analysis.shell_session import ShellSession
from spsw_shell.mesh import Mesh
from spsw_shell.model.cases import change
from spsw_shell.model.wall import Wall
from spsw_shell.results.wall import ModalResult
from spsw_shell.verify import CannotRun, Context, Findings, compare, inform, require
from spsw_shell.verify.groups._records import dhar_wall

TITLE = "Periods of the shell model"
PAPER, ORDER = "dhar", 56
COST = 300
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
    runs = dict(zip(PUBLISHED, context.results(ModalResult, walls), strict=True))
    modes = {n: found for n, result in runs.items() if (found := result.modes)}
    if failed := [result.message for n, result in runs.items() if n not in modes]:
        return Findings(METHOD, [require("The modes are found", False, note=failed[0])])
    rows = []
    for n, (period, participation, mass) in PUBLISHED.items():
        rows += [
            compare(f"{n} storeys: T1", period, modes[n].periods[0], tolerance=0.1, unit="s"),
            inform(f"{n} storeys: Γ", participation, modes[n].participation[0]),
            inform(f"{n} storeys: m*", mass, modes[n].equivalent_masses[0], unit="t"),
        ]
    for index, period in enumerate(HIGHER_PERIODS, start=1):
        rows.append(inform(f"15 storeys: T{index + 1}", period, modes[15].periods[index], unit="s"))
    flat = drive(ShellModel(walls[0], context.solver, 1, _flat), context.work / "flat")
    shorter = flat.periods[0] if isinstance(flat, ModalResult) and flat.periods else None
    rows.append(inform("4 storeys: T1 with flat plates", PUBLISHED[4][0], shorter, unit="s"))
    memory = runs[15].solver.peak_memory_mb if runs[15].solver else None
    fits = memory is not None and memory < 8 * 1024
    measured = "not measured" if memory is None else f"{memory / 1024:.1f} GB"
    rows.append(require("15 storeys: the solver takes under 8 GB", fits, ours=measured))
    return Findings(METHOD, rows)


def _flat(session: ShellSession[ModalResult], wall: Wall, mesh: Mesh) -> None:
    floor_modes(session, wall, mesh)
