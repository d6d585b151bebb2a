"""A stored run's shells, read for probing: its plates, its fields, and the state at a drift."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.errors import InputError
from spsw_shell.files.units import convert
from spsw_shell.formats import true_minus
from spsw_shell.mesh.mesh import Mesh
from spsw_shell.mesh.parts import Role
from spsw_shell.model.openings import Void
from spsw_shell.model.strip import Strip
from spsw_shell.model.wall import Wall
from spsw_shell.post.hole_edges import PerforatedPlate
from spsw_shell.post.stored_grid import StoredGrid, read_grid
from spsw_shell.post.strains import Strains
from spsw_shell.report.accuracy import EDGES_READ
from spsw_shell.report.readings import Reading
from spsw_shell.report.stored import StoredRun

Drift = float | str | None

# The column of each kind of case's curve that `drift` stands for.
ADVANCE = {"wall": "drift", "strip": "elongation", "hbe": "rotation"}


def as_fraction(drift: Drift) -> float | None:
    """A drift that a user gave, as 0.02 or as "2%"."""
    try:
        return None if drift is None else convert(drift, "", "2%")
    except ValueError as error:
        raise InputError(f"drift: {error}") from None


def strains_of(grid: StoredGrid) -> Strains:
    """Of the mid-surface, worked out from the displacements as the run itself did."""
    before = grid.mesh.points[grid.mesh.nodes]
    return Strains.between(grid.mesh, before, before + grid.displacement[grid.mesh.nodes])


@dataclass(frozen=True)
class State:
    """A stored step, or a place between two: the share that each has in it."""

    shares: dict[int, float]
    name: str  # such as "drift 2.00%"
    notes: list[str]

    def mean(self, of_frame: Callable[[int], Floats]) -> Floats:
        return np.sum([share * of_frame(frame) for frame, share in self.shares.items()], axis=0)


class StoredShells:
    def __init__(self, run: StoredRun) -> None:
        run.require_fields()
        if not run.is_loaded:
            raise InputError(f"{run.folder}: this {run.result.analysis} run has no load steps")
        self.run = run

    def _read(self, name: str) -> StoredGrid:
        try:
            return read_grid(self.run.folder / name)
        except OSError:
            raise InputError(
                f"{self.run.folder / name}: is missing or damaged, as after `spsw prune`; "
                "run the case again"
            ) from None

    def grid(self, frame: int) -> StoredGrid:
        return self._read(self.run.frames[frame].file)

    @cached_property
    def flat(self) -> StoredGrid:
        """The mesh with no imperfection."""
        return self._read("mesh.vtu")

    @cached_property
    def imperfect(self) -> Mesh:
        return self.grid(0).mesh

    @property
    def reads_edges(self) -> bool:
        """Whether the run's tables hold the strain on a hole's edge, or inside the elements."""
        return self.run.result.model_version >= EDGES_READ

    @property
    def is_quadrant(self) -> bool:
        return isinstance(self.run.case, Strip)

    @cached_property
    def plates(self) -> dict[int, PerforatedPlate]:
        """Those that have holes, by their storey's number. A strip counts as storey 1."""
        case, mesh = self.run.case, self.flat.mesh
        cells = np.flatnonzero(self.flat.has_role(Role.PLATE))
        if isinstance(case, Strip):
            holes = case.strip.voids
            return {1: PerforatedPlate(cells, holes, case.load.strain_gauge)} if holes else {}
        if not isinstance(case, Wall):
            return {}
        storeys = np.searchsorted(case.levels, mesh.centres[cells, 1])
        return {
            index + 1: PerforatedPlate(
                cells[storeys == index + 1], voids, case.load.strain_gauge, case.field_gauge(index)
            )
            for index in range(len(case.storeys))
            if (voids := _voids(case, index))
        }

    @property
    def notes(self) -> list[str]:
        result = self.run.result
        if result.status == "complete":
            return []
        return [f"The run is {result.status}, and holds only what converged: {result.message}"]

    def state(self, drift: Drift, step: int | None) -> State:
        """Where the run first reached a drift, or at a stored step; by default, at the furthest.

        Like a monitor, it is interpolated between two increments, if both of them are stored.
        """
        run, wanted, notes = self.run, as_fraction(drift), self.notes
        if step is not None and wanted is not None:
            raise InputError("give drift or step, not both")
        if step is not None and not -len(run.frames) <= step < len(run.frames):
            raise InputError(f"step: the run stored steps 0 to {len(run.frames) - 1}, not {step}")
        frame = run.frame_at(wanted) if step is None else step % len(run.frames)
        shares, reached = {frame: 1.0}, float(run.advance[frame])
        if wanted is not None and not np.isclose(wanted, reached, rtol=1e-4):
            if between := self._between(frame, wanted):
                shares, reached = between, wanted
            else:
                notes.append(f"No step is stored at {wanted:.2%}, so the nearest one is read.")
        quantity = run.result.row.quantity(ADVANCE[run.case.kind])
        return State(shares, true_minus(Reading(quantity, reached).phrase(2)), notes)

    def _between(self, frame: int, drift: float) -> dict[int, float]:
        frames, advance = self.run.frames, self.run.advance
        for other in (frame - 1, frame + 1):
            if 0 <= other < len(frames) and abs(frames[other].row - frames[frame].row) == 1:
                gap = float(advance[other] - advance[frame])
                if gap and 0 < (share := float(drift - advance[frame]) / gap) <= 1:
                    return {frame: 1 - share, other: share}
        return {}

    def peak_strain(self, state: State) -> float:
        """That of the tables."""
        strains = self.run.column("peak_strain").values
        return float(state.mean(lambda frame: strains[self.run.frames[frame].row]))


def _voids(wall: Wall, index: int) -> list[Void]:
    """Openings, slits and cut-outs. A cut-out with a bar along it has no free edge to read."""
    voids, cutouts = wall.voids(index), wall.storeys[index].cutouts
    if slits := wall.slits(index):
        voids += slits.voids(wall.upright_panel(index))
    if cutouts and wall.plate(index) and not cutouts.reinforcement:
        voids += cutouts.voids(wall.panel(index))
    return voids
