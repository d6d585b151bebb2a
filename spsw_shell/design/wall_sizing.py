"""The plates that resist a set of floor forces, and the lightest frame that anchors them."""

import math
from collections.abc import Callable
from copy import deepcopy
from functools import partial

from spsw_shell.checks import walls
from spsw_shell.checks.collapse import collapse
from spsw_shell.checks.collapse_sheet import elastic_drifts
from spsw_shell.checks.demands import Demands
from spsw_shell.checks.frame_model import FrameModel
from spsw_shell.checks.joint_sheet import least_doubler
from spsw_shell.design.candidates import beam_candidates, column_candidates
from spsw_shell.design.member_faults import beam_fault, column_fault, with_storey
from spsw_shell.design.wall import DesignedCase, MemberChoice, designed_case
from spsw_shell.formulas.plate import aisc_shear, csa_shear, required_thickness
from spsw_shell.model.brief import Brief, ByForce
from spsw_shell.model.sections import Section
from spsw_shell.model.steel import DENSITY
from spsw_shell.model.wall import Wall

_DRIFT = 0.025
_PASSES = 100
_FREE_PASSES = 4  # after these sizes only grow, or two members could change each other for ever


def size_wall(
    brief: Brief, rules: ByForce, forces: list[float], shear_at: Callable[[float], float]
) -> "Sizer":
    """The lightest of the designs with deep, middling and shallow columns.

    `shear_at` gives the base shear, for a check of drift, of a wall with a given period.
    """
    beams = beam_candidates(brief)
    trials = [
        Sizer(brief, rules, forces, shear_at, beams, columns)
        for columns in column_candidates(brief, rules)
    ]
    for trial in trials:
        trial.settle()
    return min(trials, key=lambda trial: (len(trial.shortfalls), _mass(trial.wall())))


class Sizer:
    """Plates and members all depend on each other, so they are chosen in passes."""

    def __init__(
        self,
        brief: Brief,
        rules: ByForce,
        forces: list[float],
        shear_at: Callable[[float], float],
        beams: list[Section],
        columns: list[Section],
    ) -> None:
        self.brief, self.rules, self.forces = brief, rules, forces
        self.beams, self.columns = beams, columns
        count = len(forces)
        self.shears = [sum(forces[i:]) for i in range(count)]
        self.required = [0.0] * count
        # Sizes start small, since a strong column draws the moments that would keep it strong.
        beam, column = beams[len(beams) // 3], columns[len(columns) // 2]
        self.shear_at, self.drift_shear = shear_at, self.shears[0]
        plates = [min(rules.plates)] * count
        self.members = MemberChoice(plates, [column] * count, [beam] * (count + 1), [0.0] * count)
        self.least_modulus = [0.0] * count
        self.shortfalls: dict[str, str] = {}

    def case(self) -> DesignedCase:
        rules = self.rules
        design: dict[str, object] = {
            "base_shear": round(self.shears[0]),
            "drift_shear": math.ceil(self.drift_shear),
            "standard": "csa",
            "phi": rules.phi,
            "drift_amplification": max(1.0, rules.rd * rules.ro / rules.importance),
            "drift_limit": rules.drift_limit,
        }
        if rules.ry is not None:
            design |= {"ry": rules.ry, "plate_ry": rules.ry}
        case = designed_case(self.brief, self.members, self.forces, "rigid", _DRIFT)
        return DesignedCase(case.tables | {"design": design})

    def wall(self) -> Wall:
        return self.case().wall

    def settle(self) -> None:
        for count in range(_PASSES):
            before = deepcopy((self.members, self.least_modulus))
            self.shortfalls.clear()
            grow = count >= _FREE_PASSES
            self._size_plates(grow)
            self._size_beams(grow)
            self._size_columns(grow)
            self._size_doublers()
            if (self.members, self.least_modulus) == before and grow:
                if not self.shortfalls:
                    self._prevent_soft_storey()
                    self._stiffen()
                if (self.members, self.least_modulus) == before:
                    return
        self.shortfalls["passes"] = f"The sizes were still changing after {_PASSES} passes."

    def _size_plates(self, grow: bool) -> None:
        wall, stock, phi = self.wall(), sorted(self.rules.plates), self.rules.phi
        bay, fy = wall.frame.bay, self.brief.plate_steel.fy
        # The sheet shares out the base shear as it is written in the case, to the newton.
        for index, shear in enumerate(shear + 1 for shear in self.shears):
            panel = walls.panel(wall, index)
            assert panel is not None
            on_centres = csa_shear(fy, 1.0, bay, panel.angle, phi)
            on_clear_bay = phi * aisc_shear(fy, 1.0, wall.panel(index).width, panel.angle)
            self.required[index] = shear / min(on_centres, on_clear_bay)
            plastic = required_thickness(shear, fy, bay, panel.angle, wall.design.overstrength)
            least = max(self.required[index], plastic, self.members.plates[index] * grow)
            self.members.plates[index] = next((t for t in stock if t >= least), stock[-1])
            if least > stock[-1]:
                self.shortfalls[f"plate {index}"] = (
                    f"Storey {index + 1} plate: {least:.1f} mm is needed, and the thickest in "
                    f"force.plates, {stock[-1]:g} mm, stands in. Add a size, or widen the bay."
                )

    def _size_beams(self, grow: bool) -> None:
        wall = self.wall()
        for level, current in enumerate(self.members.beams):
            assert current is not None
            self.members.beams[level] = self._lightest(
                f"Floor {level} beam" if level else "Bottom beam",
                [s for s in self.beams if s.mass > current.mass * grow or s == current],
                partial(beam_fault, wall, level, self.shears[level - 1] if level else 0.0),
            )

    def _size_columns(self, grow: bool) -> None:
        wall = self.wall()
        demands, above = Demands(wall), 0.0
        for index in reversed(range(len(wall.storeys))):
            least = max(above, self.members.columns[index].mass * grow)
            column = self._lightest(
                f"Storey {index + 1} columns",
                [s for s in self.columns if s.mass >= least],
                partial(column_fault, wall, index, demands, self.least_modulus[index]),
            )
            self.members.columns[index], above = column, column.mass
            wall = with_storey(wall, index, column=column)

    def _size_doublers(self) -> None:
        """In whole millimetres. The bottom beam's joints, on their fixed base, need none."""
        wall = self.wall()
        demands = Demands(wall)
        self.members.doublers = [
            float(math.ceil(least_doubler(wall, level, demands)))
            for level in range(1, len(wall.levels))
        ]

    def _prevent_soft_storey(self) -> None:
        weakest = collapse(self.wall()).weakest
        if weakest.first == weakest.last and len(self.forces) > 1:
            index = weakest.first - 1
            self.least_modulus[index] = 1.05 * self.members.columns[index].zx

    def _stiffen(self) -> None:
        """While a storey drifts too far, add the steel that does most for its mass."""
        limit = self.rules.drift_limit
        while (worst := self._worst_drift())[0] > limit:
            drift, index = worst
            start, mass, best = self.members, _mass(self.wall()), (0.0, self.members)
            for trial in self._stiffer_choices(index):
                self.members = trial
                # A wall that buckles under its gravity has no drift to compare; any steel helps.
                gain = 1.0 if math.isinf(drift) else drift - self._drifts()[index]
                # A thicker plate pulls harder, and the frame must grow with it.
                frame = mass * (sum(trial.plates) / sum(start.plates) - 1)
                if (worth := gain / (_mass(self.wall()) - mass + frame)) > best[0]:
                    best = worth, trial
            self.members = best[1]
            if self.members.plates != start.plates:
                return  # the frame must catch up first, and that stiffens the wall too
            if self.members is start:
                self.shortfalls["drift"] = (
                    f"Storey {index + 1} drifts {drift:.1%}, over the limit of {limit:.1%}, and "
                    "no plate or column that is left helps. Widen the bay, or add a wall."
                )
                return

    def _stiffer_choices(self, index: int) -> list[MemberChoice]:
        """The next plate up to a storey; or heavier columns under it, whose stretch tilts it."""
        members, choices = self.members, []
        if thicker := [t for t in self.rules.plates if t > members.plates[index]]:
            choices.append(deepcopy(members))
            choices[-1].plates[: index + 1] = [
                max(t, min(thicker)) for t in members.plates[: index + 1]
            ]
        for top in {index // 3, 2 * index // 3, index}:
            choice = deepcopy(members)
            for i, column in enumerate(members.columns[: top + 1]):
                heavier = (s for s in self.columns if s.mass > 1.05 * column.mass)
                choice.columns[i] = next(heavier, column)
            if choice != members:
                choices.append(choice)
        return choices

    def _drifts(self) -> list[float]:
        """Each storey's, under the forces of the wall's own period, which are kept for the case."""
        wall = self.wall()
        model = FrameModel(wall, [walls.wall_beam(wall, n) for n in range(len(wall.levels))])
        self.drift_shear = self.shear_at(model.period() or 0.0)
        shear = wall.design.drift_amplification * math.ceil(self.drift_shear)
        return elastic_drifts(wall, model, shear) or [math.inf] * len(self.forces)

    def _worst_drift(self) -> tuple[float, int]:
        drifts = self._drifts()
        return max(drifts), drifts.index(max(drifts))

    def _lightest(
        self, member: str, shapes: list[Section], fault: Callable[[Section], str | None]
    ) -> Section:
        for shape in shapes:
            if fault(shape) is None:
                return shape
        strongest = max(shapes, key=lambda shape: shape.area * shape.zx)
        self.shortfalls[member] = (
            f"{member}: no section suffices. The strongest that fits, {strongest.label}, stands "
            f"in, and fails on {fault(strongest)}."
        )
        return strongest


def _mass(wall: Wall) -> float:
    """Of the columns, beams and plates, in kg."""
    total = 0.0
    for storey in wall.storeys:
        total += (2 * storey.column.mass * storey.height + storey.beam.mass * wall.frame.bay) / 1000
        if storey.plate:
            total += 1000 * DENSITY * storey.plate.thickness * storey.height * wall.frame.bay
    return total
