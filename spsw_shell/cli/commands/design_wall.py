"""`spsw design wall`: from a design brief to a case file that runs."""

import json
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from spsw_shell.cli.groups import design
from spsw_shell.cli.options import Settings
from spsw_shell.errors import InputError

# Each value of a design's working: its name, and the size and name of the unit shown.
_WORKING = {
    "target_ductility": ("Target ductility", 1, ""),
    "period": ("Design period", 1, "s"),
    "model_period": ("Period of the strip model", 1, "s"),
    "sa_g": ("Elastic demand Sa", 1, "g"),
    "energy_factor": ("Energy factor γ", 1, ""),
    "base_shear": ("Base shear", 1e3, "kN"),
    "top_force": ("Top force Ft", 1e3, "kN"),
    "column_moment": ("Column moment Mpc", 1e6, "kN·m"),
    "column_axial": ("Column axial force Pc", 1e3, "kN"),
    "column_use": ("Column P-M interaction", 1, ""),
    "yield_displacement": ("Roof displacement at yield", 1, "mm"),
    "peak_displacement": ("Peak roof displacement", 1, "mm"),
    "achieved_ductility": ("Achieved ductility", 1, ""),
}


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
    if given.force:
        from spsw_shell.design.by_force import design_by_force

        made = design_by_force(given)
    else:
        from spsw_shell.design.by_ductility import design_for_ductility

        made = design_for_ductility(given, shake=shake, say=lambda t: print(t, file=sys.stderr))
    answer = made.to_dict() | {"case": str(out)}
    warnings = "".join(f"# NOT OK. {text}\n" for text in made.shortfalls)
    write_atomically(out, warnings + tomli_w.dumps(made.tables))
    if as_json:
        print(json.dumps(answer, indent=2, allow_nan=False))
    else:
        _print(answer)
    if answer.get("status") == "partial":
        raise typer.Exit(1)


def _print(answer: dict[str, Any]) -> None:
    from spsw_shell.study.terminal import print_table

    for key, (name, size, unit) in _WORKING.items():
        if answer.get(key) is not None:
            value = answer[key] / size
            print(f"{name:<28}{value:{',.0f' if value >= 100 else '.3g'}} {unit}".rstrip())
    print()
    rows = [
        [
            str(number),
            f"{storey['shear'] / 1e3:,.0f}",
            f"{storey['required_thickness']:.2f}",
            f"{storey['thickness']:g}",
            storey["column"],
            storey["beam"],
        ]
        for number, storey in enumerate(answer["storeys"], start=1)
    ]
    headings = ["Storey", "Shear (kN)", "Plate needed (mm)", "Plate (mm)", "Columns", "Beam above"]
    print_table(headings, rows[::-1])
    if answer["bottom_beam"]:
        print(f"Bottom beam {answer['bottom_beam']}")
    print()
    for note in answer["notes"]:
        print(note)
    for shortfall in answer["shortfalls"]:
        print(f"NOT OK. {shortfall}")
    print(f"Wrote {answer['case']}")
