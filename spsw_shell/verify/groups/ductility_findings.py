"""What Gupta, Kharmale and Ghosh (2009) find: even drift, and one angle for every storey."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from statistics import mean
from typing import TYPE_CHECKING

import numpy as np

from spsw_shell.analysis.strip_wall import strip_wall
from spsw_shell.api import Result
from spsw_shell.arrays import Floats
from spsw_shell.design.by_ductility import design_for_ductility
from spsw_shell.model.cases import change
from spsw_shell.model.wall import Wall
from spsw_shell.motion.demand import read_motion
from spsw_shell.results.reversals import HistoryResult, HistoryRow
from spsw_shell.solvers.opensees import earthquake
from spsw_shell.solvers.opensees.wall import StripWall
from spsw_shell.verify import (
    CannotRun,
    Context,
    Finding,
    Findings,
    Illustration,
    all_finish,
    compare,
    inform,
    published,
    require,
    typed,
)
from spsw_shell.verify.groups._gupta import DESIGNS, brief_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

TITLE = "Displacement profiles, and the mean angle"
PAPER, ORDER = "gupta", 73
MODELS = ("strip",)
COST, LONGEST = 650, 450

PROFILES = ("I", "II", "III", "VII", "VIII")
EVEN, SPREAD, MANY = 1.5, 1.5, 40
HEAVIER = "W14X211"

METHOD = f"""\
Our designs, before any beam is tuned. The paper calls its drifts almost uniform, which is read here
as no storey above {EVEN} times the mean, and the mean angle's effect negligible, read as under 5%.
Strips lie on a grid, so {MANY} to a plate are taken where angles a degree apart must be told apart.
"""
LIGHT_BEAMS = (
    "No solve enters this row: the spread is that of Timler and Kulak's formula. The three designs "
    "over the limit have our heaviest columns and thickest plates, on W14X145 beams. Heavier beams "
    "bring them under it, and thinner plates alone do not. The paper lists neither its columns nor "
    "its plates."
)


def check(context: Context) -> Findings:
    if context.quick:
        raise CannotRun("has no quick part")
    walls = {
        design.name: design_for_ductility(brief_of(context, design, {}), shake=False).wall
        for design in DESIGNS[:24]
    }
    shaken = [
        change(walls[name], {"analysis.type": "history", "analysis.model": "strip"})
        for name in PROFILES
    ]
    tangent = [change(wall, {"seismic.damping_stiffness": "tangent"}) for wall in shaken]
    runs = context.solve(shaken + tangent)
    rows = [all_finish("Every history finishes", (run.status for run in runs))]
    if not rows[0].ok:
        return Findings(METHOD, rows)
    shapes = {name: _at_the_peak(run) for name, run in zip(PROFILES, runs, strict=False)}
    spreads = {name: _spread(wall) for name, wall in walls.items()}
    widest = max(spreads, key=spreads.__getitem__)
    within = sum(spread < SPREAD for spread in spreads.values())
    effect = _mean_angle(context, widest, walls[widest])
    rows += published(
        [
            *(_evenness(name, floors) for name, floors in shapes.items()),
            require(
                f"A design's angles differ by under {SPREAD}°, in 24 designs",
                spreads[widest] < SPREAD,
                ours=f"{within} of 24; up to {spreads[widest]:.1f}°",
                note=LIGHT_BEAMS * (within < 24),
            ),
            *_other_spreads(list(walls.values())),
            effect,
        ]
    )
    drifts = [100 * max(typed(HistoryResult, run).peak_drifts or [math.nan]) for run in runs]
    for name, first, second in zip(PROFILES, drifts, drifts[len(PROFILES) :], strict=False):
        quantity = f"{name}: greatest drift with tangent damping, against initial"
        rows.append(inform(quantity, first, second, unit="%"))

    def draw(axes: "Axes") -> None:
        for name, floors in shapes.items():
            axes.plot([0, *floors], range(len(floors) + 1), "o-", label=f"Design {name}")
        axes.set(xlabel="Displacement (mm)", ylabel="Floor", yticks=range(5))

    plot = Illustration("profiles", "At the roof's peak (the paper's Figs. 4 and 5).", draw)
    return Findings(METHOD, rows, [plot], headline=f"The mean angle moves a roof by {effect.error}")


def _at_the_peak(run: Result) -> Floats:
    """The floors when the roof is furthest, taken as positive."""
    steps = [row for row in run.rows if isinstance(row, HistoryRow)]
    peak = max(steps, key=lambda row: abs(row.displacement))
    return np.array([storey.displacement for storey in peak.storeys]) * np.sign(peak.displacement)


def _evenness(name: str, floors: Floats) -> Finding:
    sways = np.diff(floors, prepend=0.0)
    most = sways.max() / sways.mean()
    return require(f"{name}: drift is even", most <= EVEN, ours=f"{most:.2f} times the mean")


def _angles(wall: Wall) -> list[float]:
    return [storey.angle for storey in strip_wall(wall).storeys]


def _spread(wall: Wall) -> float:
    return math.degrees(np.ptp(_angles(wall)))


def _other_spreads(walls: Sequence[Wall]) -> list[Finding]:
    def thinner(wall: Wall) -> Wall:
        plates = [(n, s.plate.thickness) for n, s in enumerate(wall.storeys, 1) if s.plate]
        return change(wall, {f"storey.{n}.plate.thickness": t * 2 / 3 for n, t in plates})

    trials = {
        "plates a third thinner": map(thinner, walls),
        f"{HEAVIER} beams": (change(wall, {"storey.beam": HEAVIER}) for wall in walls),
    }
    return [
        Finding(f"The same with {how}", "", f"up to {max(map(_spread, changed)):.2f}°")
        for how, changed in trials.items()
    ]


def _mean_angle(context: Context, name: str, wall: Wall) -> Finding:
    own = replace(strip_wall(wall), least_strips=MANY)
    storeys = tuple(replace(storey, angle=mean(_angles(wall))) for storey in own.storeys)
    assert wall.seismic.record is not None
    record = read_motion(wall.seismic.record)

    def roof(strips: StripWall) -> float | None:
        shaken = earthquake.history(strips, record)
        return None if shaken.stopped else float(shaken.peak_floors[-1])

    each, one = (
        context.kept(wall, repr(strips), partial(roof, strips))
        for strips in (own, replace(own, storeys=storeys))
    )
    quantity = f"{name}: peak roof with the mean angle, against each storey's own"
    return compare(quantity, each or math.nan, one, tolerance=0.05, unit="mm")
