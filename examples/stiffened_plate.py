"""Stiffen a plate, so that it yields in shear before it can buckle."""

import math

import spsw_shell as spsw

bars = {"vertical": 1, "horizontal": 1, "width": 50, "thickness": 6}
changes = {"storey.plate.thickness": 6, "storey.stiffeners": bars, "load.drift": "0.5%"}
changes["imperfection.times_thickness"] = 0.1
result = spsw.run(spsw.load("examples/panel.toml", changes), "runs/stiffened", report=False)

# The plate runs to the middle of the flanges around it.
found = result.data["final"]["storeys"][0]["plate_shear"] / (6 * (1000 - (150 - 30)))
theory = 250 / math.sqrt(3)  # von Mises; a tension field would give only 250 / 2
print(f"Its mean shear stress is {found:.0f} MPa; it yields in pure shear at {theory:.0f} MPa")
assert math.isclose(found, theory, rel_tol=0.03)
