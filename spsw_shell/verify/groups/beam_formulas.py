"""The hand calculations of Qu and Bruneau (2010): Tables 1 to 4 and Fig. 8."""

from dataclasses import replace

from spsw_shell.formulas import hbe
from spsw_shell.formulas.hbe import LoadedBeam
from spsw_shell.formulas.hbe_capacity import SectionState, sway_capacity
from spsw_shell.formulas.plastic_moment import moment_reduction
from spsw_shell.formulas.rbs import Cut
from spsw_shell.formulas.shapes import IShape
from spsw_shell.formulas.tension_field import TensionField
from spsw_shell.verify import (
    Context,
    Finding,
    Findings,
    compare,
    disputed,
    fitted,
    inform,
    published,
    require,
    worst_error,
)

TITLE = "Beam formulas"
PAPER, ORDER = "qu-bruneau", 40
MODELS = ()
COST = 1

REDESIGNED = LoadedBeam(
    shape=IShape(607, 228, 17.3, 11.2),
    modulus=3.27e6,
    fy=346,
    span=3508,
    lever_arm=607 - 17.3,
    below=TensionField(557, 492),
    above=TensionField(400, 353),
    height_below=4000,
    height_above=4000,
    cut=Cut(160, 486, 57),
)
ORIGINAL = replace(
    REDESIGNED,
    shape=IShape(350, 252, 19, 11),
    modulus=1.85e6,
    lever_arm=350 - 19,
    cut=Cut(135, 230, 48),
)
ORIGINAL_FY = 490.0
"""Not published. Inferred from the strength at the left face, which is therefore not judged."""

METHOD = """\
Sections and cuts are those of Table 2, with storeys of 4,000 mm (assumed), a lever arm of d − tf,
and no strain hardening. The paper does not give its β; ours is derived in
[formulas](formulas.md). It takes τ = V / (d tw), as the steel codes do.

The paper gives no span, fields or yield stress for the original beam. The span and fields are
assumed to be those of the redesigned beam."""
LEVER = (
    "The printed equation has a lever arm of d. That of d − tf, which the paper's shell model "
    "has, was taken because it gives this table."
)
STOREYS = "The storeys' height is not published. 4,000 mm was taken because it gives these forces."
WEB_SHEAR = "With τ taken over the clear web depth, this falls outside its 5%."
YIELD_STRESS = (
    "The yield stress cannot be 346 MPa, since Table 4's strength of 774 kN·m exceeds 346 MPa × Z. "
    f"It is taken as {ORIGINAL_FY:.0f} MPa, which gives that strength."
)


def check(context: Context) -> Findings:
    third = _table_3()
    rows = [*fitted(LEVER, _table_1()), *_figure_8(), *third, *_redesigned()]
    rows = published([*rows, *fitted(YIELD_STRESS, _original())])
    return Findings(METHOD, rows, headline=f"Table 3 within {worst_error(third)}")


def _table_1() -> list[Finding]:
    rows = []
    for number, above, printed in ((1, 496, (292.5, 292.5)), (2, 357, (6.7, 496.1))):
        beam = replace(REDESIGNED, below=TensionField(496, 496), above=TensionField(above, above))
        for face, x, value in zip(("left", "right"), (0, beam.span), printed, strict=True):
            name = f"Table 1, beam {number}, Eq. 16: {face} shear"
            ours, allowed = -hbe.field_shear(beam, x) / 1e3, 0.01 * max(printed)
            rows.append(compare(name, value, ours, tolerance=allowed, absolute=True, unit="kN"))
    return rows


def _figure_8() -> list[Finding]:
    shape, fy = REDESIGNED.shape, REDESIGNED.fy
    axial = -0.40 * fy * shape.web_depth * shape.tw
    return [
        compare(
            f"β at βw = 0.40, τ/fy = 0.30, σy/fy = {vertical:g}",
            printed,
            moment_reduction(shape, fy, axial, 0.30 * fy, vertical * fy, vertical * fy),
            tolerance=0.02,
            absolute=True,
        )
        for vertical, printed in ((0.0, 0.91), (0.58, 0.73))
    ]


def _table_3() -> list[Finding]:
    columns = (
        ("hinge at RBS centre", False, (1426, 395, 632), (941, 945, 842)),
        ("shifted hinge", True, (1426, 455, 809), (941, 1005, 876)),
    )
    rows = []
    for label, shifted, left, right in columns:
        capacity = sway_capacity(replace(REDESIGNED, shifted_hinge=shifted))
        for face, state, printed in (
            ("left", capacity.left, left),
            ("right", capacity.right, right),
        ):
            ours = (
                ("axial force", "kN", -state.axial / 1e3),
                ("shear", "kN", -state.shear / 1e3),
                ("moment", "kN·m", abs(state.moment) / 1e6),
            )
            for (name, unit, force), value in zip(ours, printed, strict=True):
                quantity = f"Table 3, {label}: {face} {name}"
                row = compare(quantity, value, force, tolerance=0.05, unit=unit)
                by_shear = not shifted and f"{face} {name}" in ("left shear", "right moment")
                rows += fitted(STOREYS if name == "axial force" else WEB_SHEAR * by_shear, [row])
    return rows


def _moment(name: str, printed: float, ours: float) -> Finding:
    name = f"Table 4, {name}"
    return compare(name, printed, abs(ours) / 1e6, tolerance=0.07, unit="kN·m")


def _use(state: SectionState) -> float:
    return abs(state.moment) / state.strength


def _redesigned() -> list[Finding]:
    capacity = sway_capacity(REDESIGNED)
    left, right = capacity.left, capacity.right
    return [
        _moment("redesigned: left demand", 809, left.moment),
        _moment("redesigned: left strength", 951, left.strength),
        _moment("redesigned: right demand", 876, right.moment),
        _moment("redesigned: right strength", 897, right.strength),
        require(
            "The redesigned beam passes at both faces (demand / strength)",
            _use(left) < 1 and _use(right) < 1,
            reference=f"{809 / 951:.2f}, {876 / 897:.2f}",
            ours=f"{_use(left):.2f}, {_use(right):.2f}",
        ),
    ]


def _original() -> list[Finding]:
    beam = replace(ORIGINAL, fy=ORIGINAL_FY)
    capacity = sway_capacity(beam)
    left, right = capacity.left, capacity.right
    # The moment diagram through the two published demands, read at the right hinge.
    e, span = beam.hinge_offset, beam.span
    implied = 748 - (660 + 748) * e / span - beam.net_load * e * (span - e) / 2e6
    hardened = sway_capacity(replace(beam, cpr=1.1)).right
    proof = (
        f"By statics, the published demands put {implied:.0f} kN·m on the right hinge, where the "
        f"flanges are cut. The face, {e:.0f} mm away, has whole flanges and nearly the same axial "
        "force and shear. It cannot be weaker than that hinge, at 571 kN·m, whatever the steel."
    )
    fails = require(
        "The original beam fails at its right face (demand / strength)",
        _use(right) > 1,
        reference=f"{748 / 571:.2f}",
        ours=f"{_use(right):.2f}",
        note="The right face governs, but does not fail without strain hardening; at 346 MPa "
        f"the ratio is {_use(sway_capacity(ORIGINAL).right):.2f}. With Cpr = 1.1 it fails, "
        f"at {_use(hardened):.2f}.",
    )
    return [
        _moment("original: left demand", 660, left.moment),
        inform("Table 4, original: left strength", 774, left.strength / 1e6, unit="kN·m"),
        _moment("original: right demand", 748, right.moment),
        *disputed(proof, [_moment("original: right strength", 571, right.strength), fails]),
    ]
