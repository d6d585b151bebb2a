"""Stored values, written as an engineer reads them."""

from spsw_shell.checks.sheet import amount
from spsw_shell.report.blocks import NONE


def quantity(value: float | None, unit: str = "") -> str:
    """A value held in N, mm and MPa, to four figures with its unit."""
    return NONE if value is None else amount(value, unit).replace("-", "−")


def fixed(value: float | None, decimals: int = 0, factor: float = 1.0) -> str:
    if value is None:
        return NONE
    return f"{round(value * factor, decimals) + 0.0:,.{decimals}f}".replace("-", "−")


def kilo(value: float | None) -> str:
    """In thousands, as a table's column of kN holds it."""
    return fixed(value, 0 if value is None or abs(value) >= 1e5 else 1, 1e-3)


def percent(value: float | None, decimals: int = 2) -> str:
    return NONE if value is None else f"{fixed(value, decimals, 100)}%"


def short_percent(value: float) -> str:
    """A ratio that the user typed, with the figures that it has."""
    return f"{100 * value:.4g}%"


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:] + ("" if text.endswith(".") else ".")
