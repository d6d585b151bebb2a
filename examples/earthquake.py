"""Shake the strip model of one storey, gently. It needs the `seismic` extra."""

import math

from scipy.signal import lsim

import spsw_shell as spsw

changes = {
    "analysis": {"model": "strip", "type": "history"},
    "storey.mass": "200 t",
    "seismic": {"record": {"file": "synthetic", "duration": 4}, "scale": 0.02, "damping": 0},
}
result = spsw.run(spsw.load("examples/panel.toml", changes), "runs/earthquake", report=False)
(period,), (found,) = result.data["periods"], result.data["peak_displacements"]

# While it stays elastic, it is one undamped oscillator: ü + ω² u = −üg.
omega, curve = 2 * math.pi / period, result.curve
oscillator = [-1], [1, 0, omega**2]
theory = abs(lsim(oscillator, curve["ground_acceleration"], curve["time"])[1]).max()
print(f"With a period of {period:.2f} s it sways {found:.2f} mm; the oscillator, {theory:.2f} mm")
assert math.isclose(found, theory, rel_tol=0.01)
