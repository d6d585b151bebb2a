"""Runs a small study on Slurm and locally, and checks that the two agree.

    sudo scripts/with-slurm.sh .venv/bin/python scripts/check_slurm.py

On a real cluster run it without the wrapper, from a folder that the nodes share. A partition's
name may follow; the wrapper has one called hidden.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

STUDY = """
kind = "study"
case = "strip"
set = { "mesh.preset" = "coarse", "load.elongation" = 0.02 }
sweep = { "strip.hole_diameter" = [100, 150, 200] }

[slurm]
time = "10 min"
memory = "2 GB"
at_once = 1
"""
RUNNING = ["squeue", "--all", "--me", "--noheader", "--name=spsw", "--states=RUNNING"]


def study(folder: Path, out: str, *options: str) -> list[str]:
    path = folder / "study.toml"
    words = ["study", str(path), "--out", str(folder / out), "--no-reports", *options]
    return [sys.executable, "-m", "spsw_shell", *words]


def run(command: list[str]) -> str:
    # A default of the user's that would hide every job from squeue.
    hiding = {**os.environ, "SQUEUE_PARTITION": "no-such-partition"}
    done = subprocess.run(command, capture_output=True, text=True, env=hiding, check=False)
    if done.returncode:
        sys.exit(f"{' '.join(command)} failed:\n{done.stdout}{done.stderr}")
    return done.stderr


def check(statement: str, holds: bool) -> None:
    print(f"{'ok  ' if holds else 'FAIL'} {statement}", flush=True)
    if not holds:
        sys.exit(1)


def most_running(command: list[str]) -> int:
    """The most jobs that ran together while a command did."""
    most = 0
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as login:
        while login.poll() is None:
            most = max(most, len(subprocess.check_output(RUNNING).splitlines()))
            time.sleep(1)
    return most


def main(folder: Path, partition: str) -> None:
    (folder / "study.toml").write_text(STUDY + (f'partition = "{partition}"' if partition else ""))
    run(study(folder, "local", "--jobs", "1"))

    with subprocess.Popen(study(folder, "slurm", "--slurm"), stderr=subprocess.PIPE) as login:
        assert login.stderr
        submitted = 0
        for line in login.stderr:
            submitted += int(float(line.split()[-1])) if b"Submitted" in line else 0
            if submitted == 3:
                break
        login.kill()
    check("jobs are submitted, and the login process is killed", submitted == 3)
    said = run(study(folder, "slurm", "--slurm"))
    check(
        "the same command attaches, and submits nothing",
        "Attached" in said and "Submitted" not in said,
    )
    local, slurm = ((folder / out / "summary.csv").read_text() for out in ("local", "slurm"))
    check("summary.csv is the local one, byte for byte", local == slurm)

    run(study(folder, "cancelled", "--slurm", "--detach"))
    run(study(folder, "cancelled", "--slurm", "--cancel"))
    time.sleep(5)
    said = run(study(folder, "cancelled", "--slurm"))
    again = (folder / "cancelled/summary.csv").read_text()
    check("cancelled cases are submitted again", "Submitted" in said and again == local)
    check("at_once holds", most_running(study(folder, "limited", "--slurm")) == 1)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(dir=".") as name:
        main(Path(name).resolve(), "".join(sys.argv[1:2]))
