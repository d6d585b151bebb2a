"""An engineer's words for a column of results."""

import re
from dataclasses import dataclass

from spsw_shell.report.key_labels import member_label, sentence_case
from spsw_shell.results.quantities import Quantity

# Columns whose quantity alone does not say what they are.
_FORMULAS = {
    "formula.plate_strength": "Plate strength, by formula",
    "formula.net_section_strength": "Net-section strength, by formula",
    "formula.base_shear": "Base shear, by plastic analysis",
    "formula.strength_ratio": "Purba and Bruneau, 1 − 0.7 D/S",
    "formula.roberts_ratio": "Roberts and Sabouri-Ghomi, 1 − D/S",
    "formula.verdict": "Design check",
}
# What each part of a column's heading adds to the label of its quantity.
_DETAILS = {
    r"strain_([\d.e+-]*\d)": "at {}% strain",
    r"drift_(\d+)": "at {}% drift",
    r"final": "at the end",
    r"formula": "by formula",
    r"(?:storeys|strips|peak_drifts|residual_drifts|peak_displacements)\.(\d+)": "storey {}",
    r"(?:pattern|floor_masses)\.(\d+)": "floor {}",
    r"strip_elongations\.(\d+)": "strip {}",
    r"mode_shapes\.(\d+)\.(\d+)": "mode {}, floor {}",
    r"(?:periods|buckling_factors|participation|e\w+_masses)\.(\d+)": "mode {}",
    r"faces\.(\w+)": "{} face",
    r"cycles\.(\d+)": "cycle {}",
    r"peaks\.(\d+)": "reversal {}",
    r"hinges\.(\d+)": "hinge {}",
    r"members|mesh|mesh_error|stabilisation|cumulative_plastic_strain": "",
}


@dataclass(frozen=True)
class ColumnName:
    """What a column measures, such as "Elongation", and where, such as "at 20% strain"."""

    what: str
    details: tuple[str, ...] = ()

    def __str__(self) -> str:
        return self.what + "".join(
            f"{' ' if detail.startswith('at ') else ', '}{detail}" for detail in self.details
        )


def column_name(column: str, quantity: Quantity) -> ColumnName:
    """For a dotted heading of summary.csv that holds a result or a formula."""
    if column in _FORMULAS:
        return ColumnName(_FORMULAS[column])
    if column.startswith("energy.") and column != "energy.error":
        return ColumnName(f"{quantity.label} energy")
    details, rest = [], column
    while rest:
        for pattern, text in _DETAILS.items():
            if found := re.match(rf"(?:{pattern})(?:\.|$)", rest):
                details.append(text.format(*found.groups()))
                rest = rest[found.end() :]
                break
        else:
            part, _, rest = rest.partition(".")
            # The last name is the quantity's own, though a list's number may follow it.
            if part.isdecimal() or (rest and not rest.isdecimal()):
                details.append(member_label(part).replace("_", " "))
    # The state comes first, then the place, and last that it is a formula's.
    details.sort(key=lambda detail: (not detail.startswith("at "), detail.startswith("by ")))
    what = sentence_case(quantity.label.replace("_", " ")) if quantity.label else column
    return ColumnName(what, tuple(filter(None, details)))
