"""`spsw design hbe`: the lightest beam for a pair of tension fields."""

import json
from pathlib import Path
from typing import Annotated

import typer

from spsw_shell.cli.commands.check import UnitsOption
from spsw_shell.cli.groups import design
from spsw_shell.cli.options import Settings, UnitSystem
from spsw_shell.errors import InputError, suggestion

FAMILIES = ("W", "M", "S", "HP", "ISMB", "ISWB")
# The case's own section and cut are to be replaced, so they need not be given, or fit.
_BLANK_BEAM = ("beam.section=S3X5.7", "beam.rbs=none")


def register(app: typer.Typer) -> None:
    design.command("hbe")(design_hbe)


def design_hbe(
    case: Annotated[Path, typer.Argument(help="An hbe case file; its section and RBS are chosen.")],
    out: Annotated[Path | None, typer.Option(help="Write the design as a new case file.")] = None,
    family: Annotated[str, typer.Option(help=f"One of {', '.join(FAMILIES)}.")] = "W",
    max_depth: Annotated[str | None, typer.Option(help='In mm, or such as "24 in".')] = None,
    rbs: Annotated[bool, typer.Option(help="Cut the flanges, within AISC 358's limits.")] = True,
    compact: Annotated[bool, typer.Option("--compact", help="Highly ductile shapes only.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON alone.")] = False,
    units: UnitsOption = UnitSystem.si,
    settings: Settings = None,
) -> None:
    """Pick the lightest beam and its RBS by the 15 steps of Qu and Bruneau (2010)."""
    from spsw_shell.checks import check
    from spsw_shell.checks.text import sheet_text
    from spsw_shell.design.beam_sizing import lightest_beam
    from spsw_shell.formats import amount
    from spsw_shell.model import cases
    from spsw_shell.model.hbe import Hbe
    from spsw_shell.model.sections import catalogue

    if out and (out.exists() or out.is_symlink() or not out.parent.is_dir()):
        raise InputError(f"--out {out}: name a new file, in a folder that exists")
    if family.upper() not in FAMILIES:
        raise InputError(f"--family: {family!r} is unknown. {suggestion(family, FAMILIES)}")
    tables = {key.lower(): value for key, value in cases.read_toml(case).items()}
    if str(tables.get("kind")).strip().lower() != "hbe":
        raise InputError(f'{case}: kind: should be "hbe"; start from `spsw new hbe`')
    given = cases.load(case, [*(settings or ()), *_BLANK_BEAM])
    assert isinstance(given, Hbe)  # no other kind has the keys of _BLANK_BEAM
    deepest = _depth(max_depth)
    sections = [shape for shape in catalogue(family.upper()) if shape.d <= deepest]
    sizing = lightest_beam(given, sections, with_rbs=rbs, compact=compact)
    rejected = [{"section": shape.label, "failure": why} for shape, why in sizing.rejected]

    if sizing.case is None:
        answer = {"format": 1, "kind": "hbe", "ok": False, "section": None, "rejected": rejected}
        text = f"NOT OK: none of the {len(rejected)} {family.upper()} shapes that fit passes."
    else:
        beam, sheet = sizing.case.beam, check(sizing.case)
        cut = beam.rbs.model_dump() if beam.rbs else None
        answer = sheet.to_dict() | {"rbs": cut, "rejected": rejected}
        sizes = "".join(f", {k} = {amount(v, 'mm', units.value)}" for k, v in (cut or {}).items())
        text = f"{sheet_text(sheet, units.value)}\n\nLightest: {beam.section.label}{sizes}"
        if out:
            cases.save(sizing.case, out)
            text += f"\nWrote {out}"
    last = "".join(f"\n  {row['section']} fails {row['failure']}" for row in rejected[-3:])
    text += f"\nThe last of {len(rejected)} rejected:{last}" if last else ""
    print(json.dumps(answer, indent=2, allow_nan=False) if as_json else text)


def _depth(text: str | None) -> float:
    from spsw_shell.files.units import convert

    try:
        return float("inf") if text is None else convert(text, "mm", "24 in")
    except ValueError as error:
        raise InputError(f"--max-depth: {error}") from None
