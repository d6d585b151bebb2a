"""A calculation sheet as plain text."""

from spsw_shell.checks.sheet import Line, Sheet
from spsw_shell.formats import Units, printable


def sheet_text(sheet: Sheet, units: Units = "si", command: str = "spsw run CASE") -> str:
    """The whole sheet, in columns, ending with its verdict. `command` runs the shell model."""
    text = [printable(sheet.name) or sheet.kind]
    for part in sheet.parts:
        rows = [_cells(line, units) for line in part.lines]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        text += ["", part.title]
        for line, row in zip(part.lines, rows, strict=True):
            cells = (cell.ljust(width) for cell, width in zip(row, widths, strict=True) if width)
            text.append(f"  {'  '.join(cells)}".rstrip())
            if line.note:
                text.append(f"    ! {line.note}")
    checks = sum(line.ok is not None for part in sheet.parts for line in part.lines)
    if sheet.failures:
        text += ["", f"NOT OK: {len(sheet.failures)} of {checks} checks fail"]
        text += [
            f"  {part.title}: {line.name}{_excess(line)}"
            for part in sheet.parts
            for line in part.lines
            if line.ok is False
        ]
    if sheet.outside_range:
        text += ["", "OUTSIDE RANGE: no formula covers these, so the sheet cannot pass the case"]
        text += [f"  {item}" for item in sheet.outside_range]
        text += ["Judge it on the shell model:", f"  {command}"]
    if sheet.ok:
        text += ["", f"OK: {checks} of {checks} checks pass" if checks else "Nothing to judge."]
    return "\n".join(text)


def _excess(line: Line) -> str:
    return "" if line.utilisation is None else f" (utilisation {line.utilisation:.2f})"


def _cells(line: Line, units: Units) -> tuple[str, ...]:
    value = f"{line.value_text(units)} {line.limit_text(units)}".strip()
    return line.name, line.formula, value, line.verdict, line.source
