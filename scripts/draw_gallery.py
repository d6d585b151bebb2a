"""Draws the pictures of docs/templates.md: the mesh of each wall, strip and beam template."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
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
DETAILED = ("door", "stiffened", "slit", "box-columns")
IMAGES = Path(__file__).parent.parent / "docs" / "images"
# A mesh is seen from the front, or a little from above and the right to show what stands out.
FRONT, OBLIQUE = (0.0, 0.0), (0.6, 0.4)


def draw(axes: Axes, name: str, view: tuple[float, float]) -> None:
    mesh = build(spsw.load(template_path(name), {"mesh.preset": "coarse"}))
    colours = np.full(len(mesh.cells), "#b8c2cc")
    colours[mesh.where(Role.PLATE)] = "#8fc1ea"
    colours[mesh.where(Role.STIFFENER)] = "#f0a04b"
    order = mesh.centres[:, 2].argsort(kind="stable")
    corners = mesh.points[mesh.cells[order]]
    outlines = corners[..., :2] - corners[..., 2:] * view
    cells = PolyCollection(outlines, fc=colours[order], ec="#34495e", lw=0.15, snap=False)
    axes.add_collection(cells)
    axes.autoscale()
    axes.set(aspect="equal", title=name)
    axes.axis("off")


def save(figure: Figure, name: str) -> None:
    figure.savefig(IMAGES / name, dpi=100)
    picture = Image.open(IMAGES / name).convert("RGB")
    picture.quantize(32, Image.Quantize.FASTOCTREE).save(IMAGES / name, optimize=True)


def main() -> None:
    figure = Figure(figsize=(11, 7), layout="constrained")
    for row, names in zip(figure.subfigures(3, height_ratios=(2, 4, 1)), ROWS, strict=True):
        for axes, name in zip(row.subplots(1, len(names)), names, strict=True):
            draw(axes, name, FRONT)
    save(figure, "templates.png")

    figure = Figure(figsize=(11, 8.5), layout="constrained")
    for axes, name in zip(figure.subplots(2, 2).flat, DETAILED, strict=True):
        draw(axes, name, FRONT if name == "slit" else OBLIQUE)
    save(figure, "detailed-templates.png")


if __name__ == "__main__":
    main()
