"""figures.json: the figures of a study, a comparison or an assessment, kept to be drawn again."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, Self

from spsw_shell.errors import InputError
from spsw_shell.files.folders import write_atomically
from spsw_shell.formats import Units
from spsw_shell.report.charts import Chart, ChartLine

FIGURES = "figures.json"
SYSTEMS: tuple[Units, ...] = ("si", "us")
_FORMAT = 1


@dataclass(frozen=True)
class ShownStep:
    """A stored step of a run, among contours on one scale.

    `run` is its folder, from this one. `state` describes the step, and shows if it has changed.
    """

    run: str
    step: int
    state: str
    labels: Mapping[Units, str]


@dataclass(frozen=True)
class StoredFigures:
    """A legend may hold a value with its unit, so each chart is kept in both systems."""

    charts: Mapping[Units, Mapping[str, Chart]]
    contours: Sequence[ShownStep] = field(default_factory=list)

    def write(self, folder: Path) -> None:
        charts = {
            units: {name: _as_data(chart) for name, chart in named.items()}
            for units, named in self.charts.items()
        }
        data = {"format": _FORMAT, "charts": charts, "contours": list(map(asdict, self.contours))}
        write_atomically(folder / FIGURES, json.dumps(data, allow_nan=False))

    @classmethod
    def read(cls, folder: Path) -> Self:
        path = folder / FIGURES
        try:
            data = json.loads(path.read_text(encoding="utf-8"))
            if data["format"] <= _FORMAT:
                charts = {
                    units: {name: _from_data(one) for name, one in data["charts"][units].items()}
                    for units in SYSTEMS
                }
                return cls(charts, [ShownStep(**step) for step in data["contours"]])
        except (ValueError, KeyError, TypeError, AttributeError):
            raise InputError(f"{path}: is damaged; give the command that wrote it again") from None
        raise InputError(f"{path}: its format is newer than this release; upgrade spsw-shell")


def _as_data(chart: Chart) -> dict[str, Any]:
    lines = [
        asdict(line) | {"x": line.points[:, 0].tolist(), "y": line.points[:, 1].tolist()}
        for line in chart.lines
    ]
    return asdict(chart) | {"lines": lines, "x_ticks": list(chart.x_ticks)}


def _from_data(data: dict[str, Any]) -> Chart:
    lines = [ChartLine(**line) for line in data.pop("lines")]
    return Chart(**data, lines=lines)
