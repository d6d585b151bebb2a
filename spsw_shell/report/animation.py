"""animation.gif: the contours of a run, step by step."""

import io
from pathlib import Path

import numpy as np
from matplotlib.image import AxesImage
from PIL import Image

from spsw_shell.errors import InputError
from spsw_shell.files.folders import write_atomically
from spsw_shell.report.canvas import Plot
from spsw_shell.report.contour_figures import draw_bar
from spsw_shell.report.contours import Order, Painting, paint
from spsw_shell.report.paper import Paper
from spsw_shell.report.stored import StoredRun
from spsw_shell.results.wall import WallResult

AxesBox = tuple[float, float, float, float]

_DPI = 100
_ANIMATION_FRAMES = 30
_FRAME_MS, _LAST_FRAME_MS = 150, 1500


def write_animation(run: StoredRun) -> Path:
    """animation.gif: the strain, and beside it the buckles of a wall."""
    run.require_fields()
    if not run.is_loaded:
        analysis = run.result.analysis
        raise InputError(f"{run.folder}: this {analysis} run has no load steps to animate")
    frames = [0, *run.spread(_ANIMATION_FRAMES * (3 if run.reversals.size > 2 else 1))]
    buckles = isinstance(run.result, WallResult) and run.result.buckling
    fields = ["strain", "deflection"] if buckles else ["strain"]
    box = (560, 640) if len(fields) > 1 else (900, 640)
    paintings = paint(run.folder, [Order(f, box, run.files(frames), lossless=True) for f in fields])
    figure, shown = _contours(paintings, run.describe(frames[0]), _DPI)

    pictures = []
    for index, frame in enumerate(frames):
        for image, painting in zip(shown, paintings, strict=True):
            image.set_data(_pixels(painting.images[index]))
        figure.suptitle(run.describe(frame), fontsize=11)
        raw = io.BytesIO()
        figure.savefig(raw, format="rgba", dpi=_DPI)
        size = figure.canvas.get_width_height()
        picture = Image.frombytes("RGBA", size, raw.getvalue()).convert("RGB")
        pictures.append(picture.quantize(method=Image.Quantize.FASTOCTREE))
    stream = io.BytesIO()
    durations = [_FRAME_MS] * (len(frames) - 1) + [_LAST_FRAME_MS]
    pictures[0].save(
        stream, "gif", save_all=True, append_images=pictures[1:], duration=durations, loop=0
    )
    write_atomically(run.folder / "animation.gif", stream.getvalue())
    return run.folder / "animation.gif"


def _pixels(image: bytes) -> np.ndarray:
    return np.asarray(Image.open(io.BytesIO(image)))


def _contours(paintings: list[Painting], title: str, dpi: int) -> tuple[Plot, list[AxesImage]]:
    """First images side by side, pixel for pixel, each over its colour bar."""
    # In pixels: the margin, the room for a bar and for the title, and each picture's column.
    margin, foot, head = round(0.2 * dpi), round(0.8 * dpi), round(0.45 * dpi)
    least = round(5.4 * dpi / len(paintings) ** 0.25)
    columns = [max(painting.size[0], least) + 2 * margin for painting in paintings]
    width, height = sum(columns), foot + head + max(painting.size[1] for painting in paintings)
    figure = Plot(figsize=((width + 0.01) / dpi, (height + 0.01) / dpi), dpi=dpi)
    figure.suptitle(title, fontsize=11)

    def box(middle: float, bottom: float, across: float, up: float) -> AxesBox:
        return (round(middle - across / 2) / width, bottom / height, across / width, up / height)

    shown = []
    for index, painting in enumerate(paintings):
        middle, scale = sum(columns[:index]) + columns[index] / 2, painting.scale
        assert scale is not None
        axes = figure.add_axes(box(middle, foot, *painting.size))
        axes.set_axis_off()
        shown.append(axes.imshow(_pixels(painting.images[0]), interpolation="none"))
        length = least - 2 * margin
        strip = figure.add_axes(box(middle, 0.55 * dpi, length, 0.12 * dpi))
        draw_bar(strip, scale, length / dpi, Paper())
    return figure, shown
