"""report.html: one page that holds all of a run, drawn from its folder alone."""

import logging
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from spsw_shell.files.folders import write_atomically
from spsw_shell.report import assumptions, checks, diagrams, dynamics, inputs, response
from spsw_shell.report.blocks import Gallery, PageSection
from spsw_shell.report.contours import GraphicsError
from spsw_shell.report.formats import sentence
from spsw_shell.report.headlines import headlines
from spsw_shell.report.pages import render
from spsw_shell.report.pictures import galleries
from spsw_shell.report.stored import StoredRun

_ANALYSES = {
    "pushover": "Pushover of a steel plate shear wall",
    "buckling": "Linear buckling of a steel plate shear wall",
    "modal": "Natural modes of a steel plate shear wall",
    "cyclic": "Cyclic loading of a steel plate shear wall",
    "history": "Earthquake response of a steel plate shear wall",
    "strip": "Tension strip of a perforated plate",
    "hbe": "Beam between tension fields",
}


def write_report(run: StoredRun) -> Path:
    """A page whose pictures cannot be drawn is still written, and says why it has none."""
    notes = list(run.results.get("notes", []))
    try:
        pictures = galleries(run)
    except GraphicsError as error:
        pictures = {}
        notes.append(
            f"The report has no pictures of the model: {error}. The results are unharmed, and "
            "`spsw report` draws the page again."
        )
        logging.getLogger("spsw_shell").warning("warning: %s", notes[-1])
    page = render(
        "run.html",
        name=run.name,
        subject=f"{_ANALYSES[run.analysis]}, {run.results.get('model', 'shell')} model",
        status=run.results["status"],
        message=sentence(run.results["message"]),
        headlines=headlines(run.results),
        notes=notes,
        sections=list(_sections(run, pictures)),
    )
    write_atomically(run.folder / "report.html", page)
    return run.folder / "report.html"


def notebook_summary(folder: Path, results: dict[str, Any]) -> str:
    return render(
        "notebook.html",
        name=results["name"] or results["kind"],
        status=results["status"],
        message=sentence(results["message"]),
        headlines=headlines(results),
        notes=results.get("notes", []),
        folder=folder,
    )


def _sections(run: StoredRun, pictures: dict[str, Gallery]) -> Iterator[PageSection]:
    """Findings first, then what they rest on."""
    yield from response.sections(run)
    yield from dynamics.sections(run)
    if contours := pictures.get("contours"):
        lead = (
            "On the deformed shape, with one scale for all steps. Element values are averaged at "
            "the nodes of each part, so a sharp peak is drawn lower than the tables give it."
        )
        yield PageSection("Contours", [lead, contours])
    yield from response.wall_sections(run)
    yield from dynamics.modes(run, pictures.get("sway"))
    yield from diagrams.sections(run)
    yield from checks.formulas(run)
    yield from checks.buckling(run, pictures.get("buckling"))
    yield inputs.section(run)
    yield assumptions.section(run)
    yield from checks.mesh(run, pictures.get("mesh"))
    yield checks.solution(run)
