"""`spsw solver build` and `remove`."""

import importlib.util
import platform
import re
import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path

from spsw_shell.errors import AnalysisError
from spsw_shell.solvers.calculix.solvers import Solver, available_cores, find_solver, tuned_path
from spsw_shell.solvers.calculix.tuned.check import check_solver
from spsw_shell.solvers.calculix.tuned.commands import BuildLog
from spsw_shell.solvers.calculix.tuned.compiler import compile_solver, source_version
from spsw_shell.solvers.calculix.tuned.mkl import fetch_mkl
from spsw_shell.solvers.calculix.tuned.source import fetch_source

_PACKAGE_OF = {
    "gcc": "gcc",
    "gfortran": "gfortran",
    "ar": "binutils",
    "dpkg-source": "dpkg-dev",
    "ccx": "calculix-ccx",
}
_BYTES_NEEDED = 1_000_000_000
_OURS = re.compile(r"x86_64-[0-9a-f]{8}|mkl-[\d.]+|spsw-build-\w+|spsw-build\.log")


def obstacle() -> str | None:
    """Why this machine cannot build the tuned solver, if it cannot."""
    if (platform.system(), platform.machine()) != ("Linux", "x86_64"):
        here = f"{platform.system()} on {platform.machine()}"
        return f"The tuned solver needs Linux on x86-64, for MKL. This is {here}."
    if not shutil.which("apt-get"):
        return "The tuned solver is built from a Debian or Ubuntu package, and there is no apt-get."
    missing = [package for tool, package in _PACKAGE_OF.items() if not shutil.which(tool)]
    if missing:
        return f"The build needs more tools: run `sudo apt-get install {' '.join(missing)}`."
    if not importlib.util.find_spec("pip"):
        return "The build downloads MKL with pip: run `python -m ensurepip` in this environment."
    return None


def build_solver(tell: Callable[[str], None], jobs: int | None = None) -> Solver:
    """Fetch, compile, check and install the tuned solver. A failure changes no solver."""
    if reason := obstacle():
        raise AnalysisError(reason)
    stock = find_solver("stock")
    home = tuned_path().parents[1]
    home.mkdir(parents=True, exist_ok=True)
    if shutil.disk_usage(home).free < _BYTES_NEEDED:
        raise AnalysisError(f"The build needs 1 GB free in {home}. SPSW_CACHE names another place.")
    log = BuildLog(home / "spsw-build.log")
    log.path.write_text("")
    with tempfile.TemporaryDirectory(prefix="spsw-build-", dir=home) as name:
        folder = Path(name)
        tell("Fetching the calculix-ccx source package")
        source = fetch_source(folder, log)
        tell("Fetching MKL")
        mkl = fetch_mkl(home, folder, log)
        version = source_version(source)
        tell(f"Compiling CalculiX {version}, which takes a few minutes")
        workers = min(jobs or available_cores(), available_cores())
        binary = compile_solver(source, mkl, folder, workers, log, tell)
        return install_checked(Solver(binary, "tuned", version), stock, folder / "trials", tell)


def install_checked(
    candidate: Solver, stock: Solver, scratch: Path, tell: Callable[[str], None]
) -> Solver:
    """Move a new binary into place if its answers are those of the stock solver."""
    tell(f"Checking it against {stock.path}")
    difference = check_solver(candidate, stock, scratch)
    tell(f"  the largest relative difference is {difference:.0e}")
    target = tuned_path()
    target.parent.mkdir(parents=True, exist_ok=True)
    # A rename, so that running analyses keep the old binary and none starts half a new one.
    candidate.path.replace(target)
    return Solver(target, "tuned", candidate.version)


def remove_solver() -> bool:
    """Delete what builds left in the cache, for every processor. False if there was nothing."""
    home = tuned_path().parents[1]
    ours = [path for path in home.glob("*") if _OURS.fullmatch(path.name)]
    for path in ours:
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink()
    return bool(ours)
