"""Finds what this machine lacks, and how to get it."""

import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass

from spsw_shell.errors import AnalysisError
from spsw_shell.solvers.calculix.solvers import find_solver, installed_solvers

_APT = "sudo apt-get install"
_DRAW = (
    "import pyvista as pv; plotter = pv.Plotter(off_screen=True, window_size=(32, 32)); "
    "plotter.add_mesh(pv.Plane()); plotter.screenshot()"
)
# What to try, whether runs need it, and the fix.
_TRIALS = {
    "mesher (gmsh)": (
        "import gmsh; gmsh.initialize()",
        True,
        f"{_APT} libgl1 libglu1-mesa libgomp1 libxcursor1 libxft2 libxinerama1",
    ),
    "pictures (VTK)": (_DRAW, True, f"{_APT} libosmesa6"),
    "Slurm studies (submitit)": ("import submitit", False, 'in a clone, pip install ".[cluster]"'),
    "strip model (OpenSeesPy)": (
        "import openseespy.opensees",
        False,
        f'in a clone, pip install ".[seismic]"; it needs {_APT} libblas3 liblapack3',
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
    tuned = any(solver.name == "tuned" for solver in installed_solvers())
    yield Finding("tuned solver", tuned, False, "" if tuned else "spsw solver build")
    for name, (code, required, fix) in _TRIALS.items():
        # Each in its own process, since a missing graphics library crashes rather than raises.
        trial = subprocess.run([sys.executable, "-c", code], capture_output=True, check=False)
        yield Finding(name, trial.returncode == 0, required, fix if trial.returncode else "")
