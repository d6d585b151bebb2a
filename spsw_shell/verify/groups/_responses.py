"""Our mean peak responses of Dhar's walls, beside those of its Tables 5-2 to 5-4."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING

from spsw_shell.results.assessment import PeakResponse
from spsw_shell.verify import Finding, compare, inform
from spsw_shell.verify.groups._dhar import Response

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def response_rows(name: str, theirs: Response, ours: PeakResponse) -> list[Finding]:
    """The roof is judged. Drift and shear follow the higher modes, and so the choice of records."""
    roof, drift = ours.roof_displacement, 100 * max(ours.drifts)
    return [
        compare(f"{name} roof", theirs.floors[-1], roof, tolerance=0.2, unit="mm"),
        inform(f"{name} greatest drift", 100 * theirs.drift, drift, unit="%"),
        inform(f"{name} base shear", theirs.base_shear, ours.base_shear / 1e3, unit="kN"),
    ]


def profiles(walls: Mapping[str, tuple[Response, Sequence[float]]]) -> Callable[["Axes"], None]:
    """Draws each wall's floors as a line, and the thesis's as points."""

    def draw(axes: "Axes") -> None:
        for number, (name, (theirs, ours)) in enumerate(walls.items()):
            floors = range(len(ours) + 1)
            axes.plot([0, *ours], floors, color=f"C{number}", label=name)
            axes.plot(theirs.floors, floors[1:], "o", color=f"C{number}", fillstyle="none")
        axes.set(xlabel="Peak displacement (mm)", ylabel="Floor", xlim=(0, None), ylim=(0, None))

    return draw
