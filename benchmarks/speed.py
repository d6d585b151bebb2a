"""The product beside a baseline of plain decks, in one run.

    python benchmarks/speed.py --baseline DIR

DIR holds buckle.inp and push.inp: the perforated wall pushed 142.5 mm, printing total reactions.
Both solvers must be present (`spsw solver build`). Use a quiet machine. Exits 1 on a missed target.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from spsw_shell.model.templates import template_path
from spsw_shell.solvers.calculix.solvers import find_solver

WALL = ("perforated-wall", "load.displacement=142.5")
SHORT_INCREMENTS = "load.increment=0.0004"
PUBLISHED_STRIP = 0.0210


@dataclass(frozen=True)
class Timing:
    seconds: float
    memory_mb: float
    iterations: int
    stages: dict[str, float]
    answer: Any

    def show(self, name: str) -> "Timing":
        stages = ", ".join(f"{stage} {seconds:.1f}" for stage, seconds in self.stages.items())
        figures = f"{self.seconds:7.1f} s{self.iterations:5} iterations{self.memory_mb:6.0f} MB"
        print(f"{name:30}{figures}  ({stages})", flush=True)
        return self


def timed(command: list[Any], folder: Path, environment: dict[str, str]) -> tuple[float, float]:
    """Seconds on the clock, and the peak memory of the largest process."""
    started = time.perf_counter()
    with (folder / "output.log").open("ab") as log:
        process = subprocess.Popen(command, cwd=folder, env=environment, stdout=log, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{command} failed:\n{(folder / 'output.log').read_text()[-1000:]}")
    return time.perf_counter() - started, usage.ru_maxrss / 1024


def baseline(decks: Path, solver_name: str, work: Path) -> Timing:
    """The plain decks on one thread. The answer is the base shear at each printed time."""
    solver, folder = find_solver(solver_name), Path(tempfile.mkdtemp(dir=work))
    runs = {}
    for job in ("buckle", "push"):
        shutil.copyfile(decks / f"{job}.inp", folder / f"{job}.inp")
        runs[job] = timed([solver.path, job], folder, solver.environment(1))
    shears = re.findall(r"total force.*\n\s*\n\s*(\S+)", (folder / "push.dat").read_text())
    iterations = re.findall(r"^ +\d+ +\d+ +\d+U? +(\d+)", (folder / "push.sta").read_text(), re.M)
    stages = {job: seconds for job, (seconds, _) in runs.items()}
    memory = max(memory for _, memory in runs.values())
    answer = [float(shear) for shear in shears]
    return Timing(sum(stages.values()), memory, sum(map(int, iterations)), stages, answer)


def product(solver_name: str, work: Path, template: str, *settings: str) -> Timing:
    """`spsw run`, from case file to report, on two cores and with no cached modes."""
    folder = Path(tempfile.mkdtemp(dir=work))
    cache = folder / "cache"
    cache.mkdir()
    if solver_name == "tuned":
        (cache / "solver").symlink_to(find_solver("tuned").path.parent.parent)
    command = [sys.executable, "-m", "spsw_shell", "run", template_path(template), "--out", "run"]
    command += ["--solver", solver_name, "--threads", "2", *(f"--set={text}" for text in settings)]
    seconds, memory = timed(command, folder, {**os.environ, "SPSW_CACHE": str(cache)})
    data = json.loads((folder / "run" / "results.json").read_text())
    stages = data["timings"] | {"start and report": seconds - sum(data["timings"].values())}
    stages["outside ccx"] = seconds - data["solver"]["seconds"]
    return Timing(seconds, memory, data["solver"]["iterations"], stages, data)


def worst(ours: list[float], theirs: list[float]) -> float:
    return max(abs(a / b - 1) for a, b in zip(ours, theirs, strict=True))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--baseline", type=Path, required=True)
    decks = parser.parse_args().baseline
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        tuned_decks = baseline(decks, "tuned", work).show("Baseline decks, tuned")
        tuned = product("tuned", work, *WALL).show("Wall, tuned")
        careful = product("tuned", work, *WALL, SHORT_INCREMENTS).show("Wall, short increments")
        strip = product("tuned", work, "strip").show("Strip, tuned")
        stock_strip = product("stock", work, "strip").show("Strip, stock")
        stock = product("stock", work, *WALL).show("Wall, stock")
        base = baseline(decks, "stock", work).show("Baseline decks, stock")

    def shears(run: Timing) -> list[float]:
        return [state["base_shear"] for state in (*run.answer["monitors"], run.answer["final"])]

    def drifts(run: Timing) -> list[float]:
        return [monitor["drift"] for monitor in run.answer["monitors"]]

    ratios = {
        "Same decks, tuned": (tuned_decks, 2.2),
        "Wall, tuned": (tuned, 4),
        "Wall, stock": (stock, 1.5),
        "Strip, tuned": (strip, 10),
        "Strip, stock": (stock_strip, 10),
    }
    elongation = strip.answer["monitors"][-1]["elongation"]
    shares = {
        "Same decks: base shear, tuned against stock": (
            worst(tuned_decks.answer, base.answer),
            1e-4,
        ),
        "Wall: base shear against short increments": (worst(shears(tuned), shears(careful)), 0.02),
        "Wall: monitor drifts, likewise": (worst(drifts(tuned), drifts(careful)), 0.05),
        "Wall, stock: time outside ccx": (stock.stages["outside ccx"] / stock.seconds, 0.15),
        "Strip: elongation against the published": (worst([elongation], [PUBLISHED_STRIP]), 0.05),
    }
    verdicts = []
    for name, (run, least) in ratios.items():
        ratio = base.seconds / run.seconds
        verdicts.append((ratio >= least, f"{name}: {ratio:.1f} times as fast (least {least})"))
    for name, (share, most) in shares.items():
        verdicts.append((share <= most, f"{name}: {share:.3%} (most {most:.2%})"))
    for met, line in verdicts:
        print("pass" if met else "MISS", line)
    sys.exit(not all(met for met, _ in verdicts))


if __name__ == "__main__":
    main()
