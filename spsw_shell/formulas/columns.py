"""Column forces from one storey's own plate and beams, with the column fixed at each beam.

They leave out the storey shear that the plates do not carry, so they are only a lower bound.
"""

from spsw_shell.formulas.tension_field import TensionField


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
