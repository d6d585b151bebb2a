"""Load a beam with the plates above and below it, and read the forces at its ends."""

import math

import spsw_shell as spsw

changes = {"beam.ends": "simple", "beam.rbs": "none"}
for side, pull in (("below", 496), ("above", 357)):  # in N/mm
    changes |= {f"{side}.vertical": pull, f"{side}.horizontal": pull}
faces = spsw.run(spsw.load("templates/hbe.toml", changes), "runs/beam", report=False).data["faces"]
left, right = faces["left"]["shear"], faces["right"]["shear"]
print(f"The shear is {left / 1e3:.0f} kN at the left face, and {right / 1e3:.0f} kN at the right")

# Qu and Bruneau (2010), Table 1, give 496.1 kN at the right face.
assert math.isclose(right, 496.1e3, rel_tol=0.01)
# The two differ by the plates' net pull over the span.
assert math.isclose(right - left, (496 - 357) * 3508, rel_tol=0.01)
