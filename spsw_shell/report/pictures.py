"""Chooses the report's pictures of the model, and captions them."""

from spsw_shell.mesh.parts import ROLES
from spsw_shell.report.blocks import Gallery, Key, Picture
from spsw_shell.report.contours import Order, Painting, paint
from spsw_shell.report.readings import Reading
from spsw_shell.report.scales import ROLE_COLOURS
from spsw_shell.report.stored import StoredRun
from spsw_shell.results.wall import ModalResult, WallResult

# These bound a report's time and size, however many frames the run has.
SLIDER_STEPS = 6
_MODES = 4
_CONTOUR_BOX, _MESH_BOX, _MODE_BOX = (880, 680), (1200, 900), (400, 560)
_CAPTIONS = {"strain": "Strain", "stress": "Stress", "deflection": "Buckled shape, to true scale"}


def galleries(run: StoredRun) -> dict[str, Gallery]:
    """By name: "mesh", "buckling", "sway" and "contours", as far as the run got."""
    if run.result.mesh is None:
        return {}
    orders = [Order("mesh", _MESH_BOX)]
    modes = {"buckling": _buckling_captions(run), "sway": _sway_captions(run)}
    if modes["buckling"]:
        arrays = [f"mode_{number + 1}" for number in range(len(modes["buckling"]))]
        orders.append(Order("buckling", _MODE_BOX, ["modes.vtu"], arrays))
    if modes["sway"]:
        orders.append(Order("sway", _MODE_BOX, run.files(range(len(modes["sway"])))))
    frames = run.spread(SLIDER_STEPS, turns=True) if run.is_loaded else []
    fields = ["strain", "stress", *(["deflection"] if modes["buckling"] else [])] if frames else []
    orders += [Order(field, _CONTOUR_BOX, run.files(frames)) for field in fields]

    drawn = {o.subject: p for o, p in zip(orders, paint(run.folder, orders), strict=True)}
    found = {"mesh": Gallery([_picture("", drawn["mesh"])])}
    found |= {
        name: _one_each(captions, drawn[name]) for name, captions in modes.items() if captions
    }
    if frames:
        found["contours"] = Gallery(
            [_picture(_CAPTIONS[field], drawn[field]) for field in fields],
            [run.describe(frame) for frame in frames],
            frames.index(run.furthest()),
        )
    return found


def _buckling_captions(run: StoredRun) -> list[str]:
    result = run.result
    if not isinstance(result, WallResult) or not result.buckling:
        return []
    factors, reference = result.buckling[0].factors[:_MODES], result.buckling_reference_shear
    if len(result.buckling) > 1 or reference is None:
        return [f"Mode {number + 1} of each plate" for number in range(len(factors))]
    shear = result.quantity("buckling_reference_shear")
    return [
        f"Mode {number}, at {Reading(shear, factor * reference).text(1)}"
        for number, factor in enumerate(factors, start=1)
    ]


def _sway_captions(run: StoredRun) -> list[str]:
    count = min(len(run.frames), _MODES) if isinstance(run.result, ModalResult) else 0
    return [run.describe(frame) for frame in range(count)]


def _picture(caption: str, painting: Painting) -> Picture:
    roles = Key("", [ROLE_COLOURS[i] for i in painting.roles], [ROLES[i] for i in painting.roles])
    key = painting.scale.key if painting.scale else roles
    return Picture(caption, painting.images, painting.size, key)


def _one_each(captions: list[str], painting: Painting) -> Gallery:
    pairs = zip(captions, painting.images, strict=True)
    return Gallery([Picture(text, [image], painting.size) for text, image in pairs], small=True)
