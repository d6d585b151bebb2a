"""Experiments on Dhar's eight-storey wall, which is weaker here than in the thesis."""

from collections.abc import Mapping

import numpy as np

from spsw_shell.assess.capacity_spectrum import equivalent_system
from spsw_shell.assess.models import AssessedStrips
from spsw_shell.assess.shells import stored_modes, stored_pushover
from spsw_shell.model.cases import change
from spsw_shell.results.modes import FloorModes
from spsw_shell.results.response import FloorResponse, storey_drifts
from spsw_shell.verify import Context, Finding, all_finish, inform, published
from spsw_shell.verify.groups._dhar import EIGHT, FIFTEEN, FOUR, Thesis

PLAIN, BOTH = "as assumed", "both"
CAUSE = (
    "The fifth storey, where plates and columns both get lighter, yields alone, and the leaning "
    "load then pulls the curve down. The strip model, in another solver, does the same. The "
    "thesis's curve stays level. Its steel hardens by a law that it does not give. It applies "
    "gravity before a push, but names the leaning column only for its earthquakes. The last rows "
    "change each of those inputs, and then both, which brings Fy* within tolerance. That would put "
    "the 15-storey wall out of it, so we keep one set of inputs for the three."
)


def up_to(whole: FloorResponse, reach: float) -> FloorResponse:
    """The part of a pushover that ends at this roof displacement."""
    roofs = np.append(whole.roof[whole.roof < reach], reach)
    shear, *floors = (
        np.interp(roofs, whole.roof, values) for values in (whole.base_shear, *whole.floors.T)
    )
    return FloorResponse(shear, np.column_stack(floors), whole.stopped)


def experiments(context: Context) -> list[Finding]:
    """The eight-storey wall with each change, and then the three walls on strips."""
    forms = _forms(EIGHT)
    reach = {"load.drift": 0.0165}  # just past the end of the thesis's curve
    walls = [
        change(EIGHT.wall, {**reach, **form}) if form else EIGHT.wall for form in forms.values()
    ]
    runs = context.solve([*walls, *(change(wall, {"analysis.type": "modal"}) for wall in walls)])
    rows = [all_finish("Every experiment finishes", (run.status for run in runs))]
    if not rows[0].ok:
        return rows
    for how, pushed, modal in zip(forms, runs, runs[len(walls) :], strict=False):
        push = up_to(stored_pushover(pushed.folder), EIGHT.mechanism)
        rows.append(_strength(EIGHT, f"shells, {how}", stored_modes(modal.folder), push))
    for thesis in (EIGHT, FOUR, FIFTEEN):
        for how in (PLAIN, BOTH):
            model = AssessedStrips(change(thesis.wall, _forms(thesis)[how]))
            modes = model.modes()
            push = model.pushover("mode-1", modes.pattern(0), thesis.mechanism)
            rows.append(_strength(thesis, f"strips, {how}", modes, push))
    return published(rows)


def _forms(thesis: Thesis) -> dict[str, Mapping[str, object]]:
    steel = {"fy": thesis.wall.frame.material.fy, "hardening": 0.02}
    hard = {"frame.material": steel, "storey.plate.material": steel}
    upright = {"storey.leaning_load": 0}
    return {PLAIN: {}, "no leaning load": upright, "2% hardening": hard, BOTH: {**upright, **hard}}


def _strength(thesis: Thesis, how: str, modes: FloorModes, push: FloorResponse) -> Finding:
    heights = np.array([storey.height for storey in thesis.wall.storeys])
    drifts = storey_drifts(push.floors[-1], heights)
    name = f"{thesis.name}, {how}: Fy* (storey {drifts.argmax() + 1} drifts {drifts.max():.1%})"
    forces = thesis.system.yield_force / 1e3, equivalent_system(modes, push).yield_force / 1e3
    return inform(name, *forces, unit="kN")
