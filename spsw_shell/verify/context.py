"""What a group of checks is given to work with."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from spsw_shell.api import Result
    from spsw_shell.model.cases import Case
    from spsw_shell.results.run import RunResult

Wanted = TypeVar("Wanted", bound="RunResult")


@dataclass(frozen=True)
class Context:
    """The options of `spsw verify`.

    `work` is the group's own folder, kept between runs. `records` is the user's folder of ground
    motions, if any. `solver` names the ccx to use; None means the usual one.
    """

    work: Path
    store: Path
    quick: bool = False
    records: Path | None = None
    jobs: int = 1
    solver: str | None = None
    reference: Path | None = None  # a folder of another program's curves, to draw beside ours

    def solve(self, cases: Sequence[Case]) -> list[Result]:
        """The `Result` of each case, in order, solving only those that the store lacks.

        A run that stopped short is returned with its status. Raises AnalysisError if a case
        left no result at all.
        """
        from spsw_shell.study.batch import solve_cases

        return solve_cases(cases, self.store, jobs=self.jobs, solver=self.solver)

    def results(self, kind: type[Wanted], cases: Sequence[Case]) -> list[Wanted]:
        """As `solve`, for a group that needs no curve: each case's result, of this type."""
        return [typed(kind, run) for run in self.solve(cases)]


def typed(kind: type[Wanted], run: Result) -> Wanted:
    """A run's result, as the type that its case's analysis gives."""
    result = run.typed
    assert isinstance(result, kind)
    return result
