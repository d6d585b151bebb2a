"""Column forces when every plate has yielded and every beam has hinged.

The free body is that of Berman and Bruneau (2008), as Dhar (2015) describes it. Each storey's
column is taken as fixed at the beams, in place of their elastic analysis of the whole column.
"""

from spsw_shell.formulas.tension_field import TensionField


def storey_axial(field: TensionField, clear_height: float, beam_shear: float) -> float:
    """What one storey adds to a column's axial force: ωyc hc, and the beam's end shear."""
    return field.horizontal * clear_height + beam_shear


def storey_moment(field: TensionField, clear_height: float, from_beam: float) -> float:
    """End moment: ωxc hc² / 12, and the column's share of the beam's hinge moment."""
    return field.across_column * clear_height**2 / 12 + from_beam


def storey_shear(
    field: TensionField, clear_height: float, column_depth: float, sway_moments: float
) -> float:
    """End shear: from ωxc, from ωyc acting on the flange, and from the two end moments."""
    pull = field.across_column * clear_height / 2 + field.horizontal * column_depth / 2
    return pull + sway_moments / clear_height


def interaction(axial: float, squash_load: float, moment: float, plastic_moment: float) -> float:
    """Use of a cross-section by axial force and strong-axis moment; 1 is fully plastic."""
    bending = abs(moment) / plastic_moment
    return max(abs(axial) / squash_load + bending / 1.18, bending)
