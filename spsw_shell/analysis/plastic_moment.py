"""The plastic moment of a short beam under uniform axial force, shear and vertical stress."""

from dataclasses import replace

import numpy as np

from spsw_shell.analysis.hbe import (
    braced,
    by_dof,
    field_loads,
    plane_end,
    rest_on_webs,
    spread,
    turning_leg,
)
from spsw_shell.analysis.path import follow
from spsw_shell.analysis.shell_session import ShellSession
from spsw_shell.checks.beams import isolated_beam
from spsw_shell.fe.solution import at_rest
from spsw_shell.fe.steps import Static
from spsw_shell.mesh.elements import GAUSS
from spsw_shell.mesh.mesh import Mesh
from spsw_shell.mesh.parts import Role
from spsw_shell.model.hbe import Hbe
from spsw_shell.post import sections
from spsw_shell.post.fields import Fields
from spsw_shell.results.beam import BeamResult

CURVATURE = 15
"""Times the yield curvature, where an elastic core holds back under 0.1% of the moment."""


def bend_uniformly(session: ShellSession[BeamResult], case: Hbe, mesh: Mesh, axial: float) -> None:
    """Turn the ends so that the beam sags, and note `beta`: the moment at midspan over fy Z.

    Equal pulls along the two flanges shear the web without a moment gradient. The ends rest on
    their webs' means, since fixed ends would confine the web and strengthen it.
    """
    beam, member, section = isolated_beam(case).loaded, mesh.members["beam"], case.beam.section
    loads = field_loads(beam, mesh)
    spread(loads, mesh.sets["right"], axial)
    # In a real beam the shear's gradient takes up a difference between the fields, down the web.
    web = mesh.where(Role.WEB)
    shares = mesh.gauss_areas[web] @ mesh.element.shapes(GAUSS) / section.lever_arm
    np.add.at(loads[:, 1], mesh.nodes[web], beam.net_load * shares)

    structure, steel = braced(mesh, case.name), case.beam.material
    rest_on_webs(structure)
    # One jack turns the ends against each other, which keeps their moments equal.
    left, right = (plane_end(structure, side) for side in ("left", "right"))
    jack = structure.hold("Jack", left + [(node, axis, -factor) for node, axis, factor in right])
    stroke = 2 * CURVATURE * steel.yield_strain * beam.span
    legs = [Static("Fields", loads=by_dof(loads), first=0.5), turning_leg({(jack, 0): stroke})]
    # With large displacements, a wholly yielded section loses stability before its limit moment.
    *_, last = follow(session, "bend", structure, [replace(leg, small_strain=True) for leg in legs])
    undeformed = replace(at_rest(structure), gauss_stress=last.gauss_stress)
    forces = sections.diagram(sections.integrate(Fields(mesh, undeformed)), member)
    # The shell's web runs on to the flanges' mid-planes, so it has its own Z.
    modulus = section.lever_arm * (section.bf * section.tf + section.tw * section.lever_arm / 4)
    session.result.beta = abs(forces.at(beam.span / 2).moment) / (steel.fy * modulus)
