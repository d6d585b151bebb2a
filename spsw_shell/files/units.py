"""Units at the boundary: a bare number is in N, mm, MPa, s or tonne; a string carries its unit."""

import math
import re
from collections.abc import Callable
from functools import cache
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from spsw_shell.formats import INCH, KIP

_QUANTITY = re.compile(r"([-+]?[\d.,]+(?:[eE][-+]?\d+)?)\s*(.*)", re.DOTALL)
_FEET_AND_INCHES = re.compile(
    r"(?:(\d{1,4}) ?(?:'|ft)[ -]*)?"  # feet
    r"(\d{1,4}(?:\.\d+)?(?![\d/]))?[ -]?"  # inches
    r'(?:(\d\d?)/([1-9]\d?))? ?(?:"|in)'  # and a fraction of one
)
# Products and quotients of names with small powers. pint would evaluate any arithmetic.
_NAME = r"[A-Za-zµ°%_]{1,20}(?:(?:\^|\*\*)?-?[1-4]|[²³])?"
_UNIT = re.compile(rf"{_NAME}(?:\s*[*/· -]\s*{_NAME}){{0,4}}")
_SPELLINGS = {name.lower(): name for name in ("MPa", "GPa", "kPa", "Pa", "kN", "N", "mm", "m")}
_SPELLINGS |= {name: name for name in ("cm", "ft", "in", "ksi", "psi", "kip", "kg", "deg")}
_SPELLINGS |= {"kips": "kip", "°": "deg", "%": "percent"}


# Loading pint takes half a second, which the everyday units need not wait for.
_COMMON = {
    "mm": {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": INCH, "ft": 12 * INCH},
    "mm^2": {"mm^2": 1.0, "cm^2": 100.0, "in^2": INCH**2},
    "MPa": {"MPa": 1.0, "GPa": 1000.0, "ksi": KIP / INCH**2},
    "N": {"N": 1.0, "kN": 1000.0, "kip": KIP},
    "N/mm": {"N/mm": 1.0, "kN/m": 1.0, "kip/in": KIP / INCH, "kip/ft": KIP / 12 / INCH},
    "tonne": {"t": 1.0, "tonne": 1.0, "kg": 0.001},
    "deg": {"deg": 1.0},
    "s": {"s": 1.0},
    "": {"percent": 0.01},
}


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _number(text: str) -> float:
    if "," in text:
        if "." in text or re.fullmatch(r"[-+]?[1-9]\d{0,2}(,\d{3})+", text):
            raise ValueError(
                f"the comma in {text!r} could mark thousands or decimals; write it without one"
            )
        text = text.replace(",", ".")
    try:
        return float(text)
    except ValueError:
        raise ValueError(f"{text!r} is not a number") from None


def _feet_and_inches(text: str) -> float | None:
    """The inches in a length such as 13' 6" or 3/16 in."""
    match = _FEET_AND_INCHES.fullmatch(text.strip())
    if not match:
        return None
    feet, inches, above, below = match.groups()
    return 12 * int(feet or 0) + float(inches or 0) + int(above or 0) / int(below or 1)


def unit_factor(written: str, unit: str) -> float | None:
    """How many `unit` make one `written`, or None if they measure different things."""
    written = {'"': "in", "'": "ft"}.get(written, written)
    if not _UNIT.fullmatch(written):
        return None
    text = re.sub(r"[A-Za-z°%]+", lambda m: _SPELLINGS.get(m[0].lower(), m[0]), written)
    text = re.sub(r"(?<=[A-Za-z])([2-4])", r"^\1", re.sub(r"(?<=\w)[-·](?=[A-Za-z])", "*", text))
    if text in _COMMON.get(unit, {}):
        return _COMMON[unit][text]
    try:
        return float(_registry().Quantity(1.0, text).to(unit).magnitude)
    except Exception:  # pint raises many unrelated types for text that it cannot read
        return None


def convert(value: object, unit: str, example: str) -> float:
    """A bare number, or a string such as "13.1 ft", as a number of `unit`."""
    advice = f'write a number{f" in {unit}" if unit else ""}, or a string such as "{example}"'
    if isinstance(value, str) and unit == "mm" and (inches := _feet_and_inches(value)):
        return inches * INCH
    if isinstance(value, str) and (match := _QUANTITY.fullmatch(value.strip())):
        factor = unit_factor(match[2], unit) if match[2] else 1.0
        if factor is None:
            raise ValueError(f"{value!r} has the wrong unit; {advice}")
        value = _number(match[1]) * factor
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise ValueError(f"{value!r} is not a quantity; {advice}")
    if not abs(value) < 1e30 or math.isnan(value):
        raise ValueError(f"must be finite; {advice}")
    return float(value)


def in_unit(unit: str, example: str) -> Callable[[object], float]:
    """A validator that converts to `unit`."""
    return lambda value: convert(value, unit, example)


def _not_a_switch(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError("write a whole number, not true or false")
    return value


Coordinate = Annotated[float, BeforeValidator(in_unit("mm", "13.1 ft"))]
Length = Annotated[Coordinate, Field(gt=0)]
Distance = Annotated[Coordinate, Field(ge=0)]
Stress = Annotated[float, BeforeValidator(in_unit("MPa", "50 ksi")), Field(gt=0)]
Force = Annotated[float, BeforeValidator(in_unit("N", "720 kN"))]
LineLoad = Annotated[float, BeforeValidator(in_unit("N/mm", "3.2 kip/in"))]
Mass = Annotated[float, BeforeValidator(in_unit("tonne", "5000 kg")), Field(ge=0)]
Time = Annotated[float, BeforeValidator(in_unit("s", "0.9 s")), Field(gt=0)]
Ratio = Annotated[float, BeforeValidator(in_unit("", "5%"))]
Degrees = Annotated[float, BeforeValidator(in_unit("deg", "45 deg"))]
Whole = Annotated[int, BeforeValidator(_not_a_switch)]
Count = Annotated[Whole, Field(ge=1)]
