"""The formulas that a study can map, and on which side of the model each is unsafe."""

from enum import Enum
from typing import Literal

Unsafe = Literal["over", "under", None]


class Topic(Enum):
    """A strength is unsafe when it is over the model's, and a demand when it is under."""

    ANGLE = "Tension-field angle", None
    PLATE = "Plate strength, centreline bay", "over"
    CLEAR_PLATE = "Plate strength, clear bay", "over"
    HOLE_GRID = "Grid of holes, 1 − 0.7 D/S", "over"
    CENTRAL_HOLE = "One central hole, 1 − D/d", "over"
    CUT_STRIPS = "One central hole, strips cut", "over"
    ELONGATION = "Strip elongation", "under"
    BEAM_AXIAL = "Beam end axial force", "under"
    BEAM_SHEAR = "Beam end shear", "under"
    BEAM_MOMENT = "Beam end moment", "under"
    HINGE_PLACE = "Beam hinge from the face", "under"
    COLUMN_AXIAL = "Column axial force", "under"
    COLUMN_SHEAR = "Column shear", "under"
    COLUMN_MOMENT = "Column moment", "under"
    COLLAPSE = "Collapse", "over"
    COLLAPSE_AT_DRIFT = "Collapse, with P-Δ", "over"
    PAPER_COLLAPSE = "Collapse, with full hinges", "over"
    # A longer period gives a lower design force.
    PERIOD = "Period, continuous columns", "over"
    EMPIRICAL_PERIOD = "Period, 0.05 H^¾", "over"

    def __init__(self, label: str, unsafe: Unsafe) -> None:
        self.label, self.unsafe = label, unsafe
