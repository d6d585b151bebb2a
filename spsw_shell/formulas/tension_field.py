"""The diagonal tension field of a buckled infill plate: its angle, and its pull on the frame."""

import math
from dataclasses import dataclass


def tension_field_angle(
    thickness: float,
    bay: float,
    height: float,
    beam_area: float,
    column_area: float,
    column_inertia: float,
) -> float:
    """Angle of the tension field from the vertical, in rad.

    Berman and Bruneau (2003), Eq. 2, after Timler and Kulak (1983). Centreline dimensions.

    Args:
        thickness: t, of the plate, in mm.
        bay: L, between the columns' centrelines, in mm.
        height: h, of the storey between the beams' centrelines, in mm.
        beam_area: Ab, of the beam, in mm².
        column_area: Ac, of one column, in mm².
        column_inertia: Ic, of one column, in mm⁴.
    """
    columns = 1 + thickness * bay / (2 * column_area)
    beams = 1 + thickness * height * (1 / beam_area + height**3 / (360 * column_inertia * bay))
    return math.atan((columns / beams) ** 0.25)


@dataclass(frozen=True)
class TensionField:
    """The pull of one yielded plate on each unit length of its frame, in N/mm."""

    vertical: float = 0.0
    """ωyb, across the beams."""
    horizontal: float = 0.0
    """ωxb along the beams, which is also ωyc along the columns."""

    @property
    def across_column(self) -> float:
        """ωxc. A uniaxial stress has ωxc ωyb = ωxb², by Eqs. 2 to 4 of Qu and Bruneau (2010)."""
        return self.horizontal**2 / self.vertical if self.vertical else 0.0

    @property
    def angle(self) -> float:
        """From the vertical, in rad."""
        return math.atan2(self.horizontal, self.vertical)


NO_FIELD = TensionField()


def yielded_field(expected_fy: float, thickness: float, angle: float) -> TensionField:
    """The field of a plate that has yielded at Ry Fy. Qu and Bruneau (2010), Eqs. 1 to 4.

    Args:
        expected_fy: Ry Fy, the stress at which the plate yields, in MPa.
        thickness: t, of the plate, in mm.
        angle: α, of the tension field from the vertical, in rad.
    """
    pull = expected_fy * thickness
    return TensionField(pull * math.cos(angle) ** 2, pull * math.sin(2 * angle) / 2)


def strip_strain(drift: float, angle: float) -> float:
    """Elongation of a tension strip in a rigid, pinned frame. Purba and Bruneau (2009), Eq. 2.

    Args:
        drift: γ, the shear strain of the panel that the strip crosses.
        angle: α, of the strip from the vertical or the horizontal, in rad.
    """
    return drift * math.sin(2 * angle) / 2
