"""How long `spsw verify` will take, from each group's cost and what the store holds already."""

from collections.abc import Sequence
from pathlib import Path

from spsw_shell.verify.catalogue import Group
from spsw_shell.verify.context import Ledger

_STOCK = 15  # times as long, on eight-node shells
_QUICK = 10  # seconds for a group's quick part, at most


def forecast(groups: Sequence[Group], store: Path, jobs: int, tuned: bool, quick: bool) -> str:
    whole = left = seconds = 0.0
    for group in groups:
        cost = min(group.cost, _QUICK) if quick else group.cost
        cost *= _STOCK if "shell" in group.models and not tuned else 1
        rest = cost if quick else Ledger.of(store, group.name).left(cost)
        alone = 0.0 if quick else cost * group.longest / group.cost
        whole += cost
        left += rest
        seconds += max(rest / jobs, min(alone, rest))
    text = f"This will take about {duration(seconds)}, solving {jobs} at a time"
    if left < 0.95 * whole:
        text += f"; the store holds {1 - left / whole:.0%} of the work"
    advice = " `spsw solver build` makes it many times quicker."
    return f"{text}." + advice * (not tuned and left > 600)


def duration(seconds: float) -> str:
    if seconds < 5400:
        return f"{seconds / 60:.0f} minutes" if seconds > 90 else "a minute"
    return f"{seconds / 3600:.1f} hours"
