"""The calculation sheet of one perforated strip."""

from dataclasses import asdict, dataclass

from spsw_shell.checks.plate_sheet import PURBA, perforation_lines
from spsw_shell.checks.sheet import Sheet, SheetPart
from spsw_shell.formulas import perforation
from spsw_shell.model.strip import Strip


@dataclass(frozen=True)
class StripStrengths:
    """A strip's forces in N. `strength` is the design strength, r Fy S t."""

    gross_yield: float
    net_yield: float
    net_ultimate: float
    strength: float


def strip_strengths(case: Strip) -> StripStrengths:
    """Purba and Bruneau (2009), Eqs. 1, 3 and 4."""
    strip = case.strip
    fy, fu = strip.material.fy, strip.material.curve()[-1][1]
    diameter, gross = strip.hole_diameter if strip.holes else 0.0, strip.width * strip.thickness
    net = gross * perforation.net_section_ratio(diameter, strip.width)
    ratio = perforation.perforated_strength_ratio(diameter, strip.width)
    return StripStrengths(fy * gross, fy * net, fu * net, ratio * fy * gross)


def check_strip(case: Strip) -> Sheet:
    """The sheet of a strip. Its width stands for the diagonal spacing S."""
    strip, part, forces = case.strip, SheetPart("Strip"), strip_strengths(case)
    fy, fu = strip.material.fy, strip.material.curve()[-1][1]
    part.show("Thickness", "t", strip.thickness, "mm")
    part.show("Yield stress", "Fy", fy, "MPa")
    part.show("Tensile strength", "Fu", fu, "MPa")
    part.show("Gross yield force", "Fy S t", forces.gross_yield, "N")
    if strip.holes:
        perforation_lines(part, strip.hole_diameter, strip.width)
        part.show("Net yield force", "Fy (S − D) t", forces.net_yield, "N", f"{PURBA}, Eq. 3")
        part.show("Net ultimate force", "Fu (S − D) t", forces.net_ultimate, "N", f"{PURBA}, Eq. 1")
        part.show("Design strength", "r Fy S t", forces.strength, "N", f"{PURBA}, Eq. 4")
        limit = perforation.gross_yield_limit(fy, fu)
        local = forces.net_ultimate < forces.gross_yield
        note = "D/S is over it, so yielding stays near the holes." if local else ""
        part.show("Greatest D/S for gross yield", "1 − Fy/Fu", limit, "", f"{PURBA}, Eq. 1", note)
    return Sheet("strip", case.name, [part], asdict(forces))
