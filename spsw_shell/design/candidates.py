"""The sections that a design by force chooses from, lightest first."""

import math

from spsw_shell.model.brief import Brief, ByForce
from spsw_shell.model.sections import Section, catalogue

# A deep column is the lightest for a given moment, but the same sway bends it harder.
_COLUMN_DEPTHS = (math.inf, 920, 760)
_WELDED_DEPTHS = (600, 750, 900, 1050)
_WELDED_FLANGES = range(80, 151, 10)


def beam_candidates(brief: Brief) -> list[Section]:
    """Those that leave room for the plate."""
    shapes = catalogue(*brief.families)
    return [s for s in shapes if s.d <= min(brief.heights) / 3.5] or list(shapes[:1])


def column_candidates(brief: Brief, rules: ByForce) -> list[list[Section]]:
    """A list for each trial design: with deep columns, middling ones and shallow ones."""
    shapes = catalogue(*brief.families)
    if rules.welded_columns and brief.frame.sections == "aisc":
        shapes += _welded_shapes(heavier_than=shapes[-1].mass)
    columns = [s for s in shapes if s.d <= brief.frame.bay / 5] or list(shapes[:1])
    choices = (tuple(s for s in columns if s.d <= depth) for depth in _COLUMN_DEPTHS)
    return [list(choice) for choice in dict.fromkeys(choices) if choice]


def _welded_shapes(heavier_than: float) -> tuple[Section, ...]:
    """Square I-shapes of three plates, which carry on from the heaviest W shape. Lightest first."""
    shapes = (
        Section(d=depth, bf=depth, tf=flange, tw=5 * round(0.12 * flange))
        for depth in _WELDED_DEPTHS
        for flange in _WELDED_FLANGES
    )
    return tuple(sorted((s for s in shapes if s.mass > heavier_than), key=lambda s: s.mass))
