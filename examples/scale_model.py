"""Compare a strip with a half-scale model of it, in runs/scale-model/report.html."""

import math

import spsw_shell as spsw

full = spsw.load("templates/strip.toml", {"mesh.preset": "coarse", "load.elongation": "1%"})
halves = {"length": 1000, "width": 200, "thickness": 2.5, "hole_diameter": 50}
half = spsw.change(full, {f"strip.{key}": value for key, value in halves.items()})

cases = {"full-scale": full, "half-scale": half}
runs = [spsw.run(case, f"runs/{name}", report=False) for name, case in cases.items()]
both = spsw.compare(runs, "runs/scale-model", labels=list(cases))
forces, strains = both.results["peak_force"], both.results["final.strain"]
print(f"The model carries {forces[1] / forces[0]:.3f} of the force")

# Similitude: forces go with the square of the scale, and strains stay as they are.
assert math.isclose(forces[1], forces[0] / 4, rel_tol=0.01)
assert math.isclose(strains[1], strains[0], rel_tol=0.02)
