"""Design III and the 27 designs of Gupta, Kharmale and Ghosh (2009)."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from multiprocessing import get_context
from pathlib import Path
from statistics import mean
from typing import TYPE_CHECKING

import spsw_shell
from spsw_shell.design.by_ductility import design_for_ductility
from spsw_shell.design.working import DuctilityWorking
from spsw_shell.files.folders import write_atomically
from spsw_shell.formulas.energy_design import energy_design
from spsw_shell.model.brief import Brief
from spsw_shell.verify import (
    Context,
    Finding,
    Findings,
    Illustration,
    all_finish,
    compare,
    fitted,
    inform,
    published,
    require,
)
from spsw_shell.verify.groups._gupta import AS_PUBLISHED, DESIGNS, TABLE_3, Published, brief_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

TITLE = "Design for a target ductility"
PAPER, ORDER = "gupta", 72
MODELS = ("strip",)
COST = 700


class _Achieved(DuctilityWorking):
    """What is kept of one of our designs, which has been shaken."""

    yield_displacement: float
    peak_displacement: float
    achieved_ductility: float
    column: str
    beam: str
    shortfalls: list[str]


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
  to XXVII and in Table 3's four, where the paper tunes them.
  The paper does not give its tuned beams.
- Assumed: a yield drift of 1% throughout; ISMB600 as the first Indian beam; the first 20 s of
  SCS052, 5 to 25 s of KJM000 and the first 15 s of TAZ000. Ductility is the peak roof
  displacement over the yield point of an elastoplastic fit to the pushover.
- Design III's peak is near the edge of its tolerance. Our wall is softer than the paper's, as its
  yield displacement shows. More strips change little, and the form of the damping is worth under a
  third of the gap. The paper's model is not described closely enough to find the rest. Its column
  is 1% overloaded, so `spsw design wall` would not pick it.
"""
TANGENT: dict[str, object] = {"seismic.damping_stiffness": "tangent"}
INFERRED = "The bay and the storeys of 4 m were inferred from this appendix."


def check(context: Context) -> Findings:
    rows = published(fitted(INFERRED, _appendix()))
    if context.quick or context.records is None:
        absent = "The response histories need `--records`."
        return Findings(METHOD, rows, discussion=absent, headline="The appendix")
    whole = AS_PUBLISHED | {"seismic.record.start": 0, "seismic.record.duration": 40}
    forms: tuple[dict[str, object], ...] = (
        {},
        {"seismic.strips": 20},
        TANGENT,
        {"ductility.beam": "W14X43"},
    )
    retuned = [design for design in DESIGNS if design.name in TABLE_3]
    briefs = [
        *(brief_of(context, DESIGNS[2], whole | form) for form in forms),
        *(brief_of(context, design, {}) for design in DESIGNS),
        *(brief_of(context, design, {"ductility.tune_beams": True}) for design in retuned),
    ]
    # OpenSees holds one model in each process.
    with ProcessPoolExecutor(context.jobs, mp_context=get_context("spawn")) as pool:
        ours, fine, slack, light, *designs = pool.map(partial(_design, context.work), briefs)
    pairs = list(zip(DESIGNS, designs, strict=False))
    tuned = [
        (design._replace(name=f"{design.name}-R", achieved=TABLE_3[design.name]), made)
        for design, made in zip(retuned, designs[len(DESIGNS) :], strict=True)
    ]
    rows.append(all_finish("Every design is shaken", (d.status or "complete" for d in designs)))
    rows += published(
        [*_third(ours, fine, slack, light), *_achieved(pairs), _distance("the 27", pairs)]
    )
    rows += published([*_achieved(tuned), _distance("Table 3's four", tuned)])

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
        "{1:.1%} from the target on average; the paper, {0:.1%}".format(*_distances(pairs)),
    )


def _third(ours: _Achieved, fine: _Achieved, slack: _Achieved, light: _Achieved) -> list[Finding]:
    with_each = ours.achieved_ductility, light.achieved_ductility
    return [
        compare(
            "III: peak roof displacement", 344, ours.peak_displacement, tolerance=0.15, unit="mm"
        ),
        inform("III: the same with 20 strips", 344, fine.peak_displacement, unit="mm"),
        inform("III: the same with tangent damping", 344, slack.peak_displacement, unit="mm"),
        inform("III: yield displacement", 103, ours.yield_displacement, unit="mm"),
        inform("III: ductility", 3.34, ours.achieved_ductility),
        inform("III: P-M interaction of W36X330", None, ours.column_use),
        require(
            "III: the lighter beam W14X43 raises the ductility",
            with_each[1] > with_each[0],
            reference="3.34 to 3.63",
            ours="{:.2f} to {:.2f}".format(*with_each),
        ),
    ]


def _achieved(pairs: Sequence[tuple[Published, _Achieved]]) -> list[Finding]:
    return [inform(_label(p, d), p.achieved, d.achieved_ductility) for p, d in pairs]


def _distances(pairs: Sequence[tuple[Published, _Achieved]]) -> tuple[float, float]:
    """From the target, on average: the paper's, and ours."""
    theirs = mean(abs(p.achieved / p.target - 1) for p, _ in pairs)
    return theirs, mean(abs(d.achieved_ductility / p.target - 1) for p, d in pairs)


def _distance(which: str, pairs: Sequence[tuple[Published, _Achieved]]) -> Finding:
    theirs, ours = _distances(pairs)
    return inform(f"Mean distance from the target, {which}", 100 * theirs, 100 * ours, unit="%")


def _appendix() -> list[Finding]:
    ours = energy_design([4693e3] * 3 + [5088e3], [4000] * 4, 4000, 344.74, 0.9, 1.606, 4)
    values = [("α", 4.09, ours.plastic_work_factor, ""), ("Vy", 4968, ours.base_shear / 1e3, "kN")]
    for i, printed in enumerate((251.5, 546.2, 981.7, 3188)):
        values.append((f"F{i + 1}", printed, ours.floor_forces[i] / 1e3, "kN"))
    for i, printed in enumerate((7.03, 6.68, 5.90, 4.51)):
        values.append((f"t{i + 1}", printed, ours.thicknesses[i], "mm"))
    values.append(("Mpc", 2483, ours.column_moment / 1e6, "kN·m"))
    values.append(("Pc", 15800, ours.column_axial / 1e3, "kN"))
    return [compare(f"III: {n}", p, v, tolerance=0.01, unit=unit) for n, p, v, unit in values]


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


def _label(design: Published, ours: _Achieved) -> str:
    return (
        f"{design.name}: {design.bay / 1000:g} m, {design.station}, target "
        f"{design.target} ({ours.period:.2f} s, {ours.column}, {ours.beam})"
    )
