"""The shell model under earthquakes. Each analysis is an ordinary run, in a folder of its own."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from spsw_shell.analysis.buckle import imperfect_mesh
from spsw_shell.analysis.history import shake
from spsw_shell.analysis.modal import floor_modes
from spsw_shell.analysis.pushover import push
from spsw_shell.analysis.run import run
from spsw_shell.analysis.session import Progress, Session
from spsw_shell.errors import AnalysisError
from spsw_shell.mesh import Mesh
from spsw_shell.model.cases import change
from spsw_shell.model.wall import Wall
from spsw_shell.motion.records import Array, Record
from spsw_shell.results.response import History, Modes, Pushover
from spsw_shell.results.run_folder import read_curve

Curve = Mapping[str, Sequence[float] | Array]


def run_history(
    wall: Wall,
    out: Path,
    ground: Callable[[float], Record],
    *,
    solver: str | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> dict[str, Any]:
    """Shake the wall with the record that `ground` gives for its first period."""

    def recipe(session: Session, wall: Wall, mesh: Mesh) -> None:
        modes = floor_modes(session, wall, mesh)
        record = ground(float(modes.periods[0]))
        session.results["record"] = record.summary()
        session.notes.append(record.note)
        shake(session, wall, mesh, (record.dt, record.acceleration), modes)

    return run(wall, out, solver=solver, threads=threads, progress=progress, recipe=recipe)


def stored_modes(results: Mapping[str, Any]) -> Modes:
    return Modes(*(np.array(results[key]) for key in ("periods", "mode_shapes", "floor_masses")))


def stored_pushover(results: Mapping[str, Any], curve: Curve) -> Pushover:
    floors, shear = _floors(curve), np.array(curve["base_shear"])
    # The rows of the gravity step come before the push.
    start = max(int(np.argmax(np.abs(shear) > 1e-4 * np.abs(shear).max())) - 1, 0)
    shear, floors = shear[start:] - shear[start], floors[start:] - floors[start]
    return Pushover(shear, floors, results["message"])


def stored_history(results: Mapping[str, Any], curve: Curve) -> History:
    times, shear = np.array(curve["time"]), np.array(curve["base_shear"])
    return History(times, _floors(curve), shear, stopped=results["message"])


def _floors(curve: Curve) -> Array:
    return np.column_stack([curve[key] for key in curve if key.startswith("displacement_")])


class Shell:
    """The shell model, for an assessment."""

    name = "shell"

    def __init__(self, wall: Wall, folder: Path, solver: str | None) -> None:
        self._wall, self._folder, self._solver = wall, folder, solver

    def _case(self, analysis: str, changes: Mapping[str, Any] = {}) -> Wall:
        settings = {"analysis.type": analysis, "analysis.model": "shell", "analysis.modes": 3}
        return change(self._wall, settings | dict(changes))

    def modes(self) -> Modes:
        results = run(self._case("modal"), self._folder / "modes", solver=self._solver)
        if results["status"] != "complete":
            raise AnalysisError(f"The shell model's modes were not found: {results['message']}")
        return stored_modes(results)

    def pushover(self, label: str, forces: Array, displacement: float) -> Pushover:
        shape = np.abs(forces / [storey.mass for storey in self._wall.storeys])
        load = {"displacement": float(displacement * shape[-1] / shape.max())}
        forces = forces / np.abs(forces).sum()

        def recipe(session: Session, wall: Wall, mesh: Mesh) -> None:
            push(session, wall, imperfect_mesh(session, wall, mesh, forces), forces)

        folder, case = self._folder / label, self._case("pushover", {"load": load})
        results = run(case, folder, solver=self._solver, recipe=recipe)
        if results["status"] == "failed":
            return Pushover(np.zeros(1), np.zeros((1, len(forces))), results["message"])
        return stored_pushover(results, read_curve(folder))

    def history(self, label: str, record: Record) -> History:
        folder, case = self._folder / label, self._case("history", {"seismic.record": "none"})
        results = run_history(case, folder, lambda period: record, solver=self._solver)
        if results["status"] == "failed":
            raise AnalysisError(results["message"])
        return stored_history(results, read_curve(folder))
