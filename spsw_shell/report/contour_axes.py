"""A contour on matplotlib's axes: its image, and its signs as lines and type."""

import io

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.image import AxesImage
from PIL import Image

from spsw_shell.report.blocks import Sign
from spsw_shell.report.contours import Painting

_INK = "#11161c"
# Widths in points, for type of 8 points.
_LINES = {"direction": 0.45, "strip": 0.7, "gauge": 0.8}


def draw_contour(axes: Axes, painting: Painting, fontsize: float = 8) -> AxesImage:
    """The first of its images fills the axes, whose units are then its pixels."""
    width, height = painting.size
    pixels = np.asarray(Image.open(io.BytesIO(painting.images[0])))
    image = axes.imshow(pixels, extent=(0, width, height, 0), interpolation="none")
    axes.set_axis_off()
    axes.set_autoscale_on(False)
    signs = painting.signs[0] if painting.signs else ()
    for kind, weight in _LINES.items():
        if lines := [np.array(sign.points) for sign in signs if sign.kind == kind]:
            axes.add_collection(
                LineCollection(lines, colors=_INK, linewidths=weight * fontsize / 8)
            )
    for sign in signs:
        if sign.kind not in _LINES:
            _draw_symbol(axes, sign, width, fontsize)
    return image


def _draw_symbol(axes: Axes, sign: Sign, width: int, fontsize: float) -> None:
    (x, y), paper = sign.points[0], {"facecolor": "white", "edgecolor": _INK, "linewidth": 0.5}
    if sign.kind == "number":
        disc = paper | {"boxstyle": "circle,pad=0.2"}
        axes.text(x, y, sign.text, fontsize=fontsize, ha="center", va="center", bbox=disc)
        return
    if sign.kind == "hinge":
        axes.plot(x, y, "o", markersize=fontsize, color=_INK, markeredgecolor="white")
        return
    across = (1.3 if sign.kind == "peak" else 0.8) * fontsize
    for colour, weight in (("white", 2.4), (_INK, 1.0)):
        axes.plot(x, y, "o", markersize=across, mfc="none", mec=colour, mew=weight)
    up = 1 if sign.text_above else -1
    axes.annotate(
        sign.text,
        (x, y),
        (0, 1.2 * up * fontsize),
        textcoords="offset points",
        fontsize=fontsize,
        ha=("left", "center", "right")[min(int(3 * x / width), 2)],
        va="bottom" if up > 0 else "top",
        bbox=paper | {"boxstyle": "square,pad=0.2"},
    )
