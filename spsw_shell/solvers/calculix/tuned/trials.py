"""Small decks that between them pass through everything that the tuned solver replaces."""

import math
from itertools import product

_STEELS = """*MATERIAL,NAME=PLATE
*ELASTIC
200000,0.3
*DENSITY
7.85e-9
{isotropic}*MATERIAL,NAME=FLANGE
*ELASTIC
205000,0.3
*DENSITY
7.85e-9
{kinematic}*MATERIAL,NAME=GRIP
*ELASTIC
210000,0.28
*DENSITY
7.85e-9
"""
_PLASTIC = _STEELS.format(
    isotropic="*PLASTIC\n250,0\n280,0.004\n450,0.15\n",
    kinematic="*PLASTIC,HARDENING=KINEMATIC\n300,0\n500,0.1\n",
)
_ELASTIC = _STEELS.format(isotropic="", kinematic="")
_OUTPUT = (
    "*NODE PRINT,NSET=NODES\nU\n*NODE PRINT,NSET=BASE\nRF\n*EL PRINT,ELSET=ALL\nS,E,ME,PEEQ,ENER\n"
)
_COLUMNS, _ROWS, _SIZE = 4, 5, 25.0


def trial_decks() -> dict[str, str]:
    """The decks by name."""
    wall, tip = _panel("S4")
    pull = "*STEP,NLGEOM\n*STATIC\n0.25,1,1e-4,0.25\n*BOUNDARY\n{tip},2,2,{to}\n{more}"
    pull += _OUTPUT + "*END STEP\n"
    decks = {
        "static": wall
        + _PLASTIC
        + pull.format(tip=tip, to=0.6, more=f"*CLOAD\n{tip},1,2000\n")
        + pull.format(tip=tip, to=0.35, more="*DLOAD\nGRIP,P,0.02\n"),
        "buckle": wall + _ELASTIC + f"*STEP\n*BUCKLE\n3,1e-8\n*CLOAD\n{tip},2,-8000\n*END STEP\n",
        "frequency": wall
        + _ELASTIC
        + f"*STEP\n*STATIC\n*CLOAD\n{tip},2,8000\n*END STEP\n"
        + "*STEP,PERTURBATION\n*FREQUENCY\n4,1e-8\n*END STEP\n",
        "dynamic": wall
        + _PLASTIC
        + "*DAMPING,ALPHA=100,BETA=1e-6\n"
        + "*AMPLITUDE,NAME=RISE\n0,0,4e-4,1\n*STEP,NLGEOM\n*DYNAMIC,DIRECT\n5e-5,4e-4\n"
        + f"*CLOAD,AMPLITUDE=RISE\n{tip},2,110000\n{_OUTPUT}"
        + "*EL PRINT,ELSET=ALL,TOTALS=ONLY\nELKE\n*END STEP\n",
    }
    for element in ("S8R", "CPS8R"):
        strip, tip = _panel(element)
        decks[element.lower()] = strip + _PLASTIC + pull.format(tip=tip, to=0.6, more="")
    return decks


def _panel(element: str) -> tuple[str, int]:
    """A skewed plate, fixed at its base, and the node that its top edge is tied to.

    Shells are bowed. The S4 plate also has a flange, which makes knots, and two triangles.
    """
    numbers: dict[tuple[float, float], int] = {}
    corners = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)]
    if element != "S4":
        corners += [(0.5, 0.0), (1.0, 0.5), (0.5, 1.0), (0.0, 0.5)]
    cells = []
    for column, row in product(range(-1 if element == "S4" else 0, _COLUMNS), range(_ROWS)):
        nodes = [numbers.setdefault((column + i, row + j), len(numbers) + 1) for i, j in corners]
        part = "FLANGE" if column < 0 else "GRIP" if row == _ROWS - 1 else "PLATE"
        if element == "S4" and (column, row) == (2, 2):
            cells += [("S3", part, nodes[:3]), ("S3", part, [nodes[0], *nodes[2:]])]
        else:
            cells.append((element, part, nodes))

    lines = ["*NODE,NSET=NODES"]
    for (i, j), number in numbers.items():
        x, y = max(i, 0) * _SIZE * (1 - 0.03 * j), j * _SIZE + i * math.sin(math.pi * j / _ROWS)
        bow = 0.0 if element == "CPS8R" else math.sin(x / 40) * math.sin(y / 45)
        lines.append(f"{number},{x:.6f},{y:.6f},{min(i, 0) * _SIZE + bow:.6f}")
    for number, (kind, part, nodes) in enumerate(cells, 1):
        lines += [f"*ELEMENT,TYPE={kind},ELSET={part}", ",".join(map(str, [number, *nodes]))]
    lines += ["*ELSET,ELSET=ALL,GENERATE", f"1,{len(cells)}", "*NSET,NSET=BASE"]
    lines += [str(number) for (_, j), number in numbers.items() if j == 0]
    tip, *edge = [number for (_, j), number in numbers.items() if j == _ROWS]
    for node in edge:
        lines += ["*EQUATION", "2", f"{node},2,1,{tip},2,-1"]
    lines += ["*BOUNDARY", "BASE,1,2"]
    if element != "CPS8R":
        lines += ["BASE,3,3", *(f"{node},3,3" for node in (tip, *edge))]
    if element == "S4":
        # A spring and a mass on a mean of two shell nodes, as at a jack or a floor.
        gauge, ground, spring = len(numbers) + 1, len(numbers) + 2, len(cells) + 1
        lines += ["*NODE", f"{gauge},0,0,50", f"{ground},10,0,50", "*BOUNDARY"]
        lines += [f"{gauge},2,3", f"{ground},1,3", "*EQUATION", "3"]
        lines += [f"{gauge},1,-1,{numbers[1, 3]},1,0.5,{numbers[2, 4]},1,0.5"]
        lines += ["*ELEMENT,TYPE=SPRING2,ELSET=JACK", f"{spring},{gauge},{ground}"]
        lines += ["*ELEMENT,TYPE=MASS,ELSET=FLOOR", f"{spring + 1},{gauge}"]
        lines += ["*SPRING,ELSET=JACK", "1,1", "5000.", "*MASS,ELSET=FLOOR", "1e-4"]
    section = "SOLID" if element == "CPS8R" else "SHELL"
    for part in sorted({part for _, part, _ in cells}):
        lines += [f"*{section} SECTION,ELSET={part},MATERIAL={part}", "3"]
    return "\n".join(lines) + "\n", tip
