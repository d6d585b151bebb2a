"""Shell meshes of plates and I-members, as arrays and named sets."""

from spsw_shell.mesh.hbe import hbe_mesh
from spsw_shell.mesh.mesh import Mesh
from spsw_shell.mesh.quality import require_sound
from spsw_shell.mesh.strip import strip_mesh
from spsw_shell.mesh.wall import wall_mesh
from spsw_shell.model.cases import Case
from spsw_shell.model.strip import Strip
from spsw_shell.model.wall import Wall

__all__ = ["Mesh", "build"]


def build(case: Case) -> Mesh:
    """The checked mesh of a case."""
    if isinstance(case, Wall):
        return require_sound(wall_mesh(case))
    return require_sound(strip_mesh(case) if isinstance(case, Strip) else hbe_mesh(case))
