"""Whether seeded random walls mesh, and reach 3% drift unaided.

    python benchmarks/random_walls.py [--count 30] [--seed 1] [--only 4,17] [--out DIR]

Exits 1 if a wall cannot be meshed, or if more than one in thirty stops short.
"""

import argparse
import random
import sys
import tempfile
from pathlib import Path

import spsw_shell as spsw
from spsw_shell.model.base import RawTable
from spsw_shell.model.cases import Case, validate
from spsw_shell.model.sections import Section, catalogue


def stocky(dice: random.Random, modulus: float, inertia: float) -> Section:
    """One of the eight lightest compact W shapes with this plastic modulus and stiffness."""
    fit = [s for s in catalogue("W") if s.zx >= modulus and s.ix >= inertia and s.bf <= 16 * s.tf]
    return dice.choice([shape for shape in fit if shape.d < 700][:8])


def random_wall(dice: random.Random) -> RawTable:
    """A wall whose frame is sized, roughly, to anchor its plate."""
    height, thickness = dice.uniform(2000, 4000), dice.uniform(1, 8)
    bay = height * dice.uniform(0.8, 2.5)
    steel, fy = dice.choice([("A36", 248), ("A572-50", 345), ("LYS-165", 165)])
    pull = fy * thickness / 2
    beam = stocky(dice, min(pull * bay**2 / 8 / 345, 2e7), 0)
    column = stocky(dice, pull * height**2 / 4 / 345, 0.0031 * thickness * height**4 / bay)
    frame: RawTable = {"bay": bay, "material": dice.choice(["A992", "A572-50-cyclic"])}
    frame["restraint"] = dice.choice(["braced", "braced", "unbraced", "rigid-floor", "rigid-beam"])
    frame["joints"] = dice.choice(["rigid", "rigid", "rigid", "pinned"])
    frame["base"] = dice.choice(["fixed", "pinned"])
    if dice.random() < 0.7:
        frame["bottom_beam"] = beam.name
    if dice.random() < 0.5:
        frame["rbs"] = {"a": 0.6 * beam.bf, "b": 0.75 * beam.d, "c": 0.2 * beam.bf}
    storey = {"height": height, "beam": beam.name, "column": column.name}
    storey["plate"] = {"thickness": thickness, "material": steel}
    if dice.random() < 0.5:
        spacing = dice.uniform(0.18, 0.3) * height
        storey["holes"] = {
            "diameter": spacing * dice.uniform(0.15, 0.65),
            "diagonal_spacing": spacing,
            "angle": dice.uniform(38, 52),
        }
    settings = {"load": {"drift": 0.03}, "mesh": {"preset": "coarse"}}
    return {"kind": "wall", "frame": frame, "storey": [storey]} | settings


def valid_wall(seed: int, number: int) -> Case:
    dice = random.Random(f"{seed}-{number}")
    while True:
        try:
            return validate(random_wall(dice) | {"name": f"Random wall {number}"})
        except spsw.InputError:
            continue


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=30)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", help="wall numbers, with commas between")
    parser.add_argument("--out", type=Path, help="keep the runs here")
    options = parser.parse_args()
    numbers = (
        [int(n) for n in options.only.split(",")] if options.only else range(1, options.count + 1)
    )
    meshed = finished = recovered = 0
    with tempfile.TemporaryDirectory() as scratch:
        for number in numbers:
            folder = (options.out or Path(scratch)) / str(number)
            wall = valid_wall(options.seed, number)
            result = spsw.run(wall, folder, threads=1, report=False).typed
            mesh, solver, complete = result.mesh, result.solver, result.status == "complete"
            assert solver is not None
            meshed += mesh is not None
            finished += complete
            recovered += complete and bool(result.recovery)
            remedies = ", ".join(entry.remedy for entry in result.recovery or [])
            print(
                f"{number:3} {result.status:9}{mesh.elements if mesh else 0:6} elements"
                f"{solver.iterations:5} iterations{solver.cpu_seconds:5.0f} s"
                f"  {remedies} {result.message}",
                flush=True,
            )
    total = len(numbers)
    print(f"Of {total}: {meshed} meshed, {finished} reached 3% drift, {recovered} by recovering")
    sys.exit(meshed < total or total - finished > total // 30)


if __name__ == "__main__":
    main()
