"""The errors that a user is meant to read."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import ClassVar, Literal

# Why a run stopped short, as its result says. It is empty for a complete run.
Cause = Literal["", "diverged", "error", "interrupted"]


class SpswError(Exception):
    """Base of every error that carries a message for the user."""


class InputError(SpswError, ValueError):
    """Bad input. The message names the file, the field and the fix. Exit status 2.

    Example:
        >>> try:
        ...     spsw.load("wall.toml", {"frame.bay": 4})
        ... except spsw.InputError as error:
        ...     print(error)
        wall.toml: frame.bay: 4 reads as 4 mm; give its unit, such as "4 m"
    """


class AnalysisError(SpswError):
    """The analysis could not be carried out, for instance for want of a solver. Exit status 1.

    One that starts and then stops short raises nothing: its `Result.status` says so.

    Example:
        >>> try:
        ...     spsw.run(spsw.load("strip.toml"), solver="my-ccx")
        ... except spsw.AnalysisError as error:
        ...     print(error)
        The solver 'my-ccx' is not a ccx that runs. ...
    """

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
