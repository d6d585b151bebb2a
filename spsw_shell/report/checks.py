"""The report's grounds for trusting a run: formulas, buckling, the mesh and the solution."""

from collections.abc import Iterator

from spsw_shell.checks import compare
from spsw_shell.report.blocks import Facts, Gallery, PageSection, Table
from spsw_shell.report.formats import fixed, percent, quantity
from spsw_shell.report.stored import StoredRun

_LISTED_FACTORS = 6


def formulas(run: StoredRun) -> Iterator[PageSection]:
    if run.analysis == "history":  # an earthquake's peak load is a demand, and no strength
        return
    rows, notes = [], dict[str, int]()
    for row in compare(run.case, run.results):
        values = [row["formula"], row["fe"]]
        shown = [quantity(v, row["unit"]) if row["unit"] else percent(v) for v in values]
        difference = row["difference"]
        signed = ("+" if (difference or 0) >= 0.0005 else "") + percent(difference, 1)
        mark = f" [{notes.setdefault(row['note'], len(notes) + 1)}]" if row["note"] else ""
        rows.append([row["quantity"], *shown, signed, row["source"] + mark])
    if rows:
        lead = (
            "The formulas take the steels as given, with no overstrength or resistance factor. "
            "The difference is formula minus model, over model."
        )
        table = Table("", ["Quantity", "Formula", "Model", "Difference", "Source"], rows)
        footnotes = " ".join(f"[{number}] {note}" for note, number in notes.items())
        yield PageSection("Formulas beside the model", [lead, table, footnotes])


def buckling(run: StoredRun, modes: Gallery | None) -> Iterator[PageSection]:
    if not (plates := run.results.get("buckling")):
        return
    count = min(len(plates[0]["factors"]), _LISTED_FACTORS)
    lead = (
        "Linear buckling of each plate, clamped by its frame. A factor multiplies a base shear of "
        f"{quantity(run.results['buckling_reference_shear'], 'N')}. Red bulges towards the reader "
        "and blue away. The imperfection made of these modes peaks "
        f"at {quantity(run.results['peak_imperfection'], 'mm')}."
    )
    table = Table(
        "Buckling factors",
        ["Storey", *(f"Mode {number + 1}" for number in range(count))],
        [[str(p["storey"]), *(fixed(f, 1) for f in p["factors"][:count])] for p in plates[::-1]],
    )
    yield PageSection("Buckling", [lead, *([modes] if modes else []), table])


def mesh(run: StoredRun, picture: Gallery | None) -> Iterator[PageSection]:
    quality = run.results.get("mesh", {})
    if "min_scaled_jacobian" not in quality:
        return
    changes = run.case.mesh.model_dump(exclude_defaults=True, exclude={"preset"})
    rule = [run.case.mesh.preset, *(f"{key} = {value:g}" for key, value in changes.items())]
    facts = {"Preset": ", ".join(rule)} | quality_facts(quality)
    yield PageSection("Mesh", [*([picture] if picture else []), Facts("", facts)])


def quality_facts(quality: dict[str, float]) -> dict[str, str]:
    return {
        "Elements": f"{quality['elements']:,} (triangles: {quality['triangles']:,})",
        "Nodes": f"{quality['nodes']:,}",
        "Worst scaled Jacobian": f"{quality['min_scaled_jacobian']:.2f} (a rectangle has 1)",
        "Worst aspect ratio": f"{quality['max_aspect_ratio']:.1f}",
        "Quality": "good" if quality["ok"] else "POOR: check the result on a finer mesh",
    }


def solution(run: StoredRun) -> PageSection:
    results, solver = run.results, run.results.get("solver", {})
    facts = {"Status": results["status"]}
    if balance := results.get("equilibrium"):
        error = "under 0.001%" if balance["error"] < 1e-5 else percent(balance["error"], 3)
        verdict = "balanced" if balance["ok"] else "NOT BALANCED"
        facts["Equilibrium"] = f"{verdict}: reactions miss the load by {error} of its peak"
    if solver:
        name = f"{solver['name']} {solver.get('version', '')}"
        if run.has_shells:
            name = f"CalculiX {solver['version']} ({solver['name']})"
        facts["Solver"] = name
    counts = {"increments": "increments", "iterations": "iterations", "cutbacks": "cut back"}
    if solver.get("increments"):
        facts["Steps"] = ", ".join(f"{solver[k]:,} {n}" for k, n in counts.items() if k in solver)
    if solver.get("cpu_seconds"):
        facts["Solver's cost"] = (
            f"{solver['cpu_seconds']:,.1f} s of processor time, {solver['peak_memory_mb']:,.0f} MB"
        )
    facts["Program"] = f"spsw-shell {results.get('version', '')}"
    return PageSection("Solution", [Facts("", facts)])
