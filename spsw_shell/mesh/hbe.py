"""The mesh of an isolated beam, between the column faces."""

import numpy as np

from spsw_shell.mesh.builder import Builder
from spsw_shell.mesh.members import (
    Ring,
    across_flange,
    across_web,
    add_member,
    beam_stations,
    flange_width,
    section_sets,
)
from spsw_shell.mesh.mesh import Mesh, NodeSet
from spsw_shell.mesh.parts import Owner, Part, Role
from spsw_shell.mesh.spacing import tributary
from spsw_shell.model.hbe import Hbe


def hbe_mesh(case: Hbe) -> Mesh:
    """One member, "beam", along x from 0 with its centreline on y = 0.

    Sets: the end sections "left" and "right", each with a twin ending in "_web", and "bottom" and
    "top", the lines where the web meets the flanges.
    """
    beam, builder = case.beam, Builder()
    section, faces, (sizes, length) = beam.section, (0.0, beam.span), case.element_sizes()
    stations = beam_stations(faces, faces, beam.rbs, sizes, lambda x: np.full_like(x, length))
    web = across_web(section, 0.0, sizes)
    rings = [
        Ring(x, web, across_flange(flange_width(section, beam.rbs, faces, x), sizes))
        for x in stations
    ]
    steel = beam.material
    if steel.model == "elastic-plastic":
        # Converted from a tension coupon, its true stress would rise, and harden the hinge.
        steel = steel.model_copy(update={"true_stress": True})
    flange = Part(Owner("beam"), Role.FLANGE, section.tf, steel)
    parts = [Part(Owner("beam"), Role.WEB, section.tw, steel), flange, flange]
    member = add_member(builder, "beam", 0, 0.0, rings, lambda x: parts)
    for side, line, end in (("left", "bottom", 0), ("right", "top", -1)):
        whole, web_alone = section_sets(member, end, rings[end], section)
        edge = NodeSet.of(member.webs[:, end], tributary(stations))
        builder.sets |= {side: whole, f"{side}_web": web_alone, line: edge}
    return builder.mesh()
