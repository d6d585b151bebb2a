"""Why a section will not do for a member, by the lines of the wall's own calculation sheet."""

from spsw_shell.checks import walls
from spsw_shell.checks.column_sheet import column_part
from spsw_shell.checks.demands import Demands
from spsw_shell.checks.joint_sheet import columns_at_joint
from spsw_shell.checks.plate_sheet import beam_stiffness
from spsw_shell.checks.resistance import compactness
from spsw_shell.checks.sheet import SheetPart
from spsw_shell.checks.wall_sheet import beam_part
from spsw_shell.formulas.stiffness import least_column_inertia
from spsw_shell.model.sections import Section
from spsw_shell.model.wall import Wall

_FRAME_SHARE = 0.25  # of each storey's shear, which the beams must resist by frame action


def beam_fault(wall: Wall, level: int, shear_below: float, shape: Section) -> str | None:
    """The first check that a level's beam fails with this section, if it fails one."""
    steel, rules = wall.frame.material, wall.design
    # The quick checks come first, since the hinges take an iteration.
    if any(p.value > p.limit for p in compactness(shape, steel, 0, rules, "csa")):
        return "class 1"
    if level:
        frame = 2 * rules.phi * steel.fy * shape.zx / wall.storeys[level - 1].height
        if frame < _FRAME_SHARE * shear_below:
            return "25% of the storey shear by frame action"
        wall = with_storey(wall, level - 1, beam=shape)
    else:
        frame_table = wall.frame.model_copy(update={"bottom_beam": shape})
        wall = wall.model_copy(update={"frame": frame_table})
    stiffness = SheetPart("")
    beam_stiffness(stiffness, wall, level)
    beam = walls.wall_beam(wall, level)
    assert beam is not None
    return _first_failure(stiffness) or _first_failure(beam_part(wall, level, beam))


def column_fault(
    wall: Wall, index: int, demands: Demands, least_modulus: float, shape: Section
) -> str | None:
    """Likewise for a storey's columns. `least_modulus` is the Z that prevents a soft storey."""
    storey, demand = wall.storeys[index], demands.columns[index]
    assert storey.plate is not None
    if shape.ix < least_column_inertia(storey.plate.thickness, storey.height, wall.frame.bay):
        return "column stiffness"
    if shape.zx < least_modulus:
        return "the strength that prevents a soft storey"
    wall = with_storey(wall, index, column=shape)
    if fault := _first_failure(column_part(wall, index, demand)):
        return f"{fault}, under {demand.axial / 1e3:,.0f} kN and {demand.moment / 1e6:,.0f} kN·m"
    if columns_at_joint(wall, index + 1, demands) < demands.joint_moment(index + 1):
        return "strong column, weak beam"
    return None


def with_storey(wall: Wall, index: int, **changes: Section) -> Wall:
    """The wall with another section in one storey. It is not validated again, which is slow."""
    storeys = list(wall.storeys)
    storeys[index] = storeys[index].model_copy(update=changes)
    return wall.model_copy(update={"storeys": tuple(storeys)})


def _first_failure(part: SheetPart) -> str | None:
    return next((line.name.lower() for line in part.lines if line.ok is False), None)
