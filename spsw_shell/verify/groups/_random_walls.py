"""Seeded random walls: solid or with openings, in every restraint, joint and base."""

import random

from spsw_shell.errors import InputError
from spsw_shell.model.base import RawTable
from spsw_shell.model.cases import parse
from spsw_shell.model.sections import Section, catalogue
from spsw_shell.model.wall import Wall

DRIFT = 0.03


def stocky(dice: random.Random, modulus: float, inertia: float) -> Section:
    """One of the eight lightest compact W shapes with this plastic modulus and stiffness."""
    fit = [s for s in catalogue("W") if s.zx >= modulus and s.ix >= inertia and s.bf <= 16 * s.tf]
    return dice.choice([shape for shape in fit if shape.d < 700][:8])


def _draw(dice: random.Random, storeys: int) -> RawTable:
    """A wall whose frame is sized, roughly, to anchor its plate."""
    height, thickness = dice.uniform(2000, 4000), dice.uniform(1.5, 8)
    bay = height * dice.uniform(0.8, 2.2)
    steel, fy = dice.choice([("A36", 248), ("A572-50", 345), ("LYS-165", 165)])
    pull = fy * thickness / 2
    beam = stocky(dice, min(pull * bay**2 / 8 / 345, 2e7), 0)
    # The columns also carry the plates' vertical shear, which grows with each storey.
    modulus = pull * height * (height / 4 + 200 * storeys) / 345
    column = stocky(dice, modulus, 0.0031 * thickness * height**4 / bay)
    frame: RawTable = {"bay": bay, "material": dice.choice(["A992", "A572-50-cyclic"])}
    frame["restraint"] = dice.choice(["braced", "braced", "unbraced", "rigid-floor", "rigid-beam"])
    frame["joints"] = dice.choice(["rigid", "rigid", "rigid", "pinned"])
    frame["base"] = dice.choice(["fixed", "pinned"])
    if dice.random() < 0.7:
        frame["bottom_beam"] = beam.name
    if dice.random() < 0.5:
        frame["rbs"] = {"a": 0.6 * beam.bf, "b": 0.75 * beam.d, "c": 0.2 * beam.bf}
    storey: RawTable = {"height": height, "beam": beam.name, "column": column.name}
    storey["plate"] = {"thickness": thickness, "material": steel}
    kind = dice.random()
    if kind < 0.4:
        spacing = dice.uniform(0.22, 0.35) * height
        storey["holes"] = {
            "diameter": spacing * dice.uniform(0.15, 0.65),
            "diagonal_spacing": spacing,
            "angle": dice.uniform(38, 52),
        }
    elif kind < 0.5:
        storey["openings"] = [{"diameter": height * dice.uniform(0.1, 0.4)}]
    elif kind < 0.6:
        sides = {"width": bay * dice.uniform(0.15, 0.3), "height": height * dice.uniform(0.2, 0.35)}
        storey["openings"] = [sides]
    if dice.random() < 0.3:
        storey["gravity"] = dice.uniform(0.03, 0.12) * 345 * column.area / storeys
    load = {"drift": DRIFT, "pattern": dice.choice(["roof", "triangular"])}
    return {"kind": "wall", "frame": frame, "storey": [storey] * storeys, "load": load}


def random_wall(seed: int, number: int, storeys: int) -> Wall:
    """The same wall for the same arguments, to be pushed to 3% drift."""
    dice = random.Random(f"{seed}-{number}")
    while True:
        try:
            return parse(Wall, _draw(dice, storeys) | {"name": f"Wall {number}"}, "a random wall")
        except (InputError, IndexError):  # it cannot be built, or no section is strong enough
            continue


def describe(wall: Wall) -> str:
    """A few words that tell one of these walls from another."""
    storey, plate, voids = wall.storeys[0], wall.plate(0), wall.voids(0)
    assert plate is not None
    if holes := storey.holes:
        kind = f"{len(voids)} holes, D/S {holes.diameter / holes.diagonal_spacing:.2f}"
    else:
        kind = f"one {type(voids[0]).__name__.lower()}" if voids else "solid"
    size = f"{wall.frame.bay:,.0f} × {storey.height:,.0f} × {plate.thickness:.1f} mm"
    return f"{wall.name}: {size}, {kind}, {wall.frame.joints} joints, {wall.frame.restraint}"
