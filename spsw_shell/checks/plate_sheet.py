"""The lines of a wall's sheet about one plate: its strength, its holes, and its frame."""

import math

from spsw_shell.checks import coverage
from spsw_shell.checks.edge_sheet import LAYOUT, connection_lines, cutout_lines
from spsw_shell.checks.sheet import SheetPart
from spsw_shell.checks.slit_sheet import slit_part
from spsw_shell.checks.stiffened_sheet import stiffener_lines
from spsw_shell.checks.walls import Panel, beam_moment, column_moment, doubled_inertia, is_doubled
from spsw_shell.formulas import perforation, plate, stiffness
from spsw_shell.model.openings import Holes
from spsw_shell.model.wall import Wall

BERMAN = "Berman and Bruneau 2003"
PURBA = "Purba and Bruneau 2009"
ROBERTS = "Roberts and Sabouri-Ghomi 1992"
_CSA, _AISC = "CSA S16-09, unverified", "AISC 341-10, unverified"


def plate_part(wall: Wall, index: int, panel: Panel, design_shear: float | None) -> SheetPart:
    """One storey's plate. Its strength is judged when there is a design shear."""
    if wall.slits(index):
        return slit_part(wall, index, design_shear)
    storey, rules, bay = wall.storeys[index], wall.design, wall.frame.bay
    part = SheetPart(f"Storey {index + 1}: plate")
    part.show("Thickness", "t", panel.thickness, "mm")
    part.show("Yield stress", "Fy", panel.fy, "MPa")
    part.show("Bay", "L", bay, "mm")
    part.show("Storey height", "h", storey.height, "mm")
    part.show("Beam area", "Ab", storey.beam.area * (2 if storey.doubled_beam else 1), "mm²")
    part.show("Column area", "Ac", storey.column.area, "mm²")
    formula, source = "tan⁴α = (1 + tL/2Ac) / (1 + th (1/Ab + h³/360IcL))", f"{BERMAN}, Eq. 2"
    if rules.angle is not None:
        formula, source = "α", "design.angle"
    part.show("Angle from the vertical", formula, math.degrees(panel.angle), "°", source)
    holes = ""
    if storey.holes:
        _holes(part, wall, index, storey.holes)
        holes = " r"
    if storey.cutouts:
        cutout_lines(part, wall, index, panel, storey.cutouts)
    stiffener_lines(part, wall, index, panel.angle)
    with part.unjudged(coverage.odd_proportions(wall, index) or ""):
        limits = {"least": rules.least_aspect_ratio, "most": rules.greatest_aspect_ratio}
        source = "AISC 341-05, unverified"
        part.check("Aspect ratio", "L / h", bay / storey.height, "", source, "", **limits)

    formula, openings = f"Vp = ½ Fy t L sin 2α{holes}", " ro" if storey.openings else ""
    if coverage.central_hole(wall, index) is not None:
        note = "d is the lesser clear side."
        part.show("One central hole", "ro = 1 − D/d", panel.opening_ratio, "", ROBERTS, note)
    elif storey.openings:
        note = "A low estimate: every strip that crosses an opening is left out."
        part.show("Uncut strips", "ro", panel.opening_ratio, "", "strip model", note)
    if reason := coverage.uncovered(wall, index):
        part.outside("Strength", reason)
    part.show("Strength, simple joints", formula + openings, panel.shear, "N", f"{BERMAN}, Eq. 13")
    if len(wall.storeys) == 1 and wall.joints(1) == "rigid":
        hinge = min(column_moment(wall, 0), beam_moment(wall, 1))
        rigid = plate.rigid_frame_shear(panel.shear, hinge, storey.height)
        note = "Outside its range: it assumes hinges at the base too, and no pin offset."
        free = wall.frame.base == "pinned" and not beam_moment(wall, 0)
        note = note if free or wall.frame.pin_depth else ""
        source = f"{BERMAN}, Eq. 14"
        part.show("Strength, rigid joints", "Vp + 4 min(Mpb, Mpc) / h", rigid, "N", source, note)
    probable = panel.ry * panel.shear
    part.show("Probable strength", "Vre = Ry Vp", probable, "N", f"{BERMAN}, Eq. 4")
    with part.unjudged(reason or ""):
        _code_strengths(part, wall, index, panel, design_shear, holes + openings)
    _brace(part, wall, index, panel)

    source = "Qu and Bruneau 2010, Eqs. 1 to 4"
    for name, formula, pull in (
        ("Pull across the beams", "ωyb = Ry Fy t cos²α", panel.field.vertical),
        ("Pull along the frame", "ωxb = ωyc = ½ Ry Fy t sin 2α", panel.field.horizontal),
        ("Pull across the columns", "ωxc = Ry Fy t sin²α", panel.field.across_column),
    ):
        part.show(name, formula + holes, pull, "N/mm", source)
    connection_lines(part, wall, index, panel)
    least = stiffness.least_column_inertia(
        panel.thickness, storey.height, bay, rules.column_stiffness
    )
    formula, source = f"Ic ≥ {rules.column_stiffness:g} t h⁴ / L", f"{BERMAN}, Eq. 3"
    part.check("Column stiffness", formula, storey.column.ix, "mm⁴", source, least=least)
    flexibility = stiffness.column_flexibility(
        panel.thickness, storey.height, bay, storey.column.ix
    )
    part.show("Column flexibility", "ωh = 0.7 h (t / 2 L Ic)^¼", flexibility, "", _CSA)
    return part


def perforation_lines(
    part: SheetPart, diameter: float, spacing: float, factor: float = 0.7
) -> None:
    """D/S and the strength ratio, with a word where they are outside what was studied."""
    ratio, (low, high) = diameter / spacing, perforation.FITTED_RANGE
    part.show("Hole diameter", "D", diameter, "mm")
    part.show("Diagonal spacing", "S", spacing, "mm")
    limit = perforation.STRIP_MODEL_LIMIT
    note = f"Over {limit}, one strip no longer stands for the wall." if ratio > limit else ""
    part.show("Perforation ratio", "D / S", ratio, "", PURBA, note)
    strength = perforation.perforated_strength_ratio(diameter, spacing, factor)
    # The paper's range is printed to two decimals.
    fitted = low <= round(ratio, 2) <= high
    note = "" if fitted else f"Outside its range: fitted for D/S from {low} to {high}."
    part.show("Strength ratio", f"r = 1 − {factor:g} D/S", strength, "", f"{PURBA}, Eq. 4", note)
    net = perforation.net_section_ratio(diameter, spacing)
    part.show("Net section ratio", "1 − D/S", net, "", f"{PURBA}, Eq. 3")


def _holes(part: SheetPart, wall: Wall, index: int, holes: Holes) -> None:
    rules, box = wall.design, wall.panel(index)
    diameter, spacing = holes.diameter, holes.diagonal_spacing
    perforation_lines(part, diameter, spacing, rules.hole_strength)
    formula, least = f"S ≥ {rules.hole_spacing:g} D", rules.hole_spacing * diameter
    part.check("Hole spacing", formula, spacing, "mm", LAYOUT, least=least)
    voids = holes.voids(box)
    across, up = {round(void.x, 3) for void in voids}, {round(void.y, 3) for void in voids}
    part.check("Rows of holes", "", len(up), "", LAYOUT, least=rules.hole_rows)
    part.check("Columns of holes", "", len(across), "", LAYOUT, least=rules.hole_rows)
    least, most = perforation.edge_distance_limits(diameter, spacing, rules.hole_edge)
    edges = (("columns", min(across) - box.left), ("beams", min(up) - box.bottom))
    for name, edge in edges:
        note = "The grid does not cover the plate, which is stronger than r says."
        part.check(
            f"Hole centres from the {name}",
            f"D to D + {rules.hole_edge:g} S",
            edge,
            "mm",
            LAYOUT,
            note if edge > most else "",
            least=least,
            most=most,
        )


def _code_strengths(
    part: SheetPart, wall: Wall, index: int, panel: Panel, shear: float | None, ratios: str
) -> None:
    """`ratios` holds the symbols of the factors for openings, as the formulas print them."""
    rules, bay, clear = wall.design, wall.frame.bay, wall.panel(index).width
    fy, thickness, angle = (
        panel.hole_ratio * panel.opening_ratio * panel.fy,
        panel.thickness,
        panel.angle,
    )
    perforated = wall.storeys[index].holes is not None
    csa = plate.csa_shear(fy, thickness, bay, angle, rules.phi, rules.csa_shear)
    # AISC's formula for a perforated plate has no sin 2α: the holes set the angle to 45°.
    aisc = plate.aisc_shear(
        fy, thickness, clear, math.pi / 4 if perforated else angle, rules.aisc_shear
    )
    formula = f"Vr = {rules.csa_shear:g} φ Fy t L sin 2α{ratios}"
    part.show("Resistance factor", "φ", rules.phi)
    part.show("CSA factored resistance", formula, csa, "N", _CSA)
    part.show("Clear bay", "Lcf", clear, "mm")
    formula = f"Vn = {rules.aisc_shear:g} Fy t Lcf{'' if perforated else ' sin 2α'}{ratios}"
    part.show("AISC nominal strength", formula, aisc, "N", LAYOUT if perforated else _AISC)
    if shear is None:
        return
    part.check("Storey shear, CSA", "Vs ≤ Vr", shear, "N", _CSA, most=csa)
    part.check("Storey shear, AISC", "Vs ≤ φ Vn", shear, "N", _AISC, most=rules.phi * aisc)
    least = plate.required_thickness(shear, fy, bay, angle, rules.overstrength) if fy else math.inf
    formula = f"t ≥ 2 Vs Ωs / (Fy L sin 2α{ratios})"
    part.check("Required thickness", formula, thickness, "mm", f"{BERMAN}, Eq. 18", least=least)


def _brace(part: SheetPart, wall: Wall, index: int, panel: Panel) -> None:
    bay, height, overstrength = wall.frame.bay, wall.storeys[index].height, wall.design.overstrength
    low, high = plate.OVERSTRENGTH_RANGE
    note = "" if low <= overstrength <= high else f"Outside its range of {low} to {high}."
    part.show("System overstrength", "Ωs", overstrength, "", BERMAN, note)
    area = plate.brace_area(panel.thickness, bay, height, panel.angle)
    formula = "A = t L sin²2α / (2 sin θ sin 2θ)"
    note = "Outside its range: for a solid plate." if wall.voids(index) else ""
    part.show("Equivalent brace", formula, area, "mm²", f"{BERMAN}, Eq. 1", note)
    correction = plate.brace_correction(bay, height, panel.angle, overstrength)
    formula, source = "β = Ωs sin 2α / sin 2θ", f"{BERMAN}, Eqs. 20 and 21"
    part.show("Its correction, for sizing", formula, correction, "", source)


def beam_stiffness(part: SheetPart, wall: Wall, level: int) -> None:
    """The least inertia of an anchor beam, or of one between unequal plates."""
    beam, rules, bay, count = wall.beam(level), wall.design, wall.frame.bay, len(wall.storeys)
    # A slit plate has no tension field to anchor.
    plates = [
        wall.plate(i) if 0 <= i < count and not wall.slits(i) else None for i in (level - 1, level)
    ]
    below, above = (found.thickness if found else 0.0 for found in plates)
    if beam is None or below == above:
        return
    storey, inertia = wall.storeys[level - 1 if below > above else level], beam.ix
    if is_doubled(wall, level):
        inertia = doubled_inertia(beam)
    if below and above:
        least = stiffness.least_beam_inertia(
            below - above, storey.height, bay, rules.beam_stiffness
        )
        formula = f"Ib ≥ {rules.beam_stiffness:g} Δt L⁴ / h"
        part.check("Beam stiffness", formula, inertia, "mm⁴", _AISC, least=least)
        return
    factor = rules.top_beam_stiffness if below else rules.bottom_beam_stiffness
    least = stiffness.least_anchor_inertia(
        below + above, storey.height, bay, storey.column.ix, factor
    )
    note = "The columns are too flexible for any beam to do." if math.isinf(least) else ""
    formula = f"Ib ≥ t L⁴ / ({factor:g} L − t h⁴ / Ic)"
    part.check("Anchor beam stiffness", formula, inertia, "mm⁴", _CSA, note, least=least)
