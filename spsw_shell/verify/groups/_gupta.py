"""The designs of Gupta, Kharmale and Ghosh (2009), and the briefs that ask for them."""

from collections.abc import Mapping
from typing import NamedTuple

from spsw_shell.model.brief import Brief, load_brief
from spsw_shell.model.templates import template_path
from spsw_shell.verify import Context
from spsw_shell.verify.groups._records import find_record


class Published(NamedTuple):
    name: str
    bay: float
    station: str
    target: int
    achieved: float
    scale: float = 1.0


SYL, KJM, TAZ = "SCS052", "KJM000", "TAZ000"
DESIGNS = (
    # Table 2
    Published("I", 4000, SYL, 2, 1.53),
    Published("II", 4000, SYL, 3, 2.66),
    Published("III", 4000, SYL, 4, 3.34),
    Published("IV", 4000, KJM, 2, 2.02),
    Published("V", 4000, KJM, 3, 2.81),
    Published("VI", 4000, KJM, 4, 2.52),
    Published("VII", 4000, TAZ, 2, 1.94),
    Published("VIII", 4000, TAZ, 3, 2.02),
    # Table 4
    Published("IX", 6000, SYL, 2, 1.90),
    Published("X", 6000, SYL, 3, 3.23),
    Published("XI", 6000, SYL, 4, 3.80),
    Published("XII", 6000, KJM, 2, 1.96),
    Published("XIII", 6000, KJM, 3, 2.68),
    Published("XIV", 6000, TAZ, 2, 2.01),
    Published("XV", 6000, TAZ, 3, 2.66),
    Published("XVI", 6000, TAZ, 4, 3.82),
    # Table 5
    Published("XVII", 8000, SYL, 2, 1.92),
    Published("XVIII", 8000, SYL, 3, 3.11),
    Published("XIX", 8000, SYL, 4, 3.75),
    Published("XX", 8000, KJM, 2, 2.17),
    Published("XXI", 8000, KJM, 3, 3.15),
    Published("XXII", 8000, KJM, 4, 3.60),
    Published("XXIII", 8000, TAZ, 2, 2.14),
    Published("XXIV", 8000, TAZ, 3, 2.60),
    # Table 6: Indian sections, and scaled records
    Published("XXV", 4000, SYL, 4, 4.00, 0.35),
    Published("XXVI", 4000, KJM, 4, 3.39, 0.90),
    Published("XXVII", 4000, TAZ, 4, 3.24, 0.78),
)
TABLE_3 = {"I": 2.11, "II": 3.04, "III": 3.63, "V": 3.09}  # achieved once the beams are tuned
# Start and duration, in s, of the shaking that matters.
WINDOWS = {SYL: (0, 20), KJM: (5, 20), TAZ: (0, 15)}
AS_PUBLISHED = {"ductility.iterate": False, "ductility.period": 0.9, "ductility.column": "W36X330"}


def brief_of(context: Context, design: Published, changes: Mapping[str, object]) -> Brief:
    start, duration = WINDOWS[design.station]
    record = find_record(context, design.station).model_dump(exclude_none=True)
    settings = {
        "frame.bay": design.bay,
        "ductility.target": design.target,
        "ductility.tune_beams": DESIGNS.index(design) >= 8,
        "seismic.record": record | {"start": start, "duration": duration},
        "seismic.scale": design.scale,
    }
    if design.scale != 1:
        settings |= {
            "frame.sections": "indian",
            "frame.material": {"fy": 250},
            "ductility.beam": "ISMB600",
        }
    return load_brief(template_path("design-ductility"), {**settings, **changes})
