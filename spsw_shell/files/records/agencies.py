"""The formats of strong-motion networks and databases, each read by its own header."""

import re

from spsw_shell.files.headings import ColumnUnit, Measure, parse_unit, units_in
from spsw_shell.files.records.channel import NUMBER, Channel, RecordText, to_float

_GAL = parse_unit("gal")
_HEAD = 80  # lines, within which every format shows itself
_UNCORRECTED = "The record is uncorrected: its baseline may drift."
_KIKNET_CHANNELS = {"1": "NS1", "2": "EW1", "3": "UD1", "4": "NS2", "5": "EW2", "6": "UD2"}
_CSMIP_DATA = r"^\s*(\d{1,9})\s+points of accel\w* data equally spaced at"
_COSMOS_START = r"\(Format v\d+\.\d+ with\s+\d+ text lines"
_SMC_START = (
    r"\A\s*\d ((?:UN)?CORRECTED ACCELEROGRAM|VELOCITY|DISPLACEMENT|RESPONSE|FOURIER|UNKNOWN)"
)


def read_agency_format(text: RecordText) -> list[Channel]:
    """The components of a file in one of these formats, and none if it is in another."""
    for sign, read in (
        (r"^(Sampling Freq\(Hz\))[\s\S]*^Scale Factor", _knet),
        (r"^\s*(SAMPLING_INTERVAL_S)\s*:", _esm),
        (r"^\s*(Time Increment \(s\))\s*:[\s\S]*time series in", _itaca),
        (f"({_COSMOS_START})", _cosmos),
        (_CSMIP_DATA, _csmip),
        (_SMC_START + r"[\s\S]*-32768", _smc),
    ):
        if text.find(sign, 0, _HEAD):
            return read(text)
    return []


def _number(text: RecordText, pattern: str, what: str, start: int = 0, stop: int = _HEAD) -> float:
    """The number above zero that follows a pattern in a header."""
    value = _optional(text, pattern, start, stop)
    if value is None or not 0 < value < 1e12:
        raise text.error(f"its header gives no {what}. Correct it, or fetch the file again.")
    return value


def _optional(text: RecordText, pattern: str, start: int = 0, stop: int = _HEAD) -> float | None:
    found = text.find(rf"{pattern}[ \t]*(\d+,\d+(?=\s*$)|{NUMBER})", start, stop)
    return to_float(found) if found else None


def _acceleration_unit(text: RecordText, written: str) -> ColumnUnit:
    unit = parse_unit(written)
    if unit and unit.measure in (Measure.VELOCITY, Measure.LENGTH):
        raise text.not_acceleration(
            "displacement" if unit.measure is Measure.LENGTH else "velocity"
        )
    if unit is None or unit.measure is not Measure.ACCELERATION:
        raise text.error(
            f"its header gives the unit {written!r}, which is none of acceleration. Give the "
            "corrected record."
        )
    return unit


def _knet(text: RecordText) -> list[Channel]:
    """K-NET and KiK-net (NIED, Japan): a recorder's counts, about a zero that is not 0."""
    rate = _number(text, r"^Sampling Freq\(Hz\)", "sampling frequency")
    duration = _number(text, r"^Duration Time\(s\)", "duration")
    full_scale = _number(text, r"^Scale Factor", "scale factor")
    divisor = _number(text, r"^Scale Factor.*\)\s*/", "scale factor")
    unit = _acceleration_unit(text, text.find(r"^Scale Factor.*?\((.*?)\)", 0, _HEAD))
    counts = text.values(text.first_data(text.matching("^Scale Factor", 0, _HEAD)[0]))
    values = (counts - counts.mean()) * full_scale / divisor if len(counts) else counts
    direction = text.find(r"^Dir\.(.*)", 0, _HEAD)
    name = _KIKNET_CHANNELS.get(direction, direction)
    peak = _optional(text, r"^Max\. Acc\. \(gal\)")
    notes = (f"{name} is the sensor down the borehole.",) if direction in ("1", "2", "3") else ()
    return [Channel(values, 1 / rate, unit, round(rate * duration), name, peak, notes=notes)]


def _esm(text: RecordText) -> list[Channel]:
    """The Engineering Strong-Motion database and ITACA: lines of KEY: value, and then values."""

    def stated(key: str) -> str:
        return text.find(rf"^\s*(?:{key})[ \t]*:(.*)", 0, _HEAD)

    kind = stated("DATA_TYPE").lower()
    if kind and ("acc" not in kind or "spectr" in kind):
        raise text.not_acceleration("response spectrum" if "spectr" in kind else kind)
    unit = _acceleration_unit(text, stated("UNITS")) if stated("UNITS") else None
    dt = _number(text, r"^\s*SAMPLING_INTERVAL_S\s*:", "time step")
    count = round(_number(text, r"^\s*NDATA\s*:", "number of points")) if stated("NDATA") else None
    values = text.values(text.first_data(text.matching("SAMPLING_INTERVAL_S", 0, _HEAD)[0]))
    peak = _optional(text, r"^PGA_CM/S\^2:") if unit == _GAL else None
    name, doubt = stated("STREAM|COMPONENT"), "its header's UNITS are missing."
    is_raw = re.search("(?i)unprocessed|^none", f"{stated('PROCESSING')} {kind}")
    return [Channel(values, dt, unit, count, name, peak, doubt, (_UNCORRECTED,) if is_raw else ())]


def _itaca(text: RecordText) -> list[Channel]:
    """The first ITACA's files: ten lines of header, the last of which names the series."""
    last = text.matching("time series in", 0, _HEAD)[0]
    unit = _acceleration_unit(text, text.find("time series in(.*)", last, last + 1))
    dt = _number(text, r"Time Increment \(s\)\s*:", "time step")
    count = round(_number(text, r"Number of Data\s*:", "number of points"))
    name = text.find(r"^\s*Orientation\s*:(.*)", 0, last)
    values = text.values(last + 1)
    if len(values) == 2 * count and len(text.row(text.first_data(last))) == 2:  # times and values
        text.check_step(values[2] - values[0] if count > 1 else dt, dt, "its header")
        values = values[1::2]
    return [Channel(values, dt, unit, count, name, _optional(text, r"^PGA \(m/s/s\)\s*:"))]


def _smc(text: RecordText) -> list[Channel]:
    """The USGS's SMC: 11 lines of text, 48 integers, 50 reals, comments, and values in cm/s²."""
    kind = text.find(_SMC_START, 0, _HEAD).lower()
    if "accelerogram" not in kind:
        raise text.not_acceleration({"response": "response spectrum"}.get(kind, kind))
    rows = [i for i in range(text.first_data(10), len(text.lines)) if text.lines[i].strip()]
    integers = [value for i in rows[:6] for value in text.row(i, 10)]
    reals = [value for i in rows[6:16] for value in text.row(i, 15)]
    if (len(integers), len(reals)) != (48, 50) or integers[16] < 0:
        raise text.error("its SMC header is not whole. Fetch the file again.")
    count, rate = round(integers[16]), reals[1]
    if not 0 < rate < 1e30:  # 1.7E+38 stands for no value
        raise text.error(
            "this is an unevenly sampled SMC file, a format that is not read. Give the corrected "
            "record."
        )
    data = [i for i in rows[16:] if not text.lines[i].lstrip().startswith("|")]
    values = text.values(data[0] if data else len(text.lines), width=10)
    name = text.find(r"component[ \t]*=[ \t]*(\S*)", 0, 11)
    notes = (_UNCORRECTED,) if kind.startswith("un") else ()
    return [Channel(values, 1 / rate, _GAL, count, name, notes=notes)]


def _field_width(line: str) -> int:
    """Of a Fortran format such as (8F10.5); 0 if the line has none."""
    found = re.search(r"\(\d*[FEGI](\d{1,2})(?:\.\d+)?\)", line, re.IGNORECASE)
    return int(found[1]) if found else 0


def _csmip(text: RecordText) -> list[Channel]:
    """California's Volume 2: for each channel a header, accelerations, velocities and so on."""
    channels, start = [], 0
    for at in text.matching(_CSMIP_DATA):
        line, stop = text.lines[at], text.end_of_data(at + 1)
        named = [unit.name for unit in units_in(line)]
        written = named[0] if named else text.find(r"^Peak acceleration =\s*\S+\s+(\S+)", start, at)
        channels.append(
            Channel(
                text.values(at + 1, stop, _field_width(line) or 10),
                _number(text, "equally spaced at", "time step", at, at + 1),
                _acceleration_unit(text, written),
                int(text.find(_CSMIP_DATA, at, at + 1)),
                text.find(r"^Chan\s*\d+\s*:[ \t]*(\S+)", start, at),
                _optional(text, "^Peak acceleration =", start, at),
            )
        )
        start = stop
    return channels


def _cosmos(text: RecordText) -> list[Channel]:
    """COSMOS 1.2: for each series a text header, 100 integers, 100 reals, comments and values."""
    starts = text.matching(_COSMOS_START)
    kinds = [text.lines[start].partition("(")[0].strip().lower() for start in starts]
    channels = [
        _cosmos_series(text, start, stop)
        for start, stop, kind in zip(starts, [*starts[1:], len(text.lines)], kinds, strict=True)
        if "acc" in kind and "spectr" not in kind
    ]
    if not channels:
        raise text.not_acceleration(f"COSMOS {kinds[0]}")
    return channels


def _cosmos_series(text: RecordText, start: int, stop: int) -> Channel:
    reals_at = text.matching("Real.header values follow", start, stop)
    data_at = text.matching(r"^\s*\d{1,9}\s.*\b(pts|points)\b.*units\s*=", start, stop)
    if not reals_at or not data_at:
        raise text.error("its COSMOS header is not whole. Fetch the file again.", start)
    first, at = reals_at[0] + 1, data_at[0]
    written = text.find(r"units\s*=([^(,]*)", at, at + 1)
    if "count" in written.lower():
        raise text.error(
            "this is a COSMOS V0 file of a recorder's counts, a format that is not read. Give the "
            "corrected record, which ends in .V2c."
        )
    reals = text.values(first, text.end_of_data(first), _field_width(text.lines[first - 1]))
    count = int(text.lines[at].split()[0])
    # Real 62 is this series' step in ms. Real 34 is the recorder's in s, before any resampling.
    steps = [step for step in (*reals[61:62] / 1000, *reals[33:34]) if step > 0]
    if not steps:
        raise text.error("its header gives no time step. Give the corrected record.", start)
    length = _optional(text, r"approx\.?", at, at + 1)
    if length and abs(count * steps[0] - length) > 1 + 0.05 * length:
        raise text.error(
            f"{count} points at the header's step of {steps[0]:g} s do not last the {length:g} s "
            "that it states. Fetch the file again.",
            at,
        )
    return Channel(
        text.values(at + 1, min(text.end_of_data(at + 1), stop), _field_width(text.lines[at])),
        float(steps[0]),
        _acceleration_unit(text, written),
        count,
        text.find(r"^Sta Cha[^:\n]*:(?:\s*\d+:)?[ \t]*([^\s(]*)", start, first),
        notes=(_UNCORRECTED,) if text.matching(r"^\s*uncor", start, start + 1) else (),
    )
