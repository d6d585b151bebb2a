"""The single perforated strips of Purba and Bruneau (2009), Figs. 4 and 6."""

import math
from itertools import pairwise

from spsw_shell.model.cases import Case, change, load
from spsw_shell.model.strip import Strip
from spsw_shell.model.templates import template_path
from spsw_shell.results.strip import StripResult
from spsw_shell.study.convergence import judge, refinement_plan
from spsw_shell.study.plan import vary
from spsw_shell.study.summary import Summary
from spsw_shell.verify import Context, Finding, Findings, Illustration, compare, inform, require
from spsw_shell.verify.groups._studies import percent, plot_columns, solve_study

TITLE = "Perforated strips"
PAPER, ORDER = "purba-bruneau", 10
COST = 400

DIAMETER = "strip.hole_diameter"
MONITORS = (20, 15, 10, 5, 1)
# At 20% strain: elongation (%), the quadrant's plastic work (kN·mm) and its yielded area (%).
PUBLISHED = {100: (2.10, 5530, 60), 200: (3.07, 5734, 43)}
NEAR = 0.075  # how far, in D/S, a turning point may lie from where the paper's text puts it

METHOD = """
A strip 2,000 × 400 × 5 mm with four holes. The tabulated values are from the template `strip` on
the normal mesh, and the last rows refine it as `spsw converge --meshes 4` does. The curves are
from `purba-strip-study`, on the same mesh rule. The paper's elements here had four points, so no
gauge is used. The steels are from `purba-material-study`. The paper gives neither the corners of
its curve (assumed: a plateau to 1.5%, Fu at 15%) nor the pitch of the holes (assumed: the strip's
width). Work and yielded area are the quadrant's. The paper describes the shape of its curves in
words; a turning point passes within 0.075 of the D/S named there.
"""
NO_DIP = (
    "The elongation is least at D = 10 and only rises. A dip appears with four-node elements of "
    "5 mm, the paper's general size, which are too large to see the peak strain at the smallest "
    "holes. The paper does not give its sizes there."
)
FLAT = (
    "From D/S = 0.5 on, the curves at 10 and 15% strain are level to within the scatter from one "
    "mesh to the next, so they have no clear crest."
)
RIPPLE = (
    "At these low strains the curve falls by only a few percent a step at large D, and the "
    "scatter from one mesh to the next is as large."
)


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
        Illustration(
            "elongation",
            "Strip elongation when the peak strain reaches each monitor (the paper's Fig. 6a).",
            plot_columns(strips.numbers, dict(zip(labels, real, strict=True)), "Elongation", marks),
        ),
        Illustration(
            "normalised",
            "The same over the perforated share of the length (Fig. 6b).",
            plot_columns(strips.numbers, dict(zip(labels, normalised, strict=True)), "2δ / (N D)"),
        ),
    ]
    return Findings(
        METHOD,
        [
            *rows,
            *_shape(strips),
            _scaled(context, strip),
            *_hardening(steels),
            *_convergence(context, strip),
        ],
        plots,
    )


def _published_values(strips: Summary) -> list[Finding]:
    rows = []
    for diameter, (elongation, work, area) in PUBLISHED.items():
        ours = strips.numbers[strips[DIAMETER].index(diameter)]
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


def _shape(strips: Summary) -> list[Finding]:
    finished = strips["status"].count("complete")
    rows = [require("Every strip finishes", strips.complete, ours=f"{finished} of 30")]
    for monitor in (10, 15, 20):
        curve = _curve(strips, f"strain_{monitor}.elongation")
        if len(curve) < len(strips.rows):
            rows.append(_not_reached(f"D/S at the dip and crest, {monitor}% strain", curve, strips))
            continue
        dip = _dip(curve)
        crest = max((ratio for ratio in curve if ratio > dip), key=lambda ratio: curve[ratio])
        for name, published, ours in (("dip", 0.1, dip), ("crest", 0.6, crest)):
            title = f"D/S at the {name}, {monitor}% strain"
            # An end of the range is no turning point, however near it lies.
            if min(curve) < ours < max(curve):
                rows.append(
                    compare(title, published, round(ours, 4), tolerance=NEAR, absolute=True)
                )
            else:
                note = NO_DIP if name == "dip" else FLAT
                rows.append(require(title, False, reference=f"{published}", ours="none", note=note))
    for monitor in reversed(MONITORS):
        statement = f"Normalised elongation falls throughout, {monitor}% strain"
        curve = _curve(strips, f"strain_{monitor}.normalised_elongation")
        if len(curve) < len(strips.rows):
            rows.append(_not_reached(statement, curve, strips))
            continue
        changes = [after / before - 1 for before, after in pairwise(curve.values())]
        falls = max(changes) < 0
        evidence = f"{sum(change < 0 for change in changes)} of {len(changes)} steps"
        evidence += "" if falls else f"; worst {max(changes):+.1%}"
        note = RIPPLE if not falls and monitor < 10 else ""
        rows.append(require(statement, falls, ours=evidence, note=note))
    return rows


def _not_reached(statement: str, curve: dict[float, float], strips: Summary) -> Finding:
    """A curve with a gap shows nothing about its shape, so the statement misses."""
    return require(statement, False, ours=f"only {len(curve)} of {len(strips.rows)} reached it")


def _scaled(context: Context, strip: Case) -> Finding:
    assert isinstance(strip, Strip)
    lengths = ("length", "width", "thickness", "hole_diameter")
    large = change(strip, {f"strip.{key}": 7 * getattr(strip.strip, key) for key in lengths})
    ours, scaled = (
        next((100 * m.elongation for m in result.monitors if m.strain == 0.2), None)
        for result in context.results(StripResult, [strip, large])
    )
    quantity = "Elongation, D = 100, 20% strain: seven times as large, against our own"
    return compare(quantity, ours or math.nan, scaled, tolerance=0.01, unit="%")


def _dip(curve: dict[float, float]) -> float:
    return min((ratio for ratio in curve if ratio < 0.5), key=lambda ratio: curve[ratio])


def _hardening(steels: Summary) -> list[Finding]:
    elongation = {
        (steel, row[DIAMETER]): percent(row.get("strain_20.elongation"))
        for steel, row in zip(steels["strip.material"], steels.numbers, strict=True)
    }
    rows = [
        inform(f"Elongation, D = 100, 20% strain, {steel} steel", None, ours, unit="%")
        for (steel, diameter), ours in elongation.items()
        if diameter == 100 and steel != "trilinear"
    ]
    pairs = [
        (elongation["elastic-plastic", diameter], hardening)
        for (steel, diameter), hardening in elongation.items()
        if steel == "trilinear"
    ]
    reached = [(a, b) for a, b in pairs if a is not None and b is not None]
    less = sum(plain < hardening for plain, hardening in reached)
    evidence = f"{less} of {len(pairs)} diameters"
    if len(reached) < len(pairs):
        evidence += f"; {len(pairs) - len(reached)} not reached"
    statement = "Without hardening a strip stretches less"
    return [*rows, require(statement, less == len(pairs), ours=evidence)]


def _convergence(context: Context, strip: Case) -> list[Finding]:
    plan = refinement_plan(strip, meshes=4, ratio=1.5)
    study = judge(Summary.of_results(plan, context.solve(plan.cases)))
    name = "strain_20.elongation"
    if name not in study.values or None in study.elements:
        return [require("The strip reaches 20% strain on every mesh", False, ours="not reached")]
    rows = [
        inform(f"Elongation, D = 100, 20% strain, {count:,} elements", 2.10, percent(v), unit="%")
        for count, v in zip(study.elements, study.values[name], strict=True)
    ]
    estimate = study.estimates[name]
    order = f" at order {estimate.order:.1f}" if estimate.order else ""
    ours = percent(estimate.extrapolated)
    if ours is None:
        return rows
    title = f"The same extrapolated: it {estimate.verdict}{order}"
    return [*rows, inform(title, 2.10, ours, unit="%")]


def _curve(strips: Summary, column: str) -> dict[float, float]:
    return {row["perforation_ratio"]: row[column] for row in strips.numbers if column in row}
