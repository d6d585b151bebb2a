"""Checks against tests, published results and each other, run by `spsw verify`.

A group is a module in `verify/groups/`, found automatically. Its name on the command line is the
module's, with hyphens for underscores; a module whose name begins with `_` is not a group.

    from spsw_shell.verify import Context, Findings, compare, finishes, inform, published

    TITLE = "Perforated strips"
    PAPER, ORDER = "purba-bruneau", 10  # its page, by default our own checks', and its place there
    MODELS = ("shell",)  # those whose change makes it stale; this is the default
    COST = 300  # processor seconds from an empty store, with the tuned solver
    LONGEST = 200  # those of one solve, if it is half of the cost or more

    def check(context: Context) -> Findings:
        (result,) = context.results(StripResult, [case])  # by the run store: never solved twice
        return Findings(
            method="Markdown: the model, its mesh, and what was assumed.",
            rows=[
                finishes("The strip finishes", result.status == "complete"),
                *published([compare("Elongation", 2.10, ours, tolerance=0.05, unit="%")]),
                inform("Plastic work", None, work, unit="kN·mm"),  # shown, not judged
            ],
            plots=[Illustration("elongation", "Caption.", lambda axes: axes.plot(x, y))],
            headline="Elongation within 3%",
        )

A row is a cross-check of our own until `tested` or `published` says otherwise, so nothing becomes
evidence by accident. Mark with `fitted` whatever rests on a choice made after seeing the answer.
The `note` of a row that misses gives the cause, and a row beside it the experiment that shows it.

With `context.quick` a group does a part that takes seconds (all groups together have two minutes).
It raises `CannotRun` when it lacks something, such as records, or has no quick part.
"""

from spsw_shell.verify.context import Context, typed
from spsw_shell.verify.findings import (
    CannotRun,
    Finding,
    Findings,
    Illustration,
    all_finish,
    compare,
    disputed,
    finishes,
    fitted,
    inform,
    mean_error,
    published,
    require,
    tested,
    worst_error,
)

__all__ = [
    "CannotRun",
    "Context",
    "Finding",
    "Findings",
    "Illustration",
    "all_finish",
    "compare",
    "disputed",
    "finishes",
    "fitted",
    "inform",
    "mean_error",
    "published",
    "require",
    "tested",
    "typed",
    "worst_error",
]
