"""Seeded random walls with doors, framed openings, stiffeners, slits and box columns."""

import random
from collections.abc import Callable

from spsw_shell.errors import InputError
from spsw_shell.model.base import RawTable
from spsw_shell.model.cases import parse
from spsw_shell.model.sections import Section, catalogue
from spsw_shell.model.wall import Wall
from spsw_shell.verify.groups._random_walls import stocky

DRIFT = 0.02
_FRAME_FY = 345.0


def _framing(dice: random.Random) -> RawTable | None:
    return dice.choice(
        [
            None,
            {"width": dice.uniform(100, 200), "thickness": dice.uniform(8, 20)},
            {"shape": "angle", "width": dice.uniform(50, 100), "thickness": dice.uniform(5, 10)},
        ]
    )


def _rectangle(dice: random.Random, width: float, height: float, x: float, y: float) -> RawTable:
    radius = dice.choice([None, dice.uniform(0.08, 0.5) * min(width, height)])
    sides = {"width": width, "height": height, "x": x, "y": y}
    return sides | {"corner_radius": radius, "framing": _framing(dice)}


def _door(dice: random.Random, width: float, height: float) -> RawTable:
    wide, high = width * dice.uniform(0.2, 0.35), height * dice.uniform(0.55, 0.8)
    x = dice.uniform(-0.35, 0.35) * (width - wide)
    return {"openings": [_rectangle(dice, wide, high, x, (high - height) / 2)]}


def _notch(dice: random.Random, width: float, height: float) -> RawTable:
    """An opening at a column, under the beam, in a corner, or of the panel's whole height."""
    wide, high = width * dice.uniform(0.15, 0.3), height * dice.uniform(0.25, 0.5)
    across, up = dice.choice([(1, 0), (-1, 0), (0, 1), (1, 1), (-1, -1), (0, 0)])
    high = high if across or up else height
    x = (across / 2 or dice.uniform(-0.3, 0.3)) * (width - wide)
    y = (up / 2 or dice.uniform(-0.3, 0.3)) * (height - high)
    return {"openings": [_rectangle(dice, wide, high, x, y)]}


def _windows(dice: random.Random, width: float, height: float) -> RawTable:
    sides = width * dice.uniform(0.15, 0.3), height * dice.uniform(0.2, 0.4)
    window = _rectangle(dice, *sides, -0.2 * width, dice.uniform(-0.15, 0.15) * height)
    duct = {"diameter": height * dice.uniform(0.1, 0.25), "x": width / 4, "y": height / 6}
    return {"openings": [window, duct | {"framing": _framing(dice)}]}


def _stiffeners(dice: random.Random, width: float, height: float) -> RawTable:
    vertical, horizontal = dice.choice([(1, 0), (2, 0), (3, 0), (0, 1), (1, 1), (2, 1), (2, 2)])
    bar = dice.uniform(50, 100)
    counts = {"vertical": vertical, "horizontal": horizontal}
    found: RawTable = {
        "stiffeners": counts | {"width": bar, "thickness": bar / dice.uniform(6, 12)}
    }
    if dice.random() < 0.3:  # a door in the first sub-panel
        wide, high = 0.6 * width / (vertical + 1), 0.7 * height / (horizontal + 1)
        x = (width / (vertical + 1) - width) / 2
        found["openings"] = [_rectangle(dice, wide, high, x, (high - height) / 2)]
    return found


def _slits(dice: random.Random, width: float, height: float) -> RawTable:
    rows = dice.choice([1, 1, 2])
    length = height * dice.uniform(0.5, 0.75) / rows
    slits = {"count": dice.randint(4, 9), "length": length, "width": dice.uniform(10, 30)}
    return {"slits": slits | {"rows": rows}}


def _plain(dice: random.Random, width: float, height: float) -> RawTable:
    return {}


# Walls take these in turn. A plain plate always has box columns.
_PLATES: tuple[Callable[[random.Random, float, float], RawTable], ...] = (
    _door,
    _stiffeners,
    _slits,
    _notch,
    _windows,
    _plain,
)


def _box(dice: random.Random, modulus: float, inertia: float, pull: float) -> Section:
    """One of the lightest square tubes that will do, or four plates of about its size."""
    fit = [
        tube
        for tube in catalogue("HSS")
        if tube.d == tube.bf <= 26 * tube.tf and tube.zx >= modulus and tube.ix >= inertia
        if 2 * _FRAME_FY * tube.tf**2 / tube.bf >= pull
    ]
    tube = dice.choice(fit[:4])
    plates = {"d": tube.d, "bf": dice.uniform(0.8, 1) * tube.d, "tf": 1.3 * tube.tf, "tw": tube.tw}
    return dice.choice([tube, Section.model_validate(plates | {"shape": "box"})])


def _draw(dice: random.Random, number: int, storeys: int) -> RawTable:
    """A wall whose frame is sized, roughly, to anchor a plain plate of its strength."""
    kinds = [_PLATES[number % len(_PLATES)], *dice.choices(_PLATES, k=storeys - 1)]
    height, thickness = dice.uniform(2400, 3600), dice.uniform(2, 5)
    bay = height * dice.uniform(0.9, 1.6)
    steel, fy = dice.choice([("A36", 248), ("S235", 235), ("LYS-165", 165)])
    pull = fy * thickness / 2
    beam = stocky(dice, pull * bay**2 / 8 / _FRAME_FY, 0)
    needs = (
        pull * height * (height / 4 + 200 * storeys) / _FRAME_FY,
        0.0031 * thickness * height**4 / bay,
    )
    boxed = _plain in kinds or dice.random() < 0.25
    column = _box(dice, *needs, pull) if boxed else stocky(dice, *needs)
    frame: RawTable = {"bay": bay, "material": "A992", "base": dice.choice(["fixed", "pinned"])}
    frame["restraint"] = dice.choice(["braced", "braced", "unbraced"])
    frame["joints"] = dice.choice(["rigid", "rigid", "rigid", "pinned"])
    frame["bottom_beam"] = dice.choice([beam.name, None])
    if dice.random() < 0.3:
        frame["rbs"] = {"a": 0.6 * beam.bf, "b": 0.75 * beam.d, "c": 0.2 * beam.bf}
    gravity = dice.choice([0, 0, dice.uniform(0.03, 0.12)]) * _FRAME_FY * column.area / storeys
    tables = []
    for index, kind in enumerate(kinds):
        clear = height - beam.d * (1 if index or frame["bottom_beam"] else 0.5)
        # Links are far weaker than a tension field, so a slit plate is thicker.
        plate = {"thickness": thickness * (3 if kind is _slits else 1), "material": steel}
        members = {"beam": beam.name, "column": column.model_dump(), "gravity": gravity}
        tables.append(
            {"height": height, "plate": plate, **members, **kind(dice, bay - column.d, clear)}
        )
    return {"kind": "wall", "frame": frame, "storey": tables, "load": {"drift": DRIFT}}


def detailed_wall(seed: int, number: int, storeys: int) -> Wall:
    """The same wall for the same arguments, to be pushed to 2% drift."""
    dice = random.Random(f"detailed-{seed}-{number}")
    while True:
        try:
            table = _draw(dice, number, storeys) | {"name": f"Wall {number}"}
            return parse(Wall, table, "a random wall")
        except (InputError, IndexError):  # it cannot be built, or no section is strong enough
            continue


def features(wall: Wall) -> dict[str, bool]:
    """Which of them a wall has."""
    indices = range(len(wall.storeys))
    voids = [void for index in indices for void in wall.voids(index)]
    openings = [opening for storey in wall.storeys for opening in storey.openings]
    return {
        "an opening that reaches the frame": any(void.reaches for void in voids),
        "round corners": any(opening.corner_radius for opening in openings),
        "framing": any(void.framing for void in voids),
        "stiffeners": any(map(wall.stiffeners, indices)),
        "slits": any(map(wall.slits, indices)),
        "box columns": wall.storeys[0].column.is_box,
    }
