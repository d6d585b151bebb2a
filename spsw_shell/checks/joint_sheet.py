"""The part of a wall's sheet about one level's rigid joints."""

from spsw_shell.checks import walls
from spsw_shell.checks.demands import Demands
from spsw_shell.checks.resistance import SEISMIC_STANDARDS, STANDARDS
from spsw_shell.checks.sheet import SheetPart
from spsw_shell.formulas import joints
from spsw_shell.model.wall import Wall


def joint_part(wall: Wall, level: int, demands: Demands) -> SheetPart | None:
    """None where no beam hinges against the columns."""
    beam, from_beam = wall.beam(level), demands.joint_moment(level)
    if beam is None or not from_beam:
        return None
    part, source = SheetPart(f"Level {level}: joints"), SEISMIC_STANDARDS["aisc"]
    columns = columns_at_joint(wall, level, demands)
    formula = "M*pb ≤ Σ Zc (Fy − P/A)"
    part.check("Strong column, weak beam", formula, from_beam, "N·mm", source, most=columns)
    if walls.is_doubled(wall, level):
        part.outside("Panel zone", "The formula is for a beam with two flanges.")
        return part

    storey = wall.storey_under(level)
    strength = _panel_zone_strength(wall, level, demands, storey.doubler)
    shear, formula = demands.panel_zone_shear(level), "V ≤ 0.6 Fy (dc t + 3 bf tf² / db)"
    note = "Thicken the web with storey.doubler." if shear > strength else ""
    cited = f"{STANDARDS['aisc']}; φ = 1 by {source}"
    part.check("Panel zone shear", formula, shear, "N", cited, note, most=strength)
    least = joints.least_panel_zone_thickness(storey.column.profile, beam.profile)
    thickness = storey.column.tw + storey.doubler / storey.column.profile.webs
    formula = "t ≥ (dz + wz) / 90"
    part.check("Panel zone thickness", formula, thickness, "mm", source, least=least)
    return part


def columns_at_joint(wall: Wall, level: int, demands: Demands) -> float:
    """Σ M*pc of the columns that meet at a joint.

    `demands` may be those of a wall with other columns, as they are while these are chosen.
    """
    total, storeys = 0.0, list(range(max(level - 1, 0), min(level + 1, len(wall.storeys))))
    if level == 0 and walls.stub_length(wall):
        storeys.append(0)  # the first storey's column goes on down to its pin
    for index in storeys:
        column, axial = wall.storeys[index].column, demands.columns[index].axial
        fy = wall.column_steel(index).fy
        total += joints.column_moment_beside_axial(column.zx, fy, axial / column.area)
    return total


def least_doubler(wall: Wall, level: int, demands: Demands) -> float:
    """What a panel zone's web lacks, in mm, for its shear and for its thickness."""
    column, beam = wall.storey_under(level).column, wall.beam(level)
    assert beam is not None
    bare = _panel_zone_strength(wall, level, demands, 0.0)
    gain = _panel_zone_strength(wall, level, demands, 1.0) - bare
    for_shear = (demands.panel_zone_shear(level) - bare) / gain if gain else 0.0
    least = joints.least_panel_zone_thickness(column.profile, beam.profile)
    return max(0.0, for_shear, (least - column.tw) * column.profile.webs)


def _panel_zone_strength(wall: Wall, level: int, demands: Demands, doubler: float) -> float:
    """With φ = 1, as for a special moment frame, and the axial force of the storey below."""
    index, beam = max(level - 1, 0), wall.beam(level)
    assert beam is not None
    column, fy = wall.storeys[index].column, wall.column_steel(index).fy
    ratio = demands.columns[index].axial / (fy * column.area)
    return joints.panel_zone_shear(column.profile, fy, beam.d, doubler, ratio)
