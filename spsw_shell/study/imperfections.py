"""One wall with other imperfections, since the pattern of its wrinkles moves its answers too."""

from collections.abc import Iterator
from dataclasses import dataclass

from spsw_shell.model.cases import Case, change
from spsw_shell.model.loading import Imperfection
from spsw_shell.model.study import Changes
from spsw_shell.model.wall import Wall
from spsw_shell.study.plan import Plan, uses_shells, vary

_FACTOR = 3  # by which the case's own imperfection is made larger, and smaller
_DEEPEST = 50  # thicknesses, which is all that a case may ask for


@dataclass(frozen=True)
class Scatter:
    """A quantity with the case's own imperfection, and then with each of the others."""

    values: list[float | None]

    @property
    def reach(self) -> float | None:
        """The furthest that another imperfection moved it."""
        own, *others = self.values
        gaps = [abs(value - own) for value in others if value is not None and own is not None]
        return max(gaps, default=None)

    @property
    def share(self) -> float | None:
        own, reach = self.values[0], self.reach
        return reach / abs(own) if own and reach is not None else None


def imperfection_plan(case: Case, count: int) -> Plan | None:
    """The case itself, and `count` copies with other imperfections. None if nothing wrinkles."""
    if not count or not isinstance(case, Wall) or not uses_shells(case):
        return None
    plates = [plate for index in range(len(case.storeys)) if (plate := case.plate(index))]
    if not plates or case.analysis.type in ("buckling", "modal"):
        return None
    distinct: dict[tuple[float, ...], Changes] = {}
    for point in _candidates(case.imperfection):
        amplitudes = change(case, point).imperfection.amplitudes(plates[0].thickness)
        distinct.setdefault(tuple(round(size, 6) for size in amplitudes), point)
    return vary(f"{case.name or case.kind}: imperfections", case, [*distinct.values()][: count + 1])


def _candidates(own: Imperfection) -> Iterator[Changes]:
    """The case's own comes first. Other shapes and other depths then take turns."""

    def point(modes: int, amplitude: list[float], times_thickness: float | None) -> Changes:
        return {
            "imperfection.modes": modes,
            "imperfection.amplitude": amplitude,
            "imperfection.times_thickness": times_thickness or "none",
        }

    def scaled(factor: float) -> Changes:
        if own.times_thickness:
            depth = min(own.times_thickness * factor, _DEEPEST)
            return point(own.modes, list(own.amplitude), depth)
        return point(own.modes, [size * factor for size in own.amplitude], None)

    yield scaled(1)
    yield point(1, [1, 1], 1)
    yield scaled(_FACTOR)
    yield point(3, [1, 1], 0.5)
    yield scaled(1 / _FACTOR)
    yield point(2, [1, 1], 2)
    yield point(6, [1, 1], 0.25)


def describe(imperfection: Imperfection) -> str:
    """Such as "mode 1 at 1 t" or "modes 1 to 20, from 3 mm"."""
    times = imperfection.times_thickness
    size = f"{times:.3g} t" if times else f"{imperfection.amplitude[0]:.3g} mm"
    if imperfection.modes == 1:
        return f"mode 1 at {size}"
    return f"modes 1 to {imperfection.modes}, from {size}"
