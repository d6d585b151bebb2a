"""Draws docs/images/templates.png: the mesh of each wall, strip and beam template."""

from pathlib import Path

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from PIL import Image

import spsw_shell as spsw
from spsw_shell.mesh import build
from spsw_shell.mesh.parts import Role
from spsw_shell.model.templates import template_path

ROWS = (
    ("perforated-wall", "vian-solid", "vian-cutouts", "lubell", "cyclic"),
    ("driver", "behbahanifard", "dhar-4", "dhar-8", "dhar-15"),
    ("strip", "hbe", "hbe-anchor"),
)
TARGET = Path(__file__).parent.parent / "docs" / "images" / "templates.png"


def main() -> None:
    figure = Figure(figsize=(11, 7), layout="constrained")
    for row, names in zip(figure.subfigures(3, height_ratios=(2, 4, 1)), ROWS, strict=True):
        for axes, name in zip(row.subplots(1, len(names)), names, strict=True):
            mesh = build(spsw.load(template_path(name), {"mesh.preset": "coarse"}))
            colours = np.full(len(mesh.cells), "#b8c2cc")
            colours[mesh.where(Role.PLATE)] = "#8fc1ea"
            outlines = mesh.points[mesh.cells, :2]
            axes.add_collection(PolyCollection(outlines, fc=colours, ec="#34495e", lw=0.15))
            axes.autoscale()
            axes.set(aspect="equal", title=name)
            axes.axis("off")
    figure.savefig(TARGET, dpi=100)
    Image.open(TARGET).convert("RGB").quantize(32).save(TARGET, optimize=True)


if __name__ == "__main__":
    main()
