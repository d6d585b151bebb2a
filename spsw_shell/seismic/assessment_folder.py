"""Carries out an assessment into a folder: its results, its pictures and its page."""

import base64
import io
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from spsw_shell.assess.assessment import Assessment, Strips, WallModel
from spsw_shell.errors import AnalysisError
from spsw_shell.files.folders import claimed, write_atomically
from spsw_shell.model.cases import save
from spsw_shell.model.wall import Wall
from spsw_shell.report.assessment_plots import Draw, plots
from spsw_shell.report.blocks import Table
from spsw_shell.report.pages import render
from spsw_shell.solvers.opensees.model import opensees

_PICTURES = ("adrs", "displacements", "drifts", "pushovers", "modes", "spectra")
_OUTPUTS = ("results.json", "report.html", "runs", *(f"{name}.png" for name in _PICTURES))


def assess(
    wall: Wall,
    out: Path,
    *,
    model: str = "strip",
    history: str | None = "strip",
    solver: str | None = None,
    say: Callable[[str], None] = lambda text: None,
) -> dict[str, Any]:
    """Assess a wall, and return what results.json then holds. Ctrl-C keeps what was found."""

    def named(name: str) -> WallModel:
        if name == "strip":
            opensees()  # find a missing extra now, not after the shell's pushovers
            return Strips(wall)
        from spsw_shell.seismic.shell_model import Shell

        return Shell(wall, out / "runs", solver)

    shaken = named(history) if history and wall.seismic.suite else None
    found = Assessment(wall, named(model), shaken)
    with claimed(out, "assessment", _OUTPUTS):
        save(wall, out / "case.toml")
        try:
            found.carry_out(say)
        except AnalysisError as error:
            found.problems.append(str(error))
        except KeyboardInterrupt:
            found.problems.append("It was interrupted.")
        results = found.to_dict()
        write_atomically(out / "results.json", json.dumps(results, indent=1, allow_nan=False))
        _write_page(out, found, results)
    return results


def tables(results: dict[str, Any]) -> list[Table]:
    """The results as text, for the terminal and the page."""

    def line(label: str, response: dict[str, Any]) -> list[str]:
        return [
            label + (" (stopped short)" if response.get("message") else ""),
            f"{response['roof_displacement']:,.1f}",
            f"{100 * max(response['drifts']):.2f}",
            f"{response['base_shear'] / 1e3:,.0f}",
        ]

    modes = [
        [str(n), f"{m['period']:.3f}", f"{m['participation']:.3f}", f"{m['equivalent_mass']:,.0f}"]
        for n, m in enumerate(results["modes"], start=1)
    ]
    found = [Table("Modes", ["Mode", "Period (s)", "Γ", "m* (t)"], modes)]
    rows = []
    if csm := results["csm"]:
        system = [f"{csm['yield_force'] / 1e3:,.0f}", f"{csm['yield_displacement']:.1f}"]
        system += [
            f"{csm[key]:.3g}" for key in ("period", "elastic_sa_g", "reduction", "ductility")
        ]
        headings = ["Fy* (kN)", "Dy* (mm)", "T* (s)", "Sae (g)", "Rμ", "μ"]
        found.append(Table("Capacity spectrum", headings, [system]))
        rows.append(line("CSM, design spectrum", csm))
    sources = [(f"{r['name']} × {r['scale']:.3g}", r) for r in results["records"]]
    if len(sources) > 1:
        sources.insert(0, (f"mean of {len(sources)} records", results))
    for name, source in sources:
        for key, method in (("mpa", "MPA"), ("history", "Response history")):
            if source[key]:
                rows.append(line(f"{method}, {name}", source[key]))
    headings = ["Method", "Roof (mm)", "Greatest drift (%)", "Base shear (kN)"]
    found.append(Table("Peak response", headings, rows))
    return [table for table in found if table.rows]


def _write_page(out: Path, found: Assessment, results: dict[str, Any]) -> None:
    pictures = []
    for name, (caption, draw) in plots(found).items():
        write_atomically(out / f"{name}.png", image := _png(draw))
        pictures.append((caption, base64.b64encode(image).decode()))
    page = render("assessment.html", results=results, tables=tables(results), pictures=pictures)
    write_atomically(out / "report.html", page)


def _png(draw: Draw) -> bytes:
    figure = Figure(figsize=(6, 4.2), layout="constrained")
    axes = figure.subplots()
    draw(axes)
    axes.grid(alpha=0.3)
    if axes.get_legend_handles_labels()[0]:
        axes.legend(fontsize="small")
    image = io.BytesIO()
    figure.savefig(image, format="png", dpi=130)
    return image.getvalue()
