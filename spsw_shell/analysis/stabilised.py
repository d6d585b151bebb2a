"""Loading as slow, damped dynamics, which carries a plate through the snaps of its wrinkles.

A drag acts on the plates' mass. It resists a snap, which is fast, far more than the sway, which is
slow. The jack gathers speed as the load rises, so the drag on the sway stays a small share of it.
"""

import numpy as np

from spsw_shell.analysis.supports import Rig, sway_per_drift
from spsw_shell.arrays import Floats
from spsw_shell.checks.coverage import links
from spsw_shell.fe.solution import Solution
from spsw_shell.fe.steps import Dynamic, TimeSeries
from spsw_shell.fe.structure import Structure
from spsw_shell.mesh.parts import Owner, Role
from spsw_shell.model.wall import Wall
from spsw_shell.post.energy import steel_kinetic_energy
from spsw_shell.results.wall import Stabilisation

LIMIT = 0.01  # of the load, for a push to count as static
DRAG = 2000.0  # 1/s; so high that inertia plays next to no part
_SHARE = 0.005  # of the plates' strength, that the drag on the sway is sized to reach
ALPHA = -0.33
# An increment, as a drift: the first, its gain for each unit of drift reached, and the largest.
# They are short while the plates buckle and yield, and grow once the tension field stands.
_FIRST, _GAIN, _LARGEST = 0.0003, 0.1, 0.003


def _least_strength(wall: Wall, structure: Structure, forces: Floats, drift: float) -> float:
    """A low estimate of the base shear at a drift: that of the weakest storey's plate."""
    mesh, shares = structure.mesh, np.abs(np.cumsum(forces[::-1])[::-1])
    strengths = []
    for index, storey in enumerate(wall.storeys):
        steel = wall.column_steel(index)
        strength = steel.fy * storey.column.zx / storey.height
        if plate := wall.plate(index):
            steel, panel = plate.material, wall.panel(index)
            net = mesh.areas[mesh.where(Role.PLATE, Owner.plate(index))].sum()
            solid = min(net / (panel.width * panel.height), 1.0)
            strength = steel.fy * plate.thickness * panel.width * solid**2 / 2
            if row := links(wall, index):
                strength = min(
                    row.strength(steel.fy), row.twisting_load(steel.modulus, steel.poisson)
                )
        strengths.append(strength * min(drift / (3 * steel.yield_strain), 1.0))
    return float(np.min(strengths / np.maximum(shares, 1e-9)))


def drift_rate(
    wall: Wall, structure: Structure, forces: Floats, drift: float, share: float
) -> float:
    """The drift in a second at which the drag on the sway is a `share` of the load at `drift`."""
    heights = np.abs(structure.mesh.centres[:, 1] + wall.frame.pin_depth)
    drag = DRAG * float(structure.masses_of_cells() @ heights)
    return share * _least_strength(wall, structure, forces, drift) / drag


def gravity_steps(supported: Rig) -> list[Dynamic]:
    """The weight, if there is any. It shortens the columns, which can snap a thin plate too.

    It comes on in a second, and is held for half as long while the wall comes to rest.
    """
    weight = TimeSeries(supported.gravity, [0.0, 1.0, 1.5], [0.0, 1.0, 1.0])
    step = Dynamic(
        "Gravity", 1.5, 0.25, 0.25, ALPHA, loads=[weight], drag=DRAG, print_stress="frame"
    )
    return [step] if supported.gravity else []


def push_step(wall: Wall, structure: Structure, jack: int, forces: Floats, drift: float) -> Dynamic:
    """The jack's whole travel, which runs well past the `drift` that is wanted.

    It is one step, because a dynamic step that starts on the move jolts the reactions.
    """
    sway = sway_per_drift(wall)
    stroke, limit = float(np.abs(forces) @ sway), wall.load.increment or drift / 8

    def increment(reached: float) -> float:
        # The last keeps a very short push from starting at full speed, which would jolt it.
        return min(_FIRST + _GAIN * reached, _LARGEST, limit, limit / 4 + reached / 2)

    drifts = [0.0]
    while drifts[-1] < 2 * drift * sway[-1] / stroke + 0.01:
        drifts.append(drifts[-1] + increment(drifts[-1]))
    seconds = increment(drift) / drift_rate(wall, structure, forces, drift, _SHARE)
    times = (seconds * np.arange(len(drifts))).tolist()
    move = TimeSeries({(jack, 0): stroke}, times, drifts)
    # The end of a slit strains some twenty times as fast as the drift, and stalls longer steps.
    step = seconds / 3 if any(map(wall.slits, range(len(wall.storeys)))) else seconds
    return Dynamic(
        "Push", times[-1], step / 2, step, ALPHA, [move], drag=DRAG, print_stress="shells"
    )


class DragMeter:
    """Measures what damping and inertia have taken of a jack's load."""

    def __init__(self, structure: Structure, jack: int) -> None:
        self._structure, self._jack = structure, jack
        self.work = self.damped = 0.0  # by the jack, and against the drag
        self._kinetic = self._gap = self._peak = 0.0

    def note(self, before: Solution, after: Solution, reaction: float) -> float:
        """Count an increment, and return the drag on the sway at its end."""
        structure, jack, seconds = self._structure, self._jack, after.time - before.time
        moved, load = after.displacement - before.displacement, float(after.force[jack, 0])
        self._kinetic = steel_kinetic_energy(structure, before, after)
        self.damped += 2 * DRAG * self._kinetic * seconds
        self.work += (load + before.force[jack, 0]) / 2 * moved[jack, 0]
        self._gap, self._peak = max(self._gap, abs(load - reaction)), max(self._peak, abs(load))
        momentum = structure.masses_of_cells() @ moved[structure.mesh.nodes, 0].mean(axis=1)
        return float(DRAG * momentum / seconds) if seconds > 0 else 0.0

    def shares(self) -> Stabilisation | None:
        """None until the jack has done work."""
        if self.work <= 0:
            return None
        load, work = self._gap / self._peak, (self.damped + self._kinetic) / self.work
        return Stabilisation(load_share=load, work_share=work, ok=max(load, work) <= LIMIT)
