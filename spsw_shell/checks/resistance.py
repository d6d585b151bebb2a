"""What a member resists at its nominal yield stress, with φ, by AISC 360 or CSA S16."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from spsw_shell.formulas import beam_column, box_columns, slenderness
from spsw_shell.model.design import DesignSettings, SharedRules
from spsw_shell.model.sections import Section
from spsw_shell.model.steel import Steel

STANDARDS = {"aisc": "AISC 360-22", "csa": "CSA S16-09, unverified"}
SEISMIC_STANDARDS = {"aisc": "AISC 341-10, unverified", "csa": "CSA S16-09, unverified"}


@dataclass(frozen=True)
class Resistance:
    """Factored resistances in N and N·mm. `slenderness` is the greater KL / r."""

    tension: float
    compression: float
    moment: float
    shear: float
    slenderness: float
    euler_load: float
    interaction: Callable[[float, float], float]

    def use(self, compression: float, moment: float) -> float:
        """The interaction of an axial force, negative in tension, and a moment. 1 is the limit."""
        axial = compression / self.compression if compression > 0 else -compression / self.tension
        # Past the Euler load the axial term has failed already, so the factor is kept finite.
        factor = min(beam_column.moment_amplification(compression, self.euler_load), 10.0)
        return self.interaction(axial, factor * abs(moment) / self.moment)


def resistance(section: Section, steel: Steel, length: float, rules: DesignSettings) -> Resistance:
    """Of a member that is held sideways and against twist at two ends, `length` apart."""
    shape, fy, modulus, phi = section.profile, steel.fy, steel.modulus, rules.phi
    ratio = length / math.sqrt(min(section.ix, section.iy) / section.area)
    twisting = beam_column.Twisting(
        modulus * section.iy,
        modulus / (2 * (1 + steel.poisson)) * shape.torsion_constant,
        modulus * shape.warping_constant,
    )
    plastic = fy * section.zx
    if rules.standard == "csa":
        buckling = beam_column.csa_buckling_factor(ratio, fy, modulus)
        bending = beam_column.csa_bending_strength(plastic, twisting.critical_moment(length))
        interaction = beam_column.csa_interaction
    else:
        buckling = beam_column.aisc_buckling_factor(ratio, fy, modulus)
        first_yield = fy * section.ix / (section.d / 2)
        braced = beam_column.plastic_unbraced_length(section.ry, fy, modulus)
        if section.is_box:
            braced = box_columns.plastic_length(
                section.iy, shape.torsion_constant, plastic, modulus
            )
        bending = beam_column.aisc_bending_strength(plastic, first_yield, twisting, length, braced)
        interaction = beam_column.aisc_interaction
    shear_stress = beam_column.web_shear_stress(shape.web_slenderness, fy, modulus)
    return Resistance(
        tension=phi * fy * section.area,
        compression=phi * buckling * fy * section.area,
        moment=phi * bending,
        shear=phi * shear_stress * shape.shear_area,
        slenderness=ratio,
        euler_load=math.pi**2 * modulus * section.ix / length**2,
        interaction=interaction,
    )


@dataclass(frozen=True)
class Slenderness:
    """A flange's or a web's width over its thickness, and the most that lets it hinge."""

    name: str
    symbol: str
    value: float
    limit: float


def compactness(
    section: Section, steel: Steel, compression: float, rules: SharedRules, standard: str = "aisc"
) -> list[Slenderness]:
    """Flange and web against the limits of a highly ductile member (AISC) or of class 1 (CSA)."""
    shape, ratio = section.profile, max(compression, 0.0) / (section.area * steel.fy)
    if standard == "csa":
        flange, web = slenderness.class_one_limits(steel.fy, ratio / 0.9)
        if section.is_box:
            flange = slenderness.class_one_box_flange(steel.fy, section.is_tube)
    else:
        flange = slenderness.flange_limit(steel.modulus, steel.fy)
        web = slenderness.web_limit(steel.modulus, steel.fy, ratio)
        if section.is_box:
            flange = slenderness.box_wall_limit(steel.modulus, steel.fy)
            web = flange if section.is_tube else web
    symbol = "b / tf" if section.is_box else "bf / 2tf"
    corners = (
        1.0 if section.is_tube else 0.0
    )  # its flat width is taken as three walls less, not two
    return [
        Slenderness(
            "Flange", symbol, shape.flange_slenderness - corners, rules.flange_slenderness or flange
        ),
        Slenderness(
            "Web", "hw / tw", shape.web_slenderness - corners, rules.web_slenderness or web
        ),
    ]
