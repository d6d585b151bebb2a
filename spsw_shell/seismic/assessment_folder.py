"""Carries out an assessment into a folder: its results, its pictures and its page."""

import base64
import io
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from jinja2 import Environment
from matplotlib.figure import Figure

from spsw_shell.model.cases import save
from spsw_shell.model.errors import AnalysisError
from spsw_shell.model.folders import claimed, write_atomically
from spsw_shell.model.wall import Wall
from spsw_shell.seismic.assessment import Assessment, Strips, WallModel
from spsw_shell.seismic.assessment_plots import Draw, plots
from spsw_shell.seismic.strip_model import opensees

_PICTURES = ("adrs", "displacements", "drifts", "pushovers", "modes", "spectra")
_OUTPUTS = ("results.json", "report.html", "runs", *(f"{name}.png" for name in _PICTURES))
_PAGE = """<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{{ title }}</title>
<style>
body { font: 15px/1.5 system-ui, sans-serif; max-width: 66rem; margin: 2rem auto; padding: 0 1rem }
table { border-collapse: collapse; margin: 1rem 0; font-variant-numeric: tabular-nums }
th, td { padding: .2rem .8rem; border-bottom: 1px solid #ccc; text-align: right }
th:first-child, td:first-child { text-align: left }
figure { display: inline-block; width: 32rem; max-width: 100%; margin: .5rem 0 }
img { width: 100% } .stopped { color: #a00 }
</style></head><body>
<h1>{{ title }}</h1>
<p>Pushovers of the {{ results.model }} model{% if results.history_model %}; response history of the
{{ results.history_model }} model{% endif %}.</p>
{% if results.message %}<p class="stopped">This assessment is {{ results.status }}.
{{ results.message }}</p>{% endif %}
{% for headings, rows in tables %}<table>
<tr>{% for heading in headings %}<th>{{ heading }}</th>{% endfor %}</tr>
{% for row in rows %}<tr>{% for cell in row %}<td>{{ cell }}</td>{% endfor %}</tr>
{% endfor %}</table>
{% endfor %}
<ul>{% for note in results.notes %}<li>{{ note }}</li>{% endfor %}</ul>
{% for caption, image in pictures %}<figure><img src="data:image/png;base64,{{ image }}"
alt="{{ caption }}"><figcaption>{{ caption }}</figcaption></figure>
{% endfor %}
{% if results.assumed %}<h2>Assumed</h2><ul>{% for key, why in results.assumed.items() %}
<li><code>{{ key }}</code>: {{ why }}</li>{% endfor %}</ul>{% endif %}
</body></html>
"""

Table = tuple[list[str], list[list[str]]]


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
    found: list[Table] = [(["Mode", "Period (s)", "Γ", "m* (t)"], modes)]
    rows = []
    if csm := results["csm"]:
        system = [f"{csm['yield_force'] / 1e3:,.0f}", f"{csm['yield_displacement']:.1f}"]
        system += [
            f"{csm[key]:.3g}" for key in ("period", "elastic_sa_g", "reduction", "ductility")
        ]
        found.append((["Fy* (kN)", "Dy* (mm)", "T* (s)", "Sae (g)", "Rμ", "μ"], [system]))
        rows.append(line("CSM, design spectrum", csm))
    sources = [(f"{r['name']} × {r['scale']:.3g}", r) for r in results["records"]]
    if len(sources) > 1:
        sources.insert(0, (f"mean of {len(sources)} records", results))
    for name, source in sources:
        for key, method in (("mpa", "MPA"), ("history", "Response history")):
            if source[key]:
                rows.append(line(f"{method}, {name}", source[key]))
    found.append((["Method", "Roof (mm)", "Greatest drift (%)", "Base shear (kN)"], rows))
    return [table for table in found if table[1]]


def _write_page(out: Path, found: Assessment, results: dict[str, Any]) -> None:
    pictures = []
    for name, (caption, draw) in plots(found).items():
        write_atomically(out / f"{name}.png", image := _png(draw))
        pictures.append((caption, base64.b64encode(image).decode()))
    template = Environment(autoescape=True).from_string(_PAGE)
    title = f"Seismic assessment: {results['name'] or 'wall'}"
    page = template.render(title=title, results=results, tables=tables(results), pictures=pictures)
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
