"""`Result.probe`: a closer look at the fields that a run stored."""

from collections.abc import Sequence
from functools import cached_property, partial
from typing import Any

import numpy as np

from spsw_shell.errors import InputError
from spsw_shell.report import probe_figures
from spsw_shell.report.hole_probes import HoleStrains
from spsw_shell.report.place_probes import PROBED, Places, Point, as_point
from spsw_shell.report.probe_table import Probe
from spsw_shell.report.scales import field_named
from spsw_shell.report.stored import StoredRun
from spsw_shell.report.stored_shells import ADVANCE, Drift, StoredShells
from spsw_shell.results.rows import Column

_MOST_POINTS = 10_000
_BESIDE_A_HISTORY = ("time", "cycle", *ADVANCE.values(), "base_shear", "force", "field_share")


class Probes:
    """Reads a run folder, and solves nothing. Each method gives a `Probe`: arrays by name.

    `drift` is a fraction or a text such as "2%"; for a strip it is the elongation, and for a beam
    the end rotation. The state is that in which the run first reached it. `step` names a stored
    step instead, with -1 for the last. By default, the state is the furthest.

    Places are those of the unloaded steel, in the x and y of the tables.
    """

    def __init__(self, run: StoredRun) -> None:
        self._shells = StoredShells(run)

    @cached_property
    def _holes(self) -> HoleStrains:
        return HoleStrains(self._shells)

    @cached_property
    def _places(self) -> Places:
        return Places(self._shells)

    def holes(
        self,
        drift: Drift = None,
        *,
        hole: int | Sequence[int] | None = None,
        step: int | None = None,
    ) -> Probe:
        """The strain round every hole, or round those that `hole` numbers, against the angle.

        The columns are `hole`, `angle_deg` (anticlockwise from +x), `strain`, `x`, `y` and `gauge`.
        They are the very readings that the tables take their peak from.

        Example:
            >>> edge = result.probe.holes(drift=0.02, hole=2)
            >>> worst_angle = edge["angle_deg"][edge["strain"].argmax()]
            >>> edge.save("hole-2.pdf", width="single")
        """
        state = self._shells.state(drift, step)
        readings = self._holes.round_holes(state)
        notes = self._holes.notes(state, readings)
        if hole is not None:
            numbers, count = np.atleast_1d(hole).tolist(), len(self._holes.holes)
            if not numbers or any(number not in range(1, count + 1) for number in numbers):
                raise InputError(f"hole: the run has holes 1 to {count}, not {hole!r}")
            kept = np.isin(readings["hole"], numbers)
            readings = {name: values[kept] for name, values in readings.items()}
        title = f"Strain round the holes, at {state.name}"
        return Probe(title, readings, notes, partial(probe_figures.round_holes, title, readings))

    def peaks(self, drift: Drift = None, *, step: int | None = None) -> Probe:
        """The peak strain of every hole. Its figure is a map, which shows the holes' numbers.

        The columns are `hole`, `storey`, `centre_x`, `centre_y` and `strain`, and then where on the
        hole that is: `angle_deg`, `x`, `y` and `gauge`.

        Example:
            >>> peaks = result.probe.peaks(drift=result.monitor(0.01).drift)
            >>> round(peaks["strain"].max(), 3).item()
            0.01
            >>> peaks.save("map.svg", width="double")
        """
        state = self._shells.state(drift, step)
        readings = self._holes.round_holes(state)
        peaks, title = self._holes.peaks(readings), f"Peak strain of each hole, at {state.name}"
        draw = partial(
            probe_figures.hole_map, title, self._shells.run.case, self._holes.holes, peaks
        )
        return Probe(title, peaks, self._holes.notes(state, readings), draw)

    def line(
        self,
        start: Point,
        end: Point,
        field: str = "strain",
        drift: Drift = None,
        *,
        step: int | None = None,
        points: int = 400,
    ) -> Probe:
        """A field along a straight line, over plates and webs.

        The columns are `distance`, `x`, `y` and the field's name. Beside the evenly spaced `points`
        there is one wherever the line meets an edge. The field is NaN across a hole.

        Example:
            >>> cut = result.probe.line((0, 500), ("1.2 m", 500), "deflection", drift="2%")
            >>> cut["distance"][-1].item()
            1200.0
        """
        field, state = field_named(field, *PROBED), self._shells.state(drift, step)
        if points not in range(2, _MOST_POINTS + 1):
            raise InputError(f"points: give a count from 2 to {_MOST_POINTS:,}, not {points!r}")
        ends = as_point(start, "start"), as_point(end, "end")
        distances, places, spots = self._places.along(*ends, int(points))
        values = Column(PROBED[field], state.mean(self._places.reader(field, places, spots)))
        columns = {"distance": distances, "x": places[:, 0], "y": places[:, 1]}
        title = f"{values.quantity.label} along a line, at {state.name}"
        draw = partial(probe_figures.along_line, title, ends, distances, values)
        notes = [*state.notes, *self._places.notes(field)]
        return Probe(title, columns | {field: values.values}, notes, draw)

    def point(self, at: Point, field: str = "strain") -> Probe:
        """A field at one place, through every stored step.

        The columns are `step`, the load's columns of curve.csv, such as `drift` and `base_shear`,
        and the field's name.

        Example:
            >>> peak = result.data["final"]["location"]
            >>> history = result.probe.point((peak["x"], peak["y"]))
            >>> drift, strain = history["drift"], history["strain"]
        """
        run, field, place = self._shells.run, field_named(field, *PROBED), as_point(at, "at")
        read = self._places.reader(field, place[None], self._places.at(place))
        values = Column(PROBED[field], np.concatenate([read(n) for n in range(len(run.frames))]))
        rows = [run.rows[frame.row] for frame in run.frames]
        names = [name for name in _BESIDE_A_HISTORY if name in run.result.row.model_fields]
        load = {name: Column.of(rows, name) for name in names}
        notes = [*self._shells.notes, *self._places.notes(field)]
        if is_sparse := len(rows) < len(run.rows) - 1:
            notes.append(
                f"The run stored its fields at {len(rows)} of its {len(run.rows)} increments, so "
                "the history may miss a peak between them."
            )
        columns = {name: column.values for name, column in (load | {field: values}).items()}
        steps: dict[str, Any] = {"step": np.arange(len(rows))}
        title = f"{values.quantity.label} at a point"
        across = load.get("time") or load[ADVANCE[run.case.kind]]
        if not across.values.any():  # a beam whose ends are not turned
            across = load.get("field_share", across)
        draw = partial(probe_figures.history, title, place, across, values, is_sparse)
        return Probe(title, steps | columns, notes, draw)
