"""What is drawn over the contours: the peak, the full strips, hinges and principal directions."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from spsw_shell.arrays import Floats, Ints
from spsw_shell.formats import Units, fixed, shown_unit, with_unit
from spsw_shell.mesh.mesh import NodeSet
from spsw_shell.mesh.parts import Role
from spsw_shell.model.openings import Holes
from spsw_shell.model.wall import Wall
from spsw_shell.post.stored_grid import read_grid
from spsw_shell.post.strips import PanelStrips
from spsw_shell.report.blocks import Sign, SignKind
from spsw_shell.report.peak_places import PeakPlaces
from spsw_shell.report.scales import Field
from spsw_shell.report.stored import StoredRun
from spsw_shell.results.beam import BeamResult
from spsw_shell.results.wall import LoadedWallResult
from spsw_shell.results.wall_state import WallRow

_DIRECTIONS_ACROSS, _MOST_DIRECTIONS = 26, 1500
_NOTABLY_HIGHER = 1.02  # than a marked peak, for a value elsewhere to be worth a word
_NOISE = 1e-6  # in any shown unit
_CIRCLE = np.exp(2j * np.pi * np.linspace(0, 1, 33)).view(float).reshape(-1, 2)


@dataclass(frozen=True)
class Marks:
    """Marks of one kind. Each is a row of points, which stand at `rest` and `move` with the steel.

    Both arrays are by mark, point and axis.
    """

    kind: SignKind
    rest: Floats
    move: Floats
    texts: Sequence[str] = ()

    def signs(self, to_pixels: Floats, size: tuple[int, int]) -> list[Sign]:
        """Those that fall within a picture, in its pixels."""
        places = (self.rest + self.move) @ to_pixels[:, :3].T + to_pixels[:, 3]
        inside = ((places.max(axis=1) >= 0) & (places.min(axis=1) <= size)).all(axis=1)
        texts = self.texts or [""] * len(places)
        rows = zip(places.round(1).tolist(), texts, inside, strict=True)
        return [Sign(self.kind, points, text) for points, text, is_inside in rows if is_inside]


class Marker:
    """Finds the marks of a run's stored steps. `flat` is its mesh, with no imperfection."""

    def __init__(self, run: StoredRun, units: Units = "si") -> None:
        self._run, self._units = run, units
        self.flat = read_grid(run.folder / "mesh.vtu")
        self.grid = cache(lambda frame: read_grid(run.folder / run.frames[frame].file))
        self._mesh, plates = self.flat.mesh, self.flat.has_role(Role.PLATE)
        # The tables' peak is the plates'. A beam and a bare frame have none.
        self._watched = np.flatnonzero(plates | ~plates.any())
        self._places = PeakPlaces(run, self.flat)
        self._tabled = cache(lambda frame: self._places.at(frame, self.grid(frame)))

    def peaks(self, frame: int, field: Field) -> list[Marks]:
        """The field's greatest value in the plates. For strain, the peak of the tables is last."""
        place, greatest = self._greatest(frame, field)
        if abs(greatest) < _NOISE:
            return []
        at_a_point = self._written(greatest, field.unit)
        if field.key != "strain" or not (peak := self._tabled(frame)):
            is_higher = field.peak(self.grid(frame)) > _NOTABLY_HIGHER * abs(greatest)
            name = "Plate's peak" if is_higher else "Peak"  # the frame may go beyond it
            return [self._marks("peak", [[place]], frame, [f"{name} {at_a_point}"])]
        found, centre = [], (peak.x, peak.y, 0)
        text = f"Peak {self._written(peak.strain * field.factor, field.unit)}"
        if greatest > _NOTABLY_HIGHER * peak.strain * field.factor:
            found.append(self._marks("spot", [[place]], frame, [f"{at_a_point} at a point"]))
        if peak.gauge:
            text += f" over {self._written(peak.gauge, 'mm')}"
            rim = centre + np.pad(_CIRCLE, ((0, 0), (0, 1))) * peak.gauge / 2
            found.append(self._marks("gauge", [rim], frame, rigid=True))
        return [*found, self._marks("peak", [[centre]], frame, [text])]

    def peak_place(self, frame: int, field: Field) -> tuple[Floats, float]:
        """Where the peak is marked, at rest, and the size of its gauge, or zero."""
        if field.key == "strain" and (peak := self._tabled(frame)):
            return np.array([peak.x, peak.y, 0]), peak.gauge or 0.0
        return self._greatest(frame, field)[0], 0.0

    def _greatest(self, frame: int, field: Field) -> tuple[Floats, float]:
        if not field.is_in(self.grid(frame)):
            raise OSError(f"the run holds no {field.key}")
        values = field.of(self.grid(frame))
        if field.axis is not None:
            node = np.abs(values).argmax()
            return self._mesh.points[node], float(values[node])
        cell = int(self._watched[values[self._watched].argmax()])
        return self._where_it_peaks(cell), float(values[cell])

    def _written(self, value: float, unit: str) -> str:
        """As the tables give it, but for a small value, which they would round away."""
        unit, size = shown_unit(unit, self._units)
        decimals = sum(abs(value) < least * size for least in (100, 1, 0.1))
        return with_unit(fixed(value / size, decimals), unit)

    def _where_it_peaks(self, cell: int) -> Floats:
        """The middle of a cell's free side, if it has one; or else its centre."""
        mesh = self._mesh
        if not (sides := np.flatnonzero(mesh.free_sides[cell])).size:
            return mesh.centres[cell]
        if mesh.midsides is None:
            return mesh.points[mesh.sides[cell, sides[0]]].mean(axis=0)
        return mesh.points[mesh.midsides[cell, sides[0]]]

    def strips(self, frame: int) -> list[Marks]:
        """The two sides of each full strip, and its number at the top of its line of holes."""
        sides, ends, numbers = self._strip_lines
        if not numbers:
            return []
        return [self._marks("strip", sides, frame), self._marks("number", ends, frame, numbers)]

    @property
    def strip_pitch(self) -> float:
        """The least distance along a beam from one strip to the next; zero if there are none."""
        return min((holes.pitch for holes in self._grids.values()), default=0.0)

    @cached_property
    def _grids(self) -> dict[int, Holes]:
        """By the index of their storey."""
        if not isinstance(wall := self._run.case, Wall):
            return {}
        return {i: s.holes for i, s in enumerate(wall.storeys) if s.holes and wall.plate(i)}

    @cached_property
    def _strip_lines(self) -> tuple[list[Floats], list[list[Floats]], list[str]]:
        sides: list[Floats] = []
        ends: list[list[Floats]] = []
        numbers: list[str] = []
        wall, points = self._run.case, self._mesh.points
        for index, holes in self._grids.items():
            assert isinstance(wall, Wall)
            edge = {f"edge{index + 1}": NodeSet.of(self._places.welded(index))}
            lines = PanelStrips(wall, index, replace(self._mesh, sets=edge)).lines
            axes = [np.array([line.bottom.mean(points), line.top.mean(points)]) for line in lines]
            half, panel = np.array([holes.pitch / 2, 0, 0]), wall.panel(index)
            # The full strips of a grid lie side by side, so each shares a side with the next.
            for side in [*(axis - half for axis in axes), *(axis + half for axis in axes[-1:])]:
                x = side[:, 0].clip(panel.left, panel.right)
                sides.append(np.column_stack([x, np.interp(x, *side.T[:2]), np.zeros(2)]))
            ends += [[axis[1]] for axis in axes]
            numbers += map(str, range(1, len(axes) + 1))
        return sides, ends, numbers

    def hinges(self, frame: int) -> list[Marks]:
        places = np.array(list(self._hinge_places(frame))).reshape(-1, 1, 3)
        return [self._marks("hinge", places, frame)] if places.size else []

    def _hinge_places(self, frame: int) -> Iterator[ArrayLike]:
        run, grid, centres = self._run, self.grid(frame), self._mesh.centres
        row = run.frames[frame].row
        if isinstance(run.result, BeamResult):  # its table of hinges is of the last state
            if row == len(run.rows) - 1:
                yield from ((h.x, centres[:, 1].mean(), 0) for h in run.result.hinges or ())
        elif "hinge" in grid.in_cells:
            numbers = grid.in_cells["hinge"]
            for number in range(1, numbers.max() + 1):
                hinged = centres[numbers == number]
                yield (hinged.min(axis=0) + hinged.max(axis=0)) / 2
        elif isinstance(run.result, LoadedWallResult):  # its table has each member's first hinge
            drifts = np.array([state.drift for state in run.rows_of(WallRow)])
            for event in run.result.yielding or ():
                if event.event == "hinge" and np.abs(drifts - event.drift).argmin() <= row:
                    yield event.x or 0.0, event.y or 0.0, 0

    def directions(self, frame: int) -> list[Marks]:
        """Short lines along the greater principal stress, each as long as that is tensile."""
        cells, spacing = self._lattice
        xx, yy, _, xy, *_ = self.grid(frame).in_cells["stress_tensor"][cells].T
        tension = np.maximum((xx + yy) / 2 + np.hypot((xx - yy) / 2, xy), 0)
        if not tension.any():
            return []
        angles = np.arctan2(2 * xy, xx - yy) / 2
        along = np.column_stack([np.cos(angles), np.sin(angles), np.zeros(len(cells))])
        half = 0.42 * spacing * along * (tension / tension.max())[:, None]
        ends = self._mesh.centres[cells, None] + np.stack([-half, half], axis=1)
        return [self._marks("direction", ends, frame, rigid=True)]

    @cached_property
    def _lattice(self) -> tuple[Ints, float]:
        """Cells that are spread evenly over the plates, or else the webs, and their spacing."""
        mesh, cells = self._mesh, self._watched
        cells = cells[np.ptp(mesh.points[mesh.cells[cells], 2], axis=1) == 0]
        centres = mesh.centres[cells, :2]
        low, extent = centres.min(axis=0), np.ptp(centres, axis=0)
        spacing = max(extent[0] / _DIRECTIONS_ACROSS, math.sqrt(extent.prod() / _MOST_DIRECTIONS))
        lattice = np.stack(np.meshgrid(*(np.arange(spacing / 4, e, spacing) for e in extent)), -1)
        nearest = KDTree(centres).query(low + lattice.reshape(-1, 2))[1]
        return cells[np.unique(nearest)], float(spacing)

    @cached_property
    def _nodes(self) -> KDTree:
        return KDTree(self._mesh.points)

    def moved(self, places: Floats, frame: int) -> Floats:
        """How far some places have moved: as far as the node nearest to each."""
        return self.grid(frame).displacement[self._nodes.query(places)[1]]

    def _marks(
        self,
        kind: SignKind,
        places: ArrayLike,
        frame: int,
        texts: Sequence[str] = (),
        rigid: bool = False,
    ) -> Marks:
        """A `rigid` mark keeps its shape, and moves as its middle does."""
        rest = np.asarray(places, dtype=float)
        anchors = rest.mean(axis=1, keepdims=True) if rigid else rest
        return Marks(kind, rest, np.broadcast_to(self.moved(anchors, frame), rest.shape), texts)
