"""What every analysis of the strip model shares: its gravity step, and how a step is taken."""

from collections.abc import Callable
from typing import Any

from spsw_shell.errors import AnalysisError
from spsw_shell.solvers.opensees.model import Domain, build
from spsw_shell.solvers.opensees.wall import StripWall

_GRAVITY, LATERAL = 1, 2  # the tags of the load patterns
HALVINGS = 6


def solution_method(ops: Any, system: str = "BandGeneral") -> None:
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system(system)
    ops.test("NormUnbalance", 10.0, 25)  # N and N·mm
    ops.algorithm("Newton")


def under_gravity(wall: StripWall, *, elastic: bool = False) -> Domain:
    model = build(wall, elastic=elastic)
    ops = model.ops
    solution_method(ops)
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    if model.leaning:
        ops.timeSeries("Linear", _GRAVITY)
        ops.pattern("Plain", _GRAVITY, _GRAVITY)
        for storey, joints, node in zip(wall.storeys, model.joints, model.leaning, strict=True):
            # The frame is geometrically linear, so the wall's own load leans here as well.
            ops.load(node, 0.0, -storey.leaning - storey.gravity, 0.0)
            for joint in joints:
                ops.load(joint, 0.0, -storey.gravity / 2, 0.0)

        def step(fraction: float) -> int:
            ops.integrator("LoadControl", fraction)
            return int(ops.analyze(1))

        if not advance(ops, step):
            raise AnalysisError(
                "The gravity step did not converge: the wall cannot carry its gravity and "
                "leaning loads. Check their units."
            )
        ops.loadConst("-time", 0.0)
        ops.integrator("LoadControl", 1.0)
    return model


def advance(ops: Any, step: Callable[[float], int], fraction: float = 1.0) -> bool:
    """Take a step. If Newton's method cycles between slack and taut, try others, then halves."""
    if step(fraction) == 0:
        return True
    for algorithm in ("KrylovNewton", "NewtonLineSearch"):
        ops.algorithm(algorithm)
        converged = step(fraction) == 0
        ops.algorithm("Newton")
        if converged:
            return True
    half = fraction / 2
    return half >= 0.5**HALVINGS and advance(ops, step, half) and advance(ops, step, half)
