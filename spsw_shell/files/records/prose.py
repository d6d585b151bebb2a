"""What the free text above a record's values says: its step, count, unit and scale."""

import math
import re

from spsw_shell.files.headings import ColumnUnit, Measure, parse_unit, units_in
from spsw_shell.files.records.channel import NUMBER, RecordText, to_float

_VALUE = rf"(\d+,\d+(?![\d.,])|{NUMBER})"
_IS = r"[ \t]*(?:of|is|[=:,;])?[ \t]*"
_STEP = re.compile(
    r"(?:(?<![a-z])dt|δt|delta[ _]?t|time[ _]?(?:step|increment|interval)"
    r"|\b(?:delta|step(?: size)?)(?= ?[=:]| of)"
    r"|sampl\w+[ _](?:interval|period|time)|spacing|intervals?|spaced at)"
    rf"[ _]?(?:[(\[]?(ms|msec|s|sec|seconds)[)\]]?)?{_IS}{_VALUE}[ \t]*(ms|milli|k?m\b|hz)?"
)
_STEP_FIRST = re.compile(rf"({NUMBER}) ?s(?:ec(?:ond)?s?)?\.? (?:intervals?|steps?|spacing)")
_RATE = re.compile(
    rf"(?:sampl\w*[ _]?(?:rate|freq\w*)|sampled at|\bfs(?= ?[=:]))[ _]?(?:[(\[]?hz[)\]]?)?{_IS}"
    rf"{_VALUE}[ \t]*(s\b|sec)?|({NUMBER}) ?(?:sps\b|(?:samples|pts|points) ?(?:/|per) ?s)"
)
_COUNT = re.compile(
    r"(?:\bnpts|\bndata|(?:number|no\.?) of (?:data )?(?:points|data|samples|values))"
    rf"{_IS}(\d{{1,9}})(?![\d.]*[ \t]*(?:per|a line))"
    r"|(?<![\d.,])(\d{2,9}) (?:data )?(?:points|samples|values)\b"
    r"(?! ?(?:/|per\b|across|(?:in|on|to) (?:a|each)|a line|each))"
)
# Peak values, as in "PGA = 0.3 g, PGV = 30 cm/s", do not say what the file holds.
_PEAKS = re.compile(r"(?m)\b(?:pg[avd]|peak|max|maximum|initial)\b.*$")


def count_and_step(header: str) -> tuple[int | None, float | None]:
    """From a header in lower case. The step is in s."""
    if old := re.search(rf"(\d{{1,9}})[\s,]+({NUMBER})[\s,]+npts\s*,?\s*dt", header):
        return int(old[1]), to_float(old[2])
    counts = sorted(_COUNT.findall(header), key=lambda found: not found[0])
    return (int("".join(counts[0])) if counts else None), _step(header)


def _step(header: str) -> float | None:
    steps = [
        to_float(value) / (1000 if unit or unit_before.startswith("ms") else 1)
        for unit_before, value, unit in _STEP.findall(header)
        if unit in ("", "ms", "milli")
    ]
    if steps:  # a station's name and azimuth may look like a step, but not like a short one
        return next((step for step in steps if step <= 1), steps[0])
    if found := _STEP_FIRST.search(header):
        return to_float(found[1])
    if (found := _RATE.search(header)) and (value := to_float(found[1] or found[3])) > 0:
        return value if found[2] or value < 1 else 1 / value  # some call the step a rate
    return None


def stated_unit(header: str, text: RecordText) -> ColumnUnit | None:
    """The header's unit of acceleration. Refuses a header that speaks of another quantity."""
    header = _PEAKS.sub("", header)
    named = [unit for unit in units_in(header) if unit.measure is Measure.ACCELERATION]
    # "Converted from gal. Units: g" is in g.
    declared = [u for line in re.findall(r"\bunits?\b.*", header) for u in units_in(line)]
    if named:
        choices = [unit for unit in declared if unit in named] or named
        if len({unit.size for unit in choices}) > 1 and not re.search(r"\bg ?=", header):
            raise text.error(
                f"its header names both {choices[0].name} and "
                f"{next(u.name for u in choices if u.size != choices[0].size)}. Leave the one "
                "that its values are in."
            )
        return choices[0]
    other = parse_unit(_declared_unit(header))
    word = re.search(r"\b(vel)(?:ocity|\b|_)|\b(disp)(?:lacement|\b|_)", header)
    if word and not re.search(r"\bacc", header):
        raise text.not_acceleration("velocity" if word[1] else "displacement")
    if other and other.measure in (Measure.VELOCITY, Measure.LENGTH):
        raise text.not_acceleration(
            "displacement" if other.measure is Measure.LENGTH else "velocity"
        )
    return other if other and other.measure is Measure.ACCELERATION else None


def _declared_unit(header: str) -> str:
    """The word that follows "units", whatever it is."""
    found = re.search(r"units?[ \t]*(?:of|are|[:=])[ \t]*\(?([^\s,;)]+)", header)
    return found[1] if found else ""


def doubtful_unit(header: str) -> str:
    """What a header offers as a unit, where it names none of acceleration."""
    others = units_in(_PEAKS.sub("", header))
    return _declared_unit(header) or (others[0].name if others else "")


def unit_of_peak(header: str, peak: float) -> ColumnUnit | None:
    """The unit of a peak that the header states, if the values reach that very number."""
    for line in _PEAKS.findall(header):
        named = [unit for unit in units_in(line) if unit.measure is Measure.ACCELERATION]
        numbers = (abs(to_float(number)) for number in re.findall(NUMBER, line))
        if len(named) == 1 and any(math.isclose(n, peak, rel_tol=0.01) for n in numbers):
            return named[0]
    return None


def stated_scale(header: str) -> float | None:
    found = re.search(
        rf"(?:scal\w+ factor|multipl\w+ by|multiplier){_IS}({NUMBER})(?!\S*/\d)", header
    )
    return to_float(found[1]) if found else None
