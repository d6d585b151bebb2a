"""Section forces at the end of a wall's push."""

from collections.abc import Sequence
from dataclasses import replace

from spsw_shell.analysis.session import Session
from spsw_shell.mesh.mesh import Floats, Mesh
from spsw_shell.model.wall import Wall
from spsw_shell.post.fields import Fields
from spsw_shell.post.wall_sections import wall_sections
from spsw_shell.solvers.calculix.dat import gauss_stresses
from spsw_shell.solvers.calculix.frames import Solution
from spsw_shell.solvers.calculix.steps import Static


def printing_stress(legs: Sequence[Static], stroke: float) -> list[Static]:
    """The legs, printing their Gauss stresses once the jack is to go beyond `stroke`.

    Printing is slow, and the many short increments at the start of a push do not need it.
    """
    return [
        replace(leg, print_stress=any(move > stroke for move in leg.moves.values())) for leg in legs
    ]


def note_section_forces(
    session: Session, wall: Wall, last: Fields | None, solved: Sequence[Solution]
) -> None:
    """`last` is the later of the two `solved` frames, or lies between them."""
    if last is None:
        return
    stresses = _stresses(session, last.mesh, last.frame.time, *solved)
    session.results["section_forces"] = found = wall_sections(wall, last, stresses)
    if not found["equilibrium"]["ok"]:
        cause = "; the last state has no Gauss stresses, so nodal averages were used"
        session.notes.append(
            f"Section forces miss equilibrium by up to {found['equilibrium']['error']:.1%}"
            f"{cause if stresses is None else ''}."
        )


def _stresses(
    session: Session, mesh: Mesh, time: float, before: Solution, after: Solution
) -> Floats | None:
    late = gauss_stresses(session.runner.folder, "push", after.time, mesh)
    if late is None or time >= after.time:
        return late
    early = gauss_stresses(session.runner.folder, "push", before.time, mesh)
    share = (time - before.time) / (after.time - before.time)
    return None if early is None else early + share * (late - early)
