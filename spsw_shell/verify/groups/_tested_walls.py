"""Table 1 of Berman and Bruneau (2003), and the one rule for the frames that it leaves out."""

from typing import NamedTuple

from spsw_shell.model.base import RawTable
from spsw_shell.model.cases import load, parse
from spsw_shell.model.templates import template_path
from spsw_shell.model.wall import Wall

DRIFT = 0.03
RULE = f"""\
- The plate is the table's h by L, between the flanges. The frame stands outside it.
- The beams are h/8 deep and the columns L/8, so that their depth adds nothing to the plate's work.
  They stay elastic, and have five times the modulus of steel.
- Joints and bases are pinned, web angles too. Storeys that are alike and loaded at the roof are
  then one storey.
- The plate hardens as A572 does, to 1.3 Fy, and is bowed in its first mode by twice its thickness.
- It is pushed to {DRIFT:.0%} drift."""


class Specimen(NamedTuple):
    """Lengths in mm, Fy in MPa, α in degrees, and the test's peak and Eq. 13 in kN."""

    name: str
    height: float
    bay: float
    thickness: float
    fy: float
    angle: float
    peak: float
    printed: float
    stopped_by: str = ""  # what ended the test before its plate was spent
    template: str = ""  # where the frame is known
    changes: tuple[str, ...] = ()

    def wall(self) -> Wall:
        if not self.template:
            return self._in_an_assumed_frame()
        case = load(template_path(self.template), self.changes)
        assert isinstance(case, Wall)
        return case

    def in_a_light_frame(self) -> Wall:
        """Three storeys in the frame of Caccese's tests, as we recall it. Unverified."""
        beam = {"d": 76.2, "bf": 59.2, "tf": 6.6, "tw": 4.3}  # S3X5.7
        (plate,) = (storey.plate for storey in self.wall().storeys)
        assert plate is not None
        storey: RawTable = {"height": self.height, "column": "W4X13", "beam": beam}
        storey["plate"] = plate.model_dump(exclude_none=True)
        tables = {
            "name": f"{self.name}, light frame",
            "frame": {"bay": self.bay, "base": "fixed", "joints": "pinned", "material": "A36"},
            "storey": [storey] * 3,
            "imperfection": {"modes": 1, "times_thickness": 2},
            "mesh": {"preset": "coarse"},
            "load": {"drift": 0.02, "pattern": "roof"},
        }
        return parse(Wall, tables, self.name)

    def _in_an_assumed_frame(self) -> Wall:
        beam, column = (_member(length / 8, self.height / 8) for length in (self.height, self.bay))
        steel = {"fy": self.fy, "fu": 1.3 * self.fy}
        frame = {"bay": self.bay + column["d"] - column["tf"], "bottom_beam": beam}
        storey = {"height": self.height + beam["d"] - beam["tf"], "beam": beam, "column": column}
        pinned = {"base": "pinned", "joints": "pinned", "material": {"fy": 2000, "modulus": 1e6}}
        tables = {
            "name": self.name,
            "frame": frame | pinned,
            "storey": [storey | {"plate": {"thickness": self.thickness, "material": steel}}],
            "imperfection": {"modes": 1, "times_thickness": 2},
            "load": {"drift": DRIFT},
            "assumed": {
                "frame": "Not published: a stiff, elastic and pinned frame.",
                "storey.plate.material": "Only Fy is given; Fu is 1.3 Fy, with the curve of A572.",
                "load.drift": "The drift at the test's peak is not given.",
            },
        }
        return parse(Wall, tables, self.name)


def _member(lever_arm: float, width: float) -> dict[str, float]:
    wall = width / 8
    return {"d": lever_arm + wall, "bf": width, "tf": wall, "tw": wall}


_ROBERTS, _ONE_BEAM = "Roberts and Sabouri-Ghomi", ("storey.doubled_beam=false",)
TABLE_1 = (
    Specimen("Timler and Kulak", 2500, 3750, 5, 270.8, 42.7, 2698, 2530.9),
    Specimen(f"{_ROBERTS} SW2", 370, 370, 0.83, 219, 45.0, 35.1, 33.6),
    Specimen(f"{_ROBERTS} SW3", 370, 370, 1.23, 152, 45.0, 38.2, 34.6),
    Specimen(f"{_ROBERTS} SW14", 370, 450, 0.83, 219, 45.0, 44.5, 40.9),
    Specimen(f"{_ROBERTS} SW15", 370, 450, 1.23, 152, 45.0, 45.3, 42.1),
    Specimen("Elgaaly SWT11", 1118, 1380, 2.28, 239, 41.5, 370, 373.1, "a column buckled"),
    Specimen("Elgaaly SWT15", 1118, 1380, 2.28, 239, 41.3, 426, 372.9),
    Specimen("Caccese et al. S22", 838, 1244, 0.76, 256, 42.2, 142, 120.4),
    Specimen("Caccese et al. S14", 838, 1244, 1.9, 332, 40.2, 356, 386.8),
    Specimen(
        *("Lubell et al. SPSW1", 900, 900, 1.5, 320, 36.9, 210, 207.3),
        *("its bracing failed", "lubell", _ONE_BEAM),
    ),
    Specimen("Lubell et al. SPSW2", 900, 900, 1.5, 320, 36.9, 260, 207.3, template="lubell"),
    Specimen("Driver et al.", 1927, 3050, 4.8, 355.4, 41.1, 3080, 2577.7, template="driver"),
)
