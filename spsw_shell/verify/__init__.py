"""Checks against published results, run by `spsw verify`.

A group is a module in `verify/groups/`, found automatically. Its name on the command line is the
module's, with hyphens for underscores; a module whose name begins with `_` is not a group.

    from spsw_shell.verify import Context, Findings, Illustration, compare, inform, require

    TITLE = "Perforated strips (Purba and Bruneau 2009)"
    ORDER = 10  # place on the page

    def check(context: Context) -> Findings:
        (result,) = context.results(StripResult, [case])  # by the run store: never solved twice
        return Findings(
            method="Markdown: the model, its mesh, and what was assumed.",
            rows=[
                compare("Elongation, D = 100", 2.10, ours, tolerance=0.05, unit="%"),
                require("The curve falls throughout", falls, ours="29 of 29 steps"),
                inform("Plastic work", 5530, work, unit="kN·mm"),  # shown, not judged
            ],
            plots=[Illustration("elongation", "Caption.", lambda axes: axes.plot(x, y))],
        )

With `context.quick` a group does a part that takes seconds (all groups together have two minutes).
It raises `CannotRun` when it lacks something, such as records, or has no quick part. The `note`
of a row that misses gives the cause.
"""

from spsw_shell.verify.context import Context, typed
from spsw_shell.verify.findings import (
    CannotRun,
    Finding,
    Findings,
    Illustration,
    compare,
    inform,
    require,
)

__all__ = [
    "CannotRun",
    "Context",
    "Finding",
    "Findings",
    "Illustration",
    "compare",
    "inform",
    "require",
    "typed",
]
