"""Steels by name. The strengths are the least specified for thin plate, in MPa."""

import re

from spsw_shell.errors import suggestion
from spsw_shell.model.base import RawTable

_EUROCODE, _CHINESE = {"modulus": 210_000}, {"modulus": 206_000}
_MILD = {"ultimate_strain": 0.20}

PRESETS: dict[str, RawTable] = {
    "A572-50": {"fy": 345, "fu": 450},
    "A572-50-cyclic": {
        "points": [(0.001725, 345), (0.005, 380), (0.01, 410), (0.02, 440), (0.04, 465)]
    },
    "A36": {"fy": 248, "fu": 400} | _MILD,
    "A992": {"fy": 345, "fu": 450},
    "LYS-165": {"fy": 165, "fu": 305, "ultimate_strain": 0.25},
    # EN 1993-1-1, Table 3.1
    "S235": {"fy": 235, "fu": 360} | _EUROCODE | _MILD,
    "S275": {"fy": 275, "fu": 430} | _EUROCODE | _MILD,
    "S355": {"fy": 355, "fu": 490} | _EUROCODE,
    "S420": {"fy": 420, "fu": 520} | _EUROCODE,
    "S450": {"fy": 440, "fu": 550} | _EUROCODE,
    "S460": {"fy": 460, "fu": 540} | _EUROCODE,
    # GB/T 700 and GB/T 1591
    "Q235": {"fy": 235, "fu": 370} | _CHINESE | _MILD,
    "Q345": {"fy": 345, "fu": 470} | _CHINESE,
    "Q355": {"fy": 355, "fu": 470} | _CHINESE,
    # CSA G40.21
    "300W": {"fy": 300, "fu": 440},
    "350W": {"fy": 350, "fu": 450},
    # IS 2062
    "E250": {"fy": 250, "fu": 410} | _MILD,
    "E350": {"fy": 350, "fu": 490},
}
_ALIASES = {
    "A572GR50": "A572-50",
    "A572GRADE50": "A572-50",
    "LOWYIELD165": "LYS-165",
    "LY165": "LYS-165",
    "LYP165": "LYS-165",
}
_STANDARD = re.compile(r"^(ASTM|(BS|DIN)?EN(10025\d?)?|GBT?(700|1591)?|(CSA)?G4021M?|CSA|IS2062)")
# Letters for toughness and delivery, which leave the yield stress as it is.
_QUALITY = re.compile(
    r"(S\d{3})(?:J[R02]|K2)?(?:AR|[NM]L?)?|(Q\d{3})[A-E]|(\d{3}W)T|(E\d{3})(?:A|B[R0]|C)|(A\d+)M"
)
_FAMILIES = (r"A\d", r"L[YO]", r"S\d", r"Q\d", r"\d+W", r"E\d")


def _squeezed(text: object) -> str:
    return "".join(filter(str.isalnum, str(text).upper()))


def preset(name: object) -> RawTable:
    """The keys of a named steel, such as "S355J2" or "ASTM A36"."""
    key = _STANDARD.sub("", _squeezed(name))
    if graded := _QUALITY.fullmatch(key):
        key = "".join(filter(None, graded.groups()))
    known = ({_squeezed(known): known for known in PRESETS} | _ALIASES).get(key)
    if known is None:
        family = next((family for family in _FAMILIES if re.match(family, key)), None)
        kin = [known for known in PRESETS if family and re.match(family, known)]
        hint = suggestion(key, kin) if kin else f"The presets are {', '.join(PRESETS)}."
        raise ValueError(f"unknown steel {name!r}. {hint} For another, give {{ fy, fu }}.")
    return PRESETS[known] | {"name": known}
