"""A session on the shell model, which also has a solver and stores fields."""

from dataclasses import dataclass

from spsw_shell.analysis.session import AnyResult, Session
from spsw_shell.fe.solver import ShellSolver
from spsw_shell.post.fields import Fields
from spsw_shell.post.grids import Series
from spsw_shell.results.rows import Row
from spsw_shell.results.run import StoredStep


@dataclass(frozen=True)
class ShellSession(Session[AnyResult]):
    solver: ShellSolver
    series: Series

    def record(self, row: Row, fields: Fields | None) -> None:
        """Add a row to the curve, and store its fields if they are given."""
        self.curve.append(row)
        if fields is not None:
            self.store(fields)

    def store(self, fields: Fields) -> None:
        """Store the fields of the last row, unless they are stored already."""
        stored, row = self.result.frames, len(self.curve) - 1
        if not stored or stored[-1].row < row:
            stored.append(StoredStep(file=self.series.add(fields), row=row))
