"""The calculation sheet of a wall: plates, collapse, drift, beams, joints and columns."""

import math

from spsw_shell.checks import walls
from spsw_shell.checks.beam_sheet import beam_parts
from spsw_shell.checks.beams import DesignBeam
from spsw_shell.checks.collapse import collapse
from spsw_shell.checks.collapse_sheet import collapse_part, drift_part
from spsw_shell.checks.column_sheet import column_part, stub_part
from spsw_shell.checks.demands import Demands
from spsw_shell.checks.joint_sheet import joint_part
from spsw_shell.checks.overstrength import cpr, frame_ry, plate_ry
from spsw_shell.checks.plate_sheet import beam_stiffness, plate_part
from spsw_shell.checks.resistance import SEISMIC_STANDARDS, STANDARDS, compactness, resistance
from spsw_shell.checks.sheet import Json, Sheet, SheetPart
from spsw_shell.formulas.mechanisms import storey_shares
from spsw_shell.model.wall import Wall


def check_wall(wall: Wall) -> Sheet:
    """The sheet of a wall."""
    count, base_shear = len(wall.storeys), wall.design.base_shear
    panels = [walls.panel(wall, index) for index in range(count)]
    shares, found, demands = storey_shares(walls.floor_forces(wall)), collapse(wall), Demands(wall)
    parts = [_capacity_design(wall)]
    parts += [
        plate_part(wall, index, panel, base_shear * shares[index] if base_shear else None)
        for index, panel in enumerate(panels)
        if panel
    ]
    parts += [collapse_part(wall, found), drift_part(wall, demands.model)]
    parts += [beam_part(wall, level, beam) for level, beam in enumerate(demands.beams) if beam]
    parts += [part for level in range(count + 1) if (part := joint_part(wall, level, demands))]
    if demands.stubs:
        parts.append(stub_part(wall, demands.stubs))
    parts += [
        column_part(wall, index, demand, demands.mechanism_moment(index))
        for index, demand in enumerate(demands.columns)
    ]
    summary: Json = {
        "storeys": [
            {
                "angle_deg": math.degrees(panel.angle) if panel else None,
                "plate_shear": panel.shear if panel else 0.0,
            }
            for panel in panels
        ],
        "base_shear": found.base_shear,
        "base_shear_at_drift": found.at_drift(wall.design.drift),
        "mechanism": found.name,
        "columns": [
            {"storey": n, "axial": demand.axial, "shear": demand.shear, "moment": demand.moment}
            for n, demand in enumerate(demands.columns, 1)
        ],
    }
    return Sheet("wall", wall.name, parts, summary)


def _capacity_design(wall: Wall) -> SheetPart:
    """What the demands rest on: the drift, and the factors of each steel."""
    part, count = SheetPart("Capacity design"), len(wall.storeys)
    part.show("Roof drift of the push", "θ", wall.design.drift, "", "design.drift")
    members = [wall.beam_steel(level) for level in range(count + 1) if wall.beam(level)]
    members += [wall.column_steel(index) for index in range(count)]
    plates = [plate.material for index in range(count) if (plate := wall.plate(index))]
    factors = [
        *(("Overstrength, plate", "Ry", plate_ry(wall, steel)) for steel in plates),
        *(("Overstrength, frame", "Ry", frame_ry(wall, steel)) for steel in members),
        *(("Hardening of hinges", "Cpr", cpr(wall, steel)) for steel in members),
    ]
    for name, symbol, factor in dict.fromkeys(factors):
        part.show(name, symbol, factor.value, "", factor.source)
    return part


def beam_part(wall: Wall, level: int, beam: DesignBeam) -> SheetPart:
    """One level's beam: its stiffness, the 15 steps, its compactness and its bracing."""
    part, rules = SheetPart(f"Level {level}: beam {beam.section.label}"), wall.design
    beam_stiffness(part, wall, level)
    if walls.is_doubled(wall, level):
        part.outside("Capacity design", "The beam formulas are for a single I-shape.")
        return part
    part.lines += [line for step in beam_parts(beam) for line in step.lines]
    source = SEISMIC_STANDARDS[rules.standard]
    for plate in compactness(beam.section, beam.steel, beam.compression, rules, rules.standard):
        if beam.hinged:
            name = f"{plate.name} slenderness"
            part.check(name, plate.symbol, plate.value, "", source, most=plate.limit)

    most = rules.beam_bracing * beam.section.ry * beam.steel.modulus / beam.steel.fy
    formula, source = f"Lb ≤ {rules.beam_bracing:g} ry E / Fy", SEISMIC_STANDARDS["aisc"]
    spacing = rules.brace_spacing
    if spacing is None and wall.frame.restraint == "unbraced":
        spacing = beam.loaded.span
    if spacing is None:
        note = "Taken as braced. Give design.brace_spacing to have it judged."
        part.show("Greatest spacing of braces", formula, most, "mm", source, note)
    else:
        spacing = min(spacing, beam.loaded.span)
        part.check("Beam bracing", formula, spacing, "mm", source, most=most)
        most = resistance(beam.section, beam.steel, spacing, rules).compression
        name, source = "Buckling between braces", STANDARDS[rules.standard]
        part.check(name, "P ≤ φ Pn, with KL = Lb", beam.compression, "N", source, most=most)
    return part
