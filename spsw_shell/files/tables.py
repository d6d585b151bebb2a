"""Tables of numbers, as spreadsheets export them and as people type them."""

import csv
import math
import re
from collections import Counter
from dataclasses import dataclass
from itertools import islice, pairwise
from pathlib import Path

from spsw_shell.errors import InputError
from spsw_shell.files.header_rows import header_of
from spsw_shell.files.headings import parse_unit
from spsw_shell.files.textfile import read_text
from spsw_shell.files.vocabulary import CYCLES

# In order of preference. The comma comes late because it may be a decimal mark.
_DELIMITERS = ("\t", ";", "|", ",", " ")
_EXPONENT = r"(?:[eEdD][+-]?\d+)?"
_PLAIN = re.compile(rf"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+){_EXPONENT}", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?", re.ASCII)
_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "’": "'", "±": ""})
_TYPOGRAPHY |= {code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}  # full-width forms
_TYPOGRAPHY[0x3000] = " "
_SUMMARY_ROWS = 10  # at most, in a table of results above the readings

Point = tuple[float, float]
_Line = tuple[int, list[str]]


@dataclass(frozen=True)
class NumberTable:
    """Rows of equal length. `lines[i]` is the line of the file that holds `rows[i]`.

    `header` is empty or names every column; a row of units is folded in, as "force (kN)".
    `titles` is the text above the header, comments included.
    """

    header: tuple[str, ...]
    rows: tuple[tuple[float, ...], ...]
    lines: tuple[int, ...]
    titles: tuple[str, ...] = ()

    def column(self, index: int) -> tuple[float, ...]:
        return tuple(row[index] for row in self.rows)


def read_table(path: Path) -> NumberTable:
    """Read a table of numbers. What is ambiguous is refused, by line and cause."""
    return parse_table(read_text(path), str(path))


def parse_table(text: str, source: str) -> NumberTable:
    """As `read_table`, for text in hand. `source` names it in messages."""
    numbered = [
        (number, line)
        for number, line in enumerate(text.translate(_TYPOGRAPHY).split("\n"), start=1)
        if line.strip(" \t,;|\"'") and not re.fullmatch(r'"?sep=.?"?|[-=|:+ ]{3,}', line.strip())
    ]
    delimiter = _delimiter([line for _, line in numbered])
    split = [(number, _cells(line, delimiter)) for number, line in numbered]
    if delimiter != " ":
        split = _without_text_columns(split)
    start = _first_row(split)
    if start is None:
        where = f" Line {numbered[-1][0]} reads {numbered[-1][1][:60]!r}." if numbered else ""
        if split and any(map(_is_amount, split[-1][1])):
            where += " Units belong in the header."
        raise InputError(f"{source}: holds no row of plain numbers.{where}")

    body = [line for line in split[start:] if not _is_comment(line[1])]
    while _is_footnote(body[-1][1], body[0][1]):
        body.pop()
    # A sheet whose table starts in column B exports an empty first cell in every row.
    margin = min(next((i for i, cell in enumerate(cells) if cell), 0) for _, cells in body)
    body = [(number, cells[margin:]) for number, cells in body]
    above = [(number, cells[margin:]) for number, cells in split[:start]]
    if above and delimiter != " ":
        body = _without_side_notes(body, len(above[-1][1]))
    _check_cells(body, source)
    percent = _percent_columns(body, source)
    body = [(number, [cell.rstrip("%") for cell in cells]) for number, cells in body]
    mark = _decimal_mark(body, delimiter, source)
    rows = tuple(tuple(_value(cell, mark, n, source) for cell in cells) for n, cells in body)

    width, texts = len(rows[0]), [line.strip() for _, line in numbered[:start]]
    if above and len(above[-1][1]) <= width and _is_damaged_row(above[-1][1], delimiter):
        raise InputError(
            f"{source}, line {above[-1][0]}: {texts[-1][:60]!r} is neither a header nor a "
            "row of plain numbers. Correct it or delete the row."
        )
    spaced = delimiter == " "
    header, used = header_of(
        [[t] for t in texts] if spaced else [c for _, c in above], width, spaced
    )
    if percent:
        names = enumerate(header or [""] * width)
        header = tuple(f"{name} (%)".strip() if i in percent else name for i, name in names)
    titles = tuple(texts[: start - used])
    return NumberTable(header, rows, tuple(number for number, _ in body), titles)


def _numbers_at(cells: list[str]) -> tuple[int, ...]:
    return tuple(i for i, cell in enumerate(cells) if _is_number(cell))


def _without_text_columns(split: list[_Line]) -> list[_Line]:
    """A table less its columns that never hold a number, such as remarks, dates or spacers."""
    places = [_numbers_at(cells) for _, cells in split]
    usual = Counter(filter(None, places)).most_common(1)
    if not usual or (len(usual[0][0]) < 2 and usual[0][1] < 3):
        return split
    first = places.index(usual[0][0])
    # A column of "6 mm" or "3 cycles" stays, to be refused and not passed over.
    amounts = {i for i, cell in enumerate(split[first][1]) if _is_amount(cell)}
    kept = sorted({i for at in set(places[first:]) for i in at} | amounts)
    # The row above may be a damaged one, and then its numbers must stay to be seen.
    if first and set(places[first - 1]) > set(kept):
        kept = list(places[first - 1])
    if kept == list(range(len(kept))) and all(len(c) <= len(kept) for _, c in split[first:]):
        return split
    last = max(i for i, at in enumerate(places) if at)

    def narrowed(cells: list[str]) -> list[str]:
        return _trimmed([cells[i] for i in kept if i < len(cells)])

    return [
        (number, cells if _is_comment(cells) and i >= first else narrowed(cells))
        for i, (number, cells) in enumerate(split[: last + 1])
    ]


def _is_amount(cell: str) -> bool:
    found = re.fullmatch(r"[-+]?[\d.,]+ ?([^\d.,].*)", cell)
    return bool(found and (parse_unit(found[1]) or found[1] in "x×" or CYCLES.match(found[1])))


def _first_row(split: list[_Line]) -> int | None:
    """Where the readings begin. A testing machine may put a short table of results above them."""
    data = list(islice((i for i, line in enumerate(split) if _is_data(line[1])), 6 * _SUMMARY_ROWS))
    for count, (row, following) in enumerate(pairwise(data[: _SUMMARY_ROWS + 1]), start=1):
        above = split[following - 1][1]
        is_headed = len(above) > 1 and not _numbers_at(above) and not _is_comment(above)
        is_other = len(split[row][1]) != len(split[following][1])
        if is_headed and is_other and len(data) > 5 * count:
            return following
    return data[0] if data else None


def _without_side_notes(body: list[_Line], headed: int) -> list[_Line]:
    """A table less the headed columns on its right that only its first rows fill."""
    widths = {len(cells) for _, cells in body[3:]}
    if len(body) < 10 or len(widths) > 1 or any(len(cells) > headed for _, cells in body[:3]):
        return body
    return [(number, cells[: min(widths)]) for number, cells in body]


def _percent_columns(body: list[_Line], source: str) -> set[int]:
    marked = {i for _, cells in body for i, cell in enumerate(cells) if cell.endswith("%")}
    for number, cells in body:
        for i in marked:
            if not cells[i].endswith("%") and cells[i].strip("+-0.,"):
                raise InputError(
                    f"{source}, line {number}, column {i + 1}: {cells[i]} has no % sign, and "
                    "others in its column have. Write them all alike."
                )
    return marked


def _cells(line: str, delimiter: str) -> list[str]:
    line = re.sub(r"(?<=\d) +#.*", "", line)
    line = re.sub(r"(?<=\d) %(?! ?[^\W\d])", "%", line)
    if delimiter == " ":
        cells = [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', line)]
    elif '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = line.split(delimiter)
    return _trimmed([cell.strip().strip("'") for cell in cells])


def _trimmed(cells: list[str]) -> list[str]:
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _is_number(cell: str) -> bool:
    cell = cell.removesuffix("%")
    return bool(_PLAIN.fullmatch(cell) or _GROUPED.fullmatch(cell))


def _is_data(cells: list[str]) -> bool:
    return any(cells) and all(_is_number(cell) for cell in cells if cell)


def _is_comment(cells: list[str]) -> bool:
    return not cells or (cells[0].startswith(("#", "//", "%")) and not _is_error(cells[0]))


def _is_error(cell: str) -> bool:
    """Whether a cell is a spreadsheet's error value, such as #N/A or #DIV/0!."""
    return bool(re.fullmatch(r"#N/A|#[A-Z/0]+[!?]|#{3,}", cell))


def _is_footnote(cells: list[str], first: list[str]) -> bool:
    return len(first) > 1 and cells[0][:1].isalpha() and not any(map(_is_number, cells[:2]))


def _delimiter(lines: list[str]) -> str:
    sample = lines[:200] + lines[200:][-200:]

    def score(delimiter: str) -> tuple[float, bool]:
        split = [_cells(line, delimiter) for line in sample]
        rows = [cells for cells in split if _is_data(cells)]
        count = float(len(rows))
        if delimiter != " ":  # rows with a column of words count too, for a little less
            worded = [len(_numbers_at(cells)) for cells in split if not _is_data(cells)]
            count += 0.9 * sum(n > 1 for n in worded) + 0.1 * worded.count(1)
        return count, any(len(cells) > 1 for cells in rows)

    best = max(_DELIMITERS, key=score)
    # "0,05" is one number: no program writes a whole number with a leading zero.
    data = [line.strip() for line in sample if _is_data(_cells(line, best))]
    if (
        best == ","
        and all(_PLAIN.fullmatch(line.rstrip("% ")) for line in data)
        and any(re.search(r",0\d|^[+-]?,|^-0,", line) for line in data)
    ) or (
        # One heading over "0,25" and "0,5" is one column.
        best == ","
        and all(_PLAIN.fullmatch(line.rstrip("% ")) for line in data)
        and any(line.startswith("0,") for line in data[1:])
        and not any("," in line for line in sample if line.strip() not in data)
    ):
        return ";"
    return best


def _check_cells(body: list[_Line], source: str) -> None:
    first, width = body[0][0], len(body[0][1])
    for number, cells in body:
        if len(cells) > 1 and all(cell[:1].isalpha() and cell.lower() != "nan" for cell in cells):
            raise InputError(
                f"{source}, line {number}: a second table seems to begin here, with "
                f"{cells[0][:40]!r}. Keep one table in the file."
            )
        for column, cell in enumerate(cells, start=1):
            if not _is_number(cell):
                fault = f"{cell[:40]!r} is not a plain number" if cell else "the cell is empty"
                raise InputError(
                    f"{source}, line {number}, column {column}: {fault}. "
                    "Correct it or delete the row; units belong in the header."
                )
        if len(cells) != width:
            raise InputError(
                f"{source}, line {number}: {len(cells)} values, but line {first} has {width}. "
                "Give every row the same columns, with a point as the decimal mark."
            )


def _decimal_mark(body: list[_Line], delimiter: str, source: str) -> str:
    """The point or the comma, from the cells that can be read one way only."""
    seen: dict[str, tuple[int, str]] = {}
    doubtful = None
    for number, cells in body:
        for cell in cells:
            marks = re.findall(r"[.,]", cell)
            if not marks:
                continue
            if len(marks) == 1 and _GROUPED.fullmatch(cell) and _PLAIN.fullmatch(cell):
                if marks == [","] or delimiter == ";":
                    doubtful = doubtful or (number, cell)
            elif marks.count(marks[-1]) > 1:
                seen.setdefault("." if marks[-1] == "," else ",", (number, cell))
            else:
                seen.setdefault(marks[-1], (number, cell))
    if len(seen) == 2:
        (n, point), (m, comma) = seen["."], seen[","]
        raise InputError(
            f"{source}: line {n} has a decimal point ({point}) and line {m} a decimal comma "
            f"({comma}). Use one throughout."
        )
    if not seen and doubtful:
        raise InputError(
            f"{source}, line {doubtful[0]}: in {doubtful[1]} the mark may be a decimal or a "
            "thousands separator. Write it with no separator, or with a fourth decimal."
        )
    return next(iter(seen), ".")


def _value(cell: str, mark: str, number: int, source: str) -> float:
    digits = re.sub(r"[,' ]" if mark == "." else r"[.' ]", "", cell)
    value = float(digits.replace(",", ".").lower().replace("d", "e"))
    if not math.isfinite(value):
        raise InputError(f"{source}, line {number}: {cell[:40]} is too large a number.")
    return value


def _is_damaged_row(cells: list[str], delimiter: str) -> bool:
    # Spaces alone part "Strain 1" into a word and a number, so there it takes a number in front.
    suspects = cells[:1] if delimiter == " " and len(_numbers_at(cells)) < 2 else cells
    return not _is_comment(cells) and any(_is_error(c) or _is_number(c) for c in suspects)
