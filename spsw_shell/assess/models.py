"""What an assessment asks of a model of the wall, and the strip model's answers."""

from typing import Protocol

from spsw_shell.analysis.strip_wall import strip_wall
from spsw_shell.arrays import Floats
from spsw_shell.model.wall import Wall
from spsw_shell.motion.records import Record
from spsw_shell.results.modes import FloorModes
from spsw_shell.results.response import FloorResponse
from spsw_shell.results.run import ModelName
from spsw_shell.solvers.opensees import earthquake, statics


class AssessedModel(Protocol):
    """`label` names an analysis. One that stops short says so in its response."""

    @property
    def name(self) -> ModelName: ...

    def modes(self) -> FloorModes: ...

    def pushover(self, label: str, forces: Floats, displacement: float) -> FloorResponse | None: ...

    def history(self, label: str, record: Record) -> FloorResponse: ...


class AssessedStrips:
    """The strip model is quick, so its analyses are not stored."""

    name: ModelName = "strip"

    def __init__(self, wall: Wall) -> None:
        self._wall, self._damping = strip_wall(wall), wall.seismic.damping

    def modes(self) -> FloorModes:
        return statics.modes(self._wall)

    def pushover(self, label: str, forces: Floats, displacement: float) -> FloorResponse:
        return statics.pushover(self._wall, forces, displacement, steps=60)

    def history(self, label: str, record: Record) -> FloorResponse:
        return earthquake.history(self._wall, record, self._damping)
