"""The strip model, pushed back and forth."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.errors import StalledError
from spsw_shell.solvers.opensees.model import Domain
from spsw_shell.solvers.opensees.statics import SwayStep
from spsw_shell.solvers.opensees.stepping import HALVINGS, LATERAL, advance, under_gravity
from spsw_shell.solvers.opensees.wall import StripWall

# Of a strip's modulus. With none, a pinned frame round slack strips has a singular matrix.
_SLACK_STIFFNESS = 1e-6
_LANDING = 1e-3  # of a step; how near a drift counts as on it


@dataclass(frozen=True, eq=False)
class CycledStep(SwayStep):
    """Energies are since gravity was applied, in N·mm. `gravity_work` is that of the weights."""

    jack_work: float
    gravity_work: float
    stored: float
    dissipated: float


class Cycling:
    """Moves a wall from drift to drift, with floor forces in the ratio of `forces`.

    The drift is the whole wall's, or that of a `storey`, counted from 1.
    """

    def __init__(self, wall: StripWall, forces: Floats, storey: int | None = None) -> None:
        self._model = model = under_gravity(replace(wall, slack_stiffness=_SLACK_STIFFNESS))
        self._forces = 1000 * forces / forces.sum()
        model.load_floors(LATERAL, self._forces)
        self._foot, self._top = (storey - 1, storey) if storey else (0, len(forces))
        self._height = float(wall.heights[self._foot : self._top].sum())
        self._rest, self._steel = model.floors(), _SteelWork(model)
        self._sag = self._weights_work()
        self.last = CycledStep(0 * self._rest, 0.0, 0 * self._rest, 0.0, 0.0, 0.0, 0.0)

    @property
    def drift(self) -> float:
        levels = np.append(self.last.base, self.last.floors)
        return float(levels[self._top] - levels[self._foot]) / self._height

    def move_to(self, target: float, increment: float) -> Iterator[CycledStep]:
        """Steps of at most `increment` in drift, until it is at `target`."""
        ops, joint = self._model.ops, self._model.joints[self._top - 1][1]

        def step(move: float, fraction: float) -> int:
            ops.integrator("DisplacementControl", joint, 1, move * fraction)
            return int(ops.analyze(1))

        # The floor's move takes in the sway of those below, so the last steps only close in.
        for _ in range(int(20 * abs(target - self.drift) / increment) + 200):
            way = target - self.drift
            if abs(way) < _LANDING * increment:
                return
            move = float(np.clip(way, -increment, increment)) * self._height
            if not advance(ops, partial(step, move)):
                raise StalledError(
                    f"a step at {self.drift:.2%} drift did not converge, though it was halved "
                    f"{HALVINGS} times"
                )
            self.last = self._read()
            yield self.last
        raise StalledError(
            f"the drift does not follow the jack to {target:.2%}: the sway has gathered in "
            "another storey; name that one in cyclic.storey"
        )

    def _read(self) -> CycledStep:
        model, last = self._model, self.last
        floors, factor = model.floors() - self._rest, model.ops.getLoadFactor(LATERAL)
        mean_factor = (factor + last.shears[0] / self._forces.sum()) / 2
        jack = last.jack_work + float(mean_factor * self._forces @ (floors - last.floors))
        shears = factor * self._forces[::-1].cumsum()[::-1]
        gravity = self._weights_work() - self._sag
        return CycledStep(floors, model.base(), shears, jack, gravity, *self._steel.enter())

    def _weights_work(self) -> float:
        """The joints sink under their own weights, and every weight sinks as its storeys lean."""
        model, storeys = self._model, self._model.wall.storeys
        rises = [sum(model.ops.nodeDisp(node, 2) for node in pair) / 2 for pair in model.joints]
        own = np.array([storey.gravity for storey in storeys])
        above = (own + [storey.leaning for storey in storeys])[::-1].cumsum()[::-1]
        heights = model.wall.heights.copy()
        heights[0] += model.wall.pin_offset
        leans = np.diff(model.floors(), prepend=0.0)
        return float(above @ (leans**2 / (2 * heights)) - own @ rises)


class _SteelWork:
    """The work done on every strip and member, and the part that unloading would give back."""

    def __init__(self, model: Domain) -> None:
        self._ops, self._flexibilities = model.ops, model.flexibilities
        self._before = self._state()
        self._work, self._stored_at_rest = 0.0, self._stored(self._before[0])

    def _state(self) -> tuple[Floats, Floats]:
        """Each element's axial force and end moments, and the deformations that go with them."""
        found = np.zeros((2, len(self._flexibilities), 3))
        for rows, name in zip(found, ("basicForce", "basicDeformation"), strict=True):
            for row, tag in zip(rows, self._flexibilities, strict=True):
                values = self._ops.eleResponse(tag, name)
                row[: len(values)] = values
        return found[0], found[1]

    def _stored(self, forces: Floats) -> float:
        stretch, bend = np.array(list(self._flexibilities.values())).T
        axial, first, second = forces.T
        return float(stretch @ axial**2 / 2 + bend @ (first**2 - first * second + second**2) / 6)

    def enter(self) -> tuple[float, float]:
        """Note the step just taken, and return the energy stored and that dissipated."""
        (forces, moved), (earlier, before) = (state := self._state()), self._before
        self._work += float(((forces + earlier) * (moved - before)).sum()) / 2
        self._before, stored = state, self._stored(forces) - self._stored_at_rest
        return stored, self._work - stored
