"""Sweep the diameter of a strip's holes, and plot its strength."""

import math

import spsw_shell as spsw

summary = spsw.run_study("examples/hole_sizes.toml", "runs/hole-sizes", reports=False)
summary.plot("strip.hole_diameter", "peak_force", "runs/hole-sizes.png", width="single")

# With no hardening, the steel beside a hole yields at Fy t (S − D).
for diameter, found in zip(summary["strip.hole_diameter"], summary["peak_force"], strict=True):
    theory = 345 * 5 * (400 - diameter)
    print(f"{diameter:g} mm: {found / 1e3:.0f} kN; the net section gives {theory / 1e3:.0f} kN")
    assert math.isclose(found, theory, rel_tol=0.05)
