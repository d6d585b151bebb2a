"""Forces in a beam between two yielded plates. Equation numbers are Qu and Bruneau's (2010).

The wall sways to the right, so the left hinge sags and the right one hogs. x runs from the left
column face. Tension and sagging are positive, and so is shear that is upward at the left end.
"""

import math
from dataclasses import dataclass, replace

from spsw_shell.formulas.plastic_moment import moment_reduction
from spsw_shell.formulas.rbs import Cut, hinge_shift, reduced_modulus
from spsw_shell.formulas.shapes import Shape
from spsw_shell.formulas.tension_field import NO_FIELD, TensionField


@dataclass(frozen=True)
class LoadedBeam:
    """A beam and its tension fields. An anchor beam leaves one field at zero.

    Lengths are in mm, stresses in MPa and the modulus in mm³.
    """

    shape: Shape
    modulus: float
    """Z of the uncut section."""
    fy: float
    """The expected yield stress, Ry fy."""
    span: float
    """L, between the column faces."""
    lever_arm: float
    """Between the two fields: d as Eq. 15 is printed, d − tf as the paper's tables have it."""
    below: TensionField = NO_FIELD
    above: TensionField = NO_FIELD
    height_below: float = 0.0
    height_above: float = 0.0
    cut: Cut | None = None
    shifted_hinge: bool = True
    """Eqs. 35 to 39, or else the hinge is at the centre of the cut."""
    gravity: float = 0.0
    """Downward, in N/mm."""
    cpr: float = 1.0
    """Strain hardening of the hinges."""
    poisson: float = 0.3

    @property
    def net_load(self) -> float:
        """Downward, in N/mm."""
        return self.below.vertical - self.above.vertical + self.gravity

    @property
    def couple(self) -> float:
        """The moment that the horizontal pulls put on each unit length: minus Eq. 15."""
        return (self.below.horizontal + self.above.horizontal) * self.lever_arm / 2

    @property
    def hinge_offset(self) -> float:
        """e, from the column face to the hinge: Eq. 36."""
        if self.cut is None:
            return 0.0
        return self.cut.centre - (hinge_shift(self.cut) if self.shifted_hinge else 0.0)

    @property
    def hinge_spacing(self) -> float:
        """l = L − 2e."""
        return self.span - 2 * self.hinge_offset

    @property
    def hinge_modulus(self) -> float:
        """Z at the hinge: η Z, or Eq. 35 when the hinge is shifted."""
        return self.modulus_at(self.hinge_offset)

    def cut_depth(self, x: float) -> float:
        """What each flange edge has lost at x."""
        return self.cut.depth_at(min(x, self.span - x)) if self.cut else 0.0

    def modulus_at(self, x: float) -> float:
        """Z of the section at x."""
        return reduced_modulus(self.modulus, self.shape, self.cut_depth(x))


def column_pull(beam: LoadedBeam) -> float:
    """Compression from the plates drawing the columns inward: Eq. 5.

    Args:
        beam: the beam and its tension fields.
    """
    sides = ((beam.below, beam.height_below), (beam.above, beam.height_above))
    return sum(field.across_column * (height - beam.shape.d) / 2 for field, height in sides)


def poisson_tension(beam: LoadedBeam) -> float:
    """Tension in a web that is stretched across and held along: Eqs. 6 to 11.

    Args:
        beam: the beam and its tension fields.
    """
    return beam.poisson * (beam.below.vertical + beam.above.vertical) * beam.shape.web_depth / 2


def drag_force(beam: LoadedBeam, x: float) -> float:
    """Axial force from unequal pulls along the beam, shared equally by its ends: Eq. 12.

    Args:
        beam: the beam and its tension fields.
        x: from the left column face, in mm.
    """
    return (x - beam.span / 2) * (beam.below.horizontal - beam.above.horizontal)


def axial_force(beam: LoadedBeam, x: float) -> float:
    """The axial force at a section, in N: Eq. 13.

    Args:
        beam: the beam and its tension fields.
        x: from the left column face, in mm.
    """
    return -column_pull(beam) + poisson_tension(beam) + drag_force(beam, x)


def field_shear(beam: LoadedBeam, x: float) -> float:
    """Shear of the simply supported beam under its fields: Eqs. 14 to 16.

    Args:
        beam: the beam and its tension fields.
        x: from the left column face, in mm.
    """
    return beam.net_load * (beam.span - 2 * x) / 2 - beam.couple


def hinge_moment(beam: LoadedBeam, beta: float) -> float:
    """A hinge's moment, in N·mm: Eqs. 23 and 24, with Cpr.

    Args:
        beam: the beam and its tension fields.
        beta: β, the share of the plastic moment that the hinge has left.
    """
    return beam.cpr * beta * beam.fy * beam.hinge_modulus


def shear_force(beam: LoadedBeam, x: float, hinge_moments: float) -> float:
    """The shear at a section, in N: Eqs. 17 and 18; at the hinges, Eqs. 29 and 30.

    Eq. 18 prints L − 2a for L − 2e.

    Args:
        beam: the beam and its tension fields.
        x: from the left column face, in mm.
        hinge_moments: MPL + MPR, the sum of the two hinge moments, in N·mm.
    """
    return field_shear(beam, x) - hinge_moments / beam.hinge_spacing


def bending_moment(beam: LoadedBeam, x: float, left: float, right: float) -> float:
    """The moment at a section, in N·mm: Eq. 19.

    Carried on to the column faces it is Eq. 32 and minus Eq. 31.

    Args:
        beam: the beam and its tension fields.
        x: from the left column face, in mm.
        left: MPL, the left hinge's moment, in N·mm.
        right: MPR, the right hinge's moment, in N·mm.
    """
    s, length = x - beam.hinge_offset, beam.hinge_spacing
    return beam.net_load * s * (length - s) / 2 - right * s / length + left * (1 - s / length)


def peak_moment_position(beam: LoadedBeam, hinge_moments: float) -> float | None:
    """x where the moment peaks, by Eq. 20; None when that is not between the hinges.

    There `bending_moment` is Eq. 21. A net upward load peaks in hogging, towards the right.

    Args:
        beam: the beam and its tension fields.
        hinge_moments: MPL + MPR, the sum of the two hinge moments, in N·mm.
    """
    length = beam.hinge_spacing
    if abs(beam.net_load) * length**2 <= 2 * hinge_moments or not beam.net_load:
        return None
    return beam.hinge_offset + length / 2 - hinge_moments / (beam.net_load * length)


def least_modulus(beam: LoadedBeam, left: float, right: float, span: float) -> float:
    """Least Z for no hinge in the span, given β at the hinges and at the peak: Eqs. 26 to 28.

    Infinite when the hinge beside the peak is stronger than the span, so that no Z will do.

    Args:
        beam: the beam and its tension fields.
        left: β at the left hinge.
        right: β at the right hinge.
        span: β where the moment peaks.
    """
    eta = beam.cpr * beam.hinge_modulus / beam.modulus
    near, far = (left, right) if beam.net_load > 0 else (right, left)
    first, second = span + (far - near) * eta / 2, (far + near) * eta / 2
    if first < second or first <= 0:
        return math.inf
    hanging = abs(beam.net_load) * beam.hinge_spacing**2 / (4 * beam.fy)
    return hanging / (first + math.sqrt(first**2 - second**2))


def reduction_at(beam: LoadedBeam, x: float, axial: float, shear: float, sagging: bool) -> float:
    """β of the section at x, with its flanges as they are cut there. May raise OverloadedError.

    Args:
        beam: the beam and its tension fields.
        x: from the left column face, in mm.
        axial: in N; tension is positive.
        shear: in N.
        sagging: whether the bottom flange is in tension.
    """
    shape = replace(beam.shape, bf=beam.shape.bf - 2 * beam.cut_depth(x))
    bottom, top = beam.below.vertical / shape.web_width, beam.above.vertical / shape.web_width
    edges = (bottom, top) if sagging else (top, bottom)
    return moment_reduction(shape, beam.fy, axial, shear / shape.shear_area, *edges)
