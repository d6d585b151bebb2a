"""The lines of a wall's sheet that a box column adds: its flange spans from web to web."""

from spsw_shell.checks import walls
from spsw_shell.checks.sheet import SheetPart
from spsw_shell.formulas.box_columns import line_load_strength
from spsw_shell.formulas.shapes import BoxShape
from spsw_shell.model.wall import Wall


def box_lines(part: SheetPart, wall: Wall, index: int) -> None:
    """Adds nothing for an I-shape."""
    shape = wall.storeys[index].column.profile
    if not isinstance(shape, BoxShape):
        return
    if wall.plate(index) and not wall.slits(index):
        pull = walls.field(wall, index).across_column
        most = wall.design.phi * line_load_strength(shape, wall.column_steel(index).fy)
        note = "The plate would pull the flange out of flat; thicken it." if pull > most else ""
        formula = "ωxc ≤ φ Fy (tf² + min(tf, tw)²) / (bf − tw)"
        part.check("Flange under the plate", formula, pull, "N/mm", "yield lines", note, most=most)
    hinged = any(walls.beam_moment(wall, level) for level in (index, index + 1))
    if hinged and not wall.frame.continuity_plates:
        part.outside("Joints", "No formula covers a rigid joint to a box without diaphragms.")
