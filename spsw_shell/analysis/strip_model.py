"""A wall on the strip model: its modes, a pushover or a response history."""

import math
from typing import cast

import numpy as np

from spsw_shell.analysis.ground import Ground, ground_motion, note_record
from spsw_shell.analysis.session import Session
from spsw_shell.analysis.strip_wall import strip_wall
from spsw_shell.checks.walls import floor_forces
from spsw_shell.errors import CollapseError, InputError
from spsw_shell.model.wall import Wall
from spsw_shell.results.modes import FloorModes
from spsw_shell.results.response import storey_drifts
from spsw_shell.results.reversals import HistoryResult, HistoryRow
from spsw_shell.results.run import RunResult, SolverUse
from spsw_shell.results.wall import ModeRow, PushoverResult, StripGrid, WallResult
from spsw_shell.results.wall_state import StoreyRow, WallRow
from spsw_shell.solvers.opensees.earthquake import Earthquake
from spsw_shell.solvers.opensees.model import VERSION, opensees
from spsw_shell.solvers.opensees.statics import SwayStep, modes, push_steps


class StripModel:
    """A wall whose plates are strips, for the driver to solve."""

    def __init__(self, case: Wall) -> None:
        analysis = case.analysis.type
        self._ground = ground_motion(case) if analysis == "history" else None
        if analysis not in ("modal", "pushover", "history"):
            raise InputError(
                f"analysis.type: the strip model has no {analysis!r} analysis; "
                'use "modal", "pushover" or "history", or set analysis.model = "shell"'
            )
        self.case, self._wall = case, strip_wall(case)
        # A missing extra must show now, or it would cost the user an earlier run's folder.
        self._solver = SolverUse(name="OpenSees", version=opensees().version(), threads=1)

    def solve(self, session: Session[RunResult]) -> None:
        result, storeys = session.result, self.case.storeys
        assert isinstance(result, WallResult)
        result.model, result.model_version, result.solver = "strip", VERSION, self._solver
        result.strips = [
            StripGrid(count=grid.across + grid.up, angle_deg=math.degrees(grid.angle))
            if storey.thickness
            else StripGrid(count=0, angle_deg=None)
            for storey, grid in zip(self._wall.storeys, self._wall.grids, strict=True)
        ]
        try:
            with session.stage(result.analysis):
                if isinstance(result, HistoryResult) and self._ground:
                    self._shake(cast(Session[HistoryResult], session), self._ground)
                elif isinstance(result, PushoverResult):
                    self._push(session, result)
                else:
                    found = self._modes(result)
                    count = min(len(found.periods), self.case.analysis.modes)
                    session.curve.extend(ModeRow.of(found, index) for index in range(count))
        finally:
            shears = [abs(row.base_shear) for row in session.curve if isinstance(row, WallRow)]
            if len(shears) > 1:
                result.peak_base_shear = max(shears)
            if any(s.cutouts or s.doubler or (s.plate and s.plate.fish_plate) for s in storeys):
                session.note("The strip model leaves out cut-outs, fish plates and doublers.")

    def _modes(self, result: WallResult) -> FloorModes:
        found = modes(self._wall)
        result.note_modes(found, self.case.analysis.modes, "buckled")
        return found

    def _push(self, session: Session[RunResult], result: PushoverResult) -> None:
        load = self.case.load
        forces = np.array(floor_forces(self.case))
        if load.pattern == "modal":
            forces = self._modes(result).pattern()
        forces = forces / forces.sum()
        result.pattern = forces.tolist()
        reach = load.displacement or (load.drift or 0.0) * self.case.height
        for step in push_steps(self._wall, forces, reach, from_base=not load.displacement):
            session.curve.append(self._row(step))

    def _shake(self, session: Session[HistoryResult], ground: Ground) -> None:
        result = session.result
        record = ground(float(self._modes(result).periods[0]))
        note_record(session, record)
        earthquake = Earthquake(self._wall, record, self.case.seismic.damping)
        rows: list[HistoryRow] = []
        try:
            for number, step in enumerate(earthquake.steps()):
                row = HistoryRow(
                    **dict(self._row(step)),
                    time=step.time,
                    ground_acceleration=step.ground_acceleration,
                    energy_input=step.energy.input,
                    energy_kinetic=step.energy.kinetic,
                    energy_damping=step.energy.damping,
                    energy_absorbed=step.energy.absorbed,
                )
                rows.append(row)
                session.curve.append(row)
                if number and number % 100 == 0:
                    text = f"{step.time:.1f} s, roof {row.displacement:.0f} mm"
                    session.progress(number / earthquake.motion.npts, text)
        except CollapseError:
            result.collapsed = True
            raise
        finally:
            if rows:
                result.note_response(rows)
                result.members = earthquake.member_forces()

    def _row(self, step: SwayStep) -> WallRow:
        """Drifts are counted from the bottom beam, as the shell model's are."""
        above = step.floors - step.base
        drifts = storey_drifts(above, self._wall.heights)
        storeys = [
            StoreyRow(displacement=displacement, drift=drift, shear=shear)
            for displacement, drift, shear in zip(step.floors, drifts, step.shears, strict=True)
        ]
        return WallRow(
            drift=above[-1] / self.case.height,
            base_shear=step.shears[0],
            displacement=step.floors[-1],
            storeys=storeys,
        )
