"""The lines of a plate's sheet about its edges: corner cut-outs, the fish plate and the welds."""

import math

from spsw_shell.checks.resistance import STANDARDS
from spsw_shell.checks.sheet import SheetPart
from spsw_shell.checks.walls import Panel
from spsw_shell.formulas import joints
from spsw_shell.formulas.beam_column import aisc_interaction
from spsw_shell.model.openings import Cutouts
from spsw_shell.model.wall import Wall

LAYOUT = "AISC 341 F5.7, unverified"


def cutout_lines(part: SheetPart, wall: Wall, index: int, panel: Panel, cutouts: Cutouts) -> None:
    """The size of the cut-outs, and the bar that must anchor the plate along each arc."""
    rules, radius, bar = wall.design, cutouts.radius, cutouts.reinforcement
    most = rules.cutout_radius * wall.panel(index).height
    part.check("Corner cut-outs", "radius", radius, "mm", LAYOUT, most=most)
    if bar is None:
        reason = "Nothing anchors the plate along the arcs. Give cutouts.reinforcement."
        part.fail("Reinforcement of the cut-outs", reason, LAYOUT)
        return
    steel, area = wall.frame.material, bar.width * bar.thickness
    squash, plastic = rules.phi * steel.fy * area, rules.phi * steel.fy * area * bar.thickness / 4
    tension = joints.arch_tension(panel.ry * panel.fy * panel.thickness, radius)
    formula = "Ry Fy t R² / 4e ≤ φ Fy A"
    part.check("Reinforcement, tension", formula, tension, "N", LAYOUT, most=squash)
    rigidity = steel.modulus * area * bar.thickness**2 / 12
    axial, moment = joints.arch_forces_from_drift(rigidity, radius, rules.drift_limit)
    use, formula = (
        aisc_interaction(axial / squash, moment / plastic),
        "P = 15 E I θ / 16e², M = P e",
    )
    part.check("Reinforcement, bending", formula, use, "", LAYOUT, most=1)


def connection_lines(part: SheetPart, wall: Wall, index: int, panel: Panel) -> None:
    """What joins the plate to the frame must let it yield. Holes do not relieve its edges."""
    rules, plate, source = wall.design, wall.plate(index), STANDARDS["aisc"]
    pull, angle = panel.ry * panel.fy * panel.thickness, panel.angle
    # The strips meet the beams at 90° − α, and the columns at α.
    size = max(
        joints.fillet_weld_size(pull * math.sin(slope), slope, rules.electrode)
        for slope in (angle, math.pi / 2 - angle)
    )
    formula = "w ≥ Ry Fy t sin θ / (2 φ 0.707 Fnw)"
    if rules.weld is None:
        note = "For two fillet welds. Give design.weld to have it judged."
        part.show("Least weld", formula, size, "mm", source, note)
    else:
        part.check("Plate's weld", formula, rules.weld, "mm", source, least=size)
    if plate and plate.fish_plate:
        least, formula = pull / (rules.phi * wall.frame.material.fy), "φ Fyf tf ≥ Ry Fy t"
        part.check("Fish plate", formula, plate.fish_plate.thickness, "mm", source, least=least)
