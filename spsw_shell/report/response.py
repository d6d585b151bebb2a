"""The report's sections on how a wall or a strip carried its load."""

from collections.abc import Iterator
from typing import Any

from spsw_shell.checks.walls import collapse
from spsw_shell.model.hbe import Hbe
from spsw_shell.model.wall import Wall
from spsw_shell.report.blocks import NONE, Block, PageSection, Table
from spsw_shell.report.charts import Chart, Line
from spsw_shell.report.curves import load_curve, strain_curve
from spsw_shell.report.formats import fixed, kilo, percent, short_percent
from spsw_shell.report.stored import StoredRun

State = dict[str, Any]


def sections(run: StoredRun) -> Iterator[PageSection]:
    if curve := load_curve(run):
        yield PageSection("Load curve", [[curve]])
    if "location" in run.results.get("final", {}) and "monitors" in run.results:
        yield PageSection("Strain monitors", list(_monitors(run)))


def wall_sections(run: StoredRun) -> Iterator[PageSection]:
    if run.analysis == "pushover" and len(run.curve.get("drift_1", ())) > 1:
        yield PageSection("Storeys", list(_storeys(run)))
    if "yielding" in run.results:
        title = "Yielding and mechanism" if "mechanism" in run.results else "Yielding"
        yield PageSection(title, list(_yielding(run)))


def _place(location: State) -> str:
    point = f"x = {fixed(location['x'])}, y = {fixed(location['y'])} mm"
    if "storey" not in location:
        return point
    zone = f"{location['zone']} {location['strip'] or ''}".strip()
    return f"storey {location['storey']}, {zone}; {point}"


def _monitors(run: StoredRun) -> Iterator[Block]:
    assert not isinstance(run.case, Hbe)
    final, is_strip = run.results["final"], run.case.kind == "strip"
    reached = {monitor["strain"]: monitor for monitor in run.results["monitors"]}
    states = {short_percent(strain): reached.get(strain) for strain in run.case.load.monitors}
    states[f"{percent(final['strain'], 1)} (end)"] = final
    x, y = ("elongation", "force") if is_strip else ("drift", "base_shear")

    def row(state: State | None) -> list[str]:
        if state is None:
            return ["Not reached"]
        work, yielded = fixed(state["work"], 1, 1e-6), percent(state["yielded_fraction"], 0)
        return [percent(state[x]), kilo(state[y]), yielded, work, _place(state["location"])]

    origin = (
        "Work and yielded area are those of the modelled quadrant. x runs along the strip from its "
        "middle, and y across it from its axis."
        if is_strip
        else "x runs from the left column's centreline, and y from the bottom beam's, or the base."
    )
    yield (
        "The state in which the plate's peak principal strain first reaches each value, "
        f"interpolated between increments. {origin}"
    )
    names = ["Elongation", "Force (kN)"] if is_strip else ["Drift", "Base shear (kN)"]
    headings = ["Peak strain", *names, "Plate yielded", "Plastic work (kJ)", "Where it peaks"]
    yield Table("", headings, [[name, *row(state)] for name, state in states.items()])
    strips = {name: s["strip_elongations"] for name, s in states.items() if s and not is_strip}
    if count := max(map(len, strips.values()), default=0):
        yield Table(
            "Elongation of the full strips of the most strained plate, from the left",
            ["Peak strain", *(f"Strip {number + 1}" for number in range(count))],
            [
                [name, *map(percent, values), *[NONE] * (count - len(values))]
                for name, values in strips.items()
            ],
        )
    if chart := strain_curve(run):
        yield [chart]


def _last_storeys(run: StoredRun) -> list[State]:
    """The strip model keeps no final state, only its curve."""
    if final := run.results.get("final"):
        return list(final["storeys"])
    return [
        {key: run.curve[f"{key}_{number}"][-1] for key in ("drift", "shear")} | strips
        for number, strips in enumerate((s or {} for s in run.results["strips"]), start=1)
    ]


def _storey_columns(number: int, storey: State) -> dict[str, str]:
    shear, plate = storey["shear"], storey.get("plate_shear")
    share = plate / shear if shear and plate is not None else None
    return {
        "Storey": str(number),
        "Drift": percent(storey["drift"]),
        "Panel drift": percent(storey.get("panel_drift")),
        "Shear (kN)": kilo(shear),
        "Plate's share": percent(share, 0),
        "Frame's share": percent(None if share is None else 1 - share, 0),
        "Strips": fixed(storey.get("count")),
        "Tension field (°)": fixed(
            storey.get("tension_field_angle_deg", storey.get("angle_deg")), 1
        ),
        "Peak strain": percent(storey.get("strain"), 1),
    }


def _storeys(run: StoredRun) -> Iterator[Block]:
    storeys = _last_storeys(run)
    rows = [_storey_columns(number, storey) for number, storey in enumerate(storeys, start=1)]
    yield Table.of("At the last converged step", rows[::-1])
    if run.has_shells:
        yield (
            "Drift is between the beams' centrelines, and panel drift between their flanges. The "
            "frame's share is the shear that the plate does not carry, and is negative where the "
            "columns push back. The tension field is measured from the vertical."
        )
    charts = []
    if "plate_shear_1" in run.curve:
        drift = 100 * run.curve["drift_1"]
        whole, plate = run.curve["shear_1"] / 1000, run.curve["plate_shear_1"] / 1000
        parts = {"Storey": whole, "Plate": plate, "Frame": whole - plate}
        lines = [Line(name, drift, shear) for name, shear in parts.items()]
        charts.append(Chart("Shares in storey 1", "Storey drift (%)", "Shear (kN)", lines))
    if len(storeys) > 1:
        drifts = stepped("", [100 * storey["drift"] for storey in storeys])
        charts.append(Chart("Storey drifts", "Drift (%)", "Floor", [drifts], "y"))
        shears = [
            stepped(name, [storey.get(key, 0.0) / 1000 for storey in storeys])
            for name, key in (("Storey", "shear"), ("Plate", "plate_shear"))
            if key in storeys[0]
        ]
        charts.append(Chart("Storey shears", "Shear (kN)", "Floor", shears, "y"))
    yield charts


def stepped(label: str, by_storey: list[float]) -> Line:
    """A value for each storey, drawn up the wall."""
    floors = [floor for below in range(len(by_storey)) for floor in (below, below + 1)]
    return Line(label, [value for value in by_storey for _ in range(2)], floors)


def mechanism_name(mechanism: State) -> str:
    storeys = ", ".join(map(str, mechanism["storeys"]))
    names = {"none": "not formed", "uniform": "uniform", "soft-storey": f"soft storey {storeys}"}
    return names.get(mechanism["kind"], f"storeys {storeys}")


def _yielding(run: StoredRun) -> Iterator[Block]:
    if mechanism := run.results.get("mechanism"):
        yield (
            f"Mechanism: {mechanism_name(mechanism)}. It is read from the storeys that take "
            "the last quarter of the sway, once the wall has softened."
        )
    if mechanism and isinstance(run.case, Wall):
        yield (
            f"Plastic analysis predicts: {collapse(run.case).name}. It tries the uniform mechanism "
            "and each single soft storey."
        )
    if not (events := run.results["yielding"]):
        yield "No plate or member yielded."
        return
    yield (
        "A plate yields when a quarter of its area is past yield, and a member hinges when three "
        "quarters of a cross-section are. Beam 0 is the bottom beam, and a joint is a panel zone."
    )
    yield Table(
        "Order of yielding",
        ["Member", "Event", "Drift", "Base shear (kN)", "x (mm)", "y (mm)"],
        [
            [
                *(event["member"].capitalize(), event["event"], percent(event["drift"])),
                *(kilo(event["base_shear"]), fixed(event.get("x")), fixed(event.get("y"))),
            ]
            for event in events
        ],
    )
