"""Strain, stress and work in each element."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spsw_shell.arrays import Floats, Ints
from spsw_shell.fe.solution import Solution
from spsw_shell.mesh.mesh import Mesh

_CORNERS = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
# Slopes of the four shape functions at the four Gauss points: by point, direction and corner.
_SLOPES = np.array([(_CORNERS * (1 + _CORNERS * at / 3**0.5)[:, ::-1]).T for at in _CORNERS])


def _dot(a: Floats, b: Floats) -> Floats:
    return np.einsum("...i,...i", a, b)


def principal_strains(points: Floats, displacement: Floats, cells: Ints) -> Floats:
    """The larger logarithmic strain of the mid-surface, at each element's four Gauss points.

    It comes from the displacements alone, so no rotation, extrapolation or averaging enters it.
    """

    def metric(positions: Floats) -> tuple[Floats, Floats, Floats]:
        corners = positions[cells]
        u, v = _SLOPES[:, 0] @ corners, _SLOPES[:, 1] @ corners
        return _dot(u, u), _dot(u, v), _dot(v, v)

    (a, b, c), (e, f, g) = metric(points), metric(points + displacement)
    # The squared stretches are the eigenvalues of the new metric against the old.
    mean = (a * g + c * e - 2 * b * f) / (2 * (a * c - b * b))
    product = (e * g - f * f) / (a * c - b * b)
    return np.log(mean + np.sqrt(np.maximum(mean**2 - product, 0))) / 2


def von_mises(stress: Floats) -> Floats:
    normal, shear = stress[..., :3], stress[..., 3:]
    differences = normal - np.roll(normal, 1, axis=-1)
    return np.sqrt((differences**2).sum(axis=-1) / 2 + 3 * (shear**2).sum(axis=-1))


@dataclass(frozen=True)
class Fields:
    """A solution's values for each element of its mesh."""

    mesh: Mesh
    solution: Solution

    @cached_property
    def displacement(self) -> Floats:
        return self.solution.displacement[: len(self.mesh.points)]

    @cached_property
    def _strains(self) -> Floats:
        return principal_strains(self.mesh.points, self.displacement, self.mesh.cells)

    @cached_property
    def strain(self) -> Floats:
        """The principal strain at each element's worst Gauss point."""
        return self._strains.max(axis=1)

    @cached_property
    def stress(self) -> Floats:
        """The membrane stress tensor: the mean over the element."""
        return self.solution.stress.mean(axis=1)

    @cached_property
    def plastic_strain(self) -> Floats:
        return np.maximum(self.solution.plastic_strain.mean(axis=1), 0)

    @cached_property
    def volumes(self) -> Floats:
        return self.mesh.areas * self.mesh.thickness

    def _property(self, name: str) -> Floats:
        return np.array([getattr(part.steel, name) for part in self.mesh.parts])[self.mesh.part]

    @cached_property
    def yield_strain(self) -> Floats:
        return self._property("yield_strain")

    def yielded_fraction(self, cells: Ints) -> float:
        """The share of these cells' area that is strained past yield."""
        areas = self.mesh.areas[cells]
        yielded = self._strains[cells] > self.yield_strain[cells, None]
        return float(np.average(yielded.mean(axis=1), weights=areas))

    @cached_property
    def plastic_work(self) -> Floats:
        """The area under each element's curve of true stress against plastic strain."""
        density = np.zeros(len(self.mesh.cells))
        for steel in {part.steel for part in self.mesh.parts}:
            cells = np.array([part.steel == steel for part in self.mesh.parts])[self.mesh.part]
            strains, stresses = np.array(steel.true_curve()).T
            areas = np.append(0, np.cumsum(np.diff(strains) * (stresses[1:] + stresses[:-1]) / 2))
            reached = self.plastic_strain[cells]
            k = np.searchsorted(strains, reached, side="right") - 1
            mean_stress = (stresses[k] + np.interp(reached, strains, stresses)) / 2
            density[cells] = areas[k] + (reached - strains[k]) * mean_stress
        return density * self.volumes

    @cached_property
    def elastic_energy(self) -> Floats:
        """The strain energy stored in each element, by membrane action and by bending."""
        lower, upper = (
            self.solution.stress[:, :4].mean(axis=1),
            self.solution.stress[:, 4:].mean(axis=1),
        )
        modulus, poisson = self._property("modulus"), self._property("poisson")

        def density(stress: Floats) -> Floats:
            pressure = stress[:, :3].mean(axis=1)
            shape = (1 + poisson) * von_mises(stress) ** 2 / 3
            return (shape + 1.5 * (1 - 2 * poisson) * pressure**2) / modulus

        return (density(self.stress) + density((upper - lower) / 2) / 3) * self.volumes

    def mean_stress(self, cells: Ints) -> Floats:
        # Not a matrix product: a long one wakes BLAS threads, which spin on the solver's cores.
        return np.average(self.stress[cells], axis=0, weights=self.volumes[cells])
