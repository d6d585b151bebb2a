"""Chooses the report's pictures of the model, and captions them."""

from spsw_shell.report.blocks import Gallery, Picture
from spsw_shell.report.contours import Order, Painting, paint
from spsw_shell.report.stored import StoredRun

# These bound a report's time and size, however many frames the run has.
SLIDER_STEPS = 8
_MODES = 4
_CONTOUR_BOX, _MESH_BOX, _MODE_BOX = (900, 900), (1400, 1200), (480, 560)
_CAPTIONS = {"strain": "Strain", "stress": "Stress", "deflection": "Buckled shape, to true scale"}


def galleries(run: StoredRun) -> dict[str, Gallery]:
    """By name: "mesh", "buckling" and "contours", as far as the run got."""
    if "mesh" not in run.results or run.results.get("model") == "strip":
        return {}
    orders = {"mesh": Order("mesh", _MESH_BOX)}
    modes = _buckling_captions(run)
    if modes:
        arrays = [f"mode_{number + 1}" for number in range(len(modes))]
        orders["buckling"] = Order("modes", _MODE_BOX, ["modes.vtu"], arrays)
    frames = run.spread(SLIDER_STEPS, turns=True) if len(run.frames) > 1 else []
    fields = ["strain", "stress", *(["deflection"] if modes else [])] if frames else []
    files = [run.frames[frame]["file"] for frame in frames]
    orders |= {field: Order(field, _CONTOUR_BOX, files) for field in fields}

    drawn = dict(zip(orders, paint(run.folder, list(orders.values())), strict=True))
    found = {"mesh": Gallery([_picture("The mesh, on mid-surfaces", drawn["mesh"])])}
    if modes:
        found["buckling"] = _one_each(modes, drawn["buckling"])
    if frames:
        found["contours"] = Gallery(
            [_picture(_CAPTIONS[field], drawn[field]) for field in fields],
            [run.describe(frame) for frame in frames],
            frames.index(run.furthest()),
        )
    return found


def _buckling_captions(run: StoredRun) -> list[str]:
    plates = run.results.get("buckling") or []
    if len(plates) != 1:
        count = len(plates[0]["factors"]) if plates else 0
        return [f"Mode {number + 1} of each plate" for number in range(min(count, _MODES))]
    to_kn = run.results["buckling_reference_shear"] / 1000
    factors = enumerate(plates[0]["factors"][:_MODES], start=1)
    return [f"Mode {number}, at {factor * to_kn:,.1f} kN" for number, factor in factors]


def _picture(caption: str, painting: Painting) -> Picture:
    return Picture(caption, painting.images, painting.size, painting.key)


def _one_each(captions: list[str], painting: Painting) -> Gallery:
    pairs = zip(captions, painting.images, strict=True)
    return Gallery([Picture(text, [image], painting.size) for text, image in pairs], small=True)
