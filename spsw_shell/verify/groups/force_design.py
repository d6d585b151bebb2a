"""Walls designed by force: they pass their own sheet, and hinge no column above the base."""

import numpy as np

from spsw_shell.analysis.strip_wall import strip_wall
from spsw_shell.checks import check as sheet_of
from spsw_shell.checks.demands import beyond_base_hinge
from spsw_shell.checks.overstrength import frame_ry, plate_ry
from spsw_shell.design.by_force import design_by_force
from spsw_shell.errors import AnalysisError
from spsw_shell.formulas.mechanisms import reduced_moment_ratio
from spsw_shell.model.brief import load_brief
from spsw_shell.model.cases import change
from spsw_shell.model.templates import template_path
from spsw_shell.model.wall import Wall
from spsw_shell.results.wall import PushoverResult
from spsw_shell.solvers.opensees import statics
from spsw_shell.solvers.opensees.stepping import under_gravity
from spsw_shell.verify import Context, Finding, Findings, require

TITLE = "Walls designed by force"
ORDER = 58
MODELS = ("shell", "strip")
COST = 250

DRIFT = 0.02
ON_SHELLS, ON_STRIPS = (4, 8), (12, 15)
MESH = {"mesh.preset": "coarse", "imperfection.modes": 4}

METHOD = """
The template `design-force`, with `storey.count` set to each height. Each wall is pushed to 2% roof
drift with its plates and beams at their expected yield stress, and its columns at their nominal.
A column's use is its moment over the plastic moment that its axial force leaves, at its worst
section above the base hinge; it hinges at 1. The shell model has the coarse mesh of eight-node
shells. The quick part designs four storeys, and pushes the strip model.
"""


def check(context: Context) -> Findings:
    rows = []
    for count in (4,) if context.quick else (*ON_SHELLS, *ON_STRIPS):
        wall = design_by_force(
            load_brief(template_path("design-force"), {"storey.count": count})
        ).wall
        verdict = sheet_of(wall).verdict
        rows.append(require(f"{count} storeys: passes its sheet", verdict == "pass", ours=verdict))
        if count in ON_SHELLS and not context.quick:
            rows.append(_no_hinge(count, "shell", _use_on_shells(context, _expected(wall))))
        else:
            rows.append(_no_hinge(count, "strip", _use_on_strips(_expected(wall))))
    sound = all(row.ok for row in rows)
    return Findings(METHOD, rows, headline="No column hinges" if sound else "A design fails")


def _no_hinge(count: int, model: str, uses: list[float] | None) -> Finding:
    statement = f"{count} storeys, {model} model: no column hinges above the base"
    if uses is None:
        return require(statement, False, ours="the push stopped short")
    worst = max(uses)
    return require(statement, worst < 1, ours=f"use {worst:.2f}, in storey {uses.index(worst) + 1}")


def _expected(wall: Wall) -> Wall:
    frame, plate = wall.frame.material, wall.storeys[0].plate
    assert plate is not None
    stresses = {
        "storey.beam_material": {"fy": frame_ry(wall, frame).value * frame.fy},
        "storey.plate.material": {"fy": plate_ry(wall, plate.material).value * plate.material.fy},
    }
    return change(wall, stresses | MESH | {"load.drift": DRIFT})


def _use(wall: Wall, index: int, axials: list[float], moments: list[float]) -> float:
    """Of one column, given its forces from the foot up."""
    column, fy, sizes = wall.storeys[index].column, wall.column_steel(index).fy, np.abs(moments)
    ratios = [reduced_moment_ratio(column.profile, axial / (fy * column.area)) for axial in axials]
    uses = sizes / (fy * column.zx * np.maximum(ratios, 1e-9))
    return float(uses[beyond_base_hinge(sizes) if index == 0 else 0 :].max())


def _use_on_shells(context: Context, wall: Wall) -> list[float] | None:
    (result,) = context.results(PushoverResult, [wall])
    if result.status != "complete" or result.section_forces is None:
        return None
    columns = result.section_forces.columns
    return [
        max(_use(wall, index, c.axial, c.moment) for c in columns if c.storey == index + 1)
        for index in range(len(wall.storeys))
    ]


def _use_on_strips(wall: Wall) -> list[float] | None:
    strips = strip_wall(wall)
    model = under_gravity(strips)
    try:
        list(statics.push_steps(strips, wall.load.pattern, DRIFT * wall.height, 60, model=model))
    except AnalysisError:
        return None
    uses = []
    for index in range(len(wall.storeys)):
        pair = []
        for side in ("left", "right"):
            tags = model.members[f"storey {index + 1} {side} column"]
            ends = [model.ops.eleResponse(tag, "localForce") for tag in tags]
            # The foot of each element, and then the head of the last.
            axials, _, moments = np.array([*(end[:3] for end in ends), ends[-1][3:]]).T.tolist()
            pair.append(_use(wall, index, axials, moments))
        uses.append(max(pair))
    return uses
