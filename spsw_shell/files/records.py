"""Reading a ground-motion file. The layout is told from the content, never from the name."""

import math
import re
import statistics
import unicodedata
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from spsw_shell.arrays import Floats
from spsw_shell.errors import InputError
from spsw_shell.files.tables import parse_table
from spsw_shell.files.textfile import read_text

UNITS = {"g": 9806.65, "m/s2": 1000.0, "cm/s2": 10.0, "mm/s2": 1.0, "in/s2": 25.4, "ft/s2": 304.8}
"""Each unit of acceleration, in mm/s²."""

# The strongest horizontal motions on record are under 3 g.
_PLAUSIBLE_G = 3.0
_NUMBER = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][+-]?\d+)?"
_LENGTH = r"(?<![a-z])(mm|cm|m|in|ft)"
_ACCELERATION = re.compile(
    rf"{_LENGTH}\s*(?:[/_]\s*s(?:ec)?\s*(?:\^?2|²|\*\*2|/\s*s(?:ec)?)|\s+s\^?-2)"
    r"|(?<![a-z])(gals?)(?![a-z])"
    r"|(?:units?\s*(?:of|[:=])\s*|\bin\s+|[(\[_,;\t]\s*)(g)(?![a-z/])"
)
_OTHER_UNIT = re.compile(rf"(?:units?\s*(?:of|[:=])\s*|[(\[]){_LENGTH}(\s*/\s*s(?:ec)?)?(?![a-z/])")
_Rows = list[tuple[int, list[float]]]


@dataclass(frozen=True, eq=False)
class Accelerations:
    """Values in mm/s² at equal steps of `dt` seconds, and the units that the file was read in."""

    dt: float
    values: Floats
    units: str


def read_accelerations(
    path: Path, dt: float | None = None, units: str | None = None
) -> Accelerations:
    """Read accelerations: PEER's layouts, bare values, or columns of time and value.

    `dt` and `units` supply what the file does not state, and must not contradict what it does.
    """
    if dt is not None and not (math.isfinite(dt) and 1e-5 <= dt <= 1):
        raise InputError(f"{path}: a time step of {dt:g} s is not between 0.00001 and 1 s.")
    lines = unicodedata.normalize("NFKC", read_text(path)).replace("−", "-").split("\n")
    start = next((i for i, line in enumerate(lines) if _is_data(line)), len(lines))
    header = "\n".join(lines[:start]).lower()
    stated_units = _stated_units(header, path)
    if not (stated_units or units) and path.suffix.lower() in (".vt2", ".dt2"):
        raise InputError(
            f"{path}: PEER gives this ending to velocity and displacement files. Give the "
            "acceleration file, or --units if this one does hold accelerations."
        )
    npts, stated_dt = _count_and_step(header)
    rows = _rows(lines, start, path)

    step: float | None
    if (clock := _time_column(rows, npts)) is not None:
        seconds = 0.001 if re.search(r"[(\[_]ms(?:ec)?\b", header) else 1.0
        step, values = _time_and_value(rows, clock, seconds, path)
        _agree(step, stated_dt, "its header", path)
    else:
        step, values = stated_dt, np.array([value for _, row in rows for value in row])
        if npts is None:
            _refuse_components(rows, values, path)
    if npts is not None and npts != len(values):
        raise InputError(
            f"{path}: the header promises {npts} points (NPTS), but the file holds "
            f"{len(values)}. It may be cut short or edited; fetch it again or correct the count."
        )
    if len(values) < 2 or not values.any():
        raise InputError(f"{path}: holds no motion. A record needs two values or more, not all 0.")
    if step is None and dt is None:
        raise InputError(
            f"{path}: the file has no time step. Give it in seconds with --dt "
            "(`dt` in a case file)."
        )
    if step is not None:
        if not 1e-5 <= step <= 1:
            raise InputError(f"{path}: its time step of {step:g} s is not between 0.00001 and 1 s.")
        _agree(step, dt, "--dt", path)
    unit = _choose_units(stated_units, units, float(np.abs(values).max()), path)
    label = unit if stated_units or units else "g (assumed)"
    return Accelerations(step or dt or 0.0, values * UNITS[unit], label)


def _is_data(line: str) -> bool:
    digits = re.sub(r"(?<=[\d.])[eEdD][+-]?\d", "0", line)
    return bool(re.fullmatch(r"[-+\d.,;|\"\s]+", digits) and re.search(r"\d", digits))


def _stated_units(header: str, path: Path) -> str | None:
    """The header's unit of acceleration. Refuses a header that speaks of another quantity."""
    # Peak values, as in "PGA = 0.3 g, PGV = 30 cm/s", do not say what the file holds.
    header = re.sub(r"(?m)\b(?:pg[avd]|peak|max|initial)\b.*$", "", header)
    match = _ACCELERATION.search(header)
    if not match:
        other = _OTHER_UNIT.search(header)
        named = re.search(r"\b(vel)(?:ocity|\b|_)|\b(disp)(?:lacement|\b|_)", header)
        if named and not re.search(r"\bacc", header):
            quantity = "velocity" if named[1] else "displacement"
        elif other and "units" in other[0]:
            quantity = "velocity" if other[2] else "displacement"
        else:
            return None
        raise InputError(
            f"{path}: the header says that this is a {quantity} record. "
            "Give the acceleration file (PEER's ends in .AT2)."
        )
    return f"{match[1]}/s2" if match[1] else "cm/s2" if match[2] else "g"


def _count_and_step(header: str) -> tuple[int | None, float | None]:
    header = re.sub(r"(dt\s*=\s*\d*),(?=\d)", r"\1.", header)
    if old := re.search(rf"(\d{{1,9}})[\s,]+({_NUMBER})[\s,]+npts\s*,?\s*dt", header):
        return int(old[1]), _float(old[2])
    count = re.search(r"\bnpts\s*[=:]\s*(\d{1,9})", header)
    step = re.search(rf"\b(?:dt|time step)\s*(?:\(s\))?\s*[=:]\s*({_NUMBER})\s*(ms)?", header)
    seconds = _float(step[1]) / (1000 if step[2] else 1) if step else None
    return (int(count[1]) if count else None), seconds


def _float(token: str) -> float:
    return float(token.lower().replace("d", "e"))


def _rows(lines: list[str], start: int, path: Path) -> _Rows:
    """The numbers on each line. A spreadsheet's export goes to the general table reader."""
    body = [(n, line) for n, line in enumerate(lines[start:], start + 1) if line.strip()]
    text = "\n".join(line for _, line in body)
    if not body or "." not in text or re.search(r'[;"|\xa0]|,\s*,', text):
        table = parse_table("\n".join(lines), str(path))
        return [(n, list(row)) for n, row in zip(table.lines, table.rows, strict=True)]
    if start:
        _refuse_damaged_first_row(lines[start - 1], start, path)
    rows = []
    for number, line in body:
        if line.lstrip().startswith("#") or re.match(r"\W*end\b", line, re.IGNORECASE):
            continue
        try:
            row = [value for token in line.replace(",", " ").split() for value in _split(token)]
        except ValueError:
            raise InputError(
                f"{path}, line {number}: {line.strip()[:60]!r} is not a row of finite numbers. "
                "Correct it, or fetch the file again."
            ) from None
        if row:
            rows.append((number, row))
    return rows


def _refuse_damaged_first_row(line: str, number: int, path: Path) -> None:
    """A bad value in the first row would otherwise pass that row off as header."""
    cells = [cell.strip() for cell in re.split("," if "," in line else r"\s+", line.strip())]
    words = [cell for cell in cells if cell and not re.fullmatch(_NUMBER, cell)]
    beside_numbers = len(words) == 1 < len(cells) and any(re.search(r"\.\d{3}", c) for c in cells)
    missing = re.fullmatch(r"(?i)[+-]?(nan|inf(inity)?)|#\S+!|#?n/a", line.strip())
    if missing or (beside_numbers and not re.search(r"(?i)\bdt\b", line)):
        raise InputError(f"{path}, line {number}: {words[0][:40]!r} is not a number. Correct it.")


def _split(token: str) -> list[float]:
    """The numbers in a token. Fixed-width fields run together when they are full."""
    try:
        values = [float(token)]
    except ValueError:
        parts = re.split(r"(?<=[\d.])(?=[+-])|(?<=[eEdD][+-]\d\d)(?=\d?\.)", token)
        values = [_float(number) for part in parts for number in _split_fixed_point(part)]
    if not all(map(math.isfinite, values)):
        raise ValueError(token)
    return values


def _split_fixed_point(part: str) -> list[str]:
    """Fields with no sign between them all have as many decimals as the last."""
    if part.count(".") < 2:
        return [part]
    fields = re.findall(rf"[+-]?\d*\.\d{{{len(part.rpartition('.')[2])}}}", part)
    return fields if "".join(fields) == part else [part]


def _time_column(rows: _Rows, npts: int | None) -> int | None:
    """The column that rises as a clock does, if any. No ground motion does that for long."""
    if len(rows) < 2:
        return None
    width = statistics.mode(len(row) for _, row in rows)
    if width < 2 or npts == sum(len(row) for _, row in rows):
        return None
    table = np.array([row for _, row in rows if len(row) == width])
    steps = np.diff(table, axis=0)
    if len(table) >= 10:
        clocks = np.mean(steps > 0, axis=0) >= 0.9
    elif len(table) > 3:  # a few lines of bare values may rise by chance, but not evenly
        clocks = (steps[0] > 0) & np.isclose(steps, steps[0]).all(axis=0)
    else:
        clocks = np.zeros(width, dtype=bool)
    if width == 2 and table[:, 0].min() >= 0 and table[:, 0].max() > 0:
        return 0  # times, even if some repeat or are out of order
    return int(clocks.argmax()) if clocks.any() else None


def _refuse_components(rows: _Rows, values: Floats, path: Path) -> None:
    """Values that run smoothly down the columns, and not along the lines, are several records."""
    width = len(rows[0][1])
    if width > 1 and len(rows) >= 50:
        along, down = (np.abs(values[lag:] - values[:-lag]).mean() for lag in (1, width))
        if down < along / 2:
            raise InputError(
                f"{path}: its {width} columns look like separate components. Keep one of them."
            )


def _time_and_value(rows: _Rows, clock: int, seconds: float, path: Path) -> tuple[float, Floats]:
    for number, row in rows:
        if len(row) != 2:
            raise InputError(
                f"{path}, line {number}: {len(row)} values, in a file with a column of times. "
                "Keep two columns: time and one component of acceleration."
            )
    table = np.array([row for _, row in rows])
    times, values = table[:, clock], table[:, 1 - clock]
    times = times * seconds
    steps = np.diff(times)
    step = float((times[-1] - times[0]) / len(steps))
    # Printed times are rounded, so allow them a twentieth of a step.
    if step <= 0 or np.abs(times - times[0] - step * np.arange(len(times))).max() > step / 20:
        usual = float(np.median(steps))
        worst = int(np.argmax(np.abs(steps - usual)))
        raise InputError(
            f"{path}, line {rows[worst + 1][0]}: uneven times. The time step here is "
            f"{steps[worst]:g} s, and elsewhere {usual:g} s. Resample the record at one step."
        )
    return float(f"{step:.9g}"), values


def _agree(step: float | None, other: float | None, source: str, path: Path) -> None:
    if step is not None and other is not None and not math.isclose(step, other, rel_tol=0.005):
        raise InputError(
            f"{path}: the file's time step is {step:g} s, but {source} gives {other:g} s. "
            "Remove the one that is wrong."
        )


def _choose_units(stated: str | None, given: str | None, peak: float, path: Path) -> str:
    if given is not None:
        match = _ACCELERATION.fullmatch(given.lower().strip())
        name = f"{match[1]}/s2" if match and match[1] else given.lower().strip()
        given = "cm/s2" if name in ("gal", "gals") else name
        if given not in UNITS:
            raise InputError(f"{path}: {given!r} is no unit of acceleration: {', '.join(UNITS)}.")
        if stated and stated != given:
            raise InputError(
                f"{path}: the header says {stated}, but --units gives {given}. "
                "Remove the one that is wrong."
            )
    unit = stated or given or "g"
    peak_g = peak * UNITS[unit] / UNITS["g"]
    if peak_g > (100 if stated or given else _PLAUSIBLE_G):
        raise InputError(
            f"{path}: read in {unit}, the record peaks at {peak_g:.4g} g. Give its units with "
            "--units (`units` in a case file): g, m/s2 or cm/s2."
        )
    return unit
