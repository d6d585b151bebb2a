"""What the page's 3D view is given: the mesh once, and then the fields of some stored steps.

Values are packed as they are stored, so the probe reads what the files hold. The page grows with
the mesh only up to a limit, because a large model gives up steps.
"""

import base64
import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from spsw_shell.mesh.parts import ROLES
from spsw_shell.post.stored_grid import StoredGrid, read_grid
from spsw_shell.report.blocks import View
from spsw_shell.report.facets import Facets
from spsw_shell.report.marks import Marker, Marks
from spsw_shell.report.mode_shapes import (
    buckling_captions,
    buckling_mode,
    natural_mode,
    sway_captions,
)
from spsw_shell.report.scales import FIELDS, MODES, Field, scale_for
from spsw_shell.report.stored import StoredRun

Json = dict[str, object]

_SHORT = 2**16 - 1  # smoothed values only choose a colour, so 16 bits will do for them
_MOST_STEPS = 48


@dataclass(frozen=True)
class Allowance:
    """Bytes for the view's data: `usual`, or up to `most` if that is what `wanted` steps take."""

    usual: float
    most: float
    wanted: int

    def steps(self, mesh: Json, step: Json) -> int:
        """How many steps like this one there is room for, beside the mesh."""
        fixed, each = (len(json.dumps(packed)) for packed in (mesh, step))
        usual, most = (int(room - fixed) // each for room in (self.usual, self.most))
        return min(max(usual, self.wanted), most, _MOST_STEPS)


PAGE, NOTEBOOK = Allowance(7e6, 23e6, 12), Allowance(2e6, 8e6, 6)


def view_data(run: StoredRun, marker: Marker, allowance: Allowance) -> View | None:
    """None if the run stores nothing to show, or if one step is more than is allowed."""
    if run.is_loaded:
        return _loading(run, marker, allowance)
    if captions := sway_captions(run):
        return _modes(marker, "sway", captions, lambda i: natural_mode(marker.grid(i)), allowance)
    if captions := buckling_captions(run):
        modes = read_grid(run.folder / "modes.vtu")
        captions = captions[: sum(name.startswith("mode_") for name in modes.at_nodes)]
        return _modes(
            marker, "buckling", captions, lambda i: buckling_mode(modes, f"mode_{i + 1}"), allowance
        )
    return None


def _loading(run: StoredRun, marker: Marker, allowance: Allowance) -> View | None:
    furthest = run.furthest()
    grid = marker.grid(furthest)
    fields = {name: field for name, field in FIELDS.items() if field.is_in(grid)}
    if not grid.displacement[:, 2].any():
        del fields["deflection"]
    packer = _Packer(grid, fields)

    def step(frame: int) -> Json:
        layers = {
            "directions": marker.directions(frame),
            "strips": marker.strips(frame),
            "hinges": marker.hinges(frame),
        }
        peaks = {name: marker.peaks(frame, field) for name, field in fields.items()}
        return packer.step(run.describe(frame), marker.grid(frame), layers, peaks)

    steps = {furthest: step(furthest)}
    if (count := allowance.steps(packer.mesh, steps[furthest])) < 1:
        return None
    if count >= len(run.frames):
        frames = list(range(len(run.frames)))
    else:
        frames = [0, *run.spread(count - 1, turns=True)] if count > 2 else [furthest]
    steps = {frame: steps.get(frame) or step(frame) for frame in frames}
    return packer.whole(list(steps.values()), frames.index(furthest), len(run.frames))


def _modes(
    marker: Marker,
    kind: str,
    captions: list[str],
    mode: Callable[[int], StoredGrid],
    allowance: Allowance,
) -> View | None:
    packer = _Packer(marker.flat, {kind: MODES[kind]})
    steps = [packer.step(captions[0], mode(0), {}, {})]
    if (count := allowance.steps(packer.mesh, steps[0])) < 1:
        return None
    steps += [packer.step(text, mode(i), {}, {}) for i, text in enumerate(captions[1:count], 1)]
    return packer.whole(steps, 0, len(captions))


class _Packer:
    def __init__(self, grid: StoredGrid, fields: dict[str, Field]) -> None:
        self._fields, self._peaks = fields, dict.fromkeys(fields, 0.0)
        self._facets = facets = Facets(grid.mesh)
        self.mesh: Json = {
            "points": _packed(grid.mesh.points, "Float32"),
            "nodes": _packed(grid.mesh.nodes, "Uint32"),
            "corners": _packed(facets.corners, "Uint32"),
            "roles": _packed(grid.in_cells["role"], "Uint8"),
            "inFrame": _packed(grid.in_frame, "Uint8"),
            "shapes": _packed(facets.shapes, "Float32"),
            "betweenCorners": _packed(facets.between_corners, "Float32"),
            "sides": _packed(facets.sides[:, :2], "Uint32"),
            "borders": _packed(facets.borders[:, :2], "Uint32"),
        }

    def step(
        self,
        caption: str,
        grid: StoredGrid,
        layers: dict[str, list[Marks]],
        peaks: dict[str, list[Marks]],
    ) -> Json:
        fields = {}
        for name, field in self._fields.items():
            peak = field.peak(grid)
            self._peaks[name] = max(self._peaks[name], peak)
            entry: Json = {"peak": peak, "marks": _marks(peaks.get(name, ()))}
            entry |= _scale(field, peak)
            if field.axis is None:
                values = field.of(grid)
                shares = self._facets.at_corners(values).clip(0) / (peak or 1.0)
                entry["cells"] = _packed(values, "Float32")
                entry["corners"] = _packed(np.round(shares * _SHORT), "Uint16")
            fields[name] = entry
        return {
            "caption": caption,
            "displacement": _packed(grid.displacement, "Float32"),
            "fields": fields,
            "layers": {name: _marks(marks) for name, marks in layers.items()},
        }

    def whole(self, steps: list[Json], start: int, stored: int) -> View:
        """The steps that were packed, with what they share."""
        fields = [
            {"name": name, "label": field.label, "unit": field.unit, "title": field.title}
            | {"axis": field.axis, "colours": scale_for(field, 1.0).colours}
            | _scale(field, self._peaks[name])
            for name, field in self._fields.items()
        ]
        shared = {"facets": self._facets.count, "roleNames": ROLES, "mesh": self.mesh}
        data = json.dumps(shared | {"fields": fields, "steps": steps, "start": start})
        return View(data.replace("<", "\\u003c"), len(steps), stored)  # no text can end its script


def _scale(field: Field, peak: float) -> Json:
    scale = scale_for(field, peak)
    return {"levels": scale.levels, "labels": scale.key.labels}


def _marks(marks: Iterable[Marks]) -> list[Json]:
    return [
        {"kind": mark.kind, "length": mark.rest.shape[1], "texts": mark.texts}
        | {"rest": _packed(mark.rest, "Float32"), "move": _packed(mark.move, "Float32")}
        for mark in marks
    ]


def _packed(values: ArrayLike, kind: str) -> list[str]:
    """The name of a typed array of JavaScript, and its bytes."""
    data = np.asarray(values).astype(np.dtype(kind.lower()).newbyteorder("<")).tobytes()
    return [kind, base64.b64encode(data).decode()]
