"""The three walls of Dhar (2015), and the figures that the thesis gives for them."""

from collections.abc import Sequence
from dataclasses import dataclass

from spsw_shell.assess.capacity_spectrum import EquivalentSystem
from spsw_shell.formulas.design_spectrum import DesignSpectrum
from spsw_shell.model.base import RawTable
from spsw_shell.model.cases import change, load
from spsw_shell.model.templates import template_path
from spsw_shell.model.wall import Wall
from spsw_shell.motion.demand import design_spectrum, read_motion
from spsw_shell.motion.spectra import partial_area_scale
from spsw_shell.verify import Context
from spsw_shell.verify.groups._records import find_record

STATIONS = ("HIK000", "TAF021", "PEL090")
MASSES = "The floor masses are not listed, and were inferred from the thesis's modal masses."
RECORDS = (
    "The thesis's means are of HIK, Taft and two simulated records, which it does not list. Ours "
    "are of HIK, Taft and its Hollywood record: the first 50 s of each, scaled by partial area at "
    "the thesis's period."
)


@dataclass(frozen=True)
class Response:
    """Means over the records: of each floor's peak (mm), the greatest drift, and the shear (kN)."""

    floors: Sequence[float]
    drift: float
    base_shear: float


@dataclass(frozen=True)
class Mode:
    """A column of Table 5-1: Mn* in tonnes, Γn, Tn in s, and Fsn/Ln at yield in m/s²."""

    mass: float
    participation: float
    period: float
    strength: float


@dataclass(frozen=True)
class Thesis:
    storeys: int
    period: float
    system: EquivalentSystem  # Table 4-2
    mechanism: float  # the roof displacement at which the pushover ends, Table 4-3
    csm_roof: float
    csm_ductility: float | None
    modes: Sequence[Mode]
    mpa: Response  # Tables 5-2 to 5-4, with three modes
    history: Response

    @property
    def name(self) -> str:
        return f"{self.storeys} storeys"

    @property
    def wall(self) -> Wall:
        wall = load(template_path(f"dhar-{self.storeys}"))
        assert isinstance(wall, Wall)
        return wall

    @property
    def modal(self) -> Wall:
        return change(self.wall, {"analysis.type": "modal"})

    @property
    def site(self) -> DesignSpectrum:
        given = self.wall.seismic.spectrum
        assert given is not None
        return design_spectrum(given)

    def scale(self, context: Context, station: str) -> float:
        """The factor that takes a record to this wall's site, at the thesis's period."""
        record = read_motion(find_record(context, station))
        return round(partial_area_scale(record, self.site, self.period), 3)

    def motion(self, context: Context, station: str) -> RawTable:
        """That record, scaled, as a case's table."""
        file = find_record(context, station).file
        return {"file": file, "duration": 50, "scale": self.scale(context, station)}


FOUR = Thesis(
    storeys=4,
    period=0.73,
    system=EquivalentSystem(1342, 1.354, 3650e3, 40.5),
    mechanism=202.86,
    csm_roof=85.33,
    csm_ductility=1.55,
    modes=(
        Mode(1816.7, 1.354, 0.728, 2.60),
        Mode(275.8, -0.478, 0.222, 25.72),
        Mode(33.6, 0.134, 0.072, 95.08),
    ),
    mpa=Response((27.0, 55.5, 78.06, 89.39), 0.0075, 5498),
    history=Response((27.09, 64.1, 84.02, 90.8), 0.0097, 5053),
)
EIGHT = Thesis(
    storeys=8,
    period=1.78,
    system=EquivalentSystem(2052, 1.566, 3800e3, 128.9),
    mechanism=497.11,
    csm_roof=217.64,
    csm_ductility=1.11,
    modes=(
        Mode(3212.8, 1.566, 1.77, 1.80),
        Mode(1045.7, -0.80, 0.41, 7.70),
        Mode(200.7, 0.32, 0.14, 29.08),
    ),
    # Table 5-3 prints these floors one row too low.
    mpa=Response((12.26, 28.1, 46.76, 67.67, 93.87, 121.91, 150.09, 175.27), 0.0081, 8184.5),
    history=Response((13.42, 30.98, 48.08, 67.43, 95.7, 127.66, 158.1, 182.22), 0.0084, 6682.7),
)
FIFTEEN = Thesis(
    storeys=15,
    period=3.01,
    system=EquivalentSystem(3120, 1.535, 3018e3, 248),
    mechanism=989,
    csm_roof=305.53,
    csm_ductility=None,
    modes=(
        Mode(4789.6, 1.535, 3.18, 0.968),
        Mode(1353.0, -0.757, 0.737, 4.34),
        Mode(322.5, 0.360, 0.439, 20.46),
    ),
    mpa=Response(
        (
            *(16.15, 34.95, 52.56, 68.32, 82.19, 94.71, 106.62, 118.7),
            *(131.73, 146.4, 163.18, 182.07, 202.42, 223.08, 244.09),
        ),
        0.0073,
        6479,
    ),
    history=Response(
        (
            *(16.32, 43.9, 69.66, 88.85, 103.3, 116.1, 127.7, 139.6),
            *(150.4, 160.5, 172.3, 191.1, 209.9, 230.1, 248.9),
        ),
        0.0073,
        5749.25,
    ),
)
WALLS = (FOUR, EIGHT, FIFTEEN)
