"""Numbers and comments as a deck takes them."""

from collections.abc import Iterable, Iterator
from itertools import islice


def number(value: float) -> str:
    """At most 20 characters, since the solver cuts longer ones without a word."""
    text = f"{value:.11g}"
    return text if any(mark in text for mark in ".e") else f"{text}."


def comment(text: str) -> str:
    """Any text as one comment line, so that it can never start a keyword."""
    return "** " + "".join(c if " " <= c <= "~" else " " for c in text)[:120]


def wrapped(items: Iterable[object], per_line: int) -> Iterator[str]:
    remaining = iter(items)
    while line := list(islice(remaining, per_line)):
        yield ", ".join(map(str, line))
