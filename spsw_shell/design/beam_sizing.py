"""The lightest beam that passes the 15 steps of Qu and Bruneau (2010), and its flange cut."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import product

from spsw_shell.checks.beam_sheet import check_hbe, slenderness_limits
from spsw_shell.checks.beams import isolated_beam
from spsw_shell.checks.sheet import Sheet
from spsw_shell.formulas import rbs
from spsw_shell.model.hbe import Hbe
from spsw_shell.model.sections import Rbs, Section


@dataclass(frozen=True)
class Sizing:
    """The case that passed, or None; and each lighter section with the check that it failed."""

    case: Hbe | None
    rejected: list[tuple[Section, str]]


def lightest_beam(
    case: Hbe, sections: Iterable[Section], *, with_rbs: bool = True, compact: bool = False
) -> Sizing:
    """Try the sections in order. The case's own section and cut are not used.

    Of a section's cuts that pass, the one kept leaves the most in hand at the faces and in the
    span. `compact` also refuses sections that are too slender for a highly ductile member.
    """
    heights = [side.height for side in (case.below, case.above) if side and side.height]
    rejected = []
    for section in sections:
        if 2 * section.d > case.beam.span or any(section.d >= height for height in heights):
            continue
        cuts = (
            list(_cuts(section, case.beam.span))
            if with_rbs and case.beam.ends == "fixed"
            else [None]
        )
        if not cuts:
            continue
        trials = [_with(case, section, cut) for cut in cuts]
        sheet, best = min(
            ((check_hbe(trial), trial) for trial in trials), key=lambda t: _rank(t[0])
        )
        if not sheet.ok:
            rejected.append((section, sheet.failures[0]))
        elif compact and any(s.value > s.limit for s in slenderness_limits(isolated_beam(best))):
            rejected.append((section, "Step 2: slenderness"))
        else:
            return Sizing(best, rejected)
    return Sizing(None, rejected)


def _with(case: Hbe, section: Section, cut: Rbs | None) -> Hbe:
    return case.model_copy(
        update={"beam": case.beam.model_copy(update={"section": section, "rbs": cut})}
    )


def _rank(sheet: Sheet) -> tuple[int, float]:
    moments = (line for part in sheet.parts for line in part.lines if line.unit == "N·mm")
    return len(sheet.failures), max((line.utilisation or 0.0 for line in moments), default=0.0)


def _cuts(section: Section, span: float) -> Iterator[Rbs | None]:
    """Cuts in whole millimetres, at the ends and the middle of AISC 358's ranges."""

    def choices(limits: tuple[float, float], base: float) -> tuple[int, int, int]:
        low, high = math.ceil(limits[0] * base), math.floor(limits[1] * base)
        return low, (low + high) // 2, high

    # A longer start or cut both move the hinge inward, so the two are varied together.
    lengths = zip(choices(rbs.A_LIMITS, section.bf), choices(rbs.B_LIMITS, section.d), strict=True)
    for (a, b), c in product(lengths, choices(rbs.C_LIMITS, section.bf)):
        cut = Rbs(a=a, b=b, c=c)
        if cut.misfit(section, span) is None:
            yield cut
