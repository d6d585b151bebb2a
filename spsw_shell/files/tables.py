"""Tables of numbers, as spreadsheets export them and as people type them."""

import csv
import math
import re
from dataclasses import dataclass
from pathlib import Path

from spsw_shell.errors import InputError
from spsw_shell.files.textfile import read_text

# In order of preference. The comma comes late because it may be a decimal mark.
_DELIMITERS = ("\t", ";", "|", ",", " ")
_EXPONENT = r"(?:[eEdD][+-]?\d+)?"
_PLAIN = re.compile(rf"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+){_EXPONENT}", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?", re.ASCII)
_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "’": "'"})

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
    if not any(_is_data(cells) for _, cells in split):
        delimiter, split = _without_text_columns(numbered) or (delimiter, split)
    start = next((i for i, (_, cells) in enumerate(split) if _is_data(cells)), None)
    if start is None:
        where = f" Line {numbered[-1][0]} reads {numbered[-1][1][:60]!r}." if numbered else ""
        raise InputError(f"{source}: holds no row of plain numbers.{where}")

    body = [line for line in split[start:] if not _is_comment(line[1])]
    while _is_footnote(body[-1][1], body[0][1]):
        body.pop()
    # A sheet whose table starts in column B exports an empty first cell in every row.
    margin = min(next((i for i, cell in enumerate(cells) if cell), 0) for _, cells in body)
    body = [(number, cells[margin:]) for number, cells in body]
    _check_cells(body, source)
    mark = _decimal_mark(body, delimiter, source)
    rows = tuple(tuple(_value(cell, mark, n, source) for cell in cells) for n, cells in body)

    above = [(number, cells[margin:]) for number, cells in split[:start]]
    header, used = _header(above, len(rows[0]), delimiter, source)
    titles = tuple(line.strip() for _, line in numbered[: start - used])
    return NumberTable(header, rows, tuple(number for number, _ in body), titles)


def _without_text_columns(numbered: list[tuple[int, str]]) -> tuple[str, list[_Line]] | None:
    """The delimiter and the cells of a table, less any columns of words, such as remarks."""
    for delimiter in _DELIMITERS[:-1]:
        split = [(number, _cells(line, delimiter)) for number, line in numbered]
        rows = [cells for _, cells in split if sum(map(_is_number, cells)) >= 2]
        if rows:
            kept = sorted({i for cells in rows for i, cell in enumerate(cells) if _is_number(cell)})
            return delimiter, [
                (n, [cells[i] for i in kept if i < len(cells)]) for n, cells in split
            ]
    return None


def _cells(line: str, delimiter: str) -> list[str]:
    line = re.sub(r"(?<=\d)\s+#.*", "", line)
    if delimiter == " ":
        cells = [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', line)]
    elif '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = line.split(delimiter)
    cells = [cell.strip().strip("'") for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _is_number(cell: str) -> bool:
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

    def score(delimiter: str) -> tuple[int, bool]:
        rows = [cells for line in sample if _is_data(cells := _cells(line, delimiter))]
        return len(rows), any(len(cells) > 1 for cells in rows)

    best = max(_DELIMITERS, key=score)
    # "0,05" is one number: no program writes a whole number with a leading zero.
    data = [line.strip() for line in sample if _is_data(_cells(line, best))]
    if (
        best == ","
        and all(_PLAIN.fullmatch(line) for line in data)
        and any(re.search(r",0\d|^[+-]?,|^-0,", line) for line in data)
    ):
        return ";"
    return best


def _check_cells(body: list[_Line], source: str) -> None:
    first, width = body[0][0], len(body[0][1])
    for number, cells in body:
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


def _header(
    above: list[_Line], width: int, delimiter: str, source: str
) -> tuple[tuple[str, ...], int]:
    """The names of the columns, and how many lines they take."""
    rows: list[list[str]] = []
    for number, cells in reversed(above[-2:]):
        if delimiter == " ":  # "force (kN)" is one name
            cells = re.findall(r"[^\s#]+(?: [(\[][^)\]]*[)\]])?", " ".join(cells)) or cells
            if all(cell[0] in "([" for cell in cells):
                cells = " ".join(cells).split()
        if not rows and cells and len(cells) <= width and _is_damaged_row(cells):
            raise InputError(
                f"{source}, line {number}: {' '.join(cells)[:60]!r} is neither a header nor a "
                "row of plain numbers. Correct it or delete the row."
            )
        if len(cells) != width or (rows and not all(map(_is_unit, rows[0]))):
            break
        rows.append([cell.lstrip("# ") for cell in cells])
    if len(rows) == 2:
        units = [unit.strip("()[]") for unit in rows[0]]
        return tuple(f"{n} ({u})" if u else n for n, u in zip(rows[1], units, strict=True)), 2
    return (tuple(rows[0]), 1) if rows else ((), 0)


def _is_damaged_row(cells: list[str]) -> bool:
    return not _is_comment(cells) and (
        any(map(_is_error, cells)) or any(_is_number(cell) for cell in cells)
    )


def _is_unit(cell: str) -> bool:
    return bool(
        re.fullmatch(
            r"[(\[].*[)\]]|[-%]?|(?:[kM]?N|[mc]?m|in|ft|kips?|lbf?|[MG]Pa|ksi|rad|g|gal|s|sec)"
            r"(?:[/·*.-][a-z]+\^?[2²]?)*",
            cell,
            re.IGNORECASE,
        )
    )
