"""What cycles and earthquakes share: a record of states whose steel hardens kinematically."""

from collections.abc import Sequence
from typing import Any

from spsw_shell.analysis.path import LoadPath
from spsw_shell.analysis.pushover import gravity_legs
from spsw_shell.analysis.record import WallRecord
from spsw_shell.analysis.session import Session
from spsw_shell.analysis.supports import Rig, leaning_stiffness
from spsw_shell.fe.structure import SECANT_STRAIN
from spsw_shell.mesh.mesh import Floats
from spsw_shell.model.wall import Wall
from spsw_shell.post.energy import BALANCE, EnergyGauge, balance
from spsw_shell.post.fields import Fields
from spsw_shell.post.monitors import State
from spsw_shell.solvers.calculix.frames import Solution, at_rest


class ReversingRecord:
    """A wall's record, with its energies. `work` is the plastic dissipation."""

    def __init__(self, session: Session, wall: Wall, supported: Rig) -> None:
        self._session, self._rig, self._mesh = session, supported, supported.structure.mesh
        self._record = WallRecord(session, wall, self._mesh)
        self._energy = EnergyGauge(supported.structure, supported.gravity, leaning_stiffness(wall))
        self._dissipated = 0.0

    def settle(self, path: LoadPath) -> Solution:
        """Apply gravity, and count energy from there."""
        frame = at_rest(self._rig.structure)
        for frame in path.follow(gravity_legs(self._rig)):  # noqa: B007
            self._session.progress(0.0, "gravity")
        self._energy.zero(Fields(self._mesh, frame), self.floors(frame))
        return frame

    def floors(self, frame: Solution) -> Floats:
        return self._record.gauges.floors(frame.displacement)[1:]

    def energies(self, frame: Solution) -> tuple[float, float, float]:
        """Stored, dissipated, and gravity's work, in the frame that is about to be added."""
        energies = self._energy.read(Fields(self._mesh, frame), self.floors(frame))
        self._dissipated = energies[1]
        return energies

    def add(self, frame: Solution, forces: Floats, store: bool, **columns: float) -> State:
        reaction = self._rig.reaction(frame)
        state = self._record.add(frame, forces, reaction, store, work=self._dissipated, **columns)
        state["work"] = self._dissipated
        return state

    def keep_last(self) -> None:
        """Store the fields of the last state, if they are not stored yet."""
        session = self._session
        if not session.frames or session.frames[-1]["row"] < len(session.curve) - 1:
            session.record(session.curve.pop(), self._record.last)

    def summary(self, spent: Sequence[str]) -> dict[str, Any]:
        """The results so far. `spent` names the energies that should add up to the input."""
        results = self._record.summary()
        if not results or self._record.last is None:
            return {}
        self.keep_last()
        notes, energy = self._session.notes, balance(self._session.curve, spent)
        notes.append(
            "Each steel hardens kinematically, along the straight line from its yield point to its "
            f"stress at {SECANT_STRAIN:.0%} plastic strain."
        )
        if not energy["ok"]:
            notes.append(
                f"The energy is out of balance by up to {energy['error']:.1%} of the input "
                f"(limit {BALANCE:.0%}); check the result on a finer mesh."
            )
        return results | {"energy": energy, "cumulative_plastic_strain": self.plastic_strain()}

    def plastic_strain(self) -> dict[str, float]:
        """The most that an element has accumulated, in the plates and in the frame."""
        assert self._record.last is not None
        strains, plates = self._record.last.plastic_strain, self._mesh.where("plate")
        frame = strains.copy()
        frame[plates] = 0
        return {"plate": float(strains[plates].max(initial=0)), "frame": float(frame.max())}
