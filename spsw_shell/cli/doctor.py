"""Finds what this machine lacks, and how to get it."""

import shutil
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass

from spsw_shell.errors import AnalysisError
from spsw_shell.solvers.calculix.solvers import find_solver
from spsw_shell.solvers.calculix.tuned.build import obstacle, tuned_state

_INSTALL = {"apt-get": "apt-get install", "dnf": "dnf install", "pacman": "pacman -S"}
_DRAW = (
    "import pyvista as pv; plotter = pv.Plotter(off_screen=True, window_size=(32, 32)); "
    "plotter.add_mesh(pv.Plane()); plotter.screenshot()"
)
# What to try, whether runs need it, what to install first, and the system's libraries for it.
_TRIALS: dict[str, tuple[str, bool, str, dict[str, str]]] = {
    "mesher (gmsh)": (
        "import gmsh; gmsh.initialize()",
        True,
        "",
        {
            "apt-get": "libgl1 libglu1-mesa libgomp1 libxcursor1 libxft2 libxinerama1",
            "dnf": "mesa-libGL mesa-libGLU libgomp libXcursor libXft libXinerama",
            "pacman": "glu libxcursor libxft libxinerama",
        },
    ),
    "pictures (VTK)": (
        _DRAW,
        True,
        "",
        {"apt-get": "libosmesa6", "dnf": "mesa-libEGL mesa-dri-drivers", "pacman": "mesa"},
    ),
    "Slurm studies (submitit)": (
        "import submitit",
        False,
        'in a clone, pip install ".[cluster]"',
        {},
    ),
    "strip model (OpenSeesPy)": (
        "import openseespy.opensees",
        False,
        'in a clone, pip install ".[seismic]"',
        {"apt-get": "libblas3 liblapack3", "dnf": "blas lapack", "pacman": "blas lapack"},
    ),
}


@dataclass(frozen=True)
class Finding:
    name: str
    present: bool
    required: bool
    detail: str


def examine() -> Iterator[Finding]:
    try:
        solver = find_solver()
        yield Finding("solver (ccx)", True, True, f"{solver.name} {solver.version}, {solver.path}")
    except AnalysisError as error:
        yield Finding("solver (ccx)", False, True, str(error))
    yield _tuned_solver()
    for name, (code, required, first, libraries) in _TRIALS.items():
        # Each in its own process, since a missing graphics library crashes rather than raises.
        trial = subprocess.run([sys.executable, "-c", code], capture_output=True, check=False)
        present = trial.returncode == 0
        yield Finding(name, present, required, "" if present else _advice(first, libraries))


def _tuned_solver() -> Finding:
    state = tuned_state()
    if state == "current":
        return Finding("tuned solver", True, False, "")
    age = "It is older than this release. " if state == "outdated" else ""
    return Finding("tuned solver", False, False, age + (obstacle() or "spsw solver build"))


def _advice(first: str, libraries: dict[str, str]) -> str:
    """What to install, and with this system's package manager, the libraries that it needs."""
    manager = next((name for name in libraries if shutil.which(name)), None)
    if manager is None:
        return first or "reinstall it with pip, or use the conda environment in docs/solver.md"
    command = f"sudo {_INSTALL[manager]} {libraries[manager]}"
    return f"{first}; it needs {command}" if first else command
