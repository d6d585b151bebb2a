"""Finds the groups of checks."""

import importlib
import pkgutil
from collections.abc import Callable
from dataclasses import dataclass

from spsw_shell.errors import InputError, suggestion
from spsw_shell.verify import groups
from spsw_shell.verify.context import Context
from spsw_shell.verify.findings import Findings


@dataclass(frozen=True)
class Group:
    name: str
    title: str
    order: int
    check: Callable[[Context], Findings]


def find_groups(names: list[str] | None = None) -> list[Group]:
    """The named groups, or all of them, in the order of the page."""
    modules = [module.name for module in pkgutil.iter_modules(groups.__path__)]
    known = [name.replace("_", "-") for name in modules if not name.startswith("_")]
    wanted = dict.fromkeys(name.lower().replace("_", "-") for name in names or known)
    for name in wanted:
        if name not in known:
            raise InputError(f"there is no group of checks {name!r}. {suggestion(name, known)}")
    return sorted(map(_load, wanted), key=lambda group: (group.order, group.name))


def _load(name: str) -> Group:
    module = importlib.import_module(f"{groups.__name__}.{name.replace('-', '_')}")
    return Group(name, module.TITLE, module.ORDER, module.check)
