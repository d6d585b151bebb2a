"""The report's sections on natural modes, cycles and earthquakes."""

from collections.abc import Iterator

import numpy as np

from spsw_shell.model.wall import Wall
from spsw_shell.report.blocks import Block, Facts, Gallery, PageSection, Table
from spsw_shell.report.charts import Chart, Line
from spsw_shell.report.curves import backbone
from spsw_shell.report.formats import fixed, kilo, percent, quantity, short_percent
from spsw_shell.report.response import stepped
from spsw_shell.report.stored import StoredRun

_GRAVITY = 9806.65  # mm/s²
_DRAWN_MODES = 4


def sections(run: StoredRun) -> Iterator[PageSection]:
    if run.results.get("cycles"):
        yield PageSection("Cycles", [*_cycles(run), *_accumulated(run)])
    if run.results.get("peak_drifts"):
        yield PageSection("Earthquake response", [*_history(run), *_accumulated(run)])
    if run.results.get("energy"):
        yield PageSection("Energy", list(_energy(run)))


def modes(run: StoredRun, pictures: Gallery | None) -> Iterator[PageSection]:
    results = run.results
    if not (periods := results.get("periods")):
        return
    columns = {"Period (s)": [f"{period:.3f}" for period in periods]}
    if "participation" in results:
        columns["Participation factor"] = [fixed(value, 3) for value in results["participation"]]
    if "effective_masses" in results:
        masses, total = results["effective_masses"], sum(results["floor_masses"])
        columns["Effective mass (t)"] = [quantity(mass) for mass in masses]
        columns["Share of the mass"] = [percent(mass / total, 1) for mass in masses]
    rows = [[str(n), *row] for n, row in enumerate(zip(*columns.values(), strict=True), start=1)]
    stiffness = "elastic, unbuckled plates" if run.has_shells else "buckled plates, as strips"
    blocks: list[Block] = [
        f"Modes of sway, with all the mass at the floors and the stiffness of {stiffness}. "
        "Each shape is 1 at the roof.",
        Table("", ["Mode", *columns], rows),
    ]
    shapes = results.get("mode_shapes", [])[:_DRAWN_MODES]
    if shapes and len(shapes[0]) > 1:
        floors = range(len(shapes[0]) + 1)
        lines = [Line(f"Mode {n}", [0, *shape], floors) for n, shape in enumerate(shapes, start=1)]
        blocks.append([Chart("Mode shapes", "Sway over the roof's", "Floor", lines, "y")])
    yield PageSection("Natural modes", [*blocks, *([pictures] if pictures else [])])


def _cycles(run: StoredRun) -> Iterator[Block]:
    cycles = run.results["cycles"]
    numbers, energies = np.array([(cycle["cycle"], cycle["energy"] / 1e6) for cycle in cycles]).T
    lines = [Line("Each cycle", numbers, energies, "points")]
    lines.append(Line("Summed", [0, *numbers], [0, *np.cumsum(energies)]))
    charts = [Chart("Energy of the cycles", "Cycle", "Energy (kJ)", lines, "x")]
    assert isinstance(run.case, Wall)
    if storey := run.case.cyclic.storey:
        loops = Line("Loops", 100 * run.curve[f"drift_{storey}"], run.curve["base_shear"] / 1000)
        title = f"Against the drift of storey {storey}, which the protocol follows"
        charts.append(Chart(title, "Storey drift (%)", "Base shear (kN)", [loops, backbone(run)]))
    yield charts
    yield (
        "Pinching is the shear at zero drift over that at the next peak; a full loop has about 1. "
        "Plastic strain is the most that an element has accumulated."
    )
    yield Table(
        "",
        [
            *("Cycle", "Least drift", "Most drift", "Least shear (kN)", "Most shear (kN)"),
            *("Energy (kJ)", "Damping ratio", "Pinching", "Plates' plastic strain"),
        ],
        [
            [
                *(fixed(c["cycle"]), percent(c["drift_min"]), percent(c["drift_max"])),
                *(kilo(c["shear_min"]), kilo(c["shear_max"]), fixed(c["energy"], 2, 1e-6)),
                *(percent(c["damping_ratio"], 1), fixed(c["pinching"], 2)),
                percent(c["cumulative_plastic_strain"]["plate"], 1),
            ]
            for c in cycles
        ],
    )


def _accumulated(run: StoredRun) -> Iterator[Block]:
    if strains := run.results.get("cumulative_plastic_strain"):
        facts = {f"In the {part}": percent(strain, 1) for part, strain in strains.items()}
        yield Facts("Cumulative plastic strain of the worst element", facts)


def _history(run: StoredRun) -> Iterator[Block]:
    results, curve = run.results, run.curve
    if record := results.get("record"):
        assert isinstance(run.case, Wall)
        facts = {
            "Record": record["name"],
            "Scaled by": quantity(record["scale"]),
            "Peak acceleration, as scaled": f"{record['pga_g']:.3f} g",
            "Duration": quantity(record["duration"], "s"),
            "Damping": f"{short_percent(run.case.seismic.damping)} of critical",
        }
        yield Facts("", facts)
    for key, title, unit, factor in (
        ("ground_acceleration", "Ground acceleration", "g", 1 / _GRAVITY),
        ("displacement", "Roof displacement", "mm", 1),
        ("base_shear", "Base shear", "kN", 1e-3),
    ):
        if key in curve:
            line = Line("", curve["time"], factor * curve[key])
            yield [Chart(title, "Time (s)", f"{title} ({unit})", [line])]
    peaks, residuals = results["peak_drifts"], results["residual_drifts"]
    storeys = zip(results["peak_displacements"], peaks, residuals, strict=True)
    rows = [
        [str(n), fixed(u, 1), *map(percent, drifts)] for n, (u, *drifts) in enumerate(storeys, 1)
    ]
    headings = ["Storey", "Peak displacement of its floor (mm)", "Peak drift", "Residual drift"]
    yield Table("Storeys", headings, rows[::-1])
    if len(peaks) > 1:
        lines = [stepped("Peak", [100 * drift for drift in peaks])]
        lines.append(stepped("Residual", [100 * abs(drift) for drift in residuals]))
        yield [Chart("Storey drifts", "Drift (%)", "Floor", lines, "y")]
    if members := results.get("members"):
        yield Table(
            "Peak forces in the members",
            ["Member", "Axial (kN)", "Shear (kN)", "Moment (kN·m)"],
            [
                [
                    name.capitalize(),
                    kilo(peak["axial"]),
                    kilo(peak["shear"]),
                    kilo(peak["moment"] / 1000),
                ]
                for name, peak in members.items()
            ],
        )


def _energy(run: StoredRun) -> Iterator[Block]:
    energy, curve = dict(run.results["energy"]), run.curve
    error, ok = energy.pop("error"), energy.pop("ok")
    facts = {name.capitalize(): f"{quantity(value / 1e6)} kJ" for name, value in energy.items()}
    verdict = "balanced" if ok else "NOT BALANCED"
    yield Facts("At the end", facts | {"Balance": f"{verdict}: off by {percent(abs(error))}"})
    if run.analysis == "history":
        x, label = curve["time"], "Time (s)"
    else:
        x, label = 100 * np.abs(np.diff(curve["drift"], prepend=0)).cumsum(), "Drift travelled (%)"
    lines = [
        Line(name.capitalize(), x, curve[f"energy_{name}"] / 1e6)
        for name in energy
        if f"energy_{name}" in curve
    ]
    yield [Chart("Energy through the run", label, "Energy (kJ)", lines)] if lines else []
