"""Runs a case's recipe and writes its run folder."""

from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import Any

from spsw_shell.analysis import MODEL_VERSION
from spsw_shell.analysis.buckle import imperfect_mesh
from spsw_shell.analysis.cyclic import cycle
from spsw_shell.analysis.hbe import bend
from spsw_shell.analysis.modal import modal
from spsw_shell.analysis.pushover import floor_forces, pushover
from spsw_shell.analysis.session import Progress, Session
from spsw_shell.analysis.strip import pull
from spsw_shell.errors import AnalysisError
from spsw_shell.mesh import Mesh, build
from spsw_shell.mesh.quality import quality
from spsw_shell.model.cases import Case
from spsw_shell.model.wall import Wall
from spsw_shell.post.grids import mesh_grid, save_grid
from spsw_shell.results.run_folder import write_results, writing_run
from spsw_shell.solvers.calculix.job import Effort, Runner, StalledError
from spsw_shell.solvers.calculix.solvers import available_cores, find_solver

Recipe = Callable[[Session, Any, Mesh], None]


def _buckling(session: Session, wall: Wall, mesh: Mesh) -> None:
    imperfect_mesh(session, wall, mesh, floor_forces(wall))


# By a wall's type of analysis, or by the kind of any other case.
RECIPES: dict[str, Recipe] = {
    "strip": pull,
    "hbe": bend,
    "pushover": pushover,
    "buckling": _buckling,
    "modal": modal,
    "cyclic": cycle,
}


def run(
    case: Case,
    out: Path,
    *,
    solver: str | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
    recipe: Recipe | None = None,
) -> dict[str, Any]:
    """Solve a case into a folder, and return what results.json then holds.

    A failure of the analysis is a result, with the status "partial" or "failed". Ctrl-C is raised
    again once what converged is stored.
    """
    analysis = case.analysis.type if isinstance(case, Wall) else case.kind
    cores = available_cores()
    runner = Runner(find_solver(solver), out / "solver", min(threads or cores, cores), Effort())
    session = Session(out, runner, progress or (lambda share, text: None))
    with writing_run(out, case):
        message, cause = "the run was interrupted", "interrupted"
        try:
            with session.stage("mesh"):
                session.progress(0.0, "meshing")
                mesh = build(case)
                session.results["mesh"] = quality(mesh)
                save_grid(mesh_grid(mesh), out / "mesh.vtu")
            (recipe or RECIPES[analysis])(session, case, mesh)
            message, cause = "", ""
        except AnalysisError as error:
            message, cause = str(error), "diverged" if isinstance(error, StalledError) else "error"
        except Exception as error:
            message, cause = str(error) or repr(error), "error"
            raise
        finally:
            session.results["cause"] = cause
            results = _store(session, case, analysis, message)
    return results


def _store(session: Session, case: Case, analysis: str, message: str) -> dict[str, Any]:
    runner, results = session.runner, session.results
    runner.tidy()
    if session.series:
        session.series.close()
    if not results.get("mesh", {}).get("ok", True):
        session.notes.append("Some elements are poorly shaped; check the result on a finer mesh.")
    if not results.get("equilibrium", {}).get("ok", True):
        error = results["equilibrium"]["error"]
        session.notes.append(f"The reactions miss the load by up to {error:.2%} of its peak.")
    solver = {
        "name": runner.solver.name,
        "version": runner.solver.version,
        "threads": runner.threads,
    }
    details = {
        "analysis": analysis,
        "model": "shell",
        "model_version": MODEL_VERSION,
        **results,
        "notes": session.notes,
        "solver": solver | asdict(runner.effort),
        "timings": session.timings,
        "frames": session.frames,
    }
    return write_results(session.folder, case, details, session.curve, message)
