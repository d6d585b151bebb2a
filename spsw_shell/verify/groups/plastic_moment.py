"""The formula for β against the shell model, over axial force and vertical stress."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from spsw_shell.formulas.plastic_moment import moment_reduction
from spsw_shell.formulas.shapes import IShape
from spsw_shell.model.hbe import Hbe
from spsw_shell.model.sections import section
from spsw_shell.results.beam import BeamResult
from spsw_shell.verify import Context, Findings, Illustration, compare
from spsw_shell.verify.groups.beam_shell import beam_case

if TYPE_CHECKING:
    from matplotlib.axes import Axes

TITLE = "The factor β against the shell model"
PAPER, ORDER = "qu-bruneau", 42
COST = 10

FY, SHEAR, BEAM = 346.0, 0.30, section("W24X76")
AXIAL, VERTICAL = (0.0, 0.4, 0.8), (0.0, 0.3, 0.58)

METHOD = """\
A W24X76, two depths long, on the `{preset}` mesh. It takes an axial compression βw fy hw tw, a web
shear of 0.30 fy and the vertical stresses σy, and is then bent uniformly to 15 times its yield
curvature. Its β is the moment at midspan over its own fy Z. The reference is our formula, and
the tolerance is the one that the formula is held to against the paper.

These runs have small strains, as a limit moment assumes. With large displacements, perfectly
plastic steel under uniform moment loses stability first, and peaks lower."""


@dataclass(frozen=True)
class Loading:
    """βw, and σy / fy at the flange in tension and at the one in compression."""

    axial: float
    at_tension: float
    at_compression: float

    @property
    def force(self) -> float:
        return -self.axial * FY * BEAM.web_depth * BEAM.tw

    @property
    def label(self) -> str:
        if self.at_tension == self.at_compression:
            return f"βw = {self.axial:g}, σy/fy = {self.at_tension:g}"
        sense = "positive" if self.at_tension > self.at_compression else "negative"
        stresses = f"{self.at_tension:g} to {self.at_compression:g}"
        return f"βw = {self.axial:g}, σy/fy = {stresses} ({sense} flexure)"

    def formula(self) -> float:
        shape, edges = (
            IShape(BEAM.d, BEAM.bf, BEAM.tf, BEAM.tw),
            (self.at_tension, self.at_compression),
        )
        return moment_reduction(shape, FY, self.force, SHEAR * FY, *(FY * edge for edge in edges))

    def case(self, preset: str) -> Hbe:
        case = beam_case("beam.rbs=none", f"beam.span={2 * BEAM.d}", f"mesh.preset={preset}")
        # Pure shear is no tension field, so these pulls go past the case's own validation.
        sides = {
            name: side.model_copy(
                update={"vertical": ratio * FY * BEAM.tw, "horizontal": SHEAR * FY * BEAM.tw}
            )
            for name, side, ratio in (
                ("below", case.below, self.at_tension),
                ("above", case.above, self.at_compression),
            )
            if side
        }
        return case.model_copy(update=sides)

    def shell(self, folder: Path, preset: str, solver: str | None = None) -> float | None:
        from spsw_shell.analysis.driver import drive
        from spsw_shell.analysis.plastic_moment import bend_uniformly
        from spsw_shell.analysis.shell_model import ShellModel

        recipe = partial(bend_uniformly, axial=self.force)
        result = drive(ShellModel(self.case(preset), solver, threads=1, recipe=recipe), folder)
        return result.beta if isinstance(result, BeamResult) else None


def check(context: Context) -> Findings:
    preset = "coarse" if context.quick else "normal"
    loadings = [Loading(axial, vertical, vertical) for vertical in VERTICAL for axial in AXIAL]
    loadings += [Loading(0.4, 0.58, 0.1), Loading(0.4, 0.1, 0.58)]
    if context.quick:
        loadings = [Loading(0.4, 0.58, 0.58)]
    run = context.work / "run", preset, context.solver
    found = {
        each: context.kept(each.case(preset), each.label, partial(each.shell, *run))
        for each in loadings
    }
    rows = [
        compare(each.label, each.formula(), beta, tolerance=0.02, absolute=True)
        for each, beta in found.items()
    ]
    plot = Illustration(
        "sweep", "Lines are the formula, and points the shell model.", partial(_draw, found)
    )
    worst = max(abs((beta or 0.0) - each.formula()) for each, beta in found.items())
    plots = [] if context.quick else [plot]
    return Findings(METHOD.format(preset=preset), rows, plots, headline=f"Within {worst:.3f}")


def _draw(found: dict[Loading, float | None], axes: "Axes") -> None:
    fine = [i / 20 for i in range(17)]
    for vertical in VERTICAL:
        curve = [Loading(axial, vertical, vertical).formula() for axial in fine]
        (line,) = axes.plot(fine, curve, label=f"σy/fy = {vertical:g}")
        shell = [found[Loading(axial, vertical, vertical)] or float("nan") for axial in AXIAL]
        axes.plot(AXIAL, shell, "o", color=line.get_color())
    axes.set(xlabel="Axial force βw", ylabel="β")
