"""The base shear at which a wall becomes a mechanism, at the nominal yield stresses.

Any run of storeys may sway. Its columns turn as rigid bars between two heights, and the work of
the floor forces equals that of the plates and the hinges between them. Every hinge is weakened
by its axial force, which depends on the answer, so the answer is iterated. One storey may also
slip, if its columns yield in shear before they hinge.
"""

import math
from dataclasses import dataclass

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.checks import walls
from spsw_shell.checks.beams import DesignBeam
from spsw_shell.checks.overstrength import as_given
from spsw_shell.formulas import hbe, joints, mechanisms
from spsw_shell.formulas.plate import plate_shear
from spsw_shell.model.wall import Wall

_TOLERANCE = 1e-7


@dataclass(frozen=True)
class Sway:
    """A mechanism of the storeys from `first` to `last`, counted from 1.

    `p_delta` is the base shear that gravity takes away for each unit of drift in those storeys.
    The stubs under a bottom beam count as storey 0. `sheared` columns slip, and do not hinge.
    """

    first: int
    last: int
    base_shear: float
    p_delta: float
    sheared: bool = False

    def at_drift(self, drift: float) -> float:
        return self.base_shear - drift * self.p_delta


@dataclass(frozen=True)
class Collapse:
    """`sways` holds every run of storeys that carries shear. Moments are at the collapse load."""

    storeys: int
    sways: list[Sway]
    overturning: float
    """The base shear at which a column is squashed."""
    joint_moments: list[float]
    """The work of each level's two joints, for a unit drift."""
    foot_moments: list[float]
    """The plastic moments of each storey's two columns together, at their feet."""

    @property
    def weakest(self) -> Sway:
        # Of equal mechanisms, the one with the most storeys is named.
        return min(self.sways, key=lambda s: s.base_shear * (1 - 1e-9 * (s.last - s.first)))

    @property
    def base_shear(self) -> float:
        """Without P-Δ."""
        return min(self.weakest.base_shear, self.overturning)

    def at_drift(self, drift: float) -> float:
        """With P-Δ, when the storeys that sway have this drift."""
        least = min(sway.at_drift(drift) for sway in self.sways)
        return min(least, self.overturning - drift * self.weakest.p_delta)

    def run(self, first: int, last: int) -> float:
        """The base shear of one mechanism of hinges; infinite if its storeys carry no shear."""
        found = (sway for sway in self.sways if (sway.first, sway.last) == (first, last))
        return next((sway.base_shear for sway in found if not sway.sheared), math.inf)

    @property
    def name(self) -> str:
        sway = self.weakest
        if self.overturning < sway.base_shear:
            return "overturning"
        if sway.sheared:
            return f"sheared storey {sway.first}"
        if sway.first == 0:
            return "stub"
        if (sway.first, sway.last) == (1, self.storeys):
            return "uniform"
        if sway.first == sway.last:
            return f"soft storey {sway.first}"
        return f"storeys {sway.first} to {sway.last}"


def collapse(wall: Wall) -> Collapse:
    """Every mechanism of a wall under its pattern of floor forces."""
    # Without hardening, a cut beam is weakest at the centre of its cut.
    rules = as_given(wall).design.model_copy(update={"hinge": "rbs-centre"})
    work = _VirtualWork(wall.model_copy(update={"design": rules}))
    # A greater load leaves weaker hinges, so the first trial and its answer bracket the load.
    low, high = 0.0, work.mechanisms(0.0).base_shear
    trial, last = high, (0.0, high)
    for _ in range(60):
        found = work.mechanisms(trial)
        excess = found.base_shear - trial
        if abs(excess) <= _TOLERANCE * trial:
            break
        low, high = (trial, high) if excess > 0 else (low, max(trial, low))
        if excess > 0 and trial >= high:
            high = found.base_shear
        slope = (excess - last[1]) / (trial - last[0]) if trial != last[0] else 0.0
        secant = trial - excess / slope if slope else low
        last, trial = (trial, excess), secant if low < secant <= high else (low + high) / 2
    return found


class _VirtualWork:
    def __init__(self, wall: Wall) -> None:
        self.wall, self.count, self.levels = wall, len(wall.storeys), wall.levels
        self.boxes = [wall.panel(index) for index in range(self.count)]
        panels = [walls.panel(wall, index) for index in range(self.count)]
        self.plates = [walls.collapse_shear(wall, index) for index in range(self.count)]
        self.bands = [
            # Fy t, less what the openings take from the whole plate.
            mechanisms.anchored_band_shear(
                shear / plate_shear(1.0, 1.0, wall.frame.bay, panel.angle), box.width, box.height
            )
            if panel
            else 0.0
            for shear, panel, box in zip(self.plates, panels, self.boxes, strict=True)
        ]
        pattern = walls.floor_forces(wall)
        self.forces = np.array(pattern) / sum(pattern)
        self.shares = mechanisms.storey_shares(pattern)
        self.weights = walls.weights_above(wall)
        self.gravity = np.cumsum([storey.gravity for storey in wall.storeys][::-1])[::-1].tolist()
        # A plate also pulls the beam above it down, and so presses both columns.
        self.pulls = [
            panel.field.vertical * box.width / 2 if panel else 0.0
            for panel, box in zip(panels, self.boxes, strict=True)
        ]
        self.shapes = [storey.column.profile for storey in wall.storeys]
        self.squash = [s.column.area * wall.column_steel(i).fy for i, s in enumerate(wall.storeys)]
        self.plastic = [walls.column_moment(wall, index) for index in range(self.count)]
        self.beams = [self._beam_work(level) for level in range(self.count + 1)]

    def mechanisms(self, base_shear: float) -> Collapse:
        """With the axial forces that this base shear puts in the columns."""
        feet = [self._hinges(i, box.bottom, base_shear, -1) for i, box in enumerate(self.boxes)]
        heads = [self._hinges(i, box.top, base_shear, 1) for i, box in enumerate(self.boxes)]
        columns = [math.inf, *(a + b for a, b in zip(heads, [*feet[1:], 0.0], strict=True))]
        joint_work = [min(pair) for pair in zip(self.beams, columns, strict=True)]

        # The columns hinge just inside the run, or else just outside it, past a hinged beam.
        starts = [(i, self.boxes[i].bottom, feet[i]) for i in range(self.count)]
        starts += [
            (i, self.boxes[i - 1].top, heads[i - 1] + self.beams[i]) for i in range(1, self.count)
        ]
        if self.wall.frame.base == "pinned":
            starts.append((0, -self.wall.frame.pin_depth, self.beams[0]))
        ends = [(i, self.boxes[i].top, heads[i]) for i in range(self.count)]
        ends += [
            (i - 1, self.boxes[i].bottom, feet[i] + self.beams[i]) for i in range(1, self.count)
        ]
        ends.append((self.count - 1, self.levels[-1], self.beams[-1]))
        sways = self._sways(np.array(starts), np.array(ends), np.cumsum(joint_work))
        sways += [self._slip(i, base_shear) for i in range(self.count) if self.shares[i] > 0]
        if length := walls.stub_length(self.wall):
            hinges = self._hinges(0, length - self.wall.frame.pin_depth, base_shear, 1)
            sways.append(Sway(0, 0, hinges / length, self.weights[0]))
        return Collapse(self.count, sways, self._overturning(feet), joint_work, feet)

    def _sways(self, starts: Floats, ends: Floats, joints_below: Floats) -> list[Sway]:
        """The weakest mechanism of each run. A row holds a storey, a height and its hinges."""
        bounds = np.array([-self.wall.frame.pin_depth, *self.levels[1:]])

        def between(per_storey: list[float], edges: Floats) -> Floats:
            summed = np.cumsum([0.0, *(np.diff(edges) * per_storey)])
            low, high = (np.interp(rows[:, 1], edges, summed) for rows in (starts, ends))
            return high[None] - low[:, None]

        first, last = starts[:, 0].astype(int), ends[:, 0].astype(int)
        hinges = starts[:, 2, None] + ends[:, 2] + joints_below[last] - joints_below[first, None]
        resisted = between(self.plates, np.array(self.levels)) + hinges
        lever, leaning = between(self.shares, bounds), between(self.weights, bounds)
        rows, columns = np.nonzero((first[:, None] <= last) & (lever > 1e-6))
        shears = resisted[rows, columns] / lever[rows, columns]
        order = np.argsort(shears)
        _, weakest = np.unique((first[rows] * self.count + last[columns])[order], return_index=True)
        kept = order[weakest]
        values = (
            first[rows[kept]] + 1,
            last[columns[kept]] + 1,
            shears[kept],
            leaning[rows, columns][kept] / lever[rows, columns][kept],
        )
        return [Sway(*row) for row in zip(*(array.tolist() for array in values), strict=True)]

    def _slip(self, index: int, base_shear: float) -> Sway:
        """Both columns of a storey yield in shear."""
        couple = base_shear * self._lever(index, self.boxes[index].centre[1]) / self.wall.frame.bay
        both, fy = self.gravity[index] + self.pulls[index], self.wall.column_steel(index).fy
        shear = self.bands[index] + sum(
            mechanisms.plastic_shear(self.shapes[index], fy, axial / self.squash[index])
            for axial in (both + couple, both - couple)
        )
        share = self.shares[index]
        return Sway(index + 1, index + 1, shear / share, self.weights[index] / share, sheared=True)

    def _lever(self, index: int, height: float) -> float:
        """The moment about a height in a storey of the forces above, for a unit base shear."""
        return float(self.forces[index:] @ (np.array(self.levels[index + 1 :]) - height))

    def _hinges(self, index: int, height: float, base_shear: float, sense: int) -> float:
        """The plastic moments of two columns. At their feet (−1) they share the overturning."""
        overturning, total = base_shear * self._lever(index, height), 0.0
        # Under the bottom beam the plate's pull has come full circle.
        both = self.gravity[index] + (self.pulls[index] if height >= 0 else 0.0)
        for _ in range(6):
            couple = (overturning + sense * total) / self.wall.frame.bay
            total = self.plastic[index] * sum(
                mechanisms.reduced_moment_ratio(self.shapes[index], axial / self.squash[index])
                for axial in (both + couple, both - couple)
            )
        return total

    def _overturning(self, feet: list[float]) -> float:
        """Once a column is squashed its plate goes slack, so the plate's pull is left out."""
        shears = [
            max(0.0, self.squash[i] - self.gravity[i]) * self.wall.frame.bay / lever
            for i, box in enumerate(self.boxes)
            if (lever := self._lever(i, box.bottom)) > 0
        ]
        return min(shears)

    def _beam_work(self, level: int) -> float:
        """Of a level's two beam hinges, or of its panel zones if they are weaker."""
        wall, beam = self.wall, walls.wall_beam(self.wall, level)
        if beam is None or not beam.hinged:
            return 0.0
        if walls.is_doubled(wall, level):
            return 2 * walls.beam_moment(wall, level)
        storey, steel = wall.storey_under(level), wall.column_steel(max(level - 1, 0))
        zone = joints.panel_zone_shear(
            storey.column.profile, steel.fy, beam.section.d, storey.doubler
        )
        # The shear in the columns and the plates acts over the joint's depth, and relieves it.
        zones = 2 * zone * beam.section.lever_arm / (1 - beam.section.d / storey.height)
        spacing = beam.loaded.hinge_spacing
        return min(
            mechanisms.moment_at_column_centre(_sway_moments(beam), wall.frame.bay, spacing), zones
        )


def _sway_moments(beam: DesignBeam) -> float:
    """MPL + MPR; less if the plates' net pull makes one hinge form in the span."""
    hinges, peak, loaded = beam.capacity.hinges, beam.capacity.peak, beam.loaded
    assert hinges is not None
    left, right = hbe.hinge_moment(loaded, hinges.left), hbe.hinge_moment(loaded, hinges.right)
    if peak is None or abs(peak.moment) <= peak.strength:
        return left + right
    far = right if loaded.net_load > 0 else left
    return mechanisms.sway_moments_with_span_hinge(
        peak.strength, far, loaded.net_load, loaded.hinge_spacing
    )
