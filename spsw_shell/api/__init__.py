"""Running a case, and reading a run."""

from spsw_shell.api.result import Result, open_run
from spsw_shell.api.running import run

__all__ = ["Result", "open_run", "run"]
