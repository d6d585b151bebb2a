"""Push a thin plate until it yields as a tension field, and draw its buckles."""

import math

import spsw_shell as spsw

result = spsw.run(spsw.load("examples/panel.toml"), "runs/tension-field", report=False)
result.plot("deflection", width="single").save("runs/tension-field.png")
found = result.data["peak_base_shear"]

# Berman and Bruneau (2003), Eq. 13: V = ½ Fy t L sin 2α, and α is 45° in a stiff square frame.
theory = 0.5 * 250 * 1 * 1000
print(f"It carries {found / 1e3:.0f} kN; plastic analysis gives {theory / 1e3:.0f} kN")
assert math.isclose(found, theory, rel_tol=0.05)

# The ground takes what the jack gives.
assert math.isclose(result.curve["reaction"][-1], result.curve["base_shear"][-1], rel_tol=0.01)
