"""The shell model of a beam against Tables 1 and 3 of Qu and Bruneau (2010)."""

from typing import TYPE_CHECKING

from spsw_shell.checks.beams import isolated_beam
from spsw_shell.model.cases import load
from spsw_shell.model.hbe import Hbe
from spsw_shell.model.templates import template_path
from spsw_shell.results.beam import BeamResult
from spsw_shell.results.section_forces import SectionForces
from spsw_shell.verify import (
    Context,
    Finding,
    Findings,
    Illustration,
    compare,
    fitted,
    inform,
    published,
    require,
    worst_error,
)
from spsw_shell.verify.groups.beam_formulas import STOREYS

if TYPE_CHECKING:
    from matplotlib.axes import Axes

TITLE = "Shell model of a beam"
PAPER, ORDER = "qu-bruneau", 41
COST = 25

TABLE_1 = ((496, (292.5, 292.5)), (357, (6.7, 496.1)))
"""The upper field in N/mm, and the shears at the left and right faces in kN."""
TABLE_3 = {"left": (1426, 432, 729), "right": (941, 981, 875)}
"""Axial force and shear in kN, and moment in kN·m."""

METHOD = """\
The `hbe` template on the normal mesh: a W24X76 of elastic, perfectly plastic steel, held
against buckling. Table 1 has simple ends and no RBS, and is judged against 1% of the larger
end shear. Table 3 is at an end rotation of 0.035 rad. Its axial force at the right face is applied,
as in the paper, from Eq. 13 with storeys of 4,000 mm (assumed)."""


def beam_case(*settings: str) -> Hbe:
    case = load(template_path("hbe"), settings)
    assert isinstance(case, Hbe)
    return case


def table_1_case(above: float, preset: str) -> Hbe:
    pulls = (("below", 496), ("above", above))
    fields = (f"{side}.{way}={pull}" for side, pull in pulls for way in ("vertical", "horizontal"))
    return beam_case("beam.ends=simple", "beam.rbs=none", f"mesh.preset={preset}", *fields)


def check(context: Context) -> Findings:
    case = beam_case()
    cases = [*(table_1_case(above, "normal") for above, _ in TABLE_1), case]
    *simple, fixed = context.results(BeamResult, cases)
    rows = [row for number, beam in enumerate(simple, 1) for row in table_1_rows(number, beam)]
    forces_at_faces = table_3_rows(fixed)
    rows += [fitted(STOREYS, [r])[0] if "axial" in r.quantity else r for r in forces_at_faces]
    rows = published(rows)
    forces = fixed.section_forces
    if fixed.status != "complete" or not forces:
        return Findings(METHOD, rows)
    rows += hinge_rows(case, fixed)
    plot = Illustration(
        "moment", "Moment along the beam at 0.035 rad.", lambda axes: _draw(axes, case, forces)
    )
    return Findings(METHOD, rows, [plot], headline=f"Table 3 within {worst_error(forces_at_faces)}")


def _face(result: BeamResult, face: str, key: str, size: float) -> float | None:
    if result.status != "complete" or not result.faces:
        return None
    return getattr(getattr(result.faces, face), key) / size


def table_1_rows(number: int, result: BeamResult) -> list[Finding]:
    printed = TABLE_1[number - 1][1]
    return [
        compare(
            f"Table 1, beam {number}: {face} shear",
            value,
            _face(result, face, "shear", 1e3),
            tolerance=0.01 * max(printed),
            absolute=True,
            unit="kN",
        )
        for face, value in zip(("left", "right"), printed, strict=True)
    ]


def table_3_rows(result: BeamResult) -> list[Finding]:
    forces = (("axial", "kN", 1e3, 0.02), ("shear", "kN", 1e3, 0.07), ("moment", "kN·m", 1e6, 0.07))
    return [
        compare(
            f"Table 3: {face} {key}",
            value,
            _face(result, face, key, size),
            tolerance=most,
            unit=unit,
        )
        for face, printed in TABLE_3.items()
        for (key, unit, size, most), value in zip(forces, printed, strict=True)
    ]


def hinge_rows(case: Hbe, result: BeamResult) -> list[Finding]:
    # An end may yield in two places; the one that turns most is its hinge.
    ranked = sorted(result.hinges or [], key=lambda hinge: abs(hinge.rotation))
    beam, places = isolated_beam(case).loaded, {hinge.place: hinge.x for hinge in ranked}
    left, right = places.get("left"), beam.span - places["right"] if "right" in places else None
    centre = beam.cut.centre if beam.cut else 0.0
    assert result.section_forces is not None
    balance = result.section_forces.equilibrium
    findings = [
        require("No hinge forms in the span", not result.span_hinge, reference="none"),
        require(
            "The right hinge moves from the RBS centre towards the face",
            right is not None and right < centre,
            ours=f"centre at {centre:.0f} mm",
        ),
        inform("Left hinge from its face, against Eq. 36", beam.hinge_offset, left, unit="mm"),
        inform("Right hinge from its face, against Eq. 36", beam.hinge_offset, right, unit="mm"),
    ]
    return [
        *published(findings),
        require(
            "Integrated stresses balance the loads within 2% at every cut",
            balance.ok,
            ours=f"{balance.error:.2%}",
        ),
    ]


def _draw(axes: "Axes", case: Hbe, forces: SectionForces) -> None:
    (member,) = forces.beams
    capacity, ends = isolated_beam(case).capacity, [0, case.beam.span]
    axes.plot(member.position, [m / 1e6 for m in member.moment], label="Shell model")
    axes.plot(ends, [TABLE_3["left"][2], -TABLE_3["right"][2]], "o", label="Published FE")
    axes.plot(
        ends, [capacity.left.moment / 1e6, capacity.right.moment / 1e6], "x", label="Formulas"
    )
    axes.set(xlabel="From the left face (mm)", ylabel="Sagging moment (kN·m)")
