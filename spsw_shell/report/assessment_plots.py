"""The pictures of an assessment. Each function fills one pair of axes."""

from functools import partial
from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes

from spsw_shell.assess.assessment import Assessment
from spsw_shell.formulas.design_spectrum import GRAVITY, spectral_displacement, vidic_reduction
from spsw_shell.motion.spectra import elastic_spectrum
from spsw_shell.report.canvas import Draw
from spsw_shell.results.assessment import PeakResponse
from spsw_shell.results.rows import Column


def plots(found: Assessment) -> dict[str, tuple[str, Draw]]:
    """The caption and the drawing of each picture that there are results for, by name."""
    chosen: dict[str, tuple[str, Draw]] = {}
    if found.csm:
        chosen["adrs"] = "Capacity and demand in ADRS form.", partial(adrs, found)
    if found.csm or found.responses:
        floors = partial(profile, found, "floor_displacements")
        chosen["displacements"] = "Peak floor displacements.", floors
        chosen["drifts"] = "Peak storey drifts.", partial(profile, found, "drifts")
    if any(found.pushovers):
        caption = "Each mode's pushover as an oscillator, and its bilinear fit."
        chosen["pushovers"] = caption, partial(pushovers, found)
    if found.systems:
        chosen["modes"] = "Mode shapes.", partial(mode_shapes, found)
    if found.responses:
        chosen["spectra"] = "Spectra of the scaled records, at 5%.", partial(spectra, found)
    return chosen


def adrs(found: Assessment, axes: Axes) -> None:
    result, spectrum, push = found.csm, found.spectrum, found.pushovers[0]
    assert result and spectrum and push
    periods = np.geomspace(0.02, max(4.0, 1.5 * result.period), 300).tolist()
    ductility, corner = result.ductility, spectrum.corner_period
    for mu in (1.0, ductility) if ductility > 1 else (1.0,):
        sa = [spectrum.sa(t) / vidic_reduction(mu, t, corner) for t in periods]
        sd = [mu * spectral_displacement(a, t) for a, t in zip(sa, periods, strict=True)]
        axes.plot(sd, sa, label="Elastic demand" if mu == 1 else f"Demand at μ = {mu:.2f}")
    gamma, weight = result.participation, result.mass * GRAVITY
    axes.plot(push.roof / gamma, push.base_shear / gamma / weight, label="Capacity")
    dy, sy = result.yield_displacement, result.yield_force / weight
    end = max(push.roof[-1] / gamma, result.displacement)
    axes.plot([0, dy, end], [0, sy, sy], "k--", linewidth=1, label="Bilinear fit")
    elastic = spectral_displacement(result.elastic_sa_g, result.period)
    label = f"T* = {result.period:.2f} s"
    axes.plot([0, elastic], [0, result.elastic_sa_g], "k:", linewidth=1, label=label)
    axes.plot(result.displacement, sy * min(ductility, 1), "ko", label="Performance point")
    axes.set(xlabel="Sd (mm)", ylabel="Sa (g)", xlim=(0, 1.15 * end), ylim=(0, None))


def profile(found: Assessment, key: Literal["floor_displacements", "drifts"], axes: Axes) -> None:
    count, result = len(found.heights), found.result()

    def draw(response: PeakResponse, **style: Any) -> None:
        values = Column.of([response], key).shown[0]
        if key == "drifts":
            axes.plot(np.repeat(values, 2), np.repeat(range(count + 1), 2)[1:-1], **style)
        else:
            axes.plot([0, *values], range(count + 1), **style)

    singles = [response.history for response in found.responses if response.history]
    for i, single in enumerate(singles):
        draw(single, color="0.75", linewidth=0.8, label=None if i else "Each record")
    for label, response, style in (
        ("Response history, mean", result.history, {"color": "k"}),
        ("MPA, mean", result.mpa, {"color": "C0", "linestyle": "--"}),
        ("CSM", found.csm, {"color": "C1", "linestyle": "-."}),
    ):
        if response:
            draw(response, label=label, **style)
    axes.set(xlabel=PeakResponse.quantity(key).heading, xlim=(0, None))
    axes.set(ylabel="Floor", yticks=range(0, count + 1, 1 + count // 16))


def pushovers(found: Assessment, axes: Axes) -> None:
    assert found.modes is not None
    for n, system in enumerate(found.systems):
        if system.fit:
            sa = system.base_shear / found.modes.effective_masses[n] / GRAVITY
            axes.plot(system.displacement, sa, color=f"C{n}", label=f"Mode {n + 1}")
            displacement, force = system.fit.corners
            axes.plot(displacement, force / GRAVITY, "--", color=f"C{n}", linewidth=1)
    axes.set(xlabel="Dn (mm)", ylabel="Fsn / Ln (g)", xlim=(0, None), ylim=(0, None))


def mode_shapes(found: Assessment, axes: Axes) -> None:
    assert found.modes is not None
    count = len(found.heights)
    for n, shape in enumerate(found.modes.shapes[: len(found.systems)]):
        label = f"Mode {n + 1}, {found.modes.periods[n]:.2f} s"
        axes.plot([0, *(shape / np.abs(shape).max())], range(count + 1), "o-", label=label)
    axes.set(xlabel="Shape", ylabel="Floor", yticks=range(0, count + 1, 1 + count // 16))


def spectra(found: Assessment, axes: Axes) -> None:
    assert found.modes is not None
    first = float(found.modes.periods[0])
    periods = np.linspace(0.1 * first, 2.5 * first, 80)
    for record in found.records:
        # A legend leaves out any label that begins with an underscore.
        label = record.name.lstrip("_") if len(found.records) <= 8 else None
        axes.plot(periods, elastic_spectrum(record, periods), linewidth=0.9, label=label)
    if found.spectrum:
        axes.plot(periods, [found.spectrum.sa(t) for t in periods], "k", label="Design spectrum")
    axes.axvspan(0.2 * first, 1.5 * first, color="0.92", zorder=0, label="0.2 to 1.5 T")
    axes.set(xlabel="Period (s)", ylabel="Sa (g)", xlim=(0, None), ylim=(0, None))
