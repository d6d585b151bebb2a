"""Shell finite-element models of steel plate shear walls.

The names in `__all__` are the public interface. The subpackages are internal. Values are in N, mm
and MPa, and ratios are fractions.

The docstrings' examples take `spsw` as imported. They use strip.toml and strip-study.toml, which
`spsw new` writes; wall.toml, a small wall with two holes; and its run in runs/wall, as `result`.

Example:
    >>> import spsw_shell as spsw
    >>> strip = spsw.run(spsw.load("strip.toml"), "runs/strip", report=False)
    >>> strip.status
    'complete'
    >>> stretch = strip.monitor(0.05).elongation  # when the peak strain reached 5%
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
