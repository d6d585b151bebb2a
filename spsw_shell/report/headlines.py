"""The few numbers at the top of a report."""

from collections.abc import Iterator
from typing import Any

from spsw_shell.report.formats import percent, quantity
from spsw_shell.report.response import mechanism_name


def headlines(results: dict[str, Any]) -> dict[str, str]:
    """Values by name, for whichever analysis the results are of."""
    return dict(_headlines(results))


def _headlines(results: dict[str, Any]) -> Iterator[tuple[str, str]]:
    so_far = "" if results["status"] == "complete" else ", so far"
    for key, name in (("peak_base_shear", "Peak base shear"), ("peak_force", "Peak force")):
        if results.get(key):
            yield name + so_far, quantity(results[key], "N")
    final = results.get("final") or {}
    if results.get("analysis") in ("pushover", "strip"):
        for key, name in (("drift", "Drift reached"), ("elongation", "Elongation reached")):
            if key in final:
                yield name, percent(final[key])
    if cycles := results.get("cycles"):
        yield "Cycles", str(len(cycles))
        yield "Their energy", f"{quantity(sum(cycle['energy'] for cycle in cycles) / 1e6)} kJ"
    if drifts := results.get("peak_drifts"):
        yield "Peak storey drift" + so_far, percent(max(drifts))
        yield "Peak roof displacement" + so_far, quantity(results["peak_displacements"][-1], "mm")
    if strains := results.get("cumulative_plastic_strain"):
        yield "Cumulative plastic strain", percent(max(strains.values()), 1)
    elif final.get("strain"):
        yield "Peak strain", percent(final["strain"], 1)
    if factors := results.get("buckling_factors"):
        yield "First buckling", quantity(factors[0] * results["buckling_reference_shear"], "N")
    if periods := results.get("periods"):
        yield "First period", f"{periods[0]:.3g} s"
    if mechanism := results.get("mechanism"):
        yield "Mechanism", mechanism_name(mechanism).capitalize()
    for side, face in (results.get("faces") or {}).items():
        yield f"Moment, {side} face", quantity(face["moment"], "N·mm")
        yield f"Shear, {side} face", quantity(face["shear"], "N")
