"""The one template environment that every page is drawn in."""

import base64
import re
from collections.abc import Sequence
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from spsw_shell.formats import tick_label

_NUMBER = re.compile(r"[-+−]?[\d.,]+(e[-+]\d+)?\s?\S{0,5}|–|")


def _numeric_columns(rows: Sequence[Sequence[str]]) -> list[int]:
    """The columns that hold numbers alone, which are set flush right."""
    columns = zip(*(row for row in rows if len(row) == len(rows[0])), strict=True)
    return [i for i, cells in enumerate(columns) if i and all(map(_NUMBER.fullmatch, cells))]


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("spsw_shell.report", "assets"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "kind": lambda block: type(block).__name__,
        "numeric_columns": _numeric_columns,
        "tick": tick_label,
        "webp": lambda image: f"data:image/webp;base64,{base64.b64encode(image).decode()}",
    }
    return environment


def render(template: str, **values: object) -> str:
    """A whole page, with its style and scripts inside it."""
    return _environment().get_template(template).render(values) + "\n"
