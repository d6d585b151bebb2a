"""The perforated walls of Purba and Bruneau (2009), Figs. 11 and 12."""

import math
from functools import partial
from statistics import mean

from spsw_shell.formulas.tension_field import strip_strain
from spsw_shell.model.cases import load
from spsw_shell.model.templates import template_path
from spsw_shell.report.study_plots import plot_chart
from spsw_shell.results.wall import PushoverResult
from spsw_shell.study.columns import result_columns
from spsw_shell.study.page import strength_chart
from spsw_shell.study.strength import fit_alpha, strength_points
from spsw_shell.study.summary import Summary
from spsw_shell.verify import (
    CannotRun,
    Context,
    Finding,
    Findings,
    Illustration,
    compare,
    inform,
    require,
)
from spsw_shell.verify.groups._studies import percent, plot_columns, solve_study

TITLE = "Perforated walls"
PAPER, ORDER = "purba-bruneau", 20
COST = 1400

DIAMETER, RESTRAINT = "storey.holes.diameter", "frame.restraint"
STRIP_2 = "strain_20.strip_elongations.2"
STOP = "load.stop_at_last_monitor"
DIAMETERS = (50, 100, 150, 200, 250, 300)
# Elongations (%) at 20% strain: of strip 2 for each diameter, and of strips 1 to 4 for D = 200.
PUBLISHED = {
    "braced": (1.79, 2.46, 2.87, 3.05, 3.17, 2.67),
    "rigid-beam": (1.75, 2.26, 2.65, 2.75, 2.96, 2.60),
}
RIGID_BEAM_STRIPS = (2.59, 2.75, 2.69, 2.34)

# The numbers of each perforated wall, by its restraint and its diameter.
Walls = dict[tuple[str, float], dict[str, float]]

METHOD = """
The templates `purba-wall-study` and `purba-unbraced-study`: the wall of `perforated-wall` with
holes of 50 to 300 mm, in three restraints, with the solid walls and bare frames. All share one
set of steel curves, one strain measure and one mesh rule: the default mesh, read through a gauge of
15 mm, which is the size of the paper's one-point elements at the holes. Elongations are read when
that strain reaches 20%.
Assumed, since the paper leaves them out: the corners of the plate's curve, the
frame's backbone curve, the RBS cut, and four rows of five holes. As in the paper, α is fitted to
the rigid-floor and rigid-beam walls at drifts of 1 to 5%, bare frame subtracted.
"""
DISCUSSION = """
**The rigid floor.** The rows that are judged take γ from flange to flange (`panel_drift`). The
restraint keeps the beams and joints from shearing, so all the sway takes place over the clear
height, 1,534 of the storey's 2,000 mm. With the storey's drift between centrelines the formula
falls short by that ratio. The paper calls its γ the frame drift, and its text does not say over
which height it was measured.

**The gauge.** The strain at the edge itself reaches 20% sooner than a 15 mm element's mean does:
see the row without a gauge.

**D = 50** is furthest from the paper, and makes the mean error miss. The gauge is there 0.3 of the
hole. The paper meshed its two smallest holes with a transition zone, whose elements it does not
give, and a shorter gauge would lower our value. That has not been tried. The other walls mostly
reach 20% strain sooner than the paper's, and the cause has not been isolated.
"""


def check(context: Context) -> Findings:
    if context.quick:
        raise CannotRun("its walls take too long for --quick")
    study = solve_study(context, template_path("purba-wall-study"))
    restrained = list(zip(map(str, study[RESTRAINT]), study.numbers, strict=True))
    walls = {(restraint, row[DIAMETER]): row for restraint, row in restrained if DIAMETER in row}
    finished = sum(row["status"] == "complete" for row in study.rows if row[DIAMETER] is not None)
    points = strength_points([row for restraint, row in restrained if restraint != "braced"])
    fit = fit_alpha(points)
    rows = [
        require("Every perforated wall finishes unaided", finished == 18, ours=f"{finished} of 18"),
        *_elongations(walls),
        *_rigid_floor(walls),
        compare("α in 1 − α D/S", 0.70, fit.alpha if fit else None, tolerance=0.07, absolute=True),
        inform("Mean error of that fit", None, percent(fit.mean_error if fit else None), unit="%"),
        _without_gauge(context),
        *_unbraced(solve_study(context, template_path("purba-unbraced-study"))),
    ]
    plots = [_elongation_plot(walls, restraint) for restraint in PUBLISHED]
    if fit:
        caption = "Strength of the perforated plate over the solid one's (the paper's Fig. 12)."
        plots.append(
            Illustration("strength", caption, partial(plot_chart, strength_chart(points, fit)))
        )
    return Findings(METHOD, rows, plots, DISCUSSION)


def _elongations(walls: Walls) -> list[Finding]:
    rows, errors = [], []
    for restraint, values in PUBLISHED.items():
        for diameter, published in zip(DIAMETERS, values, strict=True):
            ours = percent(walls[restraint, diameter].get(STRIP_2))
            rows.append(inform(f"Strip 2, {restraint}, D = {diameter}", published, ours, unit="%"))
            errors.append(math.nan if ours is None else abs(ours / published - 1))
    statement = "Mean error of those twelve is at most 10%"
    error = mean(errors)
    evidence = "not reached" if math.isnan(error) else f"{error:.1%}"
    rows.append(require(statement, error <= 0.10, ours=evidence))
    for strip, published in enumerate(RIGID_BEAM_STRIPS, 1):
        if strip != 2:
            ours = percent(walls["rigid-beam", 200].get(f"strain_20.strip_elongations.{strip}"))
            rows.append(inform(f"Strip {strip}, rigid-beam, D = 200", published, ours, unit="%"))
    return rows


def _rigid_floor(walls: Walls) -> list[Finding]:
    rows, on_centrelines = [], []
    for diameter in DIAMETERS:
        wall = walls["rigid-floor", diameter]
        quantity = f"Rigid floor, D = {diameter}: mean elongation against γ sin 2α / 2"
        formula = wall.get("formula.strain_20.strip_elongation")
        if formula is None:
            rows.append(require(quantity, False, ours="not reached"))
            continue
        ours = mean(wall[f"strain_20.strip_elongations.{strip}"] for strip in (1, 2, 3, 4))
        rows.append(compare(quantity, 100 * formula, 100 * ours, tolerance=0.03, unit="%"))
        if diameter == 200:
            formula = strip_strain(wall["strain_20.drift"], math.pi / 4)
            quantity = "The same for D = 200, with γ taken between the beams' centrelines"
            on_centrelines.append(inform(quantity, 100 * formula, 100 * ours, unit="%"))
    return rows + on_centrelines


def _without_gauge(context: Context) -> Finding:
    case = load(template_path("perforated-wall"), {STOP: True})
    (result,) = context.results(PushoverResult, [case])
    ours = percent(result_columns(result, []).values.get(STRIP_2))
    published = PUBLISHED["braced"][DIAMETERS.index(200)]
    return inform("Strip 2, braced, D = 200, without a gauge", published, ours, unit="%")


def _unbraced(pair: Summary) -> list[Finding]:
    rows = []
    for restraint, row in zip(pair[RESTRAINT], pair.numbers, strict=True):
        shear, sideways = row.get("final.base_shear"), row.get("final.frame_deflection")
        where = f"at 6% drift, D = 200, {restraint}"
        rows += [
            inform(f"Base shear {where}", None, shear and shear / 1e3, unit="kN"),
            inform(f"The frame's webs out of plane {where}", None, sideways, unit="mm"),
        ]
    return rows


def _elongation_plot(walls: Walls, restraint: str) -> Illustration:
    rows = [walls[restraint, diameter] for diameter in DIAMETERS]
    columns = {f"{m}% strain": f"strain_{m}.strip_elongations.2" for m in (20, 15, 10, 5, 1)}
    marks = {r["perforation_ratio"]: v for r, v in zip(rows, PUBLISHED[restraint], strict=True)}
    caption = f"Elongation of strip 2 in the {restraint} walls (the paper's Fig. 11)."
    return Illustration(restraint, caption, plot_columns(rows, columns, "Elongation", marks))
