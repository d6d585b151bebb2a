"""The calculation sheet of one perforated strip."""

from spsw_shell.checks.plate_sheet import PURBA, perforation_lines
from spsw_shell.checks.sheet import Sheet, SheetPart
from spsw_shell.formulas import perforation
from spsw_shell.model.strip import Strip


def check_strip(case: Strip) -> Sheet:
    """The sheet of a strip. Its width stands for the diagonal spacing S."""
    strip, part = case.strip, SheetPart("Strip")
    fy, fu = strip.material.fy, strip.material.curve()[-1][1]
    diameter, gross = strip.hole_diameter if strip.holes else 0.0, strip.width * strip.thickness
    net = gross * perforation.net_section_ratio(diameter, strip.width)
    ratio = perforation.perforated_strength_ratio(diameter, strip.width)
    part.show("Thickness", "t", strip.thickness, "mm")
    part.show("Yield stress", "Fy", fy, "MPa")
    part.show("Tensile strength", "Fu", fu, "MPa")
    part.show("Gross yield force", "Fy S t", fy * gross, "N")
    if strip.holes:
        perforation_lines(part, diameter, strip.width)
        part.show("Net yield force", "Fy (S − D) t", fy * net, "N", f"{PURBA}, Eq. 3")
        part.show("Net ultimate force", "Fu (S − D) t", fu * net, "N", f"{PURBA}, Eq. 1")
        part.show("Design strength", "r Fy S t", ratio * fy * gross, "N", f"{PURBA}, Eq. 4")
        limit = perforation.gross_yield_limit(fy, fu)
        note = "D/S is over it, so yielding stays near the holes." if fu * net < fy * gross else ""
        part.show("Greatest D/S for gross yield", "1 − Fy/Fu", limit, "", f"{PURBA}, Eq. 1", note)
    summary = {
        "gross_yield": fy * gross,
        "net_yield": fy * net,
        "net_ultimate": fu * net,
        "strength": ratio * fy * gross,
    }
    return Sheet("strip", case.name, [part], summary)
