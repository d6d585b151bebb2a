"""Runs the cases that need this package: any on the strip model, and any response history."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from spsw_shell.checks.walls import floor_forces
from spsw_shell.errors import AnalysisError, InputError
from spsw_shell.model.cases import Case
from spsw_shell.model.wall import Wall
from spsw_shell.motion.demand import read_motion, scaled_motion
from spsw_shell.motion.records import Array, Record
from spsw_shell.results.response import INTERRUPTED, Modes, storey_drifts
from spsw_shell.results.run_folder import write_results, writing_run
from spsw_shell.solvers.opensees import analyses as strip_analysis
from spsw_shell.solvers.opensees.model import VERSION, opensees
from spsw_shell.solvers.opensees.wall import StripWall, strip_wall

Progress = Callable[[float, str], None]
ENERGY_TOLERANCE = 0.05


def run(
    case: Case,
    out: Path,
    *,
    solver: str | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> dict[str, Any]:
    """Solve a wall into a run folder, as `analysis.run.run` does for the shell model."""
    assert isinstance(case, Wall)
    analysis, motion, record = case.analysis.type, case.seismic.record, None
    if analysis == "history":
        if motion is None:
            raise InputError(
                'seismic.record: a response history needs one; name a file, or "synthetic"'
            )
        record = read_motion(motion)

    def ground(period: float) -> Record:
        assert record is not None and motion is not None
        return scaled_motion(record, motion, case.seismic, period)

    if case.analysis.model == "shell":
        from spsw_shell.seismic.shell_model import run_history

        return run_history(case, out, ground, solver=solver, threads=threads, progress=progress)
    if analysis not in ("modal", "pushover", "history"):
        raise InputError(
            f"analysis.type: the strip model has no {analysis!r} analysis; "
            'use "modal", "pushover" or "history", or set analysis.model = "shell"'
        )
    strips = _StripRun(case, strip_wall(case))
    opensees()  # a missing extra must not cost the user an earlier run's folder
    with writing_run(out, case):
        started, cause = time.monotonic(), "diverged"
        try:
            if analysis == "history":
                strips.history(ground, progress)
            elif analysis == "pushover":
                strips.pushover()
            else:
                strips.modal()
        except AnalysisError as error:
            strips.message, cause = str(error), "error"
        except KeyboardInterrupt:
            strips.message = INTERRUPTED
        cause = {"": "", INTERRUPTED: "interrupted"}.get(strips.message, cause)
        details = strips.details() | {"cause": cause}
        details["timings"] = {analysis: time.monotonic() - started}
        results = write_results(out, case, details, strips.curve, strips.message)
    if cause == "interrupted":
        raise KeyboardInterrupt
    return results


@dataclass
class _StripRun:
    """Gives the strip model's results the keys and columns that the shell model's have."""

    case: Wall
    wall: StripWall
    results: dict[str, Any] = field(default_factory=dict)
    curve: list[dict[str, float]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    message: str = ""

    def details(self) -> dict[str, Any]:
        strips = [
            {"count": grid.across + grid.up, "angle_deg": math.degrees(grid.angle)}
            if storey.thickness
            else {"count": 0, "angle_deg": None}
            for storey, grid in zip(self.wall.storeys, self.wall.grids, strict=True)
        ]
        if any(
            s.cutouts or s.doubler or (s.plate and s.plate.fish_plate) for s in self.case.storeys
        ):
            self.notes.append("The strip model leaves out cut-outs, fish plates and doublers.")
        return {
            "analysis": self.case.analysis.type,
            "model": "strip",
            "model_version": VERSION,
            **self.results,
            "strips": strips,
            "notes": self.notes,
            "solver": {"name": "OpenSees", "version": opensees().version(), "threads": 1},
            "frames": [],
        }

    def modes(self) -> Modes:
        modes, count = strip_analysis.modes(self.wall), self.case.analysis.modes
        self.results |= {
            "periods": modes.periods[:count].tolist(),
            "mode_shapes": modes.shapes[:count].tolist(),
            "participation": modes.participation[:count].tolist(),
            "equivalent_masses": modes.equivalent_masses[:count].tolist(),
            "effective_masses": modes.effective_masses[:count].tolist(),
            "floor_masses": modes.masses.tolist(),
            "stiffness": "buckled",
        }
        return modes

    def modal(self) -> None:
        modes = self.modes()
        for n, shape in enumerate(modes.shapes[: self.case.analysis.modes]):
            row = {"mode": n + 1.0, "period": float(modes.periods[n])}
            self.curve.append(row | {f"shape_{i}": float(v) for i, v in enumerate(shape, start=1)})

    def pushover(self) -> None:
        load, wall = self.case.load, self.wall
        forces = np.array(floor_forces(self.case))
        if load.pattern == "modal":
            forces = self.modes().pattern(0)
        forces = forces / forces.sum()
        reach = load.displacement or (load.drift or 0.0) * self.case.height
        push = strip_analysis.pushover(wall, forces, reach, from_base=not load.displacement)
        assert push.base is not None
        self.message = push.stopped
        self.results["pattern"] = forces.tolist()
        self._record(push.floors, push.base, np.outer(push.base_shear, forces[::-1].cumsum()[::-1]))

    def history(self, ground: Callable[[float], Record], progress: Progress | None) -> None:
        record = ground(float(self.modes().periods[0]))
        self.results["record"] = record.summary()
        self.notes.append(record.note)
        damping = self.case.seismic.damping
        shaken = strip_analysis.history(self.wall, record, damping, progress=progress)
        self.message = shaken.stopped
        columns = {
            "time": shaken.times,
            "ground_acceleration": np.interp(shaken.times, record.times, record.acceleration),
            **{f"energy_{name}": series for name, series in shaken.energy.items()},
        }
        assert shaken.base is not None and shaken.storey_shears is not None
        drifts = self._record(shaken.floors, shaken.base, shaken.storey_shears, **columns)
        error = shaken.energy_error
        self.results |= {
            "peak_displacements": shaken.peak_floors.tolist(),
            "peak_drifts": np.abs(drifts).max(axis=0).tolist(),
            "residual_drifts": drifts[-1].tolist(),
            "energy": {name: float(series[-1]) for name, series in shaken.energy.items()}
            | {"error": error, "ok": error <= ENERGY_TOLERANCE},
            "members": shaken.members,
        }

    def _record(self, floors: Array, base: Array, shears: Array, **columns: Array) -> Array:
        """Fill the curve, and return the storey drifts."""
        above = floors - base[:, None]
        drifts = storey_drifts(above, self.wall.heights)
        table = {
            "drift": above[:, -1] / self.case.height,
            "base_shear": shears[:, 0],
            "displacement": floors[:, -1],
            **columns,
        }
        for i in range(floors.shape[1]):
            table |= {f"displacement_{i + 1}": floors[:, i], f"drift_{i + 1}": drifts[:, i]}
            table[f"shear_{i + 1}"] = shears[:, i]
        rows = np.column_stack(list(table.values())).tolist()
        self.curve = [dict(zip(table, row, strict=True)) for row in rows]
        if len(rows) > 1:
            self.results["peak_base_shear"] = float(np.abs(shears[:, 0]).max())
        return drifts
