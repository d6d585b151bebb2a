"""An engineer's words for the dotted keys of a case, and for the keys of members."""

import re
from collections.abc import Mapping

# Runs of a case key's parts that do not read well word for word. The first that fits is taken.
_PHRASES = {
    "storey.count": "number of storeys",
    "storey.height": "storey height",
    "storey.mass": "floor mass",
    "storey.gravity": "gravity load on each column",
    "storey.doubler": "doubler thickness",
    "storey.joints": "beam joints",
    "holes.diameter": "hole diameter",
    "holes.diagonal_spacing": "diagonal spacing of holes",
    "holes.angle": "angle of the lines of holes",
    "holes.rows": "rows of holes",
    "holes.per_row": "holes in a row",
    "holes.edge_distance": "edge distance of holes",
    "strip.holes": "number of holes",
    "strip.hole_diameter": "hole diameter",
    "strip.hole_pitch": "hole pitch",
    "frame.bay": "bay width",
    "frame.bare": "bare frame",
    "frame.bottom_beam": "bottom beam",
    "load.drift": "target drift",
    "load.displacement": "target displacement",
    "load.elongation": "target elongation",
    "load.rotation": "target end rotation",
    "load.gravity": "gravity load",
    "load.monitors": "strain monitors",
    "load.strain_gauge": "strain gauge",
    "load.stop_at_last_monitor": "stop at the last monitor",
    "analysis.model": "model",
    "mesh.element": "element",
    "mesh.hole_elements": "elements round a hole",
    "imperfection.times_thickness": "imperfection over plate thickness",
    "below.plate": "plate below,",
    "above.plate": "plate above,",
    "below": "tension field below,",
    "above": "tension field above,",
    "material.name": "steel",
    "material.fy": "yield stress",
    "material.fu": "tensile strength",
    "material.modulus": "elastic modulus",
    "material.poisson": "Poisson's ratio",
    "material.points": "stress-strain curve",
    "material": "steel",
    "storey": "",
    "storeys": "number of storeys",
    "kind": "kind of case",
    "cutouts": "cut-out",
    "d": "depth",
    "bf": "flange width",
    "tf": "flange thickness",
    "tw": "web thickness",
    "dt": "time step",
    "rbs": "RBS",
    "ry": "Ry",
    "plate_ry": "plate Ry",
    "cpr": "Cpr",
    "phi": "φ",
}


def sentence_case(text: str) -> str:
    """With a capital, unless it starts with a symbol."""
    return text[:1].upper() + text[1:] if text[:1].isascii() else text


def key_label(key: str) -> str:
    """Such as "Plate yield stress, storey 2", for `storey.2.plate.material.fy`."""
    parts = (
        key.lower().replace("[", ".").replace("]", "").replace("_material", ".material").split(".")
    )
    where = ""
    if parts[0] == "storey" and len(parts) > 2 and (parts[1].isdecimal() or parts[1] == "top"):
        number = parts.pop(1)
        where = ", top storey" if number == "top" else f", storey {number}"
    words = []
    while parts:
        count = 2 if ".".join(parts[:2]) in _PHRASES else 1
        head, parts = ".".join(parts[:count]), parts[count:]
        words.append(_PHRASES.get(head, head.replace("_", " ")))
    return sentence_case(" ".join(filter(None, words)).rstrip(",") or "storeys") + where


def in_a_sentence(label: str) -> str:
    """A label with no capital, unless it starts with a symbol such as D/S or RBS."""
    first = label.split(" ")[0]
    return label[0].lower() + label[1:] if len(first) > 2 and first[1:].islower() else label


def labelled(assumed: Mapping[str, str]) -> dict[str, str]:
    """A case's assumptions, with words for those that stand under a dotted key."""
    labels = [key_label(key) if re.fullmatch(r"\w+(\.\w+)+", key) else key for key in assumed]
    is_clear = len(set(labels)) == len(labels)
    return dict(zip(labels if is_clear else assumed, assumed.values(), strict=True))


def member_label(key: str) -> str:
    """Such as "left column 2", for a result's key `column2_left`."""
    found = re.fullmatch(r"([a-z]+)(\d+)(?:_(\w+))?", key)
    return f"{found[3] or ''} {found[1]} {found[2]}".strip() if found else key
