"""The quick methods, CSM and MPA, beside response history, on either model of a wall."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from typing import Any, Protocol

import numpy as np

from spsw_shell.assess import capacity_spectrum as csm
from spsw_shell.assess.modal_pushover import ModalSystem, modal_peaks, modal_system, srss
from spsw_shell.errors import AnalysisError, InputError
from spsw_shell.formulas.design_spectrum import DesignSpectrum, spectral_displacement
from spsw_shell.model.wall import Wall
from spsw_shell.motion.demand import design_spectrum, read_motion, scaled_motion
from spsw_shell.motion.records import Array, Record
from spsw_shell.motion.spectra import elastic_spectrum
from spsw_shell.results.response import INTERRUPTED, History, Modes, Pushover, storey_drifts
from spsw_shell.solvers.opensees import analyses as strip_analysis
from spsw_shell.solvers.opensees.wall import strip_wall

MPA_MODES = 3


class WallModel(Protocol):
    """What an assessment asks of a model. `label` names the analysis."""

    name: str

    def modes(self) -> Modes: ...

    def pushover(self, label: str, forces: Array, displacement: float) -> Pushover | None: ...

    def history(self, label: str, record: Record) -> History: ...


class Strips:
    """The strip model."""

    name = "strip"

    def __init__(self, wall: Wall) -> None:
        self._wall, self._damping = strip_wall(wall), wall.seismic.damping

    def modes(self) -> Modes:
        return strip_analysis.modes(self._wall)

    def pushover(self, label: str, forces: Array, displacement: float) -> Pushover:
        return strip_analysis.pushover(self._wall, forces, displacement, steps=60)

    def history(self, label: str, record: Record) -> History:
        return strip_analysis.history(self._wall, record, self._damping)


@dataclass
class Assessment:
    """Filled in step by step, so that one which stops keeps what it had.

    `problems` lists the analyses that stopped short, and why.
    """

    wall: Wall
    model: WallModel
    history_model: WallModel | None
    spectrum: DesignSpectrum | None = None
    modes: Modes | None = None
    records: list[Record] = field(default_factory=list)
    pushovers: list[Pushover | None] = field(default_factory=list)
    systems: list[ModalSystem] = field(default_factory=list)
    csm: dict[str, Any] | None = None
    responses: list[dict[str, Any]] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        settings = self.wall.seismic
        if not all(storey.mass for storey in self.wall.storeys):
            raise InputError("storey.mass: an assessment needs a mass (tonne) at each floor")
        if not settings.spectrum and not settings.suite:
            raise InputError(
                'seismic: give a spectrum, such as "vancouver-c", for the capacity-spectrum '
                "method, or records for modal pushover analysis, or both"
            )
        self.records = [read_motion(motion) for motion in settings.suite]
        self.heights = np.array([storey.height for storey in self.wall.storeys])
        if self.wall.frame.base == "pinned" and self.wall.frame.pin_offset:
            self.heights[0] += self.wall.frame.pin_offset
            self.notes.append("The first storey's drift is measured from the pins.")
        if settings.spectrum:
            self.spectrum = design_spectrum(settings.spectrum)
            self.notes.append(f"Design spectrum: {self.spectrum.source}.")

    def carry_out(self, say: Callable[[str], None] = lambda text: None) -> None:
        settings, load = self.wall.seismic, self.wall.load
        say(f"Modes of the {self.model.name} model")
        self.modes = modes = self.model.modes()
        self.records = [
            scaled_motion(record, motion, settings, float(modes.periods[0]))
            for record, motion in zip(self.records, settings.suite, strict=True)
        ]
        reach = load.displacement or (load.drift or 0.0) * self.wall.height
        for mode in range(min(MPA_MODES if self.records else 1, len(modes.periods))):
            say(f"Pushover of mode {mode + 1}")
            push = self._push(modes, mode, min(reach, self._demand(modes, mode)) if mode else reach)
            self.pushovers.append(push)
            self.systems.append(modal_system(modes, mode, push, settings.damping))
            if self.systems[-1].note:
                self.notes.append(f"Mode {mode + 1}: {self.systems[-1].note}.")
            if mode == 0 and push and self.spectrum:
                self._capacity_spectrum(modes, push, self.spectrum)
        self.responses = [self._modal_pushover(record) for record in self.records]
        for number, record in enumerate(self.records if self.history_model else (), start=1):
            say(f"Response history under {record.name}")
            self._shake(number, record)

    def _demand(self, modes: Modes, mode: int) -> float:
        """Twice the most that any record moves a floor in this mode, were it elastic."""
        period = float(modes.periods[mode])
        sa = max(float(elastic_spectrum(record, [period])[0]) for record in self.records)
        shape = modes.participation[mode] * modes.shapes[mode]
        return max(2 * spectral_displacement(sa, period) * float(np.abs(shape).max()), 1.0)

    def _push(self, modes: Modes, mode: int, displacement: float) -> Pushover | None:
        push = self.model.pushover(f"mode-{mode + 1}", modes.pattern(mode), displacement)
        if push and push.stopped == INTERRUPTED:
            raise KeyboardInterrupt
        if push and push.stopped:
            self.problems.append(f"The pushover of mode {mode + 1} stopped short: {push.stopped}.")
        return push if push and len(push.base_shear) > 2 else None

    def _capacity_spectrum(self, modes: Modes, push: Pushover, spectrum: DesignSpectrum) -> None:
        system = csm.equivalent_system(modes, push)
        point = csm.performance_point(system, spectrum)
        roof = point.roof_displacement
        stretch = max(roof / push.roof[-1], 1.0)
        floors = stretch * np.array([np.interp(roof, push.roof, floor) for floor in push.floors.T])
        shear = float(np.interp(roof, push.roof, push.base_shear))
        self.csm = asdict(system) | {"period": system.period} | asdict(point)
        self.csm |= _response(floors, storey_drifts(floors, self.heights), shear)
        if stretch > 1:
            self.notes.append("The CSM demand lies past the end of the pushover; raise load.drift.")
        if system.yield_displacement * system.participation > 0.7 * push.roof[-1]:
            self.notes.append("The pushover ends before a mechanism forms; raise load.drift.")

    def _modal_pushover(self, record: Record) -> dict[str, Any]:
        peaks = modal_peaks(self.systems, record, self.heights)
        for mode in peaks.beyond_pushover:
            self.notes.append(f"{record.name} drives mode {mode} past the end of its pushover.")
        mpa = _response(srss(peaks.floors), srss(peaks.drifts), float(srss(peaks.base_shear)))
        mpa["modes"] = [
            _response(*mode)
            for mode in zip(peaks.floors, peaks.drifts, peaks.base_shear, strict=True)
        ]
        return {"name": record.name, "scale": record.scale, "mpa": mpa, "history": None}

    def _shake(self, number: int, record: Record) -> None:
        assert self.history_model is not None
        try:
            shaken = self.history_model.history(f"record-{number}", record)
        except AnalysisError as error:
            self.problems.append(f"The response history under {record.name} failed: {error}")
            return
        if shaken.stopped == INTERRUPTED:
            raise KeyboardInterrupt
        shear = float(np.abs(shaken.base_shear).max())
        response = _response(shaken.peak_floors, shaken.peak_drifts(self.heights), shear)
        self.responses[number - 1]["history"] = response | {"message": shaken.stopped}
        if shaken.stopped:
            self.problems.append(f"Under {record.name}, {shaken.stopped}.")

    def mean(self, method: str) -> dict[str, Any] | None:
        """Over the records. There is none unless every record ran to its end."""
        found = [response[method] for response in self.responses]
        if not found or not all(one and not one.get("message") for one in found):
            return None
        keys = ("floor_displacements", "drifts", "base_shear")
        return _response(*(np.mean([one[key] for one in found], axis=0) for key in keys))

    def to_dict(self) -> dict[str, Any]:
        modes = []
        for n, system in enumerate(self.systems):
            assert self.modes is not None
            fit = system.fit
            modes.append(
                {
                    "period": float(self.modes.periods[n]),
                    "participation": float(self.modes.participation[n]),
                    "equivalent_mass": float(self.modes.equivalent_masses[n]),
                    "shape": self.modes.shapes[n].tolist(),
                    "damping": system.damping,
                    "floor": system.floor,
                    "yield_displacement": fit.yield_displacement if fit else None,
                    "yield_acceleration": fit.yield_force if fit else None,
                    "hardening": fit.hardening if fit else None,
                }
            )
        return {
            "format": 1,
            "kind": "assessment",
            "name": self.wall.name,
            "status": "complete" if not self.problems else "partial" if modes else "failed",
            "message": " ".join(self.problems),
            "model": self.model.name,
            "history_model": self.history_model.name if self.history_model else None,
            "modes": modes,
            "csm": self.csm,
            "mpa": self.mean("mpa"),
            "history": self.mean("history"),
            "records": self.responses,
            "notes": self.notes,
            "assumed": self.wall.assumed,
        }


def _response(floors: Array, drifts: Array, base_shear: float) -> dict[str, Any]:
    return {
        "roof_displacement": float(floors[-1]),
        "floor_displacements": floors.tolist(),
        "drifts": drifts.tolist(),
        "base_shear": float(base_shear),
    }
