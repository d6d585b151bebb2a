"""Column demands by capacity design: every plate has yielded and every beam has hinged."""

from dataclasses import dataclass

from spsw_shell.checks.beams import DesignBeam
from spsw_shell.checks.sheet import SheetPart
from spsw_shell.checks.walls import field
from spsw_shell.formulas import columns
from spsw_shell.model.wall import Wall

SOURCE = "Berman and Bruneau 2008, simplified"


@dataclass(frozen=True)
class ColumnDemand:
    """The forces in one storey's columns. The moments and the shear are the larger column's."""

    tension: float
    compression: float
    top_moment: float
    bottom_moment: float
    shear: float


def column_demands(wall: Wall, beams: list[DesignBeam | None]) -> list[ColumnDemand]:
    """For each storey, at its foot. `beams` has an item for each level."""
    demands, tension, compression = [], 0.0, 0.0
    for index in reversed(range(len(wall.storeys))):
        storey, pull, clear = wall.storeys[index], field(wall, index), wall.panel(index).height
        beam = beams[index + 1]
        assert beam is not None  # every storey has a beam on top
        tension += columns.storey_axial(pull, clear, -beam.capacity.left.shear) - storey.gravity
        compression += columns.storey_axial(pull, clear, -beam.capacity.right.shear)
        compression += storey.gravity
        top, bottom = (_from_beam(wall, beams[level], level) for level in (index + 1, index))
        demands.append(
            ColumnDemand(
                tension,
                compression,
                columns.storey_moment(pull, clear, top),
                columns.storey_moment(pull, clear, bottom),
                columns.storey_shear(pull, clear, storey.column.d, top + bottom),
            )
        )
    return demands[::-1]


def _from_beam(wall: Wall, beam: DesignBeam | None, level: int) -> float:
    """One column's share of a beam's end moment, taken to the column's centreline."""
    if beam is None or not beam.hinged or (level == 0 and wall.frame.base == "fixed"):
        return 0.0
    # The shear that the horizontal pulls cause goes with a couple, and adds no moment.
    couple, half_depth = beam.loaded.couple, wall.storey_under(level).column.d / 2
    ends = (beam.capacity.left, beam.capacity.right)
    moment = max(abs(end.moment) + abs(end.shear + couple) * half_depth for end in ends)
    return moment / 2 if 0 < level < len(wall.storeys) else moment


def column_part(wall: Wall, index: int, demand: ColumnDemand) -> SheetPart:
    """One storey's columns. Only their cross-section is checked."""
    column, fy = wall.storeys[index].column, wall.design.ry * wall.column_steel(index).fy
    part = SheetPart(f"Storey {index + 1}: columns {column.label}")
    part.show("Clear height", "hc", wall.panel(index).height, "mm")
    part.show("Tension", "Σ (ωyc hc + VL − gravity)", demand.tension, "N", SOURCE)
    squash, plastic = fy * column.area, fy * column.zx
    formula = "P = Σ (ωyc hc + VR + gravity) ≤ Py = Ry fy A"
    note = "Buckling of the column is not checked."
    part.check("Compression", formula, demand.compression, "N", SOURCE, note, most=squash)
    moment = max(demand.top_moment, demand.bottom_moment)
    part.show("End moment", "M = ωxc hc² / 12 + share of Mb", moment, "N·mm", SOURCE)
    part.show("Plastic moment", "Mp = Ry fy Z", plastic, "N·mm")
    axial = max(abs(demand.tension), demand.compression)
    use = columns.interaction(axial, squash, moment, plastic)
    part.check("Axial force and moment", "max(P/Py + M/1.18Mp, M/Mp)", use, "", SOURCE, most=1)
    formula = "ωxc hc/2 + ωyc dc/2 + Σ Mb/hc ≤ Ry fy dc tw/√3"
    most = fy * column.profile.shear_area / 3**0.5
    part.check("Shear", formula, demand.shear, "N", SOURCE, most=most)
    return part
