"""Plates sized from an equivalent brace: Figs. 10 and 11 of Berman and Bruneau (2003)."""

import math
from typing import TYPE_CHECKING

from spsw_shell.checks.walls import panel
from spsw_shell.formulas.plate import brace_thickness
from spsw_shell.model.cases import change, parse
from spsw_shell.model.wall import Wall
from spsw_shell.results.wall import PushoverResult
from spsw_shell.verify import (
    Context,
    Findings,
    Illustration,
    compare,
    finishes,
    inform,
    published,
    require,
    typed,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

TITLE = "Plates sized from a brace, and their overstrength"
PAPER, ORDER = "berman-bruneau", 52
MODELS = ("strip",)
COST = 15

HEIGHT, FY, SHEAR = 3000, 350, 1500e3
ASPECTS = (0.5, 0.67, 1, 1.5, 2)  # bay over height
PUBLISHED = {0.5: 0.8, 1: 1.0, 2: 0.8}  # strength over the design shear
OVERSTRENGTH = 1.1, 1.5
LIGHTER = "W14X159"
STIFF = (
    "Ωs measures how unevenly the strips yield, and so how much the frame bends. The assumed "
    "columns hardly do in a narrow bay. Lighter ones bring both walls into range, as the last rows "
    "show."
)

METHOD = f"""
One storey with pinned joints and bases, on the strip model as in the paper. For each bay, a
diagonal brace is sized to yield at the design shear. Eq. 1 turns it into a plate, which is pushed
to 2% drift. The overstrength Ωs is the peak shear over that at which the first strip yields.

The paper gives no sizes. Assumed: a storey of {HEIGHT:,} mm, a shear of {SHEAR / 1e3:,.0f} kN,
plates of {FY} MPa that do not harden, and W27X281 beams and W14X398 columns, which stay elastic.
"""


def check(context: Context) -> Findings:
    runs = context.solve([sized_from_a_brace(aspect) for aspect in ASPECTS])
    results = [typed(PushoverResult, run) for run in runs]
    if not all(result.status == "complete" and result.overstrength for result in results):
        return Findings(METHOD, [finishes("Every wall is pushed until it yields", False)])
    shares = [(result.peak_base_shear or 0.0) / SHEAR for result in results]
    rows = []
    for aspect, share in zip(ASPECTS, shares, strict=True):
        name, printed = f"Strength over the design shear, L/h = {aspect:g}", PUBLISHED.get(aspect)
        rows += [
            compare(name, printed, share, tolerance=0.05) if printed else inform(name, None, share)
        ]
    factors = [result.overstrength or 0.0 for result in results]
    (low, high), found = OVERSTRENGTH, ", ".join(f"{factor:.2f}" for factor in factors)
    within = low <= min(factors) and max(factors) <= high
    reference, note = f"{low} to {high}", "" if within else STIFF
    rows.append(
        require("Ωs of each is in range", within, reference=reference, ours=found, note=note)
    )
    lighter = [sized_from_a_brace(aspect, LIGHTER) for aspect in ASPECTS[:2]]
    for aspect, result in zip(ASPECTS, context.results(PushoverResult, lighter), strict=False):
        rows.append(inform(f"Ωs at L/h = {aspect:g}, {LIGHTER} columns", None, result.overstrength))

    def curves(axes: "Axes") -> None:
        for aspect, run in zip(ASPECTS, runs, strict=True):
            drift, shear = 100 * run.curve["drift"], run.curve["base_shear"] / SHEAR
            axes.plot(drift, shear, label=f"L/h = {aspect:g}")
        axes.axhline(1, color="0.4", linestyle="--", label="The braces")
        axes.set(xlabel="Drift (%)", ylabel="Base shear over the design shear")

    def strengths(axes: "Axes") -> None:
        axes.plot(ASPECTS, shares, "o-", label="Strip model")
        axes.plot(list(PUBLISHED), list(PUBLISHED.values()), "k*", ms=10, label="Published")
        axes.set(xlabel="Bay over height", ylabel="Strength over the design shear")

    plots = [
        Illustration("curves", "The pushovers (the paper's Fig. 10).", curves),
        Illustration("strength", "Their strength (Fig. 11).", strengths),
    ]
    headline = f"{shares[-1]:.0%} of the design shear at L/h = {ASPECTS[-1]}"
    return Findings(METHOD, published(rows), plots, headline=headline)


def sized_from_a_brace(aspect: float, column: str = "W14X398") -> Wall:
    bay, steel = aspect * HEIGHT, {"fy": FY}
    storey = {"height": HEIGHT, "beam": "W27X281", "column": column}
    tables = {
        "name": f"L/h = {aspect:g}",
        "frame": {"bay": bay, "base": "pinned", "joints": "pinned", "material": {"fy": 1000}},
        "storey": [storey | {"plate": {"thickness": 3, "material": steel}}],
        "analysis": {"model": "strip"},
        "load": {"drift": 0.02},
    }
    wall, area = parse(Wall, tables, "the braced storey"), SHEAR / FY * math.hypot(1, 1 / aspect)
    for _ in range(4):  # the plate's thickness turns its field a little
        found = panel(wall, 0)
        assert found is not None
        thickness = brace_thickness(area, bay, HEIGHT, found.angle)
        wall = change(wall, {"storey.plate.thickness": round(thickness, 3)})
    return wall
