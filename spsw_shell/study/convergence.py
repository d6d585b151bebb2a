"""One case on a series of meshes, and how far its answers are from those of an endless series."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

from spsw_shell.files.folders import write_atomically
from spsw_shell.model.cases import Case
from spsw_shell.report.blocks import Table
from spsw_shell.study.plan import Plan, vary
from spsw_shell.study.richardson import Estimate, extrapolate
from spsw_shell.study.summary import Summary, cell

ELEMENTS = "mesh.elements"
_STRENGTHS = ("peak_force", "peak_base_shear", "buckling_factors.1", "periods.1")
_AT_MONITORS = (".elongation", ".drift", ".base_shear", ".strip_elongations.2", ".moment")


@dataclass(frozen=True)
class Convergence:
    """Each quantity's values from the coarsest mesh to the finest, and what they tend to."""

    scales: list[float]
    elements: list[float | None]
    values: dict[str, list[float | None]]
    estimates: dict[str, Estimate]
    headings: dict[str, str]  # each quantity's name, with its unit

    @property
    def unconverged(self) -> list[str]:
        return [name for name, estimate in self.estimates.items() if not estimate.converged]

    def table(self) -> Table:
        meshes = [f"{cell(count) or '?'} elements" for count in self.elements]
        rows = []
        for name, estimate in self.estimates.items():
            values, finest = self.values[name], self.values[name][-1]
            band = estimate.band / abs(finest) if estimate.band is not None and finest else None
            rows.append(
                [
                    self.headings[name],
                    *(cell(value, 4) for value in values),
                    cell(estimate.order, 2),
                    cell(estimate.extrapolated, 4),
                    "" if band is None else f"±{band:.1%}",
                    estimate.verdict,
                ]
            )
        headings = ["Quantity", *meshes, "Order", "Extrapolated", "Band", "Verdict"]
        return Table("Convergence", headings, rows)

    def write(self, out: Path) -> str:
        """Write convergence.json, and return its text."""
        quantities = [
            {"name": name, "values": self.values[name], **asdict(e), "converged": e.converged}
            for name, e in self.estimates.items()
        ]
        data = {
            "format": 1,
            "converged": bool(quantities) and not self.unconverged,
            "scales": self.scales,
            "elements": self.elements,
            "quantities": quantities,
        }
        text = json.dumps(data, indent=2)
        write_atomically(out / "convergence.json", text)
        return text


def refinement_plan(case: Case, meshes: int, ratio: float) -> Plan:
    """One mesh coarser than the case's own, its own, and finer ones."""
    scales = [case.mesh.scale * ratio ** (1 - level) for level in range(meshes)]
    points = [{"mesh.scale": float(f"{scale:.6g}")} for scale in scales]
    return vary(f"{case.name or case.kind}: mesh convergence", case, points)


def judge(summary: Summary) -> Convergence:
    """Extrapolate the strength, and the elongation and base shear at each monitor."""
    # The peak of a run that stopped short is no measure of its mesh.
    numbers, statuses = summary.numbers, summary["status"]
    rows = [row if s == "complete" else {} for row, s in zip(numbers, statuses, strict=True)]
    elements = [row.get(ELEMENTS) for row in numbers]
    scales = [row["mesh.scale"] for row in numbers]
    # Divisions are whole numbers, so the count tells the true refinement better than the scale.
    sizes = [count**-0.5 for count in elements if count] if all(elements) else scales
    names = [
        name
        for name in summary.columns
        if name in _STRENGTHS
        or (name.startswith(("strain_", "faces.")) and name.endswith(_AT_MONITORS))
    ]
    values = {name: [row.get(name) for row in rows] for name in names}
    estimates = {name: extrapolate(sizes, values[name]) for name in names}
    return Convergence(scales, elements, values, estimates, {n: summary.heading(n) for n in names})
