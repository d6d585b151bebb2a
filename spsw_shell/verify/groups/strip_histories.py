"""Dhar's records, and the strip model's response histories of its three walls under them."""

from collections.abc import Sequence

import numpy as np

from spsw_shell.model.cases import change
from spsw_shell.motion.demand import read_motion
from spsw_shell.results.assessment import PeakResponse
from spsw_shell.results.reversals import HistoryResult
from spsw_shell.verify import (
    Context,
    Finding,
    Findings,
    Illustration,
    all_finish,
    compare,
    published,
    worst_error,
)
from spsw_shell.verify.groups._dhar import EIGHT, FOUR, RECORDS, STATIONS, WALLS
from spsw_shell.verify.groups._records import find_record
from spsw_shell.verify.groups._responses import profiles, response_rows

TITLE = "Records, and response histories on strips"
PAPER, ORDER = "dhar", 74
MODELS = ("strip",)
COST = 450

# A/V, and the scale factors for four and for eight storeys.
TABLE_3_3 = {
    "HIK000": (0.97, 1.757, 1.56),
    "TAF021": (1.02, 1.880, 1.81),
    "PEL090": (1.04, 1.637, 1.58),
}

METHOD = f"""\
The three templates on the default strip model, with 5% Rayleigh damping. The thesis's model is of
shells. {RECORDS} The fourth record of Table 3-3, El Centro 1979, was not to be had.
"""


def check(context: Context) -> Findings:
    rows = published(row for station in STATIONS for row in _record(context, station))
    if context.quick:
        return Findings(METHOD, rows, headline="Table 3-3")
    shaken = {"analysis.type": "history", "analysis.model": "strip"}
    cases = [
        change(thesis.wall, shaken | {"seismic.record": thesis.motion(context, station)})
        for thesis in WALLS
        for station in STATIONS
    ]
    results = context.results(HistoryResult, cases)
    rows.append(all_finish("Every history finishes", (result.status for result in results)))
    if not rows[-1].ok:
        return Findings(METHOD, rows)
    roofs, shapes, count = [], {}, len(STATIONS)
    for index, thesis in enumerate(WALLS):
        mean = _mean(results[count * index : count * (index + 1)])
        own = response_rows(f"{thesis.name}: mean", thesis.history, mean)
        roofs.append(own[0])
        rows += published(own)
        shapes[thesis.name] = thesis.history, mean.floor_displacements
    caption = "Means of the strip model (lines), and Tables 5-2 to 5-4 (points)."
    plot = Illustration("floors", caption, profiles(shapes))
    return Findings(METHOD, rows, [plot], headline=f"Roofs within {worst_error(roofs)}")


def _record(context: Context, station: str) -> list[Finding]:
    ratio, *scales = TABLE_3_3[station]
    ours = read_motion(find_record(context, station)).a_over_v
    rows = [compare(f"{station}: A/V", ratio, ours, tolerance=0.05)]
    for thesis, scale in zip((FOUR, EIGHT), scales, strict=True):
        name = f"{station}: scale factor, {thesis.name}"
        rows.append(compare(name, scale, thesis.scale(context, station), tolerance=0.1))
    return rows


def _mean(results: Sequence[HistoryResult]) -> PeakResponse:
    peaks = []
    for one in results:
        assert one.peak_displacements and one.peak_drifts and one.peak_base_shear
        floors, drifts = np.array(one.peak_displacements), np.array(one.peak_drifts)
        peaks.append(PeakResponse.of(floors, drifts, one.peak_base_shear))
    return PeakResponse.mean(peaks)
