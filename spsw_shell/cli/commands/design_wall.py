"""`spsw design wall`: from a design brief to a case file that runs."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from spsw_shell.cli.groups import design
from spsw_shell.cli.options import Settings
from spsw_shell.errors import InputError

if TYPE_CHECKING:
    from spsw_shell.design.wall import WallDesign
    from spsw_shell.results.quantities import Values


def register(app: typer.Typer) -> None:
    design.command("wall")(design_wall)


def design_wall(
    brief: Annotated[Path, typer.Argument(help="From `spsw new design-force` or -ductility.")],
    out: Annotated[
        Path | None, typer.Option(help="The new case file. Default: BRIEF-wall.toml.")
    ] = None,
    shake: Annotated[
        bool, typer.Option(help="Check a design for ductility by response history.")
    ] = True,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON alone.")] = False,
    settings: Settings = None,
) -> None:
    """Choose plates, beams and columns, by force or for a target ductility."""
    import tomli_w

    from spsw_shell.files.folders import write_atomically
    from spsw_shell.model.brief import load_brief

    given = load_brief(brief, settings or ())
    out = out or brief.with_name(f"{brief.stem}-wall.toml")
    if out.exists() or out.is_symlink():
        raise InputError(f"{out}: exists already; remove it, or name a new file with --out")
    if not out.parent.is_dir():
        raise InputError(f"--out {out}: the folder {out.parent} does not exist")
    made: WallDesign[Values]
    stopped = False
    if given.force:
        from spsw_shell.design.by_force import design_by_force

        made = design_by_force(given)
    else:
        from spsw_shell.design.by_ductility import design_for_ductility

        made = ductile = design_for_ductility(
            given, shake=shake, say=lambda text: print(text, file=sys.stderr)
        )
        stopped = ductile.working.status == "partial"
    warnings = "".join(f"# NOT OK. {text}\n" for text in made.shortfalls)
    answer = made.to_json() | {"case": str(out)}
    write_atomically(out, warnings + tomli_w.dumps(made.case.tables))
    if as_json:
        print(json.dumps(answer, indent=2, allow_nan=False))
    else:
        _print(made)
        print(f"Wrote {out}")
    if stopped:
        raise typer.Exit(1)


def _print(made: "WallDesign[Values]") -> None:
    from spsw_shell.study.terminal import print_table

    for name, stored in made.working:
        if isinstance(stored, float):
            quantity = made.working.quantity(name)
            value = stored * quantity.unit.factor
            number = format(value, ",.0f" if value >= 100 else ".3g")
            print(f"{quantity.label:<28}{number} {quantity.unit.shown}".rstrip())
    print()
    rows = [
        [
            str(index + 1),
            f"{made.storey_shears[index] / 1e3:,.0f}",
            f"{made.required_plates[index]:.2f}",
            f"{storey.plate.thickness if storey.plate else 0.0:g}",
            storey.column.label,
            storey.beam.label,
        ]
        for index, storey in enumerate(made.wall.storeys)
    ]
    headings = ["Storey", "Shear (kN)", "Plate needed (mm)", "Plate (mm)", "Columns", "Beam above"]
    print_table(headings, rows[::-1])
    storeys = enumerate(made.wall.storeys, 1)
    if bottom := made.wall.frame.bottom_beam:
        print(f"Bottom beam {bottom.label}")
    if doubled := [f"{s.doubler:g} mm at floor {n}" for n, s in storeys if s.doubler]:
        print(f"Doublers in the panel zones: {', '.join(doubled)}")
    print()
    for note in made.notes:
        print(note)
    for shortfall in made.shortfalls:
        print(f"NOT OK. {shortfall}")
