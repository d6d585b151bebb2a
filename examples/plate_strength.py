"""Read the calculation sheet of a tested wall. Nothing is solved."""

import math

import spsw_shell as spsw

sheet = spsw.check(spsw.load("templates/driver.toml")).to_dict()
first = sheet["storeys"][0]
print(f"Tension field at {first['angle_deg']:.1f}°, strength {first['plate_shear'] / 1e3:,.0f} kN")

# Berman and Bruneau (2003), Table 1, give 41.1° and 2,577.7 kN for this wall.
assert math.isclose(first["angle_deg"], 41.1, abs_tol=0.5)
assert math.isclose(first["plate_shear"], 2577.7e3, rel_tol=0.01)
