"""Design III and the 27 designs of Gupta, Kharmale and Ghosh (2009)."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from multiprocessing import get_context
from pathlib import Path
from statistics import mean
from typing import TYPE_CHECKING, NamedTuple

import spsw_shell
from spsw_shell.design.by_ductility import design_for_ductility
from spsw_shell.design.working import DuctilityWorking
from spsw_shell.files.folders import write_atomically
from spsw_shell.formulas.energy_design import energy_design
from spsw_shell.model.brief import Brief, load_brief
from spsw_shell.model.templates import template_path
from spsw_shell.verify import Context, Finding, Findings, Illustration, compare, inform, require
from spsw_shell.verify.groups._records import find_record

if TYPE_CHECKING:
    from matplotlib.axes import Axes

TITLE = "Design for a target ductility"
PAPER, ORDER = "gupta", 72
MODELS = ("strip",)
COST = 600


class Published(NamedTuple):
    name: str
    bay: float
    station: str
    target: int
    achieved: float
    scale: float = 1.0


class _Achieved(DuctilityWorking):
    """What is kept of one of our designs, which has been shaken."""

    yield_displacement: float
    peak_displacement: float
    achieved_ductility: float
    column: str
    beam: str
    shortfalls: list[str]


SYL, KJM, TAZ = "SCS052", "KJM000", "TAZ000"
DESIGNS = (
    # Table 2
    Published("I", 4000, SYL, 2, 1.53),
    Published("II", 4000, SYL, 3, 2.66),
    Published("III", 4000, SYL, 4, 3.34),
    Published("IV", 4000, KJM, 2, 2.02),
    Published("V", 4000, KJM, 3, 2.81),
    Published("VI", 4000, KJM, 4, 2.52),
    Published("VII", 4000, TAZ, 2, 1.94),
    Published("VIII", 4000, TAZ, 3, 2.02),
    # Table 4
    Published("IX", 6000, SYL, 2, 1.90),
    Published("X", 6000, SYL, 3, 3.23),
    Published("XI", 6000, SYL, 4, 3.80),
    Published("XII", 6000, KJM, 2, 1.96),
    Published("XIII", 6000, KJM, 3, 2.68),
    Published("XIV", 6000, TAZ, 2, 2.01),
    Published("XV", 6000, TAZ, 3, 2.66),
    Published("XVI", 6000, TAZ, 4, 3.82),
    # Table 5
    Published("XVII", 8000, SYL, 2, 1.92),
    Published("XVIII", 8000, SYL, 3, 3.11),
    Published("XIX", 8000, SYL, 4, 3.75),
    Published("XX", 8000, KJM, 2, 2.17),
    Published("XXI", 8000, KJM, 3, 3.15),
    Published("XXII", 8000, KJM, 4, 3.60),
    Published("XXIII", 8000, TAZ, 2, 2.14),
    Published("XXIV", 8000, TAZ, 3, 2.60),
    # Table 6: Indian sections, and scaled records
    Published("XXV", 4000, SYL, 4, 4.00, 0.35),
    Published("XXVI", 4000, KJM, 4, 3.39, 0.90),
    Published("XXVII", 4000, TAZ, 4, 3.24, 0.78),
)
# Start and duration, in s, of the shaking that matters.
WINDOWS = {SYL: (0, 20), KJM: (5, 20), TAZ: (0, 15)}
AS_PUBLISHED = {"ductility.iterate": False, "ductility.period": 0.9, "ductility.column": "W36X330"}
_DESIGN_PACKAGES = (
    *("design", "checks", "solvers/opensees", "results"),
    *("motion", "model", "files", "formulas"),
)

METHOD = """\
The building of `templates/design-ductility.toml`, on the strip model with 5% Rayleigh damping and
no gravity load, as in the paper.

- **Design III** is worked at the paper's T = 0.90 s and Ce = 1.606. Its strip model has the
  paper's W36X330 columns and W14X145 beams, under the whole of SCS052.
- **The 27 designs** are made afresh by `spsw design wall`, which iterates on the period and picks
  the columns, since the paper lists neither. Beams start as W14X145, and are tuned in designs IX
  to XXVII, where the paper tunes them. The paper does not give its tuned beams.
- Assumed: a yield drift of 1% throughout; ISMB600 as the first Indian beam; the first 20 s of
  SCS052, 5 to 25 s of KJM000 and the first 15 s of TAZ000. Ductility is the peak roof
  displacement over the yield point of an elastoplastic fit to the pushover.
- Design III's peak is near the edge of its tolerance. Our wall is softer than the paper's, as its
  yield displacement shows, and more strips change little. The paper's model is not described
  closely enough to say why. Its column is 1% overloaded, so `spsw design wall` would not pick it.
"""


def check(context: Context) -> Findings:
    rows = _appendix()
    if context.quick or context.records is None:
        return Findings(METHOD, rows, discussion="The response histories need `--records`.")
    whole = {"seismic.record.start": 0, "seismic.record.duration": 40}
    third = _brief(context, DESIGNS[2], AS_PUBLISHED | whole)
    finer = _brief(context, DESIGNS[2], AS_PUBLISHED | whole | {"seismic.strips": 20})
    briefs = [third, finer, *(_brief(context, design, {}) for design in DESIGNS)]
    # OpenSees holds one model in each process.
    with ProcessPoolExecutor(context.jobs, mp_context=get_context("spawn")) as pool:
        ours, fine, *designs = pool.map(partial(_design, context.work), briefs)

    peak = ours.peak_displacement
    rows += [
        compare("III: peak roof displacement", 344, peak, tolerance=0.15, unit="mm"),
        inform("III: the same with 20 strips", 344, fine.peak_displacement, unit="mm"),
        inform("III: yield displacement", 103, ours.yield_displacement, unit="mm"),
        inform("III: ductility", 3.34, ours.achieved_ductility),
        inform("III: P-M interaction of W36X330", None, ours.column_use),
    ]
    ran = sum(design.status != "partial" for design in designs)
    rows.append(require("All 27 designs run to the end", ran == 27, ours=f"{ran} of 27"))
    pairs = list(zip(DESIGNS, designs, strict=True))
    rows += [inform(_label(p, d), p.achieved, d.achieved_ductility) for p, d in pairs]
    theirs = mean(abs(p.achieved / p.target - 1) for p in DESIGNS)
    spread = mean(abs(d.achieved_ductility / p.target - 1) for p, d in pairs)
    rows.append(inform("Mean distance from the target", 100 * theirs, 100 * spread, unit="%"))

    def draw(axes: Axes) -> None:
        for target in (2, 3, 4):
            points = [(p.achieved, d.achieved_ductility) for p, d in pairs if p.target == target]
            axes.plot(*zip(*points, strict=True), "o", label=f"target {target}")
        axes.axline((1, 1), slope=1, color="grey", linewidth=0.8)
        axes.set(xlabel="Published ductility", ylabel="Our ductility")

    faults = [f"- {p.name}. {text}" for p, d in pairs for text in d.shortfalls]
    return Findings(
        METHOD,
        rows,
        [Illustration("achieved", "Ductility achieved by the 27 designs.", draw)],
        "\n".join(["What the designs could not meet:", "", *faults]) if faults else "",
    )


def _appendix() -> list[Finding]:
    ours = energy_design([4693e3] * 3 + [5088e3], [4000] * 4, 4000, 344.74, 0.9, 1.606, 4)
    values = [("α", 4.09, ours.plastic_work_factor, ""), ("Vy", 4968, ours.base_shear / 1e3, "kN")]
    for i, published in enumerate((251.5, 546.2, 981.7, 3188)):
        values.append((f"F{i + 1}", published, ours.floor_forces[i] / 1e3, "kN"))
    for i, published in enumerate((7.03, 6.68, 5.90, 4.51)):
        values.append((f"t{i + 1}", published, ours.thicknesses[i], "mm"))
    values.append(("Mpc", 2483, ours.column_moment / 1e6, "kN·m"))
    values.append(("Pc", 15800, ours.column_axial / 1e3, "kN"))
    return [compare(f"III: {n}", p, v, tolerance=0.01, unit=unit) for n, p, v, unit in values]


def _brief(context: Context, design: Published, changes: Mapping[str, object]) -> Brief:
    start, duration = WINDOWS[design.station]
    record = find_record(context, design.station).model_dump(exclude_none=True)
    settings = {
        "frame.bay": design.bay,
        "ductility.target": design.target,
        "ductility.tune_beams": DESIGNS.index(design) >= 8,
        "seismic.record": record | {"start": start, "duration": duration},
        "seismic.scale": design.scale,
    }
    if design.scale != 1:
        settings |= {
            "frame.sections": "indian",
            "frame.material": {"fy": 250},
            "ductility.beam": "ISMB600",
        }
    return load_brief(template_path("design-ductility"), {**settings, **changes})


@cache
def _code_digest(package: Path = Path(spsw_shell.__file__).parent) -> str:
    """Changes with any code or table that a design rests on, which no version number follows."""
    digest = hashlib.sha256()
    for name in _DESIGN_PACKAGES:
        for path in sorted((package / name).rglob("*")):
            if path.is_file() and "__pycache__" not in path.parts:
                digest.update(path.read_bytes())
    return digest.hexdigest()


def _design(folder: Path, brief: Brief) -> _Achieved:
    """Each design takes several response histories, so finished ones are kept."""
    identity = f"{_code_digest()} {brief.model_dump_json()} {brief.seismic.fingerprint()}"
    path = folder / f"{hashlib.sha256(identity.encode()).hexdigest()[:16]}.json"
    if not path.exists():
        made = design_for_ductility(brief)
        storey = made.wall.storeys[0]
        achieved = _Achieved(
            **dict(made.working),
            column=storey.column.label,
            beam=storey.beam.label,
            shortfalls=made.shortfalls,
        )
        write_atomically(path, achieved.model_dump_json(indent=1))
    return _Achieved.model_validate_json(path.read_bytes())


def _label(published: Published, ours: _Achieved) -> str:
    return (
        f"{published.name}: {published.bay / 1000:g} m, {published.station}, target "
        f"{published.target} ({ours.period:.2f} s, {ours.column}, {ours.beam})"
    )
