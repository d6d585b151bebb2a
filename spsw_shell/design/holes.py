"""Searches for a hole diameter: a formula gives the first trial, and the shell model corrects it.

Both searches look for the least diameter at which a falling quantity comes down to its target.
Strength falls as the holes grow. So does the peak strain at a given drift, for D/S from 0.12 to
0.6, since larger holes share the stretch among more steel (Purba and Bruneau 2009, Fig. 6).
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from spsw_shell.checks import walls
from spsw_shell.checks.strip_sheet import strip_strengths
from spsw_shell.errors import AnalysisError, InputError
from spsw_shell.files.units import Force
from spsw_shell.formulas.perforation import FITTED_RANGE, STRIP_MODEL_LIMIT
from spsw_shell.formulas.tension_field import strip_strain
from spsw_shell.model.base import CaseTable, Fraction
from spsw_shell.model.cases import Case, change
from spsw_shell.model.strip import Strip
from spsw_shell.model.wall import Wall
from spsw_shell.results.run import RunResult
from spsw_shell.results.strip import StripResult
from spsw_shell.results.wall import PushoverResult

Solve = Callable[[Sequence[Case]], Sequence[RunResult]]  # gives each case's result, in order

MOST_TRIALS = 8
# D/S and elongation at 20% strain of the two strips that Purba and Bruneau (2009) tabulate.
PUBLISHED_STRIPS = ((0.25, 0.0210), (0.50, 0.0307))
PUBLISHED_STRAIN = 0.20


class HoleTarget(CaseTable):
    """What a search for the hole diameter aims at."""

    strength: Annotated[Force, Field(gt=0)] | None = None
    strain: Fraction | None = None
    drift: Fraction | None = None
    tolerance: Fraction


@dataclass(frozen=True)
class Trial:
    diameter: float
    value: float


@dataclass(frozen=True)
class Search:
    """`found` is the trial that meets the target; without one, `message` says why."""

    quantity: str
    target: float
    formula_diameter: float
    trials: list[Trial]
    found: Trial | None
    message: str = ""


@dataclass(frozen=True)
class Goal:
    """A case at its design drift, the value wanted of it, and the formula's estimate of that."""

    case: Strip | Wall
    quantity: Literal["strength", "strain"]
    target: float
    formula: Callable[[float], float]
    bounds: tuple[int, int]

    @property
    def formula_diameter(self) -> int:
        """The whole millimetre within the bounds at which the formula is nearest the target."""
        low, high = self.bounds
        return min(range(low, high + 1), key=lambda d: abs(self.formula(d) - self.target))


def perforation(case: Case) -> tuple[float, float] | None:
    """D and S of a strip, or of a wall whose perforated storeys all have the same."""
    if isinstance(case, Strip) and case.strip.holes:
        return case.strip.hole_diameter, case.strip.width
    if isinstance(case, Wall) and not case.frame.bare:
        grids = {(s.holes.diameter, s.holes.diagonal_spacing) for s in case.storeys if s.holes}
        if len(grids) == 1:
            return grids.pop()
    return None


def strength_goal(case: Case, strength: float, drift: float | None) -> Goal:
    """The first storey's plate, frame aside, is to carry this shear; a strip, this force."""
    pushed, spacing = _pushed(case, drift)
    bounds = _bounds(pushed, spacing, FITTED_RANGE[1])
    low, high = (_formula_strength(_holed(pushed, d)) for d in bounds)

    def formula(diameter: float) -> float:
        return low + (high - low) * (diameter - bounds[0]) / (bounds[1] - bounds[0])

    return Goal(pushed, "strength", strength, formula, bounds)


def strain_goal(case: Case, strain: float, drift: float | None) -> Goal:
    """The peak strain in the plate is to stay under this limit."""
    pushed, spacing = _pushed(case, drift)
    if isinstance(pushed, Strip):
        demand = pushed.load.elongation
    else:
        storey_drift = pushed.load.drift or (pushed.load.displacement or 0) / pushed.height
        angle = next(storey.holes.angle for storey in pushed.storeys if storey.holes)
        demand = strip_strain(storey_drift, math.radians(angle))
    (x1, y1), (x2, y2) = PUBLISHED_STRIPS

    def formula(diameter: float) -> float:
        capacity = y1 + (y2 - y1) * (diameter / spacing - x1) / (x2 - x1)
        return PUBLISHED_STRAIN * demand / capacity

    return Goal(pushed, "strain", strain, formula, _bounds(pushed, spacing, STRIP_MODEL_LIMIT))


def search(goal: Goal, solve: Solve, tolerance: float) -> Search:
    """Confirm the formula's diameter on the shell model, and correct it until it is close."""
    # A strength may lie on either side of its target, but a strain must stay under its limit.
    most = goal.target * (1 + tolerance * (goal.quantity == "strength"))
    least = goal.target * (1 - tolerance)
    low, high = goal.bounds
    trials: list[Trial] = []
    diameter = goal.formula_diameter

    def outcome(found: Trial | None, message: str = "") -> Search:
        return Search(goal.quantity, goal.target, goal.formula_diameter, trials, found, message)

    while len(trials) < MOST_TRIALS and low <= high:
        trials.append(trial := Trial(diameter, _measure(goal, diameter, solve)))
        if least <= trial.value <= most:
            return outcome(trial)
        low, high = (diameter + 1, high) if trial.value > most else (low, diameter - 1)
        guess = _next_diameter(goal, trials, (least + most) / 2)
        diameter = min(max(round(guess), low), high)

    span = f"from {goal.bounds[0]} to {goal.bounds[1]} mm"
    under = [trial for trial in trials if trial.value <= most]
    if goal.quantity == "strain" and under:
        smallest = min(under, key=lambda trial: trial.diameter)
        return outcome(smallest, f"This is the smallest diameter tried, {span}, under the limit.")
    if low > goal.bounds[1]:
        return outcome(None, f"No diameter {span} brings the {goal.quantity} down to the target.")
    if high < goal.bounds[0]:
        return outcome(None, f"No diameter {span} is strong enough. Take a thicker plate.")
    return outcome(None, "No trial came within the tolerance. Widen it, or refine the mesh.")


def _next_diameter(goal: Goal, trials: list[Trial], aim: float) -> float:
    """A secant step, with the formula's slope until two trials give a falling one."""
    last = trials[-1]
    slope = goal.formula(last.diameter + 1) - goal.formula(last.diameter)
    # A trial on the other side of the aim keeps the step inside the bracket.
    others = [t for t in trials[:-1] if (t.value > aim) != (last.value > aim)] or trials[:-1]
    if others:
        measured = (last.value - others[-1].value) / (last.diameter - others[-1].diameter)
        slope = measured if measured < 0 else slope
    return last.diameter + (aim - last.value) / slope


def _measure(goal: Goal, diameter: float, solve: Solve) -> float:
    case = _holed(goal.case, diameter)
    cases = [change(case, {"name": f"D = {diameter:g} mm"})]
    if goal.quantity == "strength" and isinstance(case, Wall):
        cases.append(change(goal.case, {"frame.bare": True, "name": "Bare frame"}))
    results = solve(cases)
    for tried, result in zip(cases, results, strict=True):
        if result.status != "complete":
            raise AnalysisError(f"{tried.name}: {result.message}")
    if goal.quantity == "strain":
        return _reading(results[0])[1]
    strength, *frame = (_reading(result)[0] for result in results)
    return strength - sum(frame)


def _reading(result: RunResult) -> tuple[float, float]:
    """The strength and the peak strain of a complete run."""
    assert isinstance(result, StripResult | PushoverResult) and result.final
    if isinstance(result, StripResult):
        assert result.peak_force is not None
        return result.peak_force, result.final.strain
    return result.final.base_shear, result.final.strain


def _formula_strength(case: Strip | Wall) -> float:
    if isinstance(case, Strip):
        return strip_strengths(case).net_ultimate
    panel = walls.panel(case, 0)
    assert panel is not None  # a storey with holes has a plate
    return panel.shear


def _pushed(case: Case, drift: float | None) -> tuple[Strip | Wall, float]:
    holes = perforation(case)
    if not holes or not isinstance(case, Strip | Wall):
        raise InputError("the search needs a strip, or a wall whose storeys share one hole grid")
    changes: dict[str, object] = {"load.stop_at_last_monitor": False}
    if isinstance(case, Wall):
        if not case.storeys[0].holes:
            raise InputError("storey.1.holes: the search needs holes in the first storey")
        changes |= {"analysis.type": "pushover", "analysis.model": "shell"}
        if drift is not None:
            changes |= {"load.displacement": "none", "load.drift": drift}
    elif drift is not None:
        changes["load.elongation"] = strip_strain(drift, math.pi / 4)
    return change(case, changes), holes[1]


def _holed(case: Strip | Wall, diameter: float) -> Strip | Wall:
    if isinstance(case, Strip):
        return change(case, {"strip.hole_diameter": diameter})
    perforated = [number for number, storey in enumerate(case.storeys, 1) if storey.holes]
    return change(case, {f"storey.{number}.holes.diameter": diameter for number in perforated})


def _bounds(case: Strip | Wall, spacing: float, largest_ratio: float) -> tuple[int, int]:
    """The diameters for which the formulas hold and the holes fit the plate."""
    least = math.ceil(FITTED_RANGE[0] * spacing)
    for most in range(math.floor(largest_ratio * spacing), least, -1):
        try:
            _holed(case, most)
        except InputError:
            continue
        return least, most
    raise InputError(
        f"holes of {least} mm, the least that the formulas cover, do not fit the plate"
    )
