"""Section forces at the end of a wall's push."""

from spsw_shell.analysis.shell_session import ShellSession
from spsw_shell.model.wall import Wall
from spsw_shell.post.fields import Fields
from spsw_shell.post.wall_sections import wall_sections
from spsw_shell.results.wall import PushoverResult


def note_section_forces(session: ShellSession[PushoverResult], wall: Wall, last: Fields) -> None:
    session.result.section_forces = found = wall_sections(wall, last)
    if not found.equilibrium.ok:
        cause = "; the last state has no Gauss stresses, so nodal averages were used"
        session.note(
            f"Section forces miss equilibrium by up to {found.equilibrium.error:.1%}"
            f"{cause if last.solution.gauss_stress is None else ''}."
        )
