"""The one template environment that every page is drawn in."""

import base64
import re
from collections.abc import Sequence
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from spsw_shell.formats import tick_label
from spsw_shell.report.view_library import empty_scene, library_script

_NUMBER = re.compile(r"[-+−]?[\d.,]+(e[-+]\d+)?\s?\S{0,5}|–|")


def _numeric_columns(rows: Sequence[Sequence[str]]) -> list[int]:
    """The columns that hold numbers alone, which are set flush right."""
    width = max(map(len, rows), default=0)
    columns = zip(*(row for row in rows if len(row) == width), strict=True)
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
    environment.globals |= {"empty_scene": empty_scene, "library_script": library_script}
    return environment


def compile_templates(*templates: str) -> None:
    """Do ahead of time what `render` would do first."""
    for template in templates:
        _environment().get_template(template)


def render(template: str, **values: object) -> str:
    """A whole page, with its style and scripts inside it."""
    return _environment().get_template(template).render(values) + "\n"
