"""The beam formulas beside the shell model."""

from collections.abc import Iterator

from spsw_shell.checks.beam_sheet import QU
from spsw_shell.checks.beams import DesignBeam, isolated_beam
from spsw_shell.checks.comparison_row import Comparison
from spsw_shell.checks.overstrength import beam_as_given
from spsw_shell.checks.topics import Topic
from spsw_shell.model.hbe import Hbe
from spsw_shell.results.beam import BeamResult
from spsw_shell.results.section_forces import BeamEnds


def face_rows(
    beam: DesignBeam, faces: BeamEnds, prefix: str = "", note: str = ""
) -> Iterator[Comparison]:
    """The forces at a beam's two ends, alone or in a wall."""
    predicted, found = beam.faces(), {"left": faces.left, "right": faces.right}
    forces = [
        (
            "axial",
            "axial force",
            "N",
            "13" if beam.hinged or beam.in_wall else "12",
            Topic.BEAM_AXIAL,
        ),
        ("shear", "shear", "N", "18" if beam.hinged else "16", Topic.BEAM_SHEAR),
    ]
    if beam.hinged:
        forces.append(("moment", "moment", "N·mm", "31 and 32", Topic.BEAM_MOMENT))
    for face, cut in found.items():
        for key, name, unit, equation, topic in forces:
            ours = predicted[face][key]
            # The lesser face's force may be near zero, where a ratio says nothing.
            governs = abs(ours) == max(abs(end[key]) for end in predicted.values())
            yield Comparison(
                f"{prefix}{face} face: {name}".capitalize(),
                unit,
                ours,
                getattr(cut, key),
                f"{QU}, Eq. {equation}",
                note,
                topic if governs and not beam.in_wall else None,
                beam.fault or "",
            )


def beam_rows(case: Hbe, result: BeamResult) -> Iterator[Comparison]:
    """An isolated beam's end forces, and the places of its hinges."""
    beam = isolated_beam(beam_as_given(case))
    if result.faces:
        yield from face_rows(beam, result.faces)
    for place in ("left", "right") if beam.loaded.cut else ():
        if hinges := [hinge for hinge in result.hinges or [] if hinge.place == place]:
            x = max(hinges, key=lambda hinge: abs(hinge.rotation)).x
            yield Comparison(
                f"{place.capitalize()} hinge from the face",
                "mm",
                beam.loaded.hinge_offset,
                min(x, beam.loaded.span - x),
                f"{QU}, Eq. 36",
                topic=Topic.HINGE_PLACE,
                outside=beam.fault or "",
            )
