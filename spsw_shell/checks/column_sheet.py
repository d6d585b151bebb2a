"""The part of a wall's sheet that sets one storey's columns against their demands."""

from spsw_shell.checks import walls
from spsw_shell.checks.box_sheet import box_lines
from spsw_shell.checks.demands import SOURCE, ColumnDemand, ColumnForce
from spsw_shell.checks.resistance import SEISMIC_STANDARDS, STANDARDS, compactness, resistance
from spsw_shell.checks.sheet import SheetPart
from spsw_shell.model.wall import Wall

INTERACTIONS = {"aisc": "P/φPn + 8 B1 M/9φMn, or H1-1b", "csa": "P/Pr + 0.85 U1 M/Mr; M/Mr"}


def column_part(
    wall: Wall, index: int, demand: ColumnDemand, mechanism_moment: float | None = None
) -> SheetPart:
    """Each column is lifted by a sway one way, and pressed by a sway the other."""
    storey, steel, rules = wall.storeys[index], wall.column_steel(index), wall.design
    part = SheetPart(f"Storey {index + 1}: columns {storey.column.label}")
    strength, code = (
        resistance(storey.column, steel, storey.height, rules),
        STANDARDS[rules.standard],
    )
    lifted, pressed = demand.lifted, demand.pressed
    part.show("Clear height", "hc", wall.panel(index).height, "mm")
    if wall.plate(index):
        part.show("Plate's pull in the push", "σ / Ry Fy", demand.plate_use)
    if hinge := max(lifted.hinge, pressed.hinge):
        note = "The columns are meant to hinge here. Anchor them for this moment."
        part.show("Base hinge", "Cpr Ry Mpc(P) + V dc / 2", hinge, "N·mm", SOURCE, note)
    part.show("Moment, lifted column", "continuous column", lifted.moment, "N·mm", SOURCE)
    part.show("Moment, pressed column", "continuous column", pressed.moment, "N·mm", SOURCE)
    if mechanism_moment is not None:
        part.show("Moment if all plates yield", "at any drift", mechanism_moment, "N·mm", SOURCE)
    part.show("Slenderness", "h / r", strength.slenderness)
    part.show("Bending resistance", "φ Mn, with Lb = h and Cb = 1", strength.moment, "N·mm", code)

    formula = "T = Σ (ωyc hc + VL − gravity) ≤ φ Fy A"
    part.check("Tension", formula, max(0.0, -lifted.axial), "N", code, most=strength.tension)
    formula = "P = Σ (ωyc hc + VR + gravity) ≤ φ Pn"
    part.check("Compression", formula, pressed.axial, "N", code, most=strength.compression)
    use = max(strength.use(column.axial, column.moment) for column in (lifted, pressed))
    note = "The columns may hinge or buckle in this storey." if use > 1 else ""
    part.check("Axial force and moment", INTERACTIONS[rules.standard], use, "", code, note, most=1)
    formula, source = "V ≤ φ 0.6 Fy Aw Cv", STANDARDS["aisc"]
    part.check("Shear", formula, demand.shear, "N", source, most=strength.shear)
    for plate in compactness(storey.column, steel, pressed.axial, rules, rules.standard):
        name, source = f"{plate.name} slenderness", SEISMIC_STANDARDS[rules.standard]
        part.check(name, plate.symbol, plate.value, "", source, most=plate.limit)
    box_lines(part, wall, index)
    return part


def stub_part(wall: Wall, stubs: list[ColumnForce]) -> SheetPart:
    """The first storey's columns, between their pins and the bottom beam."""
    column, rules, length = wall.storeys[0].column, wall.design, walls.stub_length(wall)
    part, code = SheetPart(f"Stubs {column.label}"), STANDARDS[rules.standard]
    # A stub sways, so it buckles as a cantilever from the beam.
    strength = resistance(column, wall.column_steel(0), 2 * wall.frame.pin_depth, rules)
    part.show("Length", "from the pin to the beam's flange", length, "mm")
    part.show("Axial force", "", max(abs(stub.axial) for stub in stubs), "N", SOURCE)
    part.show("Moment", "V × length", max(stub.moment for stub in stubs), "N·mm", SOURCE)
    use = max(strength.use(stub.axial, stub.moment) for stub in stubs)
    note = "The stubs may hinge under the beam." if use > 1 else ""
    part.check("Axial force and moment", INTERACTIONS[rules.standard], use, "", code, note, most=1)
    shear, source = max(stub.shear for stub in stubs), STANDARDS["aisc"]
    part.check("Shear", "V ≤ φ 0.6 Fy Aw Cv", shear, "N", source, most=strength.shear)
    return part
