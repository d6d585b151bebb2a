"""Experiments on Dhar's eight-storey wall, which is weaker here than in the thesis."""

from collections.abc import Mapping

import numpy as np

from spsw_shell.assess.capacity_spectrum import (
    EquivalentSystem,
    equivalent_system,
    performance_point,
)
from spsw_shell.assess.models import AssessedStrips
from spsw_shell.assess.shells import stored_modes, stored_pushover
from spsw_shell.model.cases import change
from spsw_shell.model.wall import Wall
from spsw_shell.motion.demand import design_spectrum
from spsw_shell.results.response import FloorResponse
from spsw_shell.verify import Context, Finding, all_finish, inform
from spsw_shell.verify.groups._dhar import EIGHT, WALLS, Thesis

_HARDENING = {"fy": 350, "hardening": 0.02}
HARD = {"frame.material": _HARDENING, "storey.plate.material": _HARDENING}
NO_LEANING = {"storey.leaning_load": 0}
ON_SHELLS: dict[str, Mapping[str, object]] = {
    "no leaning column": NO_LEANING,
    "2% hardening": HARD,
    "both": {**NO_LEANING, **HARD},
}


def up_to(whole: FloorResponse, reach: float) -> FloorResponse:
    """The part of a pushover that ends at this roof displacement."""
    roofs = np.append(whole.roof[whole.roof < reach], reach)
    shear, *floors = (
        np.interp(roofs, whole.roof, values) for values in (whole.base_shear, *whole.floors.T)
    )
    return FloorResponse(shear, np.column_stack(floors), whole.stopped)


def trial_walls() -> list[Wall]:
    reach = {"load.drift": 0.0165}  # just past the end of the thesis's curve
    return [change(EIGHT.wall, {**reach, **changes}) for changes in ON_SHELLS.values()]


def on_shells(context: Context) -> list[Finding]:
    """The wall with each change."""
    walls = trial_walls()
    runs = context.solve([*walls, *(change(wall, {"analysis.type": "modal"}) for wall in walls)])
    rows = [all_finish("Every experiment finishes", (run.status for run in runs))]
    if not rows[0].ok:
        return rows
    assert EIGHT.wall.seismic.spectrum is not None
    site = design_spectrum(EIGHT.wall.seismic.spectrum)
    for how, pushed, modal in zip(ON_SHELLS, runs, runs[len(walls) :], strict=False):
        push = up_to(stored_pushover(pushed.folder), EIGHT.mechanism)
        ours = equivalent_system(stored_modes(modal.folder), push)
        roof = performance_point(ours, site).roof_displacement
        rows += [
            _strength(EIGHT, how, ours),
            inform(f"{EIGHT.name}, {how}: CSM roof", EIGHT.csm_roof, roof, unit="mm"),
        ]
    return rows


def on_strips() -> list[Finding]:
    """Another solver on the same wall, and what dropping the leaning column does to each wall."""
    rows = []
    for thesis in WALLS:
        for how, changes in (("strips", {}), ("strips, no leaning column", NO_LEANING)):
            model = AssessedStrips(change(thesis.wall, changes))
            modes = model.modes()
            push = model.pushover("mode-1", modes.pattern(0), thesis.mechanism)
            rows.append(_strength(thesis, how, equivalent_system(modes, push)))
    return rows


def _strength(thesis: Thesis, how: str, ours: EquivalentSystem) -> Finding:
    forces = thesis.system.yield_force / 1e3, ours.yield_force / 1e3
    return inform(f"{thesis.name}, {how}: Fy*", *forces, unit="kN")
