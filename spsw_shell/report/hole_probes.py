"""The strain round the holes of a stored run, and the peak of each."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spsw_shell.arrays import Floats, Ints
from spsw_shell.errors import InputError
from spsw_shell.formats import percent
from spsw_shell.model.openings import Void
from spsw_shell.post.hole_edges import EdgeReader, LiningReader
from spsw_shell.report.stored_shells import State, StoredShells, strains_of

Columns = dict[str, Floats]

_AGREES = 1e-3  # of the tables' peak; displacements are stored to seven figures
_MOVED = "is interpolated between two steps that have it in different places"
_INSIDE = (
    "An earlier release solved this run, and its tables read strain inside the elements. So these "
    "values are those of the Gauss points next to each edge, and are lower than on the edge. "
    "Run the case again to read the edge itself."
)


@dataclass(frozen=True)
class Hole:
    number: int
    storey: int
    void: Void


class HoleStrains:
    """Holes are numbered from 1, storey by storey, and a strip's from its left end."""

    def __init__(self, shells: StoredShells) -> None:
        if not shells.plates:
            raise InputError(
                f"{shells.run.folder}: has no hole with a free edge; probe a line or a point"
            )
        self._shells = shells
        placed = ((storey, void) for storey, plate in shells.plates.items() for void in plate.voids)
        self.holes = [Hole(number, *place) for number, place in enumerate(placed, start=1)]

    @cached_property
    def _readers(self) -> dict[int, EdgeReader | LiningReader]:
        shells = self._shells
        reader = EdgeReader if shells.reads_edges else LiningReader
        return {
            storey: reader(shells.flat.mesh, shells.imperfect, plate)
            for storey, plate in shells.plates.items()
        }

    def _read(self, frame: int) -> Floats:
        strains = strains_of(self._shells.grid(frame))
        return np.concatenate([reader.read(strains) for reader in self._readers.values()])

    def round_holes(self, state: State) -> Columns:
        """Every reading, by hole, then points before gauges, and then by angle."""
        storeys, readers = np.array([hole.storey for hole in self.holes]), self._readers
        index = np.concatenate([storeys.searchsorted(s) + r.hole for s, r in readers.items()])
        x, y = np.vstack([reader.places for reader in readers.values()]).T
        gauge = np.concatenate([reader.gauges for reader in readers.values()])
        strain, tabled = state.mean(self._read), self._shells.peak_strain(state)
        is_the_peak = (strain == strain.max()) & (strain > (1 - _AGREES) * tabled)
        kept = is_the_peak | ~np.concatenate([reader.stands_off for reader in readers.values()])
        index, x, y, gauge, strain = (values[kept] for values in (index, x, y, gauge, strain))
        if self._shells.is_quadrant:
            mirrored = len(self.holes) - 1 - index
            index = np.concatenate([index, index, mirrored, mirrored])
            x, y = np.concatenate([x, x, -x, -x]), np.concatenate([y, -y, y, -y])
            strain, gauge = np.tile(strain, 4), np.tile(gauge, 4)
        angle, onwards = self._angles(index, np.column_stack([x, y]))
        columns = {"hole": index + 1, "angle_deg": angle, "strain": strain, "x": x, "y": y}
        order = np.lexsort((onwards, angle, gauge, index))
        return {name: values[order] for name, values in (columns | {"gauge": gauge}).items()}

    def _angles(self, index: Ints, places: Floats) -> tuple[Floats, Floats]:
        """The angle of each place on its hole, and what orders those on one straight side.

        It is taken about the centre of the nearest arc, or else of the hole. About its centre, both
        ends of a slit would be a single angle each.
        """
        voids = [hole.void for hole in self.holes]
        cores = np.array([(v.half_width, v.half_height) if v.radius else (0, 0) for v in voids])
        offsets = places - self._centres[index]
        pivots = offsets.clip(-cores[index], cores[index])
        across, up = (offsets - pivots).T
        return np.degrees(np.arctan2(up, across)) % 360, across * pivots[:, 1] - up * pivots[:, 0]

    @cached_property
    def _centres(self) -> Floats:
        return np.array([(hole.void.x, hole.void.y) for hole in self.holes])

    def peaks(self, readings: Columns) -> Columns:
        """The greatest of each hole's readings."""
        order = np.lexsort((-readings["strain"], readings["hole"]))
        numbers, first = np.unique(readings["hole"][order], return_index=True)
        index = numbers.astype(int) - 1
        storeys = np.array([hole.storey for hole in self.holes])[index]
        across, up = self._centres[index].T
        found = {"hole": numbers, "storey": storeys, "centre_x": across, "centre_y": up}
        names = ("strain", "angle_deg", "x", "y", "gauge")
        return found | {name: readings[name][order[first]] for name in names}

    def notes(self, state: State, readings: Columns) -> list[str]:
        """How the readings were taken, and whether the tables' peak is among them."""
        notes = [*state.notes, *([] if self._shells.reads_edges else [_INSIDE])]
        if readings["gauge"].any():
            notes.append(
                "Where `gauge` is not zero, the strain is the mean over a disc of that diameter, "
                "at the edge, with its centre at x, y. The tables read it so."
            )
        peak, most = self._shells.peak_strain(state), readings["strain"].max()
        if peak > (1 + _AGREES) * most + 1e-6:
            at_holes = (1 + _AGREES) * state.mean(lambda frame: self._read(frame).max()) > peak
            why = (
                _MOVED if at_holes and len(state.shares) > 1 else "lies away from the holes' edges"
            )
            notes.append(
                f"The tables' peak strain, {percent(peak)}, {why}. "
                f"The most round a hole is {percent(most)}."
            )
        return notes
