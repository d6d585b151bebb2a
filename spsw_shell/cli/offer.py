"""Tells the user about the tuned solver, when it would help."""

import contextlib
import os
import platform
import sys
import time
from collections.abc import Callable

from spsw_shell.solvers.calculix.solvers import cache_dir
from spsw_shell.solvers.calculix.tuned.build import tuned_state
from spsw_shell.solvers.calculix.tuned.recipe import fingerprint

_LONG_RUN = 20.0  # s


def tuned_advice() -> str | None:
    """What building the tuned solver would gain here, if anything."""
    if platform.system() != "Linux":
        return None
    return {
        "absent": "`spsw solver build` makes a tuned solver that is many times as fast.",
        "outdated": "The tuned solver is older than this release. `spsw solver build` renews it.",
    }.get(tuned_state())


def offering_tuned_solver(
    progress: Callable[[float, str], None], solver: str | None, after: float = _LONG_RUN
) -> Callable[[float, str], None]:
    """`progress`, which also gives the advice once a run has lasted `after` seconds.

    It is given once for each release, and never to a user who has chosen a solver.
    """
    due = time.monotonic() + after
    settled = bool(solver or os.environ.get("SPSW_SOLVER"))

    def show(share: float, text: str) -> None:
        nonlocal settled
        progress(share, text)
        if settled or time.monotonic() < due:
            return
        settled = True
        given = cache_dir() / f"offered-{fingerprint()[:8]}"
        if not given.exists() and (advice := tuned_advice()):
            print(advice, file=sys.stderr, flush=True)
            with contextlib.suppress(OSError):
                given.parent.mkdir(parents=True, exist_ok=True)
                given.touch()

    return show
