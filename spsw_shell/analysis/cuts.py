"""Section forces at the end of a wall's push."""

from collections.abc import Sequence
from dataclasses import replace

from spsw_shell.analysis.shell_session import ShellSession
from spsw_shell.arrays import Floats
from spsw_shell.fe.solution import Solution
from spsw_shell.fe.steps import Static
from spsw_shell.mesh.mesh import Mesh
from spsw_shell.model.wall import Wall
from spsw_shell.post.fields import Fields
from spsw_shell.post.wall_sections import wall_sections
from spsw_shell.results.wall import PushoverResult


def printing_stress(legs: Sequence[Static], stroke: float) -> list[Static]:
    """The legs, printing their Gauss stresses once the jack is to go beyond `stroke`.

    Printing is slow, and the many short increments at the start of a push do not need it.
    """
    return [
        replace(leg, print_stress=any(move > stroke for move in leg.moves.values())) for leg in legs
    ]


def note_section_forces(
    session: ShellSession[PushoverResult],
    wall: Wall,
    last: Fields | None,
    solved: Sequence[Solution],
) -> None:
    """`last` is the later of the two `solved` solutions, or lies between them."""
    if last is None:
        return
    stresses = _stresses(session, last.mesh, last.solution.time, *solved)
    session.result.section_forces = found = wall_sections(wall, last, stresses)
    if not found.equilibrium.ok:
        cause = "; the last state has no Gauss stresses, so nodal averages were used"
        session.note(
            f"Section forces miss equilibrium by up to {found.equilibrium.error:.1%}"
            f"{cause if stresses is None else ''}."
        )


def _stresses(
    session: ShellSession[PushoverResult],
    mesh: Mesh,
    time: float,
    before: Solution,
    after: Solution,
) -> Floats | None:
    late = session.solver.gauss_stresses("push", after.time, mesh)
    if late is None or time >= after.time:
        return late
    early = session.solver.gauss_stresses("push", before.time, mesh)
    share = (time - before.time) / (after.time - before.time)
    return None if early is None else early + share * (late - early)
