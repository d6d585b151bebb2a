"""How our own stages grow with the model and with the number of frames.

    python benchmarks/scaling.py

Exits 1 on a missed target.
"""

import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

import numpy as np

import spsw_shell as spsw
from spsw_shell.analysis.stabilised import push_step
from spsw_shell.analysis.supports import rig
from spsw_shell.fe.solution import at_rest
from spsw_shell.mesh import build
from spsw_shell.model.templates import template_path
from spsw_shell.model.wall import Wall
from spsw_shell.post.fields import Fields
from spsw_shell.post.grids import Series
from spsw_shell.post.wall import WallGauges
from spsw_shell.solvers.calculix.deck import deck

Value = TypeVar("Value")

TEN_TIMES = "mesh.scale=0.288"
HOLES_200 = (
    *("frame.bay=7200", "storey.height=2400"),
    "storey.holes={diameter=100,diagonal_spacing=226,rows=10,per_row=20}",
)


def best_of_three(action: Callable[[], Value]) -> tuple[float, Value]:
    times = []
    for _ in range(3):
        started = time.process_time()
        value = action()
        times.append(time.process_time() - started)
    return min(times), value


def stages(work: Path, *settings: str) -> tuple[int, dict[str, float]]:
    """Elements, and CPU seconds to mesh, to write the deck, and to measure and store one frame."""
    wall = spsw.load(template_path("perforated-wall"), settings)
    assert isinstance(wall, Wall)
    meshing, mesh = best_of_three(lambda: build(wall))
    supported = rig(wall, mesh)
    forces = np.ones(1)
    legs = [push_step(wall, supported.structure, supported.jack(forces), forces, 0.05)]
    writing, _ = best_of_three(
        lambda: (work / "push.inp").write_text(deck(supported.structure, legs))
    )

    # Random values stand in for a solved frame. They compress worst, so they are the slow case.
    rest, dice = at_rest(supported.structure), np.random.default_rng(1)
    names = ("displacement", "stress", "plastic_strain")
    noise = {name: dice.random(getattr(rest, name).shape) for name in names}
    frame, gauges, series = replace(rest, **noise), WallGauges(wall, mesh), Series(work)

    def post() -> None:
        fields = Fields(mesh, frame)
        gauges.measure(fields, np.ones(1))
        series.add(fields)

    times = {"meshing": meshing, "deck writing": writing, "post-processing": best_of_three(post)[0]}
    return len(mesh.cells), times


def peak_memory(work: Path, increment: float) -> tuple[int, float]:
    """Frames, and the most memory that our process allocated for a real run, in MB."""
    settings = ["mesh.preset=coarse", "load.drift=0.01", f"load.increment={increment}"]
    case = spsw.load(template_path("perforated-wall"), settings)
    tracemalloc.start()
    result = spsw.run(case, work / "run", report=False)
    peak = tracemalloc.get_traced_memory()[1] / 2**20
    tracemalloc.stop()
    return len(result.typed.frames), peak


def main() -> None:
    verdicts = []
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        (few, small), (many, large) = stages(work), stages(work, TEN_TIMES)
        for name in small:
            growth = large[name] / small[name]
            times = f"{small[name]:.3f} s for {few:,} elements, {large[name]:.3f} s for {many:,}"
            verdicts.append(
                (growth <= 15 and many >= 10 * few, f"{name}: {times}: {growth:.1f} times")
            )
        elements, holes = stages(work, *HOLES_200)
        seconds = holes["meshing"] + holes["deck writing"]
        verdicts.append(
            (seconds < 60, f"200 holes, {elements:,} elements: {seconds:.1f} s to a deck")
        )
        peak_memory(work, 0.002)  # loads the modules and caches the modes
        (few, low), (many, high) = peak_memory(work, 0.002), peak_memory(work, 0.0001)
        memory = f"{low:.1f} MB for {few} frames, {high:.1f} MB for {many}"
        verdicts.append((high < 1.2 * low, f"memory: {memory}"))
    for met, line in verdicts:
        print("pass" if met else "MISS", line)
    sys.exit(not all(met for met, _ in verdicts))


if __name__ == "__main__":
    main()
