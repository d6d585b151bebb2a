"""Find the shear stress at which a plate buckles."""

import math

import spsw_shell as spsw

case = spsw.load("examples/panel.toml", {"analysis.type": "buckling", "mesh.scale": 0.7})
result = spsw.run(case, "runs/shear-buckling", report=False)
found = result.data["buckling"][0]["shear_stress"]

# Timoshenko and Gere (1961): k = 14.71 for a square with clamped edges.
# The plate runs to the middle of the flanges around it.
side, thickness = 1000 - (150 - 30), 1
theory = 14.71 * math.pi**2 * 200_000 / (12 * (1 - 0.3**2)) * (thickness / side) ** 2
print(f"It buckles at {found:.2f} MPa; theory gives {theory:.2f} MPa")
assert math.isclose(found, theory, rel_tol=0.05)
