"""The mesh of an isolated beam, between the column faces."""

import numpy as np

from spsw_shell.mesh.builder import Builder
from spsw_shell.mesh.elements import ELEMENTS
from spsw_shell.mesh.members import (
    across_web,
    add_member,
    beam_rings,
    beam_stations,
    name_section,
)
from spsw_shell.mesh.mesh import Mesh
from spsw_shell.mesh.parts import Owner, Part, Role
from spsw_shell.model.hbe import Hbe


def hbe_mesh(case: Hbe) -> Mesh:
    """One member, "beam", along x from 0 with its centreline on y = 0.

    Sets: the end sections "left" and "right", each with a twin ending in "_web", and "bottom" and
    "top", the lines where the web meets the flanges.
    """
    beam, builder = case.beam, Builder(ELEMENTS[case.mesh.element])
    section, faces, (sizes, length) = beam.section, (0.0, beam.span), case.element_sizes()
    stations = beam_stations(faces, faces, beam.rbs, sizes, lambda x: np.full_like(x, length))
    web = across_web(section, 0.0, sizes)
    rings = beam_rings(stations, web, section, beam.rbs, faces, sizes)
    steel = beam.material
    if steel.model == "elastic-plastic":
        # Converted from a tension coupon, its true stress would rise, and harden the hinge.
        steel = steel.model_copy(update={"true_stress": True})
    flange = Part(Owner("beam"), Role.FLANGE, section.tf, steel)
    parts = [Part(Owner("beam"), Role.WEB, section.tw, steel), flange, flange]
    member = add_member(builder, "beam", 0, 0.0, rings, lambda x: parts)
    for side, line, end in (("left", "bottom", 0), ("right", "top", -1)):
        name_section(builder, side, member, end, section)
        builder.lines[line] = [(member.webs[:, end], 1.0)]
    return builder.mesh()
