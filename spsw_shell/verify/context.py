"""What a group of checks is given to work with."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from spsw_shell.api import Result
    from spsw_shell.model.cases import Case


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

    def solve(self, cases: Sequence[Case]) -> list[Result]:
        """The `Result` of each case, in order, solving only those that the store lacks.

        A run that stopped short is returned with its status. Raises AnalysisError if a case
        left no result at all.
        """
        from spsw_shell.study.batch import solve_cases

        return solve_cases(cases, self.store, jobs=self.jobs, solver=self.solver)
