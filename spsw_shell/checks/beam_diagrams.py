"""A beam's diagrams by the design formulas, to be drawn over those of the shell model."""

import numpy as np

from spsw_shell.checks.beams import DesignBeam, isolated_beam
from spsw_shell.checks.overstrength import as_given, beam_as_given
from spsw_shell.checks.walls import wall_beam
from spsw_shell.model.cases import Case
from spsw_shell.model.hbe import Hbe
from spsw_shell.model.wall import Wall
from spsw_shell.results.section_forces import BeamForces, MemberForces, PlateLoad

_SHARES = np.linspace(0, 1, 41)  # of the span, at which the diagrams are given


def formula_diagrams(case: Case, member: BeamForces) -> MemberForces:
    """From face to face, in the positions and signs of the member's own diagrams.

    The fields are uniform, so axial force and shear are straight lines between their values at the
    faces, and the moment is a parabola: Eqs. 13, 18 and 19 of Qu and Bruneau (2010).
    """
    beam, face = _as_modelled(case, member.level)
    loaded, left, right = beam.loaded, beam.capacity.left, beam.capacity.right
    x = _SHARES * loaded.span

    def between(start: float, end: float) -> list[float]:
        return (start + (end - start) * _SHARES).tolist()

    pulls = []
    for load in member.plate_loads or ():
        field = loaded.below if load.storey == member.level else loaded.above
        pulls.append(
            PlateLoad(
                storey=load.storey,
                position=[face, face + loaded.span],
                along=[field.horizontal] * 2,
                across=[field.vertical] * 2,
                mean_along=field.horizontal,
                mean_across=field.vertical,
            )
        )
    sag = loaded.net_load * x * (loaded.span - x) / 2
    return MemberForces(
        name=member.name,
        position=(face + x).tolist(),
        axial=between(left.axial, right.axial),
        shear=between(left.shear, right.shear),
        moment=(sag + between(left.moment, right.moment)).tolist(),
        plate_loads=pulls,
    )


def _as_modelled(case: Case, level: int | None) -> tuple[DesignBeam, float]:
    """The beam with no Ry and no Cpr, and the place of its left face."""
    if isinstance(case, Hbe):
        return isolated_beam(beam_as_given(case)), 0.0
    assert isinstance(case, Wall) and level is not None
    beam = wall_beam(as_given(case), level)
    assert beam is not None
    return beam, (case.frame.bay - beam.loaded.span) / 2
