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
    "*NODE PRINT,NSET=NODES\nU\n*NODE PRINT,NSET=BASE\nRF\n"
    "*EL PRINT,ELSET=ALL,GLOBAL=YES\nS,E,ME,PEEQ,ENER\n"
)
_COLUMNS, _ROWS, _SIZE = 4, 5, 25.0


def trial_decks() -> dict[str, str]:
    """The decks by name. A name ends with the element, whose triangles come with it."""
    # Two ways of iterating agree only as far as both converge, and only in equal increments.
    step = "*STEP,NLGEOM\n*CONTROLS,PARAMETERS=FIELD\n1e-6,1e-4,,,1e-6\n"
    step += "*CONTROLS,PARAMETERS=TIME INCREMENTATION\n20,20,20,30\n"
    pull = step + "*STATIC,DIRECT\n0.125,1\n*BOUNDARY\n{tip},2,2,{to}\n{more}"
    pull += _OUTPUT + "*END STEP\n"
    decks = {}
    for element in ("S4", "S8R"):
        wall, tip = _panel(element)
        squeeze = f"*BUCKLE\n3,1e-8\n*CLOAD\n{tip},2,-8000\n*END STEP\n"
        preload = f"*STEP\n*STATIC\n*CLOAD\n{tip},2,8000\n*END STEP\n*STEP,PERTURBATION\n"
        decks[f"static-{element}"] = (
            wall
            + _PLASTIC
            + pull.format(tip=tip, to=0.6, more=f"*CLOAD\n{tip},1,2000\n")
            + pull.format(tip=tip, to=0.35, more="*DLOAD\nGRIP,P,0.02\n")
        )
        decks[f"buckle-{element}"] = wall + _ELASTIC + "*STEP\n" + squeeze
        decks[f"preloaded-{element}"] = wall + _ELASTIC + preload + squeeze
        decks[f"frequency-{element}"] = (
            wall + _ELASTIC + preload + "*FREQUENCY\n4,1e-8\n*END STEP\n"
        )
        shake = (
            wall
            + _PLASTIC
            + "*DAMPING,ALPHA=100,BETA=1e-6\n*AMPLITUDE,NAME=RISE\n0,0,4e-4,1\n"
            + f"{step}*DYNAMIC,DIRECT\n5e-5,4e-4\n{{load}}\n{_OUTPUT}"
            + "*EL PRINT,ELSET=ALL,TOTALS=ONLY\nELKE\n*END STEP\n"
        )
        decks[f"dynamic-{element}"] = shake.format(load=f"*CLOAD,AMPLITUDE=RISE\n{tip},2,110000")
        decks[f"driven-{element}"] = shake.format(load="*BOUNDARY,AMPLITUDE=RISE\nGROUND,1,1,5")
    strip, tip = _panel("CPS8R")
    decks["static-CPS8R"] = strip + _PLASTIC + pull.format(tip=tip, to=0.2, more="")
    return decks


def bar_deck() -> tuple[str, float]:
    """One element in tension, and the stretch P L / E A that it must print."""
    corners = [(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1)]
    nodes = "".join(f"{k},{5 * x},{5 * y}\n" for k, (x, y) in enumerate(corners, 1))
    deck = (
        f"*NODE\n{nodes}*ELEMENT,TYPE=CPS8R,ELSET=ALL\n1,1,2,3,4,5,6,7,8\n*NSET,NSET=END\n2\n"
        f"{_ELASTIC}*SOLID SECTION,ELSET=ALL,MATERIAL=PLATE\n3\n*BOUNDARY\n1,1,2\n4,1\n8,1\n"
        "*STEP\n*STATIC\n*CLOAD\n2,1,1000\n6,1,4000\n3,1,1000\n*NODE PRINT,NSET=END\nU\n*END STEP\n"
    )
    return deck, 6000 * 10 / (200000 * 10 * 3)


def _panel(element: str) -> tuple[str, int]:
    """A skewed plate, fixed at its base, and the node that its top edge is tied to.

    Shells are bowed, and have a flange, which makes knots, and two triangles.
    """
    numbers: dict[tuple[float, float], int] = {}
    corners = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)]
    if element != "S4":
        corners += [(0.5, 0.0), (1.0, 0.5), (0.5, 1.0), (0.0, 0.5)]
    shell, cells = element != "CPS8R", []
    for column, row in product(range(-1 if shell else 0, _COLUMNS), range(_ROWS)):
        nodes = [numbers.setdefault((column + i, row + j), len(numbers) + 1) for i, j in corners]
        part = "FLANGE" if column < 0 else "GRIP" if row == _ROWS - 1 else "PLATE"
        if element == "S4" and (column, row) == (2, 2):
            cells += [("S3", part, nodes[:3]), ("S3", part, [nodes[0], *nodes[2:]])]
        elif element == "S8R" and (column, row) == (2, 2):
            nodes.append(numbers.setdefault((2.5, 2.5), len(numbers) + 1))
            for half in ((0, 1, 2, 4, 5, 8), (0, 2, 3, 8, 6, 7)):
                cells.append(("S6", part, [nodes[k] for k in half]))
        else:
            cells.append((element, part, nodes))

    lines = ["*NODE,NSET=NODES"]
    for (i, j), number in numbers.items():
        x, y = max(i, 0) * _SIZE * (1 - 0.03 * j), j * _SIZE + i * math.sin(math.pi * j / _ROWS)
        bow = math.sin(x / 40) * math.sin(y / 45) if shell else 0.0
        lines.append(f"{number},{x:.6f},{y:.6f},{min(i, 0) * _SIZE + bow:.6f}")
    for number, (kind, part, nodes) in enumerate(cells, 1):
        lines += [f"*ELEMENT,TYPE={kind},ELSET={part}", ",".join(map(str, [number, *nodes]))]
    lines += ["*ELSET,ELSET=ALL,GENERATE", f"1,{len(cells)}", "*NSET,NSET=BASE"]
    lines += [str(number) for (_, j), number in numbers.items() if j == 0]
    tip, *edge = [number for (_, j), number in numbers.items() if j == _ROWS]
    for node in edge:
        lines += ["*EQUATION", "2", f"{node},2,1,{tip},2,-1"]
    lines += ["*BOUNDARY", "BASE,1,2"]
    if shell:
        lines += ["BASE,3,3", *(f"{node},3,3" for node in (tip, *edge))]
        # A spring and a mass on a mean of two shell nodes, as at a jack or a floor.
        gauge, ground, spring = len(numbers) + 1, len(numbers) + 2, len(cells) + 1
        lines += ["*NODE", f"{gauge},0,0,50", "*NODE,NSET=GROUND", f"{ground},10,0,50", "*BOUNDARY"]
        lines += [f"{gauge},2,3", f"{ground},1,3", "*EQUATION", "3"]
        lines += [f"{gauge},1,-1,{numbers[1, 3]},1,0.5,{numbers[2, 4]},1,0.5"]
        lines += ["*ELEMENT,TYPE=SPRING2,ELSET=JACK", f"{spring},{gauge},{ground}"]
        lines += ["*ELEMENT,TYPE=MASS,ELSET=FLOOR", f"{spring + 1},{gauge}"]
        lines += ["*SPRING,ELSET=JACK", "1,1", "5000.", "*MASS,ELSET=FLOOR", "1e-4"]
    section = "SHELL" if shell else "SOLID"
    for part in sorted({part for _, part, _ in cells}):
        lines += [f"*{section} SECTION,ELSET={part},MATERIAL={part}", "3"]
    return "\n".join(lines) + "\n", tip
