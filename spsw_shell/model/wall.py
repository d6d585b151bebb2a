"""A wall: a frame and a list of storeys.

x runs from the left column's centreline and y from the bottom beam's, or from the base where
there is no bottom beam. Storeys are indexed from 0 here and counted from 1 for the user. Level 0
is the bottom beam, and level i + 1 the beam on top of storey i.
"""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from spsw_shell.files.units import Distance, Force, Length, Mass
from spsw_shell.model.base import CaseFile, CaseTable, Keyword
from spsw_shell.model.curves import MeasuredCurve
from spsw_shell.model.cyclic import CyclicSettings
from spsw_shell.model.design import DesignSettings
from spsw_shell.model.loading import Analysis, Imperfection, WallLoad
from spsw_shell.model.openings import Box, Cutouts, FlatBar, Holes, Opening, Void, neighbours
from spsw_shell.model.sections import Rbs, Section
from spsw_shell.model.seismic import SeismicSettings
from spsw_shell.model.settings import MAX_HOLES, MAX_STOREYS, MeshSettings, check_element_count
from spsw_shell.model.sizing import PlateSizes, member_sizes, panel_sizes
from spsw_shell.model.steel import Steel

_LIGAMENT = 0.02  # least steel beside an opening, over the opening's size


def _in_millimetres(value: float) -> float:
    if value < 200:
        raise ValueError(f'{value:g} reads as {value:g} mm; give its unit, such as "{value:g} m"')
    if value > 30_000:
        raise ValueError(f"{value:g} mm is over the limit of 30 m; check its unit")
    return value


Span = Annotated[Length, AfterValidator(_in_millimetres)]
Weight = Annotated[Force, Field(ge=0)]
Joints = Annotated[Literal["rigid", "pinned"], Keyword]


class Plate(CaseTable):
    thickness: Annotated[Length, Field(ge=0.2, le=100)]
    material: Steel
    fish_plate: FlatBar | None = None


class Frame(CaseTable):
    """What all storeys share. Without a bottom beam the first plate is anchored to the base."""

    bay: Span
    bottom_beam: Section | None = None
    base: Annotated[Literal["fixed", "pinned"], Keyword] = "fixed"
    pin_offset: Distance = 0.0
    restraint: Annotated[Literal["unbraced", "braced", "rigid-floor", "rigid-beam"], Keyword] = (
        "braced"
    )
    material: Steel
    joints: Joints = "rigid"
    rbs: Rbs | None = None
    continuity_plates: bool = True
    bare: bool = False

    @property
    def pin_depth(self) -> float:
        """How far the supports stand below the base level. A fixed base ignores `pin_offset`."""
        return self.pin_offset if self.base == "pinned" else 0.0


class Storey(CaseTable):
    """Two columns, the beam on top of them, and the plate between."""

    height: Span
    beam: Section
    column: Section
    plate: Plate | None = None
    holes: Holes | None = None
    openings: Annotated[tuple[Opening, ...], Field(max_length=MAX_HOLES)] = ()
    cutouts: Cutouts | None = None
    beam_material: Steel | None = None
    column_material: Steel | None = None
    joints: Joints | None = None
    rbs: Rbs | None = None
    doubler: Distance = 0.0
    doubled_beam: bool = False
    mass: Mass = 0.0
    gravity: Weight = 0.0  # on each column, at this floor
    leaning_load: Weight = 0.0  # on the leaning column, at this floor


class Wall(CaseFile):
    """A single-bay steel plate shear wall."""

    kind: Literal["wall"] = "wall"
    frame: Frame
    storeys: Annotated[
        tuple[Storey, ...], Field(alias="storey", min_length=1, max_length=MAX_STOREYS)
    ]
    imperfection: Imperfection = Field(default_factory=Imperfection)
    load: WallLoad = Field(default_factory=WallLoad)
    analysis: Analysis = Field(default_factory=Analysis)
    mesh: MeshSettings = Field(default_factory=MeshSettings)
    cyclic: CyclicSettings = Field(default_factory=CyclicSettings)
    design: DesignSettings = Field(default_factory=DesignSettings)
    seismic: SeismicSettings = Field(default_factory=SeismicSettings)
    measured: MeasuredCurve | None = None

    @property
    def levels(self) -> list[float]:
        """Heights of the base level and of each beam's centreline."""
        heights = [storey.height for storey in self.storeys]
        return [sum(heights[:i]) for i in range(len(heights) + 1)]

    @property
    def height(self) -> float:
        return self.levels[-1]

    def storey_under(self, level: int) -> Storey:
        """The storey whose columns a level's beam frames into."""
        return self.storeys[max(level - 1, 0)]

    def beam(self, level: int) -> Section | None:
        return self.storeys[level - 1].beam if level else self.frame.bottom_beam

    def beam_steel(self, level: int) -> Steel:
        return (self.storeys[level - 1].beam_material if level else None) or self.frame.material

    def column_steel(self, index: int) -> Steel:
        return self.storeys[index].column_material or self.frame.material

    def joints(self, level: int) -> str:
        return (self.storeys[level - 1].joints if level else None) or self.frame.joints

    def rbs(self, level: int) -> Rbs | None:
        """The flange cuts of a level's beam. A pinned beam has none."""
        if self.joints(level) == "pinned" or self.beam(level) is None:
            return None
        return (self.storeys[level - 1].rbs if level else None) or self.frame.rbs

    def plate(self, index: int) -> Plate | None:
        """A storey's plate; None in an open storey or a bare frame."""
        return None if self.frame.bare else self.storeys[index].plate

    def clear_span(self, level: int) -> float:
        return self.frame.bay - self.storey_under(level).column.d

    def panel(self, index: int) -> Box:
        """The clear opening of a storey, between the faces of its flanges."""
        storey, below = self.storeys[index], self.beam(index)
        bottom = self.levels[index] + (below.d / 2 if below else 0.0)
        top = self.levels[index + 1] - storey.beam.d / 2
        return Box(storey.column.d / 2, self.frame.bay - storey.column.d / 2, bottom, top)

    def voids(self, index: int) -> list[Void]:
        """The holes and openings in a storey's plate, corner cut-outs aside."""
        storey, panel = self.storeys[index], self.panel(index)
        if self.plate(index) is None:
            return []
        grid = storey.holes.voids(panel) if storey.holes else []
        return [*grid, *(opening.void(panel) for opening in storey.openings)]

    def field_gauge(self, index: int) -> float:
        """The length that a plate's strain is averaged over, except along smooth free edges."""
        panel, openings = self.panel(index), self.storeys[index].openings
        sides = [min(o.width, o.height) / 2 for o in openings if o.width and o.height]
        return min(panel.width / 6, panel.height / 6, *sides)

    def plate_sizes(self, index: int) -> PlateSizes:
        """The element sizes in a storey's plate, which its beams and columns follow."""
        panel, plate = self.panel(index), self.plate(index)
        return panel_sizes(self.mesh, panel.width, panel.height, plate.thickness if plate else None)

    def estimated_elements(self) -> int:
        members = member_sizes(self.mesh)
        total = 0.0
        for index in range(len(self.storeys)):
            panel = self.panel(index)
            sizes = self.plate_sizes(index)
            beams = 2 if index == 0 and self.frame.bottom_beam else 1
            length = beams * self.frame.bay + 2 * self.storeys[index].height
            total += 1.2 * length / sizes.far * (members.web + 4 * members.flange)
            if self.plate(index):
                extents = [void.extent for void in self.voids(index)]
                total += sizes.estimate(panel.width * panel.height, extents)
        return round(total)

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        count = len(self.storeys)
        if self.frame.pin_offset and self.frame.base == "pinned" and not self.frame.bottom_beam:
            raise ValueError("frame.pin_offset: is measured from a bottom beam; give one, or use 0")
        if not isinstance(self.load.pattern, str) and len(self.load.pattern) != count:
            raise ValueError(f"load.pattern: give {count} forces, one for each floor")
        holes = 0
        for index in range(count):
            self._check_storey(index)
            holes += self._check_openings(index)
            if holes > MAX_HOLES:
                raise ValueError(f"storey.holes: over the limit of {MAX_HOLES:,}; use fewer holes")
        for level in range(count + 1):
            beam, rbs = self.beam(level), self.rbs(level)
            if beam and rbs and (misfit := rbs.misfit(beam, self.clear_span(level))):
                owner = f"storey.{level}" if level and self.storeys[level - 1].rbs else "frame"
                raise ValueError(f"{owner}.rbs: {misfit}")
        needs_mass = self.analysis.type in ("modal", "history") or self.load.pattern == "modal"
        if needs_mass and not all(storey.mass for storey in self.storeys):
            raise ValueError("storey.mass: modes and earthquakes need a mass (tonne) at each floor")
        reach = self.load.drift or (self.load.displacement or 0.0) / self.height
        if self.analysis.type == "cyclic" and (misfit := self.cyclic.misfit(count, reach)):
            raise ValueError(misfit)
        check_element_count(self.estimated_elements())
        return self

    def _check_storey(self, index: int) -> None:
        storey, panel, name = self.storeys[index], self.panel(index), f"storey.{index + 1}"
        if panel.width < 0.3 * self.frame.bay:
            raise ValueError(f"frame.bay: the columns of {name} all but fill it; widen the bay")
        if panel.height < 0.3 * storey.height:
            raise ValueError(f"{name}.height: its beams all but fill it; raise the height")
        if storey.doubled_beam and index < len(self.storeys) - 1:
            raise ValueError(f"{name}.doubled_beam: only the top beam can be doubled")
        if storey.plate is None and (storey.holes or storey.openings or storey.cutouts):
            raise ValueError(f"{name}.plate: openings need a plate; or set frame.bare = true")
        shortest = min(panel.width, panel.height)
        if storey.cutouts and not shortest / 50 <= storey.cutouts.radius <= 0.45 * shortest:
            limits = f"{shortest / 50:.0f} and {0.45 * shortest:.0f}"
            raise ValueError(f"{name}.cutouts.radius: keep it between {limits} mm")
        fish = storey.plate.fish_plate if storey.plate else None
        if fish and storey.cutouts:
            raise ValueError(f"{name}.plate.fish_plate: cannot be modelled with cutouts; drop one")
        if fish and fish.width > shortest / 4:
            raise ValueError(f"{name}.plate.fish_plate.width: keep it under {shortest / 4:.0f} mm")

    def _check_openings(self, index: int) -> int:
        storey, panel, name = self.storeys[index], self.panel(index), f"storey.{index + 1}"
        try:
            voids = self.voids(index)
        except ValueError as error:
            raise ValueError(f"{name}.holes: {error}") from None
        first_single = len(voids) - len(storey.openings)

        def field(i: int) -> str:
            return (
                f"{name}.holes" if i < first_single else f"{name}.openings.{i - first_single + 1}"
            )

        # A deeper column below tapers into this storey.
        inset = max(self.storey_under(index).column.d, storey.column.d) / 2
        fish = storey.plate.fish_plate.width if storey.plate and storey.plate.fish_plate else 0.0
        room = Box(
            inset + fish, self.frame.bay - inset - fish, panel.bottom + fish, panel.top - fish
        )
        corners = storey.cutouts.voids(panel) if storey.cutouts else []
        for i, void in enumerate(voids):
            if void.extent < min(panel.width, panel.height) / 500:
                raise ValueError(f"{field(i)}: {void.extent:g} mm is too small; check its unit")
            if void.gap_within(room) < _LIGAMENT * void.extent:
                raise ValueError(
                    f"{field(i)}: the opening at x = {void.x:.0f}, y = {void.y:.0f} cuts the frame "
                    f"of the {room.width:.0f} × {room.height:.0f} mm clear panel; "
                    "use fewer or smaller openings, or move them"
                )
            if any(void.gap_to(corner) < _LIGAMENT * corner.extent for corner in corners):
                raise ValueError(f"{field(i)}: overlaps a corner cut-out; move or shrink one")
        if storey.openings and voids:
            for i, j, gap in neighbours(voids, _LIGAMENT * max(v.extent for v in voids)):
                if gap < _LIGAMENT * min(voids[i].extent, voids[j].extent):
                    raise ValueError(f"{field(j)}: overlaps {field(i)}; move or shrink one")
        return len(voids)
