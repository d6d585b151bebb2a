"""How many cases a study solves in a minute on one core, and on two.

    python benchmarks/throughput.py [--cases 12] [--jobs 2]

Each figure is the whole of `spsw study` on a new store, run pages included. Use a quiet machine.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

STUDY = """
kind = "study"
case = "strip"
[sweep]
"strip.hole_diameter" = {{ from = 100, to = 200, count = {cases} }}
"""


def seconds(study: Path, out: Path, jobs: int) -> float:
    command = [sys.executable, "-m", "spsw_shell", "study", study, "--out", out]
    start = time.perf_counter()
    # Unpinned, one job would spread its solver and its post-processing over two cores.
    cores = ",".join(map(str, sorted(os.sched_getaffinity(0))[:jobs]))
    command = ["taskset", "--cpu-list", cores, *command, "--jobs", jobs]
    subprocess.run(list(map(str, command)), check=True, capture_output=True)
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=12)
    parser.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        study = Path(name, "study.toml")
        study.write_text(STUDY.format(cases=options.cases))
        one = seconds(study, Path(name, "one"), 1)
        many = seconds(study, Path(name, "many"), options.jobs)
        again = seconds(study, Path(name, "many"), options.jobs)
    for jobs, taken in ((1, one), (options.jobs, many)):
        print(f"--jobs {jobs}: {taken:.1f} s, {60 * options.cases / taken:.1f} cases a minute")
    print(f"Throughput ratio: {one / many:.2f}")
    print(f"The finished study again: {again:.1f} s")


if __name__ == "__main__":
    main()
