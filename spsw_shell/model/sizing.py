"""The mesh rule: element sizes from a preset and the size of the plate."""

import math
import os
from dataclasses import dataclass
from typing import Any

from spsw_shell.model.settings import MeshSettings

FIRST = float(os.environ.get("X_FIRST", 0.6))
GROWTH = 0.6  # gain in element size for each mm of distance from a hole or an RBS cut


@dataclass(frozen=True)
class PlateSizes:
    """Element sizes in a plate: far from its holes, and along their edges."""

    far: float
    hole: float
    least_around: float
    curved: bool = False  # whether the elements are quadratic

    def around(self, diameter: float) -> int:
        """Elements around a hole: a multiple of four, so that both diagonals are meshed alike."""
        count = max(self.least_around, math.pi * diameter / min(self.hole, self.far), 8)
        return 4 * math.ceil(count / 4 - 1e-9)

    @property
    def border(self) -> float:
        return self.far * float(os.environ.get("X_BAND", 0.3)) if self.curved else 0.0

    def collar_radii(self, radius: float, around: int) -> "list[float]":
        """Radii of the rings round a hole, with about square elements between them."""
        step = 2 * math.pi / around
        if not self.curved:
            return [radius * (1 + step) ** k for k in range(max(2, around // 16 + 1))]
        radii = [radius, radius * (1 + FIRST * step)]
        while radii[-1] * step < 0.6 * self.far:
            radii.append(radii[-1] * (1 + step))
        return radii

    def estimate(self, area: float, diameters: list[float]) -> float:
        """Roughly how many elements a plate with these holes takes."""
        return area / self.far**2 + sum(2.5 * self.around(diameter) for diameter in diameters)


def panel_sizes(
    mesh: MeshSettings, width: float, height: float, thickness: float | None
) -> PlateSizes:
    """Sizes in a wall's panel. The far size follows the panel, as its buckles do."""
    if mesh.quadratic:
        length = math.sqrt(width * height)
        across = math.sqrt(length / thickness) / mesh.pick(3.5, 2.5, 1.7) if thickness else 0.0
        far = mesh.size or length / max(across, mesh.pick(7, 10, 15))
        around = mesh.hole_elements or mesh.pick(8, 12, 20)
        return PlateSizes(
            far * mesh.scale, (mesh.hole_size or math.inf) * mesh.scale, around / mesh.scale, True
        )
    far = mesh.size or math.sqrt(width * height) / mesh.pick(16, 24, 44)
    hole = mesh.hole_size or mesh.pick(55, 35, 15)
    around = mesh.hole_elements or mesh.pick(8, 16, 24)
    return PlateSizes(far * mesh.scale, hole * mesh.scale, around / mesh.scale)


def strip_sizes(mesh: MeshSettings, width: float) -> PlateSizes:
    """Sizes in a single strip."""
    if mesh.quadratic:
        far = mesh.size or width / mesh.pick(6, 10, 16)
        around = mesh.hole_elements or mesh.pick(16, 32, 48)
        return PlateSizes(
            far * mesh.scale, (mesh.hole_size or math.inf) * mesh.scale, around / mesh.scale, True
        )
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
    hinge: float = math.inf  # length of the elements at a member's end, over its depth
    bracket: float = 0.5  # and of those down to a pin

    def near_hinge(self, depth: float, distance: Any) -> Any:
        """The length of the elements at some distance from the end of a member."""
        return self.hinge * depth + GROWTH * abs(distance)


def member_sizes(mesh: MeshSettings) -> MemberSizes:
    if mesh.quadratic:
        return MemberSizes(
            web=2 * max(1, round(mesh.pick(0.7, 1, 1.4) / mesh.scale)),
            flange=max(1, round(mesh.pick(0.5, 0.6, 1) / mesh.scale)),
            rbs=2
            * max(1, round(mesh.pick(0.7, float(os.environ.get("X_RBS", 1)), 2) / mesh.scale)),
            hinge=mesh.pick(0.7, 0.4, 0.25) * mesh.scale,
            bracket=1.0,
        )
    return MemberSizes(
        web=2 * max(1, round(mesh.pick(2, 2, 3) / mesh.scale)),
        flange=max(1, round(mesh.pick(1, 1, 2) / mesh.scale)),
        rbs=2 * max(2, round(mesh.pick(2, 3, 4) / mesh.scale)),
    )
