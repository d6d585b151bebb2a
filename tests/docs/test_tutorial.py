"""The tutorial's commands run, and print what it shows."""

import re
import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest

tutorial = SimpleNamespace(
    **runpy.run_path(str(Path(__file__).parents[2] / "scripts" / "follow_tutorial.py"))
)


def figures(text):
    return [figure.replace(",", "") for figure in re.findall(tutorial.NUMBER, text)]


def test_the_commands_print_what_is_shown(tmp_path):
    """Another solver takes other increments, so a figure may move by 5% or in its last digit."""
    blocks = list(tutorial.follow(tmp_path))
    assert len(blocks) == tutorial.TUTORIAL.read_text("utf-8").count("```text")
    for shown, printed in blocks:
        for old, new in zip(figures(shown), figures(printed), strict=True):
            digit = 1.01 * 10 ** -len(old.partition(".")[2])
            assert float(new) == pytest.approx(float(old), rel=0.05, abs=digit), (
                f"run scripts/follow_tutorial.py, since the tutorial should now show\n{printed}"
            )
    for picture in ("strains.png", "edge.png"):
        assert (tmp_path / picture).read_bytes().startswith(b"\x89PNG")
    assert (tmp_path / "runs" / "holes" / "summary.csv").read_text().count("complete") == 2


def test_a_shown_line_takes_the_printed_figures_but_no_other_words():
    printed = ["Bay  L  3,600 mm", "Shear of W14X90   V = 2 P   1,234.5 kN  ok"]
    renewed = tutorial.renewed("Shear of W14X90 ... 9 kN ok", iter(printed))
    assert renewed == "Shear of W14X90 ... 1,234.5 kN ok"
    with pytest.raises(LookupError):
        tutorial.renewed("Shear of W14X90 ... 9 kN FAILS", iter(printed))
