"""The shell model in an assessment. Each analysis is an ordinary run, in a folder of its own."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from spsw_shell.analysis.buckle import imperfect_mesh
from spsw_shell.analysis.driver import drive
from spsw_shell.analysis.history import shake
from spsw_shell.analysis.pushover import push
from spsw_shell.analysis.shell_model import Recipe, ShellModel
from spsw_shell.arrays import Floats
from spsw_shell.errors import AnalysisError
from spsw_shell.model.cases import change
from spsw_shell.model.wall import Wall
from spsw_shell.motion.records import Record
from spsw_shell.results.modes import FloorModes
from spsw_shell.results.response import FloorResponse
from spsw_shell.results.run import ModelName, RunResult
from spsw_shell.results.run_folder import read_curve, read_result
from spsw_shell.results.wall import WallResult
from spsw_shell.results.wall_state import WallRow


def stored_modes(folder: Path) -> FloorModes:
    """The modes of a run that solved them."""
    result = read_result(folder)
    if not isinstance(result, WallResult) or result.modes is None:
        raise AnalysisError(f"The shell model's modes were not found: {result.message}")
    return result.modes


def stored_pushover(folder: Path) -> FloorResponse:
    """A run's push, counted from its state under gravity."""
    whole = _stored_response(folder)
    shear, floors = whole.base_shear, whole.floors
    start = max(int(np.argmax(np.abs(shear) > 1e-4 * np.abs(shear).max())) - 1, 0)
    return FloorResponse(
        shear[start:] - shear[start], floors[start:] - floors[start], whole.stopped
    )


def _stored_response(folder: Path) -> FloorResponse:
    rows = read_curve(folder, WallRow)
    floors = np.array([[storey.displacement for storey in row.storeys] for row in rows])
    shear = np.array([row.base_shear for row in rows])
    return FloorResponse(shear, floors, read_result(folder).message)


class AssessedShells:
    """Keeps its runs in `folder`."""

    name: ModelName = "shell"

    def __init__(self, wall: Wall, folder: Path, solver: str | None) -> None:
        self._wall, self._folder, self._solver = wall, folder, solver

    def modes(self) -> FloorModes:
        self._run("modes", self._case("modal"))
        return stored_modes(self._folder / "modes")

    def pushover(self, label: str, forces: Floats, displacement: float) -> FloorResponse:
        shape = np.abs(forces / [storey.mass for storey in self._wall.storeys])
        load = {"displacement": float(displacement * shape[-1] / shape.max())}
        forces = forces / np.abs(forces).sum()
        result = self._run(
            label,
            self._case("pushover", {"load": load}),
            lambda session, wall, mesh: push(
                session, wall, imperfect_mesh(session, wall, mesh, forces), forces
            ),
        )
        if result.status == "failed":
            return FloorResponse(np.zeros(1), np.zeros((1, len(forces))), result.message)
        return stored_pushover(self._folder / label)

    def history(self, label: str, record: Record) -> FloorResponse:
        result = self._run(
            label,
            self._case("history", {"seismic.record": "none"}),
            lambda session, wall, mesh: shake(session, wall, mesh, lambda period: record),
        )
        if result.status == "failed":
            raise AnalysisError(result.message)
        return _stored_response(self._folder / label)

    def _case(self, analysis: str, changes: Mapping[str, object] = {}) -> Wall:
        settings = {"analysis.type": analysis, "analysis.model": "shell", "analysis.modes": 3}
        return change(self._wall, {**settings, **changes})

    def _run(self, label: str, case: Wall, recipe: Recipe | None = None) -> RunResult:
        return drive(ShellModel(case, self._solver, recipe=recipe), self._folder / label)
