"""The speed baseline: the perforated wall as one would model it by hand, with stock settings.

It has four-node shells, pins on single nodes, a buckling analysis of the whole wall,
and one static step. Only the mesh and the steels come from the product.
"""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from spsw_shell.analysis.supports import rig
from spsw_shell.arrays import Floats
from spsw_shell.fe.steps import Static
from spsw_shell.fe.structure import Structure
from spsw_shell.mesh import build
from spsw_shell.mesh.parts import SIDES
from spsw_shell.model.cases import load
from spsw_shell.model.templates import template_path
from spsw_shell.model.wall import Wall
from spsw_shell.solvers.calculix.deck import deck

# In mm, so that the baseline stays as it is when the product's own mesh rules change.
SIZES = {"mesh.size": 72, "mesh.hole_size": 27, "mesh.hole_elements": 16}
STROKE = 142.5  # mm: 5% of the height above the pins
MODES = 20
AMPLITUDES = np.linspace(1.0, 0.01, MODES)  # mm
TRIAL_SHEAR = 1e4  # N; under the buckling load, so that ccx finds the lowest modes

BUCKLE = """*STEP
*BUCKLE
{modes}, 1e-5
*CLOAD
PUSH, 1, {force:.6g}
*NODE FILE, OUTPUT=2D
U
*END STEP
"""
PUSH = """*STEP, NLGEOM, INC=5000
*STATIC
{first:.6g}, {share:.6g}, 1e-7, 0.02
*BOUNDARY
PUSH, 1, 1, {stroke:.6g}
*NODE PRINT, NSET=PINS, TOTALS=ONLY
RF
*NODE FILE, FREQUENCY=5, OUTPUT=2D
U
*EL FILE, FREQUENCY=5
PEEQ
*END STEP
"""


class PlainWall:
    """Writes buckle.inp, and then push.inp from its modes. `scale` multiplies the element sizes."""

    def __init__(self, scale: float = 1.0) -> None:
        wall = load(template_path("perforated-wall"), {**SIZES, "mesh.scale": scale})
        assert isinstance(wall, Wall)
        wall = wall.model_copy(update={"mesh": wall.mesh.model_copy(update={"element": "linear"})})
        self.mesh = mesh = build(wall)
        feet = [mesh.sets[f"foot_{side}_web"].nodes for side in SIDES]
        pins = [foot[np.argsort(mesh.points[foot, 0])[len(foot) // 2]] for foot in feet]
        columns = [mesh.members[f"column_{side}"] for side in SIDES]
        rows = [c.webs[np.abs(c.stations - wall.levels[-1]).argmin()] for c in columns]
        self._pushed = np.concatenate(rows)  # across each top joint, at the beam's centreline
        self._structure = Structure(mesh, wall.name, fixed=rig(wall, mesh).structure.fixed)
        self._structure.fix("pins", np.array(pins), (0, 1))
        self._structure.fix("push", self._pushed, ())

    def buckle_deck(self) -> str:
        force = TRIAL_SHEAR / len(self._pushed)
        return deck(self._structure, []) + BUCKLE.format(modes=MODES, force=force)

    def push_deck(self, modes: Path, share: float = 1.0) -> str:
        """A share of the push, on a wall bowed by the modes in the buckling run's .frd file."""
        offsets = np.zeros_like(self.mesh.points)
        offsets[:, 2] = AMPLITUDES @ _deflections(modes, len(offsets))
        bowed = replace(self._structure, mesh=self.mesh.moved(offsets))
        # The product's step is asked for only so that the steels are plastic.
        model = deck(bowed, [Static("Push")]).partition("*STEP")[0]
        return model + PUSH.format(first=min(0.005, share), share=share, stroke=share * STROKE)


def _deflections(frd: Path, nodes: int) -> Floats:
    """Each mode's movement out of plane, with a peak of 1."""
    blocks = re.findall(r" -4  DISP.*?\n -3", frd.read_text(), re.DOTALL)[-MODES:]
    shapes = np.zeros((MODES, nodes))
    for shape, block in zip(shapes, blocks, strict=True):
        for line in block.splitlines():
            if line.startswith(" -1"):
                shape[int(line[3:13]) - 1] = float(line[37:49])
    return shapes / np.abs(shapes).max(axis=1, keepdims=True)
