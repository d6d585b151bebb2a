"""The few lines that a finished run prints."""

from collections.abc import Iterator
from typing import Any


def summary(results: dict[str, Any]) -> Iterator[str]:
    name = "".join(c if c.isprintable() else " " for c in results["name"]) or results["kind"]
    yield f"{name}: {results['status']}"
    for key, label in (("peak_base_shear", "Peak base shear"), ("peak_force", "Peak force")):
        if results.get(key):
            yield f"  {label}: {results[key] / 1000:,.0f} kN"
    if results.get("buckling_factors"):
        shear = results["buckling_factors"][0] * results["buckling_reference_shear"] / 1000
        yield f"  First buckling at a base shear of {shear:,.1f} kN"
    if results.get("periods"):
        yield f"  Periods: {', '.join(f'{period:.3g}' for period in results['periods'])} s"
    for monitor in results.get("monitors", []):
        yield f"  Strain {monitor['strain']:4.0%}: {_state(monitor)}"
    if "strain" in (final := results.get("final") or {}):
        yield f"  At the end:  {_state(final)}; peak strain {final['strain']:.1%}"
    for side, face in (results.get("faces") or {}).items():
        forces = f"axial {face['axial'] / 1e3:,.0f} kN, shear {face['shear'] / 1e3:,.0f} kN"
        yield f"  {side.capitalize()} face: {forces}, moment {face['moment'] / 1e6:,.0f} kN·m"
    for note in results.get("notes", []):
        yield f"  Note: {note}"
    if results.get("solver", {}).get("name") == "stock":
        yield "  Solved with stock ccx. `spsw solver build` makes a much faster one."


def _state(state: dict[str, Any]) -> str:
    if "elongation" in state:
        return f"elongation {state['elongation']:.2%}, force {state['force'] / 1000:,.0f} kN"
    text = f"drift {state['drift']:.2%}, base shear {state['base_shear'] / 1000:,.0f} kN"
    if strips := state.get("strip_elongations"):
        text += f", strips {' '.join(f'{strip:.2%}' for strip in strips)}"
    return text
