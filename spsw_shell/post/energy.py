"""The energy in a wall, read from its state alone, so that it can check the work put in."""

from collections.abc import Mapping, Sequence

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.fe.solution import Solution
from spsw_shell.fe.structure import Dof, Structure, kinematic_line
from spsw_shell.post.fields import Fields


def steel_kinetic_energy(structure: Structure, before: Solution, after: Solution) -> float:
    """The mean over an increment. The solver's own velocities are wild where shells meet."""
    if after.time <= before.time:
        return 0.0
    speeds = (after.displacement - before.displacement) / (after.time - before.time)
    squares = (speeds**2).sum(axis=1)[structure.mesh.nodes].mean(axis=1)
    return float(structure.masses_of_cells() @ squares) / 2


class EnergyGauge:
    """Energies of kinematically hardening steel, counted from a state under gravity."""

    def __init__(
        self, structure: Structure, gravity: Mapping[Dof, float], leaning: Sequence[float]
    ) -> None:
        mesh = structure.mesh
        stresses = np.array([kinematic_line(part.steel)[0] for part in mesh.parts])
        self._yield_forces = stresses[mesh.part] * mesh.areas * mesh.thickness
        self._gravity, self._leaning = gravity, np.array(leaning)
        self._datum = np.zeros(3)

    def zero(self, fields: Fields, floors: Floats) -> None:
        self._datum = self._totals(fields, floors)

    def read(self, fields: Fields, floors: Floats) -> tuple[float, float, float]:
        """Elastic energy, plastic dissipation, and the work that gravity has done."""
        stored, dissipated, gravity = (self._totals(fields, floors) - self._datum).tolist()
        return stored, dissipated, gravity

    def _totals(self, fields: Fields, floors: Floats) -> Floats:
        # The yield surface keeps its size, so a unit volume dissipates the yield stress times its
        # accumulated strain. Negative values from extrapolation stay in, or the sum would be high.
        dissipated = self._yield_forces @ fields.solution.plastic_strain.mean(axis=1)
        sinking = sum(load * fields.displacement[dof] for dof, load in self._gravity.items())
        leaning = -self._leaning @ np.diff(floors, prepend=0.0) ** 2 / 2
        return np.array([fields.elastic_energy.sum(), dissipated, sinking + leaning])
