"""What a result rests on: the case's assumed inputs, and the model's own assumptions."""

from spsw_shell.model.steel import PRESETS
from spsw_shell.model.strip import Strip
from spsw_shell.model.wall import Wall
from spsw_shell.report.blocks import Block, Facts, PageSection
from spsw_shell.report.inputs import steels
from spsw_shell.report.stored import StoredRun

_BRACED = "Every beam is held in the wall's plane, along the lines where its web meets its flanges"
_RESTRAINTS = {
    "unbraced": "The floors' joints are held in the wall's plane; the beams are free between them.",
    "braced": f"{_BRACED}.",
    "rigid-floor": f"{_BRACED}, and those lines cannot rise or fall.",
    "rigid-beam": f"{_BRACED}, and is made all but rigid between its hinges.",
}
_SHELLS = (
    "Four-node shells on mid-surfaces, with large displacements and von Mises plasticity. "
    "Fillets, welds, bolts and residual stresses are left out."
)
_STRAIN = (
    "The larger principal logarithmic strain of the mid-surface, at each element's worst Gauss "
    "point; bending strain is not in it. Its peak at a hole or a corner rises as the mesh is "
    "refined, so compare peaks on like meshes."
)
_FRACTURE = (
    "Not modelled. The steel never tears or fatigues; judge its strains against what it can take."
)


def section(run: StoredRun) -> PageSection:
    blocks: list[Block] = []
    if run.case.assumed:
        blocks.append(Facts("Inputs that the case marks as assumed", dict(run.case.assumed)))
    return PageSection("Assumptions", [*blocks, Facts("The model's own", _of_the_model(run))])


def _of_the_model(run: StoredRun) -> dict[str, str]:
    case = run.case
    if not run.has_shells:
        facts = {
            "Elements": "Each plate is a set of inclined strips that carry tension alone, in a "
            "plane frame of beams and columns. Nothing buckles, and there are no contours.",
            "Steel": "Bilinear and kinematic, from the yield point to the stress at 2% strain.",
        }
    else:
        facts = {"Elements": _SHELLS, "Strain": _STRAIN}
    facts["Fracture"] = _FRACTURE
    if presets := dict.fromkeys(steel.name for steel in steels(case) if steel.name in PRESETS):
        facts["Preset steels"] = (
            f"{', '.join(presets)}: unless the case sets them, the strengths are nominal and the "
            "strains at the curve's breakpoints are assumed. A coupon test can replace them."
        )
    if isinstance(case, Strip):
        facts["Symmetry"] = "One quadrant is solved, held flat, with its end moved as a whole."
    if isinstance(case, Wall) and run.has_shells:
        facts["Restraint"] = _RESTRAINTS[case.frame.restraint]
        if case.frame.base == "pinned":
            facts["Pins"] = "Each column stands on its pin through a bracket that stays elastic."
    return facts
