"""The mesh rule: element sizes from a preset and the size of the plate."""

import math
from dataclasses import dataclass

from spsw_shell.model.settings import MeshSettings

GROWTH = 0.6  # gain in element size for each mm of distance from a hole or an RBS cut


@dataclass(frozen=True)
class PlateSizes:
    """Element sizes in a plate: far from its holes, and along their edges."""

    far: float
    hole: float
    least_around: float

    def around(self, diameter: float) -> int:
        """Elements around a hole: a multiple of four, so that both diagonals are meshed alike."""
        count = max(self.least_around, math.pi * diameter / min(self.hole, self.far), 8)
        return 4 * math.ceil(count / 4 - 1e-9)

    def estimate(self, area: float, diameters: list[float]) -> float:
        """Roughly how many elements a plate with these holes takes."""
        return area / self.far**2 + sum(2.5 * self.around(diameter) for diameter in diameters)


def panel_sizes(mesh: MeshSettings, width: float, height: float) -> PlateSizes:
    """Sizes in a wall's panel. The far size follows the panel, as its buckles do."""
    far = mesh.size or math.sqrt(width * height) / mesh.pick(16, 24, 44)
    hole = mesh.hole_size or mesh.pick(55, 35, 15)
    around = mesh.hole_elements or mesh.pick(8, 16, 24)
    return PlateSizes(far * mesh.scale, hole * mesh.scale, around / mesh.scale)


def strip_sizes(mesh: MeshSettings, width: float) -> PlateSizes:
    """Sizes in a single strip."""
    far = mesh.size or width / mesh.pick(10, 16, 32)
    hole = mesh.hole_size or mesh.pick(10, 5, 2.5)
    around = mesh.hole_elements or mesh.pick(12, 24, 48)
    return PlateSizes(far * mesh.scale, hole * mesh.scale, around / mesh.scale)


@dataclass(frozen=True)
class MemberSizes:
    """How an I-member is divided."""

    web: int  # elements over the depth; even, so that a plastic neutral axis lies on nodes
    flange: int  # elements over half the flange
    rbs: int  # elements along a cut


def member_sizes(mesh: MeshSettings) -> MemberSizes:
    return MemberSizes(
        web=2 * max(1, round(mesh.pick(2, 2, 3) / mesh.scale)),
        flange=max(1, round(mesh.pick(1, 1, 2) / mesh.scale)),
        rbs=2 * max(2, round(mesh.pick(2, 3, 4) / mesh.scale)),
    )
