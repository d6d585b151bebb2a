"""The errors that a user is meant to read."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import ClassVar, Literal

# Why a run stopped short, as its result says. It is empty for a complete run.
Cause = Literal["", "diverged", "error", "interrupted"]


class SpswError(Exception):
    """Base of every error that carries a message for the user."""


class InputError(SpswError, ValueError):
    """Bad input. The message names the file, the field and the fix. Exit status 2."""


class AnalysisError(SpswError):
    """The analysis could not be carried out. Exit status 1."""

    cause: ClassVar[Cause] = "error"


class StalledError(AnalysisError):
    """The solver could not find equilibrium. Another strategy may."""

    cause = "diverged"


class CollapseError(AnalysisError):
    """The wall fell over in an earthquake. Solving it again would change nothing."""

    cause = "diverged"


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence naming the known words nearest to a mistyped one, or else the first few."""
    by_lower = {name.lower(): name for name in known}
    near = get_close_matches(word.lower(), by_lower, n=3, cutoff=0.6)
    if near:
        return f"Did you mean {' or '.join(by_lower[name] for name in near)}?"
    names = list(by_lower.values())
    return f"Choose from: {', '.join(names[:20])}{', ...' if len(names) > 20 else '.'}"
