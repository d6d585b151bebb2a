"""The calculation sheet of a wall: plates, mechanisms, beams and columns."""

import math

from spsw_shell.checks import walls
from spsw_shell.checks.beam_sheet import beam_parts
from spsw_shell.checks.beams import DesignBeam
from spsw_shell.checks.column_sheet import column_demands, column_part
from spsw_shell.checks.plate_sheet import BERMAN, beam_stiffness, plate_part
from spsw_shell.checks.sheet import Json, Sheet, SheetPart
from spsw_shell.formulas.mechanisms import storey_shares
from spsw_shell.formulas.plate import capacity_amplification
from spsw_shell.model.wall import Wall


def check_wall(wall: Wall) -> Sheet:
    """The sheet of a wall."""
    count, base_shear = len(wall.storeys), wall.design.base_shear
    panels = [walls.panel(wall, index) for index in range(count)]
    beams = [walls.wall_beam(wall, level) for level in range(count + 1)]
    shares, collapse = storey_shares(walls.floor_forces(wall)), walls.collapse(wall)
    parts = [
        plate_part(wall, index, panel, base_shear * shares[index] if base_shear else None)
        for index, panel in enumerate(panels)
        if panel
    ]
    parts.append(_mechanisms(wall, collapse, panels[0]))
    parts += [_beam(wall, level, beam) for level, beam in enumerate(beams) if beam]
    parts += [column_part(wall, i, demand) for i, demand in enumerate(column_demands(wall, beams))]
    summary: Json = {
        "storeys": [
            {
                "angle_deg": math.degrees(panel.angle) if panel else None,
                "plate_shear": panel.shear if panel else 0.0,
            }
            for panel in panels
        ],
        "base_shear": collapse.base_shear,
        "mechanism": collapse.name,
    }
    return Sheet("wall", wall.name, parts, summary)


def _mechanisms(wall: Wall, collapse: walls.Collapse, first: walls.Panel | None) -> SheetPart:
    part, rules = SheetPart(f"Collapse: the {collapse.name} mechanism governs"), wall.design
    for level in range(len(wall.storeys) + 1):
        if moment := walls.beam_moment(wall, level):
            part.show(f"Beam hinge, level {level}", "Mpb = Fy Z L / Lh", moment, "N·mm")
    for index in range(len(wall.storeys)):
        moment = walls.column_moment(wall, index)
        part.show(f"Column hinge, storey {index + 1}", "Mpc = Fy Z", moment, "N·mm")
    formula, source = "Σ F H = Σ Vp h + 2 Σ min(Mpb, Σ Mpc)", f"{BERMAN}, Eqs. 16 and 17"
    note = "The first mode is taken as a straight line." if wall.load.pattern == "modal" else ""
    part.show("Base shear, uniform", formula, collapse.uniform, "N", source, note)
    if len(wall.storeys) > 1:
        formula, source = "Σ F above = Vp + 4 Mpc / h", f"{BERMAN}, Eq. 15"
        for number, shear in enumerate(collapse.soft_storeys, 1):
            note = "" if math.isfinite(shear) else "This storey carries no shear."
            part.show(f"Base shear, soft storey {number}", formula, shear, "N", source, note)
        weakest, formula = min(collapse.soft_storeys), "uniform ≤ every soft storey"
        part.check("No soft storey", formula, collapse.uniform, "N", BERMAN, most=weakest)
    if rules.base_shear:
        most = collapse.base_shear
        part.check("Design base shear", "Vs ≤ collapse", rules.base_shear, "N", BERMAN, most=most)
    if rules.base_shear and first:
        factor = capacity_amplification(
            rules.plate_ry * first.shear, rules.base_shear, rules.ductility
        )
        part.show("Column amplification", "B = Vre / Vs ≤ Rμ", factor, "", f"{BERMAN}, Eq. 4")
    return part


def _beam(wall: Wall, level: int, beam: DesignBeam) -> SheetPart:
    part = SheetPart(f"Level {level}: beam {beam.section.label}")
    beam_stiffness(part, wall, level)
    if level and wall.storeys[level - 1].doubled_beam:
        note = "Outside their range: the beam formulas are for a single I-shape."
        part.show("Capacity design", "", None, note=note)
        return part
    part.lines += [line for step in beam_parts(beam) for line in step.lines]
    return part
