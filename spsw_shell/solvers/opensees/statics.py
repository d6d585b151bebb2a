"""The strip model's modes, and its pushover."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import count

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.errors import AnalysisError, CollapseError, StalledError
from spsw_shell.results.modes import FloorModes
from spsw_shell.results.response import FloorResponse
from spsw_shell.solvers.opensees.model import Domain
from spsw_shell.solvers.opensees.stepping import HALVINGS, LATERAL, advance, under_gravity
from spsw_shell.solvers.opensees.wall import StripWall


@dataclass(frozen=True, eq=False)
class SwayStep:
    """The sway of each floor and of the bottom beam, in mm, and each storey's shear, in N."""

    floors: Floats
    base: float
    shears: Floats


def gather(steps: Iterable[SwayStep]) -> FloorResponse:
    """Take every step. A stall or a collapse ends the response, which then says why."""
    taken, stopped = [], ""
    try:
        for step in steps:
            taken.append(step)
    except (StalledError, CollapseError) as error:
        stopped = str(error)
    shears, floors = [step.shears[0] for step in taken], [step.floors for step in taken]
    return FloorResponse(np.array(shears), np.array(floors), stopped)


def modes(wall: StripWall) -> FloorModes:
    """The lateral modes of the buckled wall under gravity, from its flexibility at the floors.

    Only one direction of strips is taut at a time, so only one is counted.
    """
    model = under_gravity(wall, elastic=True)
    ops, rest = model.ops, model.floors()
    flexibility = []
    for tag, unit in enumerate(np.eye(len(wall.storeys)), start=LATERAL):
        ops.setTime(0.0)
        model.load_floors(tag, 1000 * unit)
        if ops.analyze(1) != 0:
            raise AnalysisError("The wall is a mechanism: nothing resists its sway.")
        flexibility.append((model.floors() - rest) / 1000)
        ops.remove("loadPattern", tag)
    # Under gravity the two halves of the matrix differ slightly. The lower one is used.
    lower = np.tril(flexibility)
    return FloorModes.from_flexibility(lower + np.tril(lower, -1).T, wall.masses)


def pushover(
    wall: StripWall, pattern: Sequence[float] | Floats, displacement: float, steps: int = 100
) -> FloorResponse:
    """The whole of `push_steps`, as far as it converges."""
    return gather(push_steps(wall, pattern, displacement, steps))


def push_steps(
    wall: StripWall,
    pattern: Sequence[float] | Floats,
    displacement: float,
    steps: int = 100,
    *,
    from_base: bool = False,
    model: Domain | None = None,
) -> Iterator[SwayStep]:
    """Push with floor forces in proportion to `pattern`, until a floor has moved `displacement`.

    Each step is led by the floor that moved most in the last. That is the roof under any usual
    pattern, and it carries a higher mode's pushover through a reversal of the roof. With
    `from_base` the displacement is counted from the bottom beam, as a drift is. A caller that
    will read the members' forces passes its own `model`, under gravity.
    """
    model = model or under_gravity(wall)
    ops, rest = model.ops, model.floors()
    forces = 1000 * np.asarray(pattern, dtype=float) / np.abs(pattern).max()
    model.load_floors(LATERAL, forces)
    unit_shears = forces[::-1].cumsum()[::-1]
    last = SwayStep(np.zeros(len(rest)), 0.0, np.zeros(len(rest)))
    moved, size = _first_move(forces, wall), displacement / steps

    def step(lead: int, fraction: float) -> int:
        move = moved[lead] / np.abs(moved).max() * length * fraction
        ops.integrator("DisplacementControl", model.joints[lead][1], 1, float(move))
        return int(ops.analyze(1))

    for number in count(1):
        yield last
        left = displacement - np.abs(last.floors - last.base * from_base).max()
        if left < 1e-4 * displacement:
            return
        # Short first steps trace the elastic branch, which may end within one full step.
        length = min(size * min(1.0, 1.5 ** (number - 9)), left)
        # A floor stalls when a mechanism forms that does not move it; then another leads.
        tries = (advance(ops, partial(step, lead)) for lead in _leads(moved))
        if number > 5 * steps + 20 or not any(tries):
            raise StalledError(
                f"step {number} did not converge, at a roof displacement of "
                f"{last.floors[-1]:.1f} mm, though it was halved {HALVINGS} times"
            )
        floors = model.floors() - rest
        moved = floors - last.floors
        last = SwayStep(floors, model.base(), ops.getLoadFactor(LATERAL) * unit_shears)


def _first_move(forces: Floats, wall: StripWall) -> Floats:
    """Roughly how the floors move at first: under the forces m φ of a mode, as φ."""
    if forces.min() >= 0 or not wall.masses.all():
        return np.cumsum(wall.heights)
    return forces / wall.masses


def _leads(moved: Floats) -> list[int]:
    """The floor that moved most, and then those that moved most in the opposite direction."""
    first = int(np.argmax(np.abs(moved)))
    opposite = [int(i) for i in np.argsort(moved * moved[first]) if moved[i] * moved[first] < 0]
    others = [int(i) for i in np.argsort(-np.abs(moved))[1:] if i not in opposite]
    return [first, *opposite[:2], *others[:4]]
