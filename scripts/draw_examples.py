"""Draws docs/images/examples.png from the pictures that three of the examples save."""

import os
import runpy
import tempfile
from pathlib import Path

from PIL import Image

ROOT = Path(__file__).resolve().parent.parent
PICTURES = {
    "tension_field": "tension-field",
    "strain_round_a_hole": "small-hole",
    "hole_size_study": "hole-sizes",
}
HEIGHT, GAP = 480, 40


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in ("examples", "templates"):
            Path(name).symlink_to(ROOT / name)
        row, left = Image.new("RGB", (5 * HEIGHT, HEIGHT), "white"), 0
        for script, picture in PICTURES.items():
            runpy.run_path(f"examples/{script}.py")
            image = Image.open(f"runs/{picture}.png").convert("RGB")
            image.thumbnail((2 * HEIGHT, HEIGHT))
            row.paste(image, (left, 0))
            left += image.width + GAP
    row = row.crop((0, 0, left - GAP, HEIGHT)).quantize(128)
    row.save(ROOT / "docs" / "images" / "examples.png", optimize=True)


if __name__ == "__main__":
    main()
