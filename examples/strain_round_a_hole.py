"""Probe the strain round a small hole, and draw theory over it."""

import numpy as np

import spsw_shell as spsw

stretch = 1e-4  # well short of yield
changes = {"strip.holes": 1, "strip.hole_diameter": 20, "load.elongation": stretch}
result = spsw.run(spsw.load("templates/strip.toml", changes), "runs/small-hole", report=False)
edge = result.probe.holes()

# Kirsch (1898): along the edge, the stress is 1 − 2 cos 2θ times that far from the hole.
theory = stretch * (1 - 2 * np.cos(2 * np.radians(edge["angle_deg"])))
print(f"The hole raises the strain {edge['strain'].max() / stretch:.2f} times; theory gives 3")
assert np.abs(edge["strain"] - theory).max() < 0.05 * theory.max()

figure = edge.plot(width="single")  # a matplotlib figure, which can be drawn on
figure.axes[0].plot(edge["angle_deg"], 100 * theory, "k:")
figure.save("runs/small-hole.png")
