"""The strip model against plastic analysis, and against the shell model."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import TYPE_CHECKING

from spsw_shell.analysis.strip_wall import strip_wall
from spsw_shell.checks.collapse import collapse
from spsw_shell.model.cases import parse
from spsw_shell.model.wall import Wall
from spsw_shell.motion.demand import read_motion
from spsw_shell.motion.records import Record
from spsw_shell.results.run import SolverUse
from spsw_shell.results.wall import PushoverResult
from spsw_shell.solvers.opensees import earthquake, statics
from spsw_shell.solvers.opensees.wall import StripWall
from spsw_shell.verify import Context, Finding, Findings, Illustration, compare, finishes, require
from spsw_shell.verify.groups._dhar import FOUR
from spsw_shell.verify.groups._records import find_record

if TYPE_CHECKING:
    from matplotlib.axes import Axes

TITLE = "The strip model"
ORDER = 71
MODELS = ("shell", "strip")
COST = 35

METHOD = """\
- A single storey, 3 m high, with pinned joints and bases, a 3 mm plate and members that stay
  elastic (W27X281, W14X398), is pushed to 2% drift and set beside ½ Fy t L sin 2α.
- The wall of `templates/dhar-4.toml` is pushed to 1.5% roof drift on both models, with the floor
  forces of the shell run.
- The response history is of the same wall, under the 40 s of El Centro 1940, with its energies and
  member forces. Its CPU time is set beside that of ccx in the shell pushover.
"""
BOOKKEEPING = (
    "OpenSees's own steps take about the whole of the limit, as the next row shows. The energies "
    "and member forces, which are summed in Python at each step, add the rest."
)


def check(context: Context) -> Findings:
    rows = [_pinned_storey(bay) for bay in (3000, 4500, 7500)]
    if context.quick:
        return Findings(METHOD, rows)
    wall = FOUR.wall
    (shell,) = context.solve([wall])
    pushed = shell.typed
    assert isinstance(pushed, PushoverResult)
    if not (pushed.pattern and pushed.peak_base_shear):
        rows.append(finishes("The shell pushover is complete", False, note=shell.message))
        return Findings(METHOD, rows)
    strips = strip_wall(wall)
    push = statics.pushover(strips, pushed.pattern, 0.015 * wall.height)
    ours, theirs = float(push.base_shear.max()) / 1e3, pushed.peak_base_shear / 1e3
    rows += [
        finishes("The shell pushover is complete", shell.status == "complete", note=shell.message),
        compare(
            "Four storeys: strength, against the shell", theirs, ours, tolerance=0.15, unit="kN"
        ),
    ]
    if context.records:
        assert pushed.solver
        rows += _history_time(strips, read_motion(find_record(context, "ELC180")), pushed.solver)

    def draw(axes: Axes) -> None:
        axes.plot(shell.curve["displacement"], shell.curve["base_shear"] / 1e3, label="Shell")
        axes.plot(push.roof, push.base_shear / 1e3, "--", label="Strips")
        axes.set(xlabel="Roof displacement (mm)", ylabel="Base shear (kN)")

    plot = Illustration("pushover", "The four-storey wall on both models.", draw)
    headline = f"{ours / theirs:.0%} of the shell's strength"
    return Findings(METHOD, rows, [plot], headline=headline)


def _history_time(strips: StripWall, record: Record, solver: SolverUse) -> list[Finding]:
    def share(work: Callable[[], object]) -> float:
        assert solver.cpu_seconds
        started = time.process_time()
        work()
        return (time.process_time() - started) / solver.cpu_seconds

    whole = share(lambda: earthquake.history(strips, record))
    alone = share(lambda: list(earthquake.Earthquake(strips, record).sways()))
    return [
        require(
            "A 40 s record takes under a tenth of the shell pushover's time",
            whole < 0.1,
            ours=f"{whole:.3f} of it, with {solver.name} ccx",
            note=BOOKKEEPING * (whole >= 0.1),
        ),
        Finding("The same, for the displacements alone", "", f"{alone:.3f} of it"),
    ]


def _pinned_storey(bay: float) -> Finding:
    steel = {"fy": 350}
    storey = {"height": 3000, "beam": "W27X281", "column": "W14X398"}
    tables = {
        "frame": {"bay": bay, "base": "pinned", "joints": "pinned", "material": steel},
        "storey": [storey | {"plate": {"thickness": 3, "material": steel}}],
    }
    wall = parse(Wall, tables, "the pinned storey")
    ours = statics.pushover(strip_wall(wall), [1.0], 60, steps=20).base_shear[-1] / 1e3
    plastic = collapse(wall).base_shear / 1e3
    return compare(f"Pinned storey, bay {bay / 1e3:g} m", plastic, ours, tolerance=0.02, unit="kN")
