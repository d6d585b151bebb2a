"""Find how far a perforated strip stretches before the strain at a hole reaches 20%."""

import math

import spsw_shell as spsw

changes = {"strip.hole_diameter": 200, "load.stop_at_last_monitor": True}
result = spsw.run(spsw.load("templates/strip.toml", changes), "runs/perforated-strip", report=False)
result.plot("strain", width="single").save("runs/perforated-strip.png")
found = result.monitor(0.20).elongation
print(f"It has then stretched by {found:.2%}")

# Purba and Bruneau (2009) give 3.07% for these holes.
assert math.isclose(found, 0.0307, rel_tol=0.05)
