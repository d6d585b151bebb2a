"""The capacity-spectrum method and modal pushover analysis, against Dhar (2015)."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from spsw_shell.arrays import Floats
from spsw_shell.assess.assessment import Assessment
from spsw_shell.assess.capacity_spectrum import EquivalentSystem, performance_point
from spsw_shell.assess.models import AssessedStrips
from spsw_shell.assess.shells import stored_modes, stored_pushover
from spsw_shell.formulas.design_spectrum import PRESETS
from spsw_shell.model.cases import change
from spsw_shell.motion.records import Record
from spsw_shell.report import assessment_plots
from spsw_shell.report.chart_figures import draw_chart
from spsw_shell.results.modes import FloorModes
from spsw_shell.results.response import FloorResponse
from spsw_shell.results.run import ModelName
from spsw_shell.verify import Context, Finding, Findings, Illustration, compare, inform, require
from spsw_shell.verify.groups._records import dhar_wall, find_record

TITLE = "Capacity spectrum and modal pushover (Dhar 2015)"
ORDER = 73
COST = 1

# Tables 4-2 and 4-3: m*, Γ, Fy* and Dy*, the site, and the roof displacement.
SYSTEMS = {
    4: (EquivalentSystem(1342, 1.354, 3650e3, 40.5), "vancouver-c", 85.3),
    8: (EquivalentSystem(2052, 1.566, 3800e3, 128.9), "vancouver-c", 217.6),
    15: (EquivalentSystem(3120, 1.535, 3018e3, 248), "vancouver-b", 305.5),
}
PERIODS = {4: 0.73, 8: 1.78, 15: 3.01}
# Table 3-3's factors. Its El Centro is the record of 1979, and ours that of 1940.
SCALES = {"HIK000": 1.757, "TAF021": 1.880, "PEL090": 1.637, "ELC180": None}

METHOD = """\
The walls are `templates/dhar-4.toml`, `dhar-8.toml` and `dhar-15.toml`. The spectrum is NBCC 2010's
for Vancouver (unverified), interpolated log-log.

- The thesis lists no floor masses. Its loads were read as D + 0.5 L with the live load reduced,
  because Table 5-1's effective masses add up to 2,126 t and the dead load alone is 1,920 t. So m*
  is not an independent check; its value for the dead load alone is shown too.
- The thesis's periods are of unbuckled shells. The strip model's plates are buckled, and softer.
- Each record is scaled by partial area at the strip model's period, and its first 50 s are used.
  Response histories are of the strip model. The thesis's means are of HIK, Taft and two simulated
  records, so they are for comparison only.
- MPA from the shell model takes the first mode from its pushover, and the others as elastic.
"""


@dataclass
class _StoredShell:
    """A finished first-mode pushover of the shell model."""

    folder: Path
    name: ModelName = "shell"

    def modes(self) -> FloorModes:
        return stored_modes(self.folder)

    def pushover(self, label: str, forces: Floats, displacement: float) -> FloorResponse | None:
        return stored_pushover(self.folder) if label == "mode-1" else None

    def history(self, label: str, record: Record) -> FloorResponse:
        raise NotImplementedError("it is never given as the model to shake")


def check(context: Context) -> Findings:
    rows = []
    for storeys, (system, site, roof) in SYSTEMS.items():
        point = performance_point(system, replace(PRESETS[site], logarithmic=True))
        name = f"{storeys} storeys: CSM roof displacement from Table 4-2"
        rows.append(compare(name, roof, point.roof_displacement, tolerance=0.03, unit="mm"))
    linear = performance_point(SYSTEMS[4][0], PRESETS["vancouver-c"]).roof_displacement
    rows.append(inform("4 storeys: the same with linear interpolation", 85.3, linear, unit="mm"))

    wall = dhar_wall(4)
    rows += _first_mode("Strips", AssessedStrips(wall).modes())
    dead = AssessedStrips(change(wall, {f"storey.{n}.mass": 571.6 for n in (1, 2, 3)})).modes()
    rows.append(inform("Strips: m*, dead load alone", 1342, dead.equivalent_masses[0], unit="t"))
    for storeys, period in PERIODS.items():
        ours = AssessedStrips(dhar_wall(storeys)).modes().periods[0]
        rows.append(inform(f"Strips: first period, {storeys} storeys", period, ours, unit="s"))
    if context.quick or context.records is None:
        return Findings(METHOD, rows, discussion="The response histories need `--records`.")

    suite = [{"file": find_record(context, station).file, "duration": 50} for station in SCALES]
    (pushed,) = context.solve([wall])
    strips = Assessment(
        change(wall, {"seismic.records": suite}), AssessedStrips(wall), AssessedStrips(wall)
    )
    strips.carry_out()
    same = [one | {"scale": r.scale} for one, r in zip(suite, strips.records, strict=True)]
    shell = Assessment(change(wall, {"seismic.records": same}), _StoredShell(pushed.folder), None)
    shell.carry_out()

    rows += _first_mode("Shell", shell.model.modes())
    rows.append(inform("Shell: first period", 0.73, shell.model.modes().periods[0], unit="s"))
    problems = strips.problems + shell.problems
    rows.append(require("Every analysis runs to its end", not problems, note=" ".join(problems)))
    rows += _quick_methods("Strips", strips) + _quick_methods("Shell", shell)
    if shaken := strips.result().history:
        rows.append(inform("History: mean roof", 90.8, shaken.roof_displacement, unit="mm"))
        rows.append(inform("History: mean base shear", 5053, shaken.base_shear / 1e3, unit="kN"))
    for (station, factor), record in zip(SCALES.items(), strips.records, strict=True):
        rows.append(inform(f"{station}: scale factor", factor, record.scale))
    plots = [
        Illustration(
            "adrs",
            "CSM from the shell model's pushover.",
            partial(draw_chart, assessment_plots.adrs(shell)),
        ),
        Illustration(
            "drifts",
            "Storey drifts of the strip model by the three methods.",
            partial(draw_chart, assessment_plots.profile(strips, "drifts")),
        ),
    ]
    return Findings(METHOD, rows, plots, _by_record(strips, shell))


def _first_mode(model: str, modes: FloorModes) -> list[Finding]:
    return [
        compare(f"{model}: Γ", 1.354, modes.participation[0], tolerance=0.05),
        compare(f"{model}: m*", 1342, modes.equivalent_masses[0], tolerance=0.05, unit="t"),
    ]


def _quick_methods(model: str, found: Assessment) -> list[Finding]:
    csm, mpa = found.csm, found.result().mpa
    if csm is None or mpa is None:
        return []
    return [
        inform(f"{model}: Fy*", 3650, csm.yield_force / 1e3, unit="kN"),
        inform(f"{model}: Dy*", 40.5, csm.yield_displacement, unit="mm"),
        inform(f"{model}: CSM roof", 85.3, csm.roof_displacement, unit="mm"),
        inform(f"{model}: MPA mean roof", 89.4, mpa.roof_displacement, unit="mm"),
    ]


def _by_record(strips: Assessment, shell: Assessment) -> str:
    lines = [
        "Peak roof displacement in mm, and in brackets the greatest storey drift:",
        "",
        "| Record | Response history, strips | MPA, strips | MPA, shell |",
        "|---|---|---|---|",
    ]
    for station, ours, theirs in zip(SCALES, strips.responses, shell.responses, strict=True):
        cells = [
            f"{one.roof_displacement:.1f} ({max(one.drifts):.2%})" if one else "failed"
            for one in (ours.history, ours.mpa, theirs.mpa)
        ]
        lines.append(f"| {station} | {' | '.join(cells)} |")
    return "\n".join(lines)
