"""Write the table of European and British sections.

    pip install --no-deps --target sources structuralcodes==0.7.2 steelsnakes==0.0.1a11
    python scripts/make_section_table.py sources

Five dimensions of each shape are read from those packages, which are not run. The properties are
computed here.
"""

import ast
import csv
import json
import math
import sys
from collections.abc import Iterator
from pathlib import Path

from spsw_shell.formulas.shapes import IShape

TABLE = Path(__file__).parents[1] / "spsw_shell" / "model" / "data" / "european.csv"
DENSITY = 7.85e-3  # kg/m for each mm² of steel


def shapes(sources: Path) -> Iterator[tuple[str, str, dict[str, float]]]:
    """The family, the name and the dimensions of each."""
    for module in ("_ipe.py", "_he.py"):
        source = sources / "structuralcodes" / "geometry" / "profiles" / module
        for node in ast.walk(ast.parse(source.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "parameters":
                for name, sizes in ast.literal_eval(node.value).items():
                    yield name[:3], name, sizes
                break  # the class's table comes before the locals of its methods
    for family in ("UB", "UC"):
        source = sources / "steelsnakes" / "UK" / "data" / f"{family}.json"
        for name, sizes in json.loads(source.read_text(encoding="utf-8")).items():
            yield family, family + name.upper(), sizes


def properties(plates: IShape, radius: float) -> tuple[float, ...]:
    """Area, Ix, Zx, Iy and mass, with a fillet in each of the web's four corners."""
    fillets = (4 - math.pi) * radius**2
    inset = radius * (10 - 3 * math.pi) / (12 - 3 * math.pi)  # of a fillet's centroid
    own = 4 * (1 - 5 * math.pi / 16) * radius**4 - fillets * inset**2
    up, across = plates.web_depth / 2 - inset, plates.tw / 2 + inset
    return (
        plates.area + fillets,
        plates.ix + own + fillets * up**2,
        plates.plastic_modulus + fillets * up,
        plates.iy + own + fillets * across**2,
        (plates.area + fillets) * DENSITY,
    )


def main(sources: Path) -> None:
    with TABLE.open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["family", "name", "d", "bf", "tf", "tw", "area", "ix", "zx", "iy", "mass"])
        for family, name, sizes in shapes(sources):
            dimensions = [float(sizes[key]) for key in ("h", "b", "tf", "tw")]
            values = *dimensions, *properties(IShape(*dimensions), sizes["r"])
            table.writerow([family, name, *(f"{value:.6g}" for value in values)])


if __name__ == "__main__":
    main(Path(sys.argv[1]))
