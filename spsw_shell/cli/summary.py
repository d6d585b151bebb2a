"""The few lines that a finished run prints."""

from collections.abc import Iterator, Sequence

from spsw_shell.formats import printable
from spsw_shell.report.readings import Reading, first_buckling
from spsw_shell.results.beam import BeamResult
from spsw_shell.results.run import RunResult
from spsw_shell.results.strip import StripResult, StripState
from spsw_shell.results.wall import LoadedWallResult, WallResult
from spsw_shell.results.wall_state import WallState


def summary(result: RunResult) -> Iterator[str]:
    yield f"{printable(result.name) or result.kind}: {result.status}"
    for line in _findings(result):
        yield f"  {line}"
    for note in result.notes:
        yield f"  Note: {note}"
    if result.solver and result.solver.name == "stock":
        yield "  Solved with stock ccx. `spsw solver build` makes a much faster one."


def _findings(result: RunResult) -> Iterator[str]:
    match result:
        case WallResult():
            yield from _peak(Reading.of(result, "peak_base_shear"))
            if shear := first_buckling(result):
                yield f"{shear.label} at a base shear of {shear.text(1)}"
            if result.periods:
                yield f"Periods: {', '.join(f'{period:.3g}' for period in result.periods)} s"
            if isinstance(result, LoadedWallResult):
                yield from _states(result.monitors, result.final)
        case StripResult():
            yield from _peak(Reading.of(result, "peak_force"))
            yield from _states(result.monitors, result.final)
        case BeamResult():
            for side, face in result.faces or ():
                forces = (f"{name} {Reading.of(face, name).text(0)}" for name, _ in face)
                yield f"{side.capitalize()} face: {', '.join(forces)}"


def _peak(load: Reading) -> Iterator[str]:
    if load.value:
        yield f"{load.label}: {load.text(0)}"


def _states(
    monitors: Sequence[WallState | StripState], final: WallState | StripState | None
) -> Iterator[str]:
    for monitor in monitors:
        yield f"Strain {monitor.strain:4.0%}: {_state(monitor)}"
    if final:
        yield f"At the end:  {_state(final)}; {Reading.of(final, 'strain').phrase(1)}"


def _state(state: WallState | StripState) -> str:
    x, y = ("drift", "base_shear") if isinstance(state, WallState) else ("elongation", "force")
    text = f"{Reading.of(state, x).phrase(2)}, {Reading.of(state, y).phrase(0)}"
    if isinstance(state, WallState) and (strips := Reading.each(state, "strip_elongations")):
        text += f", strips {' '.join(strip.text(2) for strip in strips)}"
    return text
