"""Keeps a wall's states as they converge, and sums them up."""

from typing import Any

import numpy as np

from spsw_shell.analysis.session import Session
from spsw_shell.mesh.mesh import Floats, Mesh
from spsw_shell.model.sizing import panel_sizes
from spsw_shell.model.wall import Wall
from spsw_shell.post.fields import Fields
from spsw_shell.post.monitors import State, monitors
from spsw_shell.post.wall import WallGauges, with_strips
from spsw_shell.post.yielding import YieldLog
from spsw_shell.solvers.calculix.frames import Solution

BALANCE = 0.005  # of the peak load, between the load and the reactions
_RESOLVED_HOLE = 24  # elements around it


class WallRecord:
    def __init__(self, session: Session, wall: Wall, mesh: Mesh) -> None:
        self.gauges = WallGauges(wall, mesh)
        self.states: list[State] = []
        self.last: Fields | None = None
        self._session, self._wall, self._mesh = session, wall, mesh
        self._yielding = YieldLog(mesh)
        self._imbalance = 0.0

    def add(
        self, frame: Solution, forces: Floats, reaction: float, store: bool = True, **columns: float
    ) -> State:
        """Note a frame under these floor forces. `columns` go into the curve as well."""
        self.last = fields = Fields(self._mesh, frame)
        state = self.gauges.measure(fields, np.cumsum(forces[::-1])[::-1])
        self.states.append(state)
        self._yielding.note(fields, state)
        self._imbalance = max(self._imbalance, abs(state["base_shear"] - reaction))
        row = {key: state[key] for key in ("drift", "base_shear", "displacement")}
        row |= {
            "peak_strain": state["strain"],
            "work": state["work"],
            "reaction": reaction,
        } | columns
        for number, storey in enumerate(state["storeys"], start=1):
            keys = ("displacement", "drift", "shear", "plate_shear")
            row |= {f"{key}_{number}": storey[key] for key in keys}
        self._session.record(row, fields if store else None)
        return state

    def summary(self) -> dict[str, Any]:
        peak = max((abs(state["base_shear"]) for state in self.states), default=0.0)
        if not peak:
            return {}
        self._note_coarse_holes()
        final, error = with_strips(self.states[-1]), self._imbalance / peak
        return {
            "peak_base_shear": peak,
            "monitors": list(map(with_strips, monitors(self.states, self._wall.load.monitors))),
            "final": final,
            "yielding": self._yielding.events,
            "equilibrium": {"error": error, "ok": error <= BALANCE},
        }

    def _note_coarse_holes(self) -> None:
        wall = self._wall
        counts = [
            panel_sizes(wall.mesh, wall.panel(i).width, wall.panel(i).height).around(void.extent)
            for i in range(len(wall.storeys))
            for void in wall.voids(i)
        ]
        if counts and min(counts) < _RESOLVED_HOLE:
            self._session.notes.append(
                f"With {min(counts)} elements around a hole the peak strain is understated, and "
                "the monitors come late. For strain, take the fine mesh or run `spsw converge`."
            )
