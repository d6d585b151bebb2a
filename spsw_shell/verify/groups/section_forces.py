"""Equilibrium of a wall's section forces, before and after it yields."""

from spsw_shell.model.cases import load
from spsw_shell.model.templates import template_path
from spsw_shell.results.wall import PushoverResult
from spsw_shell.verify import CannotRun, Context, Finding, Findings, finishes, require

TITLE = "Section forces in walls"
ORDER = 43
COST = 30

WALLS: tuple[tuple[str, str, list[str]], ...] = (
    ("Perforated wall at 0.2% drift", "perforated-wall", ["load.drift=0.002"]),
    ("Perforated wall at 5% drift", "perforated-wall", []),
    ("Driver's four storeys, with gravity, at the end of the push", "driver", []),
)

METHOD = """\
Two kinds of free body are checked at every row of elements between the joints. Each beam and
column must balance the plates' pull and the floor loads on it, measured against its own largest
force and moment. Each level cut through both columns and the plate must balance the loads above
it, measured against the largest shear or weight and the largest overturning moment. The worst of
all is shown."""


def check(context: Context) -> Findings:
    if context.quick:
        raise CannotRun("it has no quick part; run it without --quick")
    cases = [load(template_path(name), settings) for _, name, settings in WALLS]
    results = context.results(PushoverResult, cases)
    rows = [_row(wall[0], result) for wall, result in zip(WALLS, results, strict=True)]
    worst = max(
        (r.section_forces.equilibrium.error for r in results if r.section_forces), default=1
    )
    return Findings(METHOD, rows, headline=f"In balance within {worst:.1%}")


def _row(name: str, result: PushoverResult) -> Finding:
    if result.status != "complete" or not result.section_forces:
        return finishes(name, False, ours="not reached", note=result.message)
    balance = result.section_forces.equilibrium
    return require(name, balance.ok, reference="within 2%", ours=f"{balance.error:.2%}")
