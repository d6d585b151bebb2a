"""report.html: one page that holds all of a run, drawn from its folder alone."""

import logging
from collections.abc import Iterator
from pathlib import Path

from spsw_shell.files.folders import write_atomically
from spsw_shell.report import accuracy, assumptions, checks, diagrams, dynamics, inputs, response
from spsw_shell.report.blocks import Gallery, PageSection
from spsw_shell.report.contours import GraphicsError
from spsw_shell.report.headlines import headlines
from spsw_shell.report.pages import render
from spsw_shell.report.pictures import galleries
from spsw_shell.report.stored import StoredRun
from spsw_shell.results.beam import BeamResult
from spsw_shell.results.reversals import CyclicResult, HistoryResult
from spsw_shell.results.run import RunResult
from spsw_shell.results.strip import StripResult
from spsw_shell.results.wall import BucklingResult, ModalResult, PushoverResult

_SUBJECTS: dict[type[RunResult], str] = {
    PushoverResult: "Pushover of a steel plate shear wall",
    BucklingResult: "Linear buckling of a steel plate shear wall",
    ModalResult: "Natural modes of a steel plate shear wall",
    CyclicResult: "Cyclic loading of a steel plate shear wall",
    HistoryResult: "Earthquake response of a steel plate shear wall",
    StripResult: "Tension strip of a perforated plate",
    BeamResult: "Beam between tension fields",
}


def write_report(run: StoredRun) -> Path:
    """A page whose pictures cannot be drawn is still written, and says why it has none."""
    result, notes = run.result, accuracy.notes(run.result)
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
        subject=f"{_SUBJECTS[type(result)]}, {result.model} model",
        status=result.status,
        message=_sentence(result.message),
        headlines=headlines(result),
        caption=accuracy.error_caption(result),
        notes=notes,
        sections=list(_sections(run, pictures)),
    )
    write_atomically(run.folder / "report.html", page)
    return run.folder / "report.html"


def notebook_summary(folder: Path, result: RunResult) -> str:
    return render(
        "notebook.html",
        name=result.name or result.kind,
        status=result.status,
        message=_sentence(result.message),
        headlines=headlines(result),
        caption=accuracy.error_caption(result),
        notes=accuracy.notes(result),
        folder=folder,
    )


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:] + ("" if text.endswith(".") else ".")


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
    yield from checks.members(run)
    yield from checks.formulas(run)
    yield from checks.buckling(run, pictures.get("buckling"))
    yield inputs.section(run)
    yield assumptions.section(run)
    yield from checks.mesh(run, pictures.get("mesh"))
    yield checks.solution(run)
