"""The single perforated strips of Purba and Bruneau (2009), Figs. 4 and 6."""

from itertools import pairwise

from spsw_shell.model.cases import Case, load
from spsw_shell.model.templates import template_path
from spsw_shell.study.convergence import judge, refinement_plan
from spsw_shell.study.plan import vary
from spsw_shell.study.summary import Summary
from spsw_shell.verify import Context, Findings, Plot, Row, compare, inform, require
from spsw_shell.verify.groups._studies import percent, plot_columns, solve_study

TITLE = "Perforated strips (Purba and Bruneau 2009)"
ORDER = 10

DIAMETER = "strip.hole_diameter"
MONITORS = (20, 15, 10, 5, 1)
# At 20% strain: elongation (%), the quadrant's plastic work (kN·mm) and its yielded area (%).
PUBLISHED = {100: (2.10, 5530, 60), 200: (3.07, 5734, 43)}
NEAR = 0.075  # how far, in D/S, a turning point may lie from where the paper's text puts it

METHOD = """
The templates `purba-strip-study` and `purba-material-study`: a strip 2,000 × 400 × 5 mm with four
holes, on the normal mesh. One steel curve, one strain measure and one mesh rule serve every
diameter. The paper gives neither the curve's corners (assumed: a plateau to 1.5%, Fu at 15%) nor
the pitch of the holes (assumed: the strip's width). Work and yielded area are the quadrant's.
The paper describes the shape of its curves in words; a turning point passes within 0.075 of the
D/S named there.
"""


def check(context: Context) -> Findings:
    strip = load(template_path("strip"), {"load.stop_at_last_monitor": True})
    pair = vary("Two strips", strip, [{DIAMETER: diameter} for diameter in PUBLISHED])
    rows = _published_values(Summary.of_results(pair, context.solve(pair.cases)))
    if context.quick:
        return Findings(METHOD, rows)
    strips = solve_study(context, template_path("purba-strip-study"))
    steels = solve_study(context, template_path("purba-material-study"))
    real = [f"strain_{monitor}.elongation" for monitor in MONITORS]
    normalised = [f"strain_{monitor}.normalised_elongation" for monitor in MONITORS]
    labels = [f"{monitor}% strain" for monitor in MONITORS]
    marks = {diameter / 400: values[0] for diameter, values in PUBLISHED.items()}
    plots = [
        Plot(
            "elongation",
            "Strip elongation when the peak strain reaches each monitor (the paper's Fig. 6a).",
            plot_columns(strips.rows, dict(zip(labels, real, strict=True)), "Elongation", marks),
        ),
        Plot(
            "normalised",
            "The same over the perforated share of the length (Fig. 6b).",
            plot_columns(strips.rows, dict(zip(labels, normalised, strict=True)), "2δ / (N D)"),
        ),
    ]
    return Findings(
        METHOD, [*rows, *_shape(strips), *_hardening(steels), *_convergence(context, strip)], plots
    )


def _published_values(strips: Summary) -> list[Row]:
    rows = []
    for diameter, (elongation, work, area) in PUBLISHED.items():
        ours = strips.rows[strips[DIAMETER].index(diameter)]
        where, our_work = f"D = {diameter}, 20% strain", ours.get("strain_20.work")
        rows += [
            compare(
                f"Elongation, {where}",
                elongation,
                percent(ours.get("strain_20.elongation")),
                tolerance=0.05,
                unit="%",
            ),
            inform(f"Plastic work, {where}", work, our_work and our_work / 1e3, unit="kN·mm"),
            inform(
                f"Yielded net area, {where}",
                area,
                percent(ours.get("strain_20.yielded_fraction")),
                unit="%",
            ),
        ]
    return rows


def _shape(strips: Summary) -> list[Row]:
    finished = strips["status"].count("complete")
    rows = [require("Every strip finishes", strips.complete, ours=f"{finished} of 30")]
    for monitor in (10, 15, 20):
        curve = _curve(strips, f"strain_{monitor}.elongation")
        dip = min((ratio for ratio in curve if ratio < 0.5), key=lambda ratio: curve[ratio])
        crest = max((ratio for ratio in curve if ratio > dip), key=lambda ratio: curve[ratio])
        for name, published, ours in (("dip", 0.1, dip), ("crest", 0.6, crest)):
            title = f"D/S at the {name}, {monitor}% strain"
            # An end of the range is no turning point, however near it lies.
            turning = round(ours, 4) if min(curve) < ours < max(curve) else None
            rows.append(compare(title, published, turning, tolerance=NEAR, absolute=True))
    for monitor in reversed(MONITORS):
        values = _curve(strips, f"strain_{monitor}.normalised_elongation").values()
        falls = [after < before for before, after in pairwise(values)]
        statement = f"Normalised elongation falls throughout, {monitor}% strain"
        rows.append(require(statement, all(falls), ours=f"{sum(falls)} of {len(falls)} steps"))
    return rows


def _hardening(steels: Summary) -> list[Row]:
    elongation = {
        (row["strip.material"], row[DIAMETER]): percent(row["strain_20.elongation"])
        for row in steels.rows
    }
    rows = [
        inform(f"Elongation, D = 100, 20% strain, {steel} steel", None, ours, unit="%")
        for (steel, diameter), ours in elongation.items()
        if diameter == 100 and steel != "trilinear"
    ]
    less = [
        (elongation["elastic-plastic", diameter] or 0) < (elongation["trilinear", diameter] or 0)
        for diameter in set(steels[DIAMETER])
    ]
    statement = "Without hardening a strip stretches less"
    return [*rows, require(statement, all(less), ours=f"{sum(less)} of {len(less)} diameters")]


def _convergence(context: Context, strip: Case) -> list[Row]:
    plan = refinement_plan(strip, meshes=4, ratio=1.5)
    study = judge(Summary.of_results(plan, context.solve(plan.cases)))
    name = "strain_20.elongation"
    rows = [
        inform(f"Elongation, D = 100, 20% strain, {count:,} elements", 2.10, percent(v), unit="%")
        for count, v in zip(study.elements, study.values[name], strict=True)
    ]
    estimate = study.estimates[name]
    order = f" at order {estimate.order:.1f}" if estimate.order else ""
    ours = percent(estimate.extrapolated)
    title = f"The same extrapolated: it {estimate.verdict}{order}"
    return [*rows, inform(title, 2.10, ours, unit="%")]


def _curve(strips: Summary, column: str) -> dict[float, float]:
    pairs = zip(strips["perforation_ratio"], strips[column], strict=True)
    return {ratio: value for ratio, value in pairs if value is not None}
