"""What the heading of a column says: its words, and its unit."""

import re
import unicodedata
from dataclasses import dataclass
from enum import StrEnum

from spsw_shell.files.units import INCH, KIP, unit_factor


class Measure(StrEnum):
    """What a unit measures."""

    RATIO = "a ratio"
    LENGTH = "length"
    FORCE = "force"
    STRESS = "stress"
    TIME = "time"
    FREQUENCY = "frequency"
    VELOCITY = "velocity"
    ACCELERATION = "acceleration"
    OTHER = "something else"


@dataclass(frozen=True)
class ColumnUnit:
    """One of it is `size` in N, mm, MPa and s."""

    name: str
    measure: Measure
    size: float


G = ColumnUnit("g", Measure.ACCELERATION, 9806.65)
_KGF = G.size / 1000
_LENGTHS = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": INCH, "ft": 12 * INCH, "μm": 1e-3}
_FORCES = {"n": 1.0, "kn": 1e3, "mn": 1e6, "dan": 10.0, "kip": KIP, "lbf": KIP / 1000}
_FORCES |= {"kgf": _KGF, "tf": 1000 * _KGF}
_SIZES = {
    Measure.RATIO: {"fraction": 1.0, "rad": 1.0, "%": 0.01, "%rad": 0.01, "‰": 1e-3}
    | {"mrad": 1e-3, "microstrain": 1e-6}
    | {f"{a}/{b}": _LENGTHS[a] / _LENGTHS[b] for a in _LENGTHS for b in _LENGTHS},
    Measure.LENGTH: _LENGTHS,
    Measure.FORCE: _FORCES,
    Measure.STRESS: {"pa": 1e-6, "kpa": 1e-3, "mpa": 1.0, "gpa": 1e3}
    | {"ksi": KIP / INCH**2, "psi": KIP / INCH**2 / 1000}
    | {f"{f}/{a}2": _FORCES[f] / _LENGTHS[a] ** 2 for f in _FORCES for a in _LENGTHS},
    Measure.TIME: {"s": 1.0, "ms": 1e-3, "min": 60.0},
    Measure.FREQUENCY: {"hz": 1.0, "1/s": 1.0},
    Measure.VELOCITY: {f"{a}/s": size for a, size in _LENGTHS.items()} | {"mm/min": 1 / 60},
    Measure.ACCELERATION: {f"{a}/s2": size for a, size in _LENGTHS.items()}
    | {"g": G.size, "%g": G.size / 100, "mg": G.size / 1000, "g/10": G.size / 10},
    Measure.OTHER: dict.fromkeys(
        ("°c", "°f", "j", "kj", "nm", "knm", "kn-m", "n-m", "%/s", "mpa/s", "kn/s", "kn/mm"), 1.0
    ),
}
_UNITS = {
    name: ColumnUnit(name, measure, size)
    for measure, sizes in _SIZES.items()
    for name, size in sizes.items()
}
_OTHER_SPELLINGS = {
    "fraction": "- 1 ratio radian radians",
    "%": "percent pct",
    "microstrain": "με ue μstrain ustrain microstrains μ",
    "μm": "um",
    "in": "inch inches",
    "mm": "мм 毫米",
    "cm": "cms см",
    "m": "м metre metres meter meters",
    "n": "н",
    "kn": "кн 千牛",
    "kip": "kips",
    "lbf": "lb lbs",
    "kgf": "kg кгс",
    "tf": "t tonf tonne тс",
    "mpa": "мпа 兆帕",
    "s": "sec secs second seconds seg sn с сек 秒",
    "ms": "msec",
    "hz": "гц",
    "cm/s2": "gal gals",
    "g": "g's",
}
_SPELLINGS = {other: name for name, others in _OTHER_SPELLINGS.items() for other in others.split()}
_INSIDE_UNITS = {Measure.LENGTH: "mm", Measure.FORCE: "N", Measure.STRESS: "MPa"}
_MULTIPLIER = re.compile(r"[x×*]?(?:(?:10\^?|1e)(-\d)|1/1(0+)|0\.(0*1))[x×*]?(.*)")
_BRACKETS = re.compile(r"[(\[{<【〔]([^(\[{<【〔]*?)[)\]}>】〕]")
# In brackets but no unit: a symbol, a direction, a channel's number, a damping ratio, a remark.
_REMARK = re.compile(
    r"|[tεσδθxyzefp]|t[n1]|eng\.?|true|avg|mean|[nesuw]-?[nesuwd]|up|[\d.]+ ?%?|[^\W\d].*[ =].*"
    r"|[^\W\d_]{7,}\.?|exten\.?"
)
_FACTOR = r"(?:(?:10\^?-\d|1e-\d|1/10+|0\.0*1) ?[x×*]? ?)?"
_SECOND = r"s(?:ec(?:ond)?)?"
_IN_PROSE = re.compile(
    rf"(?<![a-z])((?:(?<=units of ){_FACTOR})?(?:gals?|(?:mm|cms?|m|in|inch(?:es)?|ft)"
    rf"(?: ?[/_] ?{_SECOND}(?: ?(?:\^|\*\*)?2| ?/ ?{_SECOND}|s)?|[ .·*]s\^?-[12])))(?![a-z])"
    # A lone g is a unit only where a unit is expected.
    r"|(?:units?\s*(?:of|are|is|[:=])\s*|\bin\s+|[(\[_,;\t]\s*)"
    rf"({_FACTOR}(?:% ?|m)?g(?:/10)?)(?![a-z/])"
)


def plain(text: str) -> str:
    """Text with full-width letters, raised digits and typeset signs in their ordinary forms."""
    return unicodedata.normalize("NFKC", text).replace("−", "-")


def _short(text: str) -> str:
    """Plain text, with the shares of g that are written in words as their symbols."""
    text = re.sub(r"(?i)(%|percent) ?(of )?g\b", "%g", plain(text))
    return re.sub(r"(?i)milli[- ]?g\b", "mg", text)


def parse_unit(written: str) -> ColumnUnit | None:
    """The unit that a text names, such as "N/mm²", "cm/sec/sec" or "×10^-3 rad", if any."""
    written = _short(written).strip()
    if written in ("T", "mN", "mPa"):  # a period, and two that are not their upper-case selves
        return None
    text = re.sub(r"[\s·.*](s|sec|mm|m)\^?-([12])$", r"/\g<1>\2", written.lower())
    text = re.sub(r"\s|\^(?=2)|\*\*", "", text.replace("_", "/")).rstrip(".")
    text = re.sub(r"(?<=/s)1$", "", text)
    if scaled := _MULTIPLIER.fullmatch(text):
        power = int(scaled[1]) if scaled[1] else -len(scaled[2] or scaled[3])
        unit = parse_unit(scaled[4] or "fraction")
        return unit and ColumnUnit(written, unit.measure, unit.size * 10.0**power)
    if text not in _SPELLINGS:
        text = re.sub(r"[^\W\d]+", lambda word: _SPELLINGS.get(word[0], word[0]), text)
    return _UNITS.get(_SPELLINGS.get(text, re.sub(r"/s/s$|/ss$", "/s2", text)))


def rare_unit(written: str, measures: tuple[Measure, ...]) -> ColumnUnit | None:
    """A unit that only pint knows, such as "bar". Loading pint takes half a second."""
    for measure in measures:
        if measure in _INSIDE_UNITS and (size := unit_factor(written, _INSIDE_UNITS[measure])):
            return ColumnUnit(written, measure, size)
    return None


@dataclass(frozen=True)
class Heading:
    """`words` are in lower case. `strange` stands where a unit would, and is none that we know."""

    text: str
    words: str
    unit: ColumnUnit | None = None
    strange: str = ""

    def says(self, pattern: re.Pattern[str]) -> bool:
        return bool(pattern.search(self.words))


def parse_heading(text: str) -> Heading:
    """Reads "Load (kN)", "load_kN", "F / kN" and "Tensile strain (Strain 1) [%]" alike."""
    line = _short(text).strip()
    words = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])|_", " ", line).lower()
    bracketed = [inside.strip() for inside in _BRACKETS.findall(line)]
    pieces = [piece for inside in reversed(bracketed) for piece in re.split("[,;]", inside)]
    if pieces[:1] == ["1"] and len(pieces) > 1:  # a channel's number
        pieces = pieces[1:]
    # The longest ending first, or "m/s" would be seconds. "Damping = 5%" ends in no unit.
    starts = re.finditer(r"[\s_,/]+|(?=%)", line)
    endings = [
        line[at.end() :]
        for at in starts
        if not re.search(r"(?i)(damp\w*\W*|[=ξζ]\s*)[\d.]+$", line[: at.start()])
    ]
    alone = [line] if len(line) > 1 or line == "%" else []
    for written in (*pieces, *(e for e in (*alone, *endings) if e not in ("1", "t", "ratio"))):
        if unit := parse_unit(re.sub(r"^in (?=\S)", "", written)):
            return Heading(text, words, unit)
    strange = [inside for inside in bracketed if not _REMARK.fullmatch(inside.lower())]
    return Heading(text, words, None, strange[-1] if strange else "")


def units_in(prose: str) -> list[ColumnUnit]:
    """The units of motion that sentences name, as in "in units of g" or "velocity, cm/s"."""
    found = (
        parse_unit(match[1] or match[2]) for match in _IN_PROSE.finditer(_short(prose).lower())
    )
    return [unit for unit in found if unit]
