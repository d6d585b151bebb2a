"""Follows docs/tutorial.md as a reader would, and renews the figures and pictures that it shows.

The tests follow it too, and fail if it shows what the commands no longer print.
"""

import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from PIL import Image

from spsw_shell.solvers.calculix.solvers import find_solver

DOCS = Path(__file__).parent.parent / "docs"
TUTORIAL = DOCS / "tutorial.md"
NUMBER = r"(?<![\w.,])\d+(?:,\d{3})*(?:\.\d+)?"

_BLOCK = r"(?:Save this as `(\S+)`.*?)?```(\w+)\n(.*?)```"


def shell(script: str, folder: Path) -> str:
    """What a script prints, with this Python's `spsw` on the path."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        ["sh", "-ec", script],
        cwd=folder,
        env=os.environ | {"PATH": path, "COLUMNS": "160"},
        capture_output=True,
        encoding="utf-8",
    )
    if done.returncode:
        raise RuntimeError(f"{script}{done.stderr}")
    return done.stdout


def follow(folder: Path) -> Iterator[tuple[str, str]]:
    """Each block of output as the tutorial shows it, and with the figures that were printed."""
    printed, saved = "", folder
    for name, language, text in re.findall(_BLOCK, TUTORIAL.read_text("utf-8"), re.DOTALL):
        if language == "sh":
            printed = shell(text, folder)
        elif language == "text":
            lines = iter(printed.splitlines())
            yield text, "".join(f"{renewed(line, lines)}\n" for line in text.splitlines())
        elif name:
            (saved := folder / name).write_text(text, "utf-8")
        else:  # a line to change in the file that was last saved
            key = text.split()[0]
            saved.write_text(re.sub(rf"(?m)^{key} =.*\n", text, saved.read_text("utf-8")), "utf-8")


def renewed(shown: str, printed: Iterator[str]) -> str:
    """A shown line, with the figures of the next printed line that has the same words."""
    if shown.strip() == "...":
        return shown
    between = re.split(NUMBER, shown)
    # Columns may be of any width, and "..." stands for any text.
    words = (re.sub(r"(\\ )+", " *", re.escape(text)).replace(r"\.\.\.", ".*?") for text in between)
    pattern = f"({NUMBER})".join(words)
    for line in printed:
        if found := re.fullmatch(rf"{pattern}\s*", line):
            figures = [*found.groups(), ""]
            return "".join(text + figure for text, figure in zip(between, figures, strict=True))
    raise LookupError(f"the tutorial shows a line that was not printed: {shown!r}")


def main() -> None:
    page = TUTORIAL.read_text("utf-8")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # A reader's first run finds no buckling modes in the cache, and so gives no note on them.
        os.environ.update(
            {"SPSW_SOLVER": str(find_solver().path), "SPSW_CACHE": str(folder / "cache")}
        )
        for shown, printed in follow(folder):
            page = page.replace(shown, printed)
        browser = "chromium --headless --no-sandbox --hide-scrollbars --enable-unsafe-swiftshader"
        shot = "--window-size=960,1000 --screenshot=report.png"
        shell(f"{browser} {shot} --user-data-dir=browser runs/wall/report.html", folder)
        for picture, width in (("report", 960), ("strains", 1440), ("edge", 760)):
            image = Image.open(folder / f"{picture}.png").convert("RGB")
            image.thumbnail((width, 2 * width))
            image.quantize(128).save(DOCS / "images" / f"tutorial-{picture}.png", optimize=True)
    TUTORIAL.write_text(page, "utf-8")


if __name__ == "__main__":
    main()
