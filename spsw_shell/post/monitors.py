"""The state at which the peak strain first reaches each monitored value."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

State = dict[str, Any]


def between(before: Any, after: Any, share: float) -> Any:
    """Numbers interpolated through dicts and lists; anything else as it is afterwards."""
    if isinstance(before, float) and isinstance(after, float):
        return before + share * (after - before)
    if isinstance(before, list) and isinstance(after, list):
        return [between(a, b, share) for a, b in zip(before, after, strict=True)]
    if isinstance(before, dict) and isinstance(after, dict):
        # A place is where the peak is now. Halfway between two holes would be nowhere.
        return {k: v if k == "location" else between(before[k], v, share) for k, v in after.items()}
    return after


def monitors(states: Sequence[State], strains: Iterable[float]) -> list[State]:
    """One interpolated state for each strain that was reached."""
    found = []
    for strain in strains:
        for before, after in pairwise(states):
            if before["strain"] < strain <= after["strain"]:
                share = (strain - before["strain"]) / (after["strain"] - before["strain"])
                found.append(between(before, after, share) | {"strain": strain})
                break
    return found
