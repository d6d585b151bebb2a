"""Shell finite-element models of steel plate shear walls.

import spsw_shell as spsw

result = spsw.run(spsw.load("wall.toml"))
result.monitor(0.10).strip_elongations

The names in `__all__` are the public interface. The subpackages are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from spsw_shell.api import Result, open_run, run
    from spsw_shell.api.figures import figure
    from spsw_shell.checks import check
    from spsw_shell.errors import AnalysisError, InputError
    from spsw_shell.model.cases import change, load, save
    from spsw_shell.study.comparing import compare
    from spsw_shell.study.run import run_study

__all__ = [
    "AnalysisError",
    "InputError",
    "Result",
    "change",
    "check",
    "compare",
    "figure",
    "load",
    "open_run",
    "run",
    "run_study",
    "save",
]

# Each is imported on first use, so that `spsw --help` loads no mesher and no graphics.
_HOMES = {
    "api": ("Result", "open_run", "run"),
    "api.figures": ("figure",),
    "checks": ("check",),
    "model.cases": ("change", "load", "save"),
    "errors": ("AnalysisError", "InputError"),
    "study.comparing": ("compare",),
    "study.run": ("run_study",),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
