"""What a probe read: columns of numbers, which can be written as CSV or drawn."""

import csv
import io
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from spsw_shell.arrays import Floats
from spsw_shell.files.folders import write_atomically
from spsw_shell.report.paper import Paper, Width, figure_path

if TYPE_CHECKING:
    from spsw_shell.report.canvas import Plot


class Probe(Mapping[str, Floats]):
    """Arrays of one length, by name, in N, mm and MPa. `pandas.DataFrame(dict(probe))` takes them.

    `title` says what was read, and `notes` what a reader of these values should know.
    """

    # A mapping compares its values, which arrays do not answer with one truth.
    __eq__, __hash__ = object.__eq__, object.__hash__

    def __init__(
        self,
        title: str,
        columns: Mapping[str, Floats],
        notes: Sequence[str],
        draw: Callable[[Paper], "Plot"],
    ) -> None:
        self.title, self.notes = title, list(notes)
        self._columns, self._draw = dict(columns), draw

    def __getitem__(self, name: str) -> Floats:
        if name not in self._columns:
            raise KeyError(f"{name!r} is no column of this probe; it has {', '.join(self)}")
        return self._columns[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def __repr__(self) -> str:
        return "\n".join([f"{self.title}: {', '.join(self)}", *self.notes])

    def plot(self, *, width: Width = None, units: str = "si") -> "Plot":
        """A matplotlib figure. `width` and `units` are those of `Result.plot`."""
        return self._draw(Paper.of(width, units))

    def to_csv(self) -> str:
        """The columns as text. A cell is empty where there is no value."""
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(self)
        for row in zip(*self.values(), strict=True):
            writer.writerow("" if math.isnan(value) else f"{value + 0:.8g}" for value in row)
        return text.getvalue()

    def save(self, path: str | Path, *, width: Width = None, units: str = "si") -> None:
        """Write the columns as .csv, or the figure as .png, .svg or .pdf.

        `width` and `units` are the figure's. A CSV file is always in N, mm and MPa.
        """
        path = figure_path(path, ".csv")
        if path.suffix.lower() == ".csv":
            write_atomically(path, self.to_csv())
        else:
            self.plot(width=width, units=units).save(path)
