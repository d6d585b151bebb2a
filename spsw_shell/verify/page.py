"""Keeps validation.md: each group owns one section of it, between two marker comments."""

import io
import re
from dataclasses import dataclass
from pathlib import Path

from spsw_shell.errors import InputError
from spsw_shell.files.folders import write_atomically
from spsw_shell.files.locks import locked
from spsw_shell.verify.catalogue import Group
from spsw_shell.verify.findings import HEADINGS, Finding, Findings, Illustration

MARK = "<!-- Written by `spsw verify`; edits are lost. format = 1 -->"
INTRODUCTION = """# Validation

Published results beside ours. `spsw verify GROUP` runs a group again and rewrites its section.
A row passes or misses by its tolerance; a row marked "shown" is given for comparison and is not
judged. The command exits 1 on a miss. `spsw verify --help` lists its options.
"""
SECTION = re.compile(
    r"<!-- group (?P<name>\S+) order=(?P<order>-?\d+) (?P<extent>full|quick) "
    r"passed=(?P<passed>\d+) missed=(?P<missed>\d+) -->\n## (?P<title>[^\n]*)\n.*?<!-- end -->\n",
    re.DOTALL,
)


@dataclass(frozen=True)
class ValidationPage:
    """validation.md and its pictures, in a folder of documents."""

    docs: Path

    @property
    def path(self) -> Path:
        return self.docs / "validation.md"

    def read(self) -> str:
        """The page as it stands. Refuses a file of that name that we did not write."""
        if self.docs.exists() and not self.docs.is_dir():
            raise InputError(f"{self.docs} is a file. Give --docs a folder.")
        if not self.path.exists():
            return ""
        text = self.path.read_text(encoding="utf-8", errors="replace")
        if not text.startswith(MARK):
            raise InputError(f"{self.path} was not written by spsw. Give --docs another folder.")
        return text

    def update(self, group: Group, findings: Findings, *, quick: bool) -> bool:
        """Rewrite the group's section. Quick results never replace full ones: returns False."""
        self.read()
        self.docs.mkdir(parents=True, exist_ok=True)
        with locked(self.docs, wait=True):
            sections = {found["name"]: found for found in SECTION.finditer(self.read())}
            old = sections.get(group.name)
            if quick and old and old["extent"] == "full":
                return False
            self._replace_pictures(group, findings, old[0] if old else "")
            new = SECTION.fullmatch(_section(group, findings, quick))
            assert new is not None
            sections[group.name] = new
            ordered = sorted(sections.values(), key=lambda s: (int(s["order"]), s["name"]))
            parts = [MARK, INTRODUCTION, _contents(ordered), *(found[0] for found in ordered)]
            write_atomically(self.path, "\n".join(parts))
        return True

    def _replace_pictures(self, group: Group, findings: Findings, old_section: str) -> None:
        pictures = {_picture_link(group, plot): _draw(plot) for plot in findings.plots}
        for link in re.findall(r"\]\((validation/[\w-]+\.png)\)", old_section):
            (self.docs / link).unlink(missing_ok=True)
        for link, picture in pictures.items():
            (self.docs / link).parent.mkdir(exist_ok=True)
            write_atomically(self.docs / link, picture)


def _contents(sections: list[re.Match[str]]) -> str:
    lines = ["| Group | Subject | Passed | Missed |", "|---|---|---|---|"]
    for found in sections:
        anchor = re.sub(r"[^\w\- ]", "", found["title"].lower()).replace(" ", "-")
        subject = f"[{found['title']}](#{anchor})" + " (quick part)" * (found["extent"] == "quick")
        lines.append(f"| `{found['name']}` | {subject} | {found['passed']} | {found['missed']} |")
    return "\n".join(lines) + "\n"


def _section(group: Group, findings: Findings, quick: bool) -> str:
    passed = sum(row.ok is True for row in findings.rows)
    marker = (
        f"<!-- group {group.name} order={group.order} {'quick' if quick else 'full'} "
        f"passed={passed} missed={len(findings.misses)} -->"
    )
    blocks = [
        f"{marker}\n## {group.title}",
        f"From `spsw verify {group.name}{' --quick' * quick}`.",
        findings.method.strip(),
        _table(list(findings.rows)),
        *(f"![{p.name}]({_picture_link(group, p)})\n\n{p.caption}" for p in findings.plots),
        findings.discussion.strip(),
        "<!-- end -->\n",
    ]
    return "\n\n".join(block for block in blocks if block)


def _table(rows: list[Finding]) -> str:
    """The rows, with each distinct note given once beneath them."""
    notes = list(dict.fromkeys(row.note for row in rows if row.note))
    lines = ["| " + " | ".join(HEADINGS) + " |", "|---" * len(HEADINGS) + "|"]
    for row in rows:
        cells = [" ".join(cell.split()).replace("|", r"\|") for cell in row.cells]
        if row.ok is False:
            cells[-1] = f"**{cells[-1]}**"
        if row.note:
            cells[-1] += f" (note {notes.index(row.note) + 1})"
        lines.append("| " + " | ".join(cells) + " |")
    if notes:
        lines += ["", *(f"{number}. {note}" for number, note in enumerate(notes, 1))]
    return "\n".join(lines)


def _picture_link(group: Group, plot: Illustration) -> str:
    return f"validation/{group.name}-{re.sub(r'[^A-Za-z0-9_]+', '-', plot.name)}.png"


def _draw(plot: Illustration) -> bytes:
    from PIL import Image

    from spsw_shell.report.canvas import file_content, line_plot

    image = Image.open(io.BytesIO(file_content(line_plot(plot.draw, dpi=100))))
    # A palette makes the picture a third of the size, which matters in a repository.
    stream = io.BytesIO()
    image.convert("RGB").quantize(128, Image.Quantize.FASTOCTREE).save(stream, "PNG", optimize=True)
    return stream.getvalue()
