"""The state at which the peak strain first reaches each monitored value."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any, TypeVar

from spsw_shell.results.quantities import Values
from spsw_shell.results.strip import Place, StripState
from spsw_shell.results.wall_state import Location, WallState

Monitorable = TypeVar("Monitorable", StripState, WallState)


def between(before: Any, after: Any, share: float) -> Any:
    """Numbers interpolated through records and lists; anything else as it is afterwards."""
    if isinstance(before, float) and isinstance(after, float):
        return before + share * (after - before)
    if isinstance(before, list) and isinstance(after, list) and len(before) == len(after):
        return [between(a, b, share) for a, b in zip(before, after, strict=True)]
    # A place is where the peak is now. Halfway between two holes would be nowhere.
    if isinstance(after, Values) and not isinstance(after, Place | Location):
        return after.replaced(**{k: between(getattr(before, k), v, share) for k, v in after})
    return after


def monitors(states: Sequence[Monitorable], strains: Iterable[float]) -> list[Monitorable]:
    """One interpolated state for each strain that was reached."""
    found = []
    for strain in strains:
        for before, after in pairwise(states):
            if before.strain < strain <= after.strain:
                share = (strain - before.strain) / (after.strain - before.strain)
                found.append(between(before, after, share).replaced(strain=strain))
                break
    return found
