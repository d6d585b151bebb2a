"""The capacity-spectrum method and modal pushover from our own curves, against Dhar (2015)."""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from spsw_shell.arrays import Floats
from spsw_shell.assess.assessment import Assessment
from spsw_shell.assess.capacity_spectrum import performance_point
from spsw_shell.assess.models import AssessedStrips
from spsw_shell.assess.shells import stored_modes, stored_pushover
from spsw_shell.formulas.design_spectrum import GRAVITY, PRESETS, spectral_displacement
from spsw_shell.model.cases import change
from spsw_shell.motion.records import Record
from spsw_shell.report import assessment_plots
from spsw_shell.report.chart_figures import draw_chart
from spsw_shell.results.modes import FloorModes
from spsw_shell.results.response import FloorResponse
from spsw_shell.results.run import ModelName
from spsw_shell.verify import (
    Context,
    Finding,
    Findings,
    Illustration,
    all_finish,
    compare,
    disputed,
    fitted,
    inform,
    published,
    require,
    worst_error,
)
from spsw_shell.verify.groups._dhar import EIGHT, FOUR, RECORDS, STATIONS, WALLS, Thesis
from spsw_shell.verify.groups._dhar_trials import CAUSE, experiments, up_to
from spsw_shell.verify.groups._responses import profiles, response_rows

TITLE = "Pushovers, capacity spectrum and modal pushover"
PAPER, ORDER = "dhar", 73
MODELS = ("shell", "strip")
COST, LONGEST = 4200, 2100

METHOD = f"""\
The templates `dhar-4`, `dhar-8` and `dhar-15` on the default mesh, pushed by their first mode's
forces, with the leaning column. Each curve is read up to the roof displacement at which the
thesis's ends (Table 4-3). The spectrum is NBCC 2010's for Vancouver (unverified).

Modal pushover (MPA) takes the first mode from that curve, and the next two as elastic. The yield
strengths of those two, in Table 5-1, are set beside the strip model's. {RECORDS}
"""
LOG_LOG = "The spectrum is interpolated log-log, because that gives the thesis's answers."
TOO_STIFF = (
    "Table 4-2 gives T* = 1.66 s, which is shorter than the wall's elastic period of 1.78 s, "
    "though a secant to a softening curve cannot be stiffer than its start. Table 5-1 has 1.77 s "
    "for the same curve. The roof's demand follows from T* alone."
)


@dataclass
class _StoredShell:
    """The finished modes and first-mode pushover of the shell model, up to a roof's `reach`."""

    modal: Path
    pushed: Path
    reach: float
    name: ModelName = "shell"

    def modes(self) -> FloorModes:
        return stored_modes(self.modal)

    def pushover(self, label: str, forces: Floats, displacement: float) -> FloorResponse | None:
        return up_to(stored_pushover(self.pushed), self.reach) if label == "mode-1" else None

    def history(self, label: str, record: Record) -> FloorResponse:
        raise NotImplementedError("it is never given as the model to shake")


def check(context: Context) -> Findings:
    rows = _from_the_table()
    if context.quick:
        return Findings(METHOD, rows, headline="CSM from the thesis's own curves")
    # The longest first, so that the other core has the rest.
    runs = context.solve([case for t in WALLS[::-1] for case in (t.wall, t.modal)])[::-1]
    rows.append(all_finish("Every shell analysis finishes", (run.status for run in runs)))
    if not rows[-1].ok:
        return Findings(METHOD, rows)
    strengths, plots, shapes = [], [], {}
    for thesis, modal, pushed in zip(WALLS, runs[::2], runs[1::2], strict=True):
        suite = [thesis.motion(context, station) for station in STATIONS if context.records]
        wall = change(thesis.wall, {"seismic.records": suite} if suite else {})
        shell = Assessment(wall, _StoredShell(modal.folder, pushed.folder, thesis.mechanism), None)
        shell.carry_out()
        own = _capacity(thesis, shell)
        strengths.append(own[0])
        if suite and (mpa := shell.result().mpa):
            strips = Assessment(wall, AssessedStrips(wall), None)
            strips.carry_out()
            own += _modal_strengths(thesis, shell, strips)
            own += response_rows(f"{thesis.name}: MPA", thesis.mpa, mpa)
            shapes[thesis.name] = thesis.mpa, mpa.floor_displacements
        rows += published(own)
        if thesis is EIGHT and shell.csm:
            rows.append(_by_table_5_1(thesis, shell.csm.roof_displacement))
        draw = partial(draw_chart, assessment_plots.adrs(shell))
        plots.append(Illustration(f"adrs-{thesis.storeys}", f"CSM, {thesis.name}.", draw))
    memory = runs[-1].typed.solver.peak_memory_mb if runs[-1].typed.solver else None
    measured = "not measured" if memory is None else f"{memory / 1024:.1f} GB"
    fits = memory is not None and memory < 8 * 1024
    rows.append(require("15 storeys: the push takes under 8 GB", fits, ours=measured))
    rows += experiments(context)
    if shapes:
        caption = "MPA from the shell model (lines), and Tables 5-2 to 5-4 (points)."
        plots.append(Illustration("mpa", caption, profiles(shapes)))
    absent = "" if context.records else "Modal pushover needs `--records`."
    return Findings(METHOD, rows, plots, absent, f"Fy* within {worst_error(strengths)}")


def _from_the_table() -> list[Finding]:
    rows = []
    for thesis in WALLS:
        roof = performance_point(thesis.system, thesis.site).roof_displacement
        name = f"{thesis.name}: CSM roof from Table 4-2"
        rows.append(compare(name, thesis.csm_roof, roof, tolerance=0.03, unit="mm"))
    roof = performance_point(FOUR.system, PRESETS["vancouver-c"]).roof_displacement
    linear = inform("4 storeys: the same, interpolated linearly", FOUR.csm_roof, roof, unit="mm")
    return published([*fitted(LOG_LOG, rows), linear])


def _capacity(thesis: Thesis, shell: Assessment) -> list[Finding]:
    """Tables 4-2 and 4-3, with the strength first."""
    name, theirs, ours = thesis.name, thesis.system, shell.csm
    assert ours is not None
    forces = theirs.yield_force / 1e3, ours.yield_force / 1e3
    roof = compare(
        f"{name}: CSM roof", thesis.csm_roof, ours.roof_displacement, tolerance=0.1, unit="mm"
    )
    stiffness = [
        inform(f"{name}: Dy*", theirs.yield_displacement, ours.yield_displacement, unit="mm"),
        compare(f"{name}: T*", theirs.period, ours.period, tolerance=0.1, unit="s"),
        *fitted(LOG_LOG, [roof]),
    ]
    return [
        compare(f"{name}: Fy*", *forces, tolerance=0.1, unit="kN", note=CAUSE * (thesis is EIGHT)),
        *(disputed(TOO_STIFF, stiffness) if thesis is EIGHT else stiffness),
        inform(f"{name}: CSM ductility", thesis.csm_ductility, ours.ductility),
    ]


def _by_table_5_1(thesis: Thesis, ours: float) -> Finding:
    """Our roof, beside what the method makes of the thesis's other fit to the same curve."""
    first = thesis.modes[0]
    acceleration = 1e3 * first.strength
    system = replace(
        thesis.system,
        yield_force=acceleration * thesis.system.mass,
        yield_displacement=spectral_displacement(acceleration / GRAVITY, first.period),
    )
    theirs = performance_point(system, thesis.site).roof_displacement
    return inform(
        f"{thesis.name}: CSM roof, against what Table 5-1's fit gives", theirs, ours, unit="mm"
    )


def _modal_strengths(thesis: Thesis, shell: Assessment, strips: Assessment) -> list[Finding]:
    """Table 5-1's Fsn/Ln. A mode whose floors all turn back has none."""
    rows = []
    for index, mode in enumerate(thesis.modes):
        found = strips if index else shell
        fit, name = found.systems[index].fit, f"{thesis.name}: Fs/L of mode {index + 1}"
        ours = fit.yield_force / 1e3 if fit else None
        rows.append(inform(f"{name}, {found.model.name} model", mode.strength, ours, unit="m/s²"))
    return rows
