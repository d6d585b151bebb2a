"""Design of a wall with rigid joints by force, as Dhar (2015) does it in section 3.5.

NBCC 2010 gives the floor forces, and CSA S16 the plates. Beams and columns are then the lightest
that anchor those plates as they yield, by the same checks that `spsw check` makes.
"""

from collections.abc import Callable, Iterable
from copy import deepcopy
from functools import partial

from spsw_shell.checks import check, walls
from spsw_shell.checks.beam_sheet import beam_parts
from spsw_shell.checks.column_sheet import ColumnDemand, column_demands, column_part
from spsw_shell.checks.plate_sheet import beam_stiffness
from spsw_shell.checks.sheet import SheetPart
from spsw_shell.design.wall import DesignedCase, MemberChoice, WallDesign, designed_case
from spsw_shell.design.working import ForceWorking
from spsw_shell.formulas import beam_column, static_forces
from spsw_shell.formulas.plate import csa_shear, required_thickness
from spsw_shell.formulas.stiffness import least_column_inertia
from spsw_shell.model.brief import Brief, ByForce
from spsw_shell.model.sections import Section, catalogue
from spsw_shell.model.wall import Wall
from spsw_shell.motion.demand import design_spectrum

_FRAME_SHARE = 0.25  # of each storey's shear, which the beams must resist by frame action
_DRIFT_LIMIT = 0.025


def design_by_force(brief: Brief) -> WallDesign[ForceWorking]:
    assert brief.force is not None and brief.seismic.spectrum is not None
    rules, spectrum = brief.force, design_spectrum(brief.seismic.spectrum)
    period = rules.period or static_forces.empirical_period(sum(brief.heights))
    shear = rules.torsion * static_forces.base_shear(
        spectrum,
        period,
        sum(brief.weights),
        rules.rd * rules.ro,
        rules.importance,
        rules.higher_modes,
    )
    top = static_forces.top_force(shear, period)
    if rules.top_force is not None:
        top = rules.top_force * shear
    forces = static_forces.floor_forces(shear, brief.weights, brief.heights, top)

    sizer = _Sizer(brief, rules, forces)
    sizer.settle()
    working = ForceWorking(period=period, sa_g=spectrum.sa(period), base_shear=shear, top_force=top)
    notes = [
        f"Spectrum: {spectrum.source}.",
        "The top force and the member rules of CSA S16 are unverified.",
    ]
    shortfalls = list(sizer.shortfalls.values())
    if not shortfalls:
        shortfalls = [f"`spsw check` fails {name}." for name in check(sizer.wall()).failures]
    return WallDesign(
        "force", sizer.case(), working, sizer.shears, sizer.required, shortfalls, notes
    )


class _Sizer:
    """The plates depend on the angle of their field, which depends on the members: so, passes."""

    def __init__(self, brief: Brief, rules: ByForce, forces: list[float]) -> None:
        self.brief, self.rules, self.forces = brief, rules, forces
        count, self.steel = len(forces), brief.frame.material
        self.shears = [sum(forces[i:]) for i in range(count)]
        self.required = [0.0] * count
        shapes = catalogue(*brief.families)
        # Deeper members would crowd out the plate.
        self.beams = [s for s in shapes if s.d <= min(brief.heights) / 3.5] or list(shapes[:1])
        self.columns = [s for s in shapes if s.d <= brief.frame.bay / 5] or list(shapes[:1])
        beam, column = (max(s, key=lambda shape: shape.zx) for s in (self.beams, self.columns))
        plates = [min(rules.plates)] * count
        self.members = MemberChoice(plates, [column] * count, [beam] * (count + 1))
        self.least_modulus = [0.0] * count
        self.shortfalls: dict[str, str] = {}

    def case(self) -> DesignedCase:
        rules = self.rules
        design = {"base_shear": round(self.shears[0]), "phi": rules.phi}
        # The beams have no RBS, so their hinges form at the column faces, at Ry Fy Z.
        design |= {"ry": rules.ry, "plate_ry": rules.ry, "cpr": 1.0}
        case = designed_case(self.brief, self.members, self.forces, "rigid", _DRIFT_LIMIT)
        return DesignedCase(case.tables | {"design": design})

    def wall(self) -> Wall:
        return self.case().wall

    def settle(self) -> None:
        for count in range(25):
            before = deepcopy((self.members, self.least_modulus))
            self.shortfalls.clear()
            # Two members can each call for the other to change for ever, unless sizes only grow.
            grow = count >= 4
            self._size_plates(grow)
            self._size_beams(grow)
            self._size_columns(grow)
            soft = walls.collapse(self.wall()).soft_storey
            if soft and count and not self.shortfalls:
                self.least_modulus[soft - 1] = 1.05 * self.members.columns[soft - 1].zx
            if (self.members, self.least_modulus) == before:
                return

    def _size_plates(self, grow: bool) -> None:
        wall, stock = self.wall(), sorted(self.rules.plates)
        bay, fy = wall.frame.bay, self.brief.plate_steel.fy
        for index, shear in enumerate(self.shears):
            panel = walls.panel(wall, index)
            assert panel is not None
            self.required[index] = shear / csa_shear(fy, 1.0, bay, panel.angle, self.rules.phi)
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
                [s for s in self.beams if s.mass >= current.mass * grow],
                partial(self._beam_fault, wall, level),
            )

    def _beam_fault(self, wall: Wall, level: int, shape: Section) -> str | None:
        if self._class_ratio(shape, 0.0) > 1:
            return "class 1"
        if level:
            frame = 2 * self.rules.phi * self.steel.fy * shape.zx / self.brief.heights[level - 1]
            if frame < _FRAME_SHARE * self.shears[level - 1]:
                return "25% of the storey shear by frame action"
            wall = _with_storey(wall, level - 1, beam=shape)
        else:
            frame_table = wall.frame.model_copy(update={"bottom_beam": shape})
            wall = wall.model_copy(update={"frame": frame_table})
        stiffness = SheetPart("")
        beam_stiffness(stiffness, wall, level)
        beam = walls.wall_beam(wall, level)
        assert beam is not None
        fault = _first_failure([stiffness]) or _first_failure(beam_parts(beam))
        axial = 0.0 if fault else max(abs(face["axial"]) for face in beam.faces().values())
        return fault or ("class 1" if self._class_ratio(shape, axial) > 1 else None)

    def _size_columns(self, grow: bool) -> None:
        wall = self.wall()
        beams = [walls.wall_beam(wall, level) for level in range(len(wall.storeys) + 1)]
        above = 0.0
        for index, demand in reversed(list(enumerate(column_demands(wall, beams)))):
            least = max(above, self.members.columns[index].mass * grow)
            fault = partial(self._column_fault, wall, index, demand)
            column = self._lightest(
                f"Storey {index + 1} columns", [s for s in self.columns if s.mass >= least], fault
            )
            self.members.columns[index], above = column, column.mass

    def _column_fault(
        self, wall: Wall, index: int, demand: ColumnDemand, shape: Section
    ) -> str | None:
        fy, phi, height = self.steel.fy, self.rules.phi, self.brief.heights[index]
        moment = max(demand.top_moment, demand.bottom_moment)
        buckling = beam_column.csa_buckling_factor(height / shape.ry, fy, self.steel.modulus)
        axial = max(demand.compression / buckling, demand.tension) / (phi * fy * shape.area)
        use = beam_column.csa_interaction(axial, moment / (phi * fy * shape.zx))
        if use > 1:
            return (
                f"axial force and moment, at {use:.2f} of its resistance to "
                f"{demand.compression / 1e3:,.0f} kN and {moment / 1e6:,.0f} kN·m"
            )
        if self._class_ratio(shape, demand.compression) > 1:
            return "class 1"
        if shape.ix < least_column_inertia(self.members.plates[index], height, wall.frame.bay):
            return "column stiffness"
        if shape.zx < self.least_modulus[index]:
            return "the strength that prevents a soft storey"
        return _first_failure([column_part(_with_storey(wall, index, column=shape), index, demand)])

    def _class_ratio(self, shape: Section, axial: float) -> float:
        ratio = axial / (self.rules.phi * self.steel.fy * shape.area)
        flange, web = shape.bf / (2 * shape.tf), shape.web_depth / shape.tw
        return beam_column.csa_class_one(flange, web, self.steel.fy, ratio)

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


def _with_storey(wall: Wall, index: int, **changes: Section) -> Wall:
    storeys = list(wall.storeys)
    storeys[index] = storeys[index].model_copy(update=changes)
    return wall.model_copy(update={"storeys": tuple(storeys)})


def _first_failure(parts: Iterable[SheetPart]) -> str | None:
    lines = (line for part in parts for line in part.lines)
    return next((line.name.lower() for line in lines if line.ok is False), None)
