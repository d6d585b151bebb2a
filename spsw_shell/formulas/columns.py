"""Column forces when every plate has yielded and every beam has hinged.

The free body is that of Berman and Bruneau (2008), as Dhar (2015) describes it. Each storey's
column is taken as fixed at the beams, in place of their elastic analysis of the whole column.
"""

from spsw_shell.formulas.tension_field import TensionField


def storey_axial(field: TensionField, clear_height: float, beam_shear: float) -> float:
    """What one storey adds to a column's axial force: ωyc hc, and the beam's end shear.

    Args:
        field: the pull of the storey's plate.
        clear_height: hc, between the beams' flanges, in mm.
        beam_shear: at the end of the beam on top, in N.
    """
    return field.horizontal * clear_height + beam_shear


def storey_moment(field: TensionField, clear_height: float, from_beam: float) -> float:
    """End moment: ωxc hc² / 12, and the column's share of the beam's hinge moment.

    Args:
        field: the pull of the storey's plate.
        clear_height: hc, between the beams' flanges, in mm.
        from_beam: the column's share of the beam's end moment, in N·mm.
    """
    return field.across_column * clear_height**2 / 12 + from_beam


def storey_shear(
    field: TensionField, clear_height: float, column_depth: float, sway_moments: float
) -> float:
    """End shear: from ωxc, from ωyc acting on the flange, and from the two end moments.

    Args:
        field: the pull of the storey's plate.
        clear_height: hc, between the beams' flanges, in mm.
        column_depth: dc, in mm.
        sway_moments: the sum of the two end moments from the beams, in N·mm.
    """
    pull = field.across_column * clear_height / 2 + field.horizontal * column_depth / 2
    return pull + sway_moments / clear_height


def interaction(axial: float, squash_load: float, moment: float, plastic_moment: float) -> float:
    """Use of a cross-section by axial force and strong-axis moment; 1 is fully plastic.

    Args:
        axial: P, the axial force, in N.
        squash_load: Py = Fy A, in N.
        moment: M, in N·mm.
        plastic_moment: Mp = Fy Z, in N·mm.
    """
    bending = abs(moment) / plastic_moment
    return max(abs(axial) / squash_load + bending / 1.18, bending)
