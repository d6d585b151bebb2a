"""The run folder's format: its case, its results and its curve."""

import csv
import io
import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import Any

from spsw_shell.model.cases import Case, save
from spsw_shell.model.errors import InputError
from spsw_shell.model.folders import claimed, write_atomically

RUN_FORMAT = 1

# results.json goes first and comes back last, so a folder never looks more finished than it is.
_OUTPUTS = (
    *("results.json", "report.html", "curve.csv", "animation.gif"),
    *("mesh.vtu", "modes.vtu", "fields.pvd", "fields", "solver"),
)
# Keys that scripts may rely on even when nothing converged.
_EMPTY: dict[str, dict[str, Any]] = {
    "wall": {"peak_base_shear": None, "buckling_factors": [], "monitors": []},
    "strip": {"peak_force": None, "monitors": []},
    "hbe": {"faces": None},
}


@contextmanager
def writing_run(folder: Path, case: Case) -> Iterator[Path]:
    """Hold a run folder, cleared of an earlier run, with the resolved case in it."""
    with claimed(folder, "run", _OUTPUTS):
        save(case, folder / "case.toml")
        yield folder


def write_results(
    folder: Path,
    case: Case,
    details: Mapping[str, Any],
    curve: Sequence[Mapping[str, float]],
    message: str = "",
) -> dict[str, Any]:
    """Write curve.csv and then results.json. A `message` says why the run stopped short."""
    text = io.StringIO()
    writer = csv.DictWriter(text, list(curve[0]) if curve else [], lineterminator="\n")
    writer.writeheader()
    writer.writerows({key: f"{value + 0:.8g}" for key, value in row.items()} for row in curve)
    write_atomically(folder / "curve.csv", text.getvalue())
    results = {
        "format": RUN_FORMAT,
        "kind": case.kind,
        "name": case.name,
        "status": "complete" if not message else "partial" if len(curve) > 1 else "failed",
        "message": message,
        "version": version("spsw-shell"),
        **_EMPTY[case.kind],
        **details,
    }
    write_atomically(folder / "results.json", json.dumps(results, indent=1, allow_nan=False) + "\n")
    return results


def read_results(folder: Path) -> dict[str, Any]:
    path = folder / "results.json"
    try:
        results = json.loads(path.read_text(encoding="utf-8"))
        stored = int(results["format"])
    except (FileNotFoundError, NotADirectoryError):
        raise InputError(f"{folder}: holds no results.json; name the folder of a run") from None
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{path}: is damaged; run the case again") from None
    if stored > RUN_FORMAT:
        raise InputError(f"{path}: format {stored} is newer than this release; upgrade spsw-shell")
    return results


def read_curve(folder: Path) -> dict[str, list[float]]:
    """The columns of curve.csv, by name."""
    path = folder / "curve.csv"
    try:
        names, *rows = csv.reader(path.read_text(encoding="utf-8").splitlines())
        return {name: [float(row[i]) for row in rows] for i, name in enumerate(names)}
    except (FileNotFoundError, ValueError, IndexError):
        raise InputError(f"{path}: is missing or damaged; run the case again") from None
