"""A perforated strip, pulled along its axis (Purba and Bruneau 2009)."""

from contextlib import closing
from itertools import chain

import numpy as np

from spsw_shell.analysis.path import follow
from spsw_shell.analysis.session import Session
from spsw_shell.fe.structure import Structure
from spsw_shell.mesh.mesh import Mesh
from spsw_shell.model.strip import Strip
from spsw_shell.post.fields import Fields
from spsw_shell.post.monitors import State, monitors
from spsw_shell.solvers.calculix.frames import at_rest
from spsw_shell.solvers.calculix.steps import Static


def pull(session: Session, case: Strip, mesh: Mesh) -> None:
    """One quadrant is solved, flat, with its end moved as a whole."""
    structure, sets = Structure(mesh, case.name), mesh.sets
    structure.fix("middle", sets["middle"].nodes, (0,))
    structure.fix("axis", sets["axis"].nodes, (1,))
    structure.fix("flat", np.arange(len(mesh.points)), (2,))
    half_length, target = case.strip.length / 2, case.load.elongation

    # Yield spreads from the holes within a few yield strains, so those get short increments.
    unit = case.strip.material.yield_strain
    legs, start = [], 0.0
    for end, first, largest in (
        (2 * unit, unit / 4, unit / 6),
        (6 * unit, unit / 4, unit / 2),
        (target, unit / 2, unit),
    ):
        if (end := min(end, target)) > start:
            moves = {(node, 0): end * half_length for node in sets["end"].nodes.tolist()}
            title = f"Pull to {end:.2%} elongation"
            legs.append(
                Static(
                    title, moves, {}, 100 * (end - start), 100 * min(first, largest), 100 * largest
                )
            )
            start = end

    states: list[State] = []
    everything, imbalance = np.arange(len(mesh.cells)), 0.0
    try:
        with session.stage("loading"), closing(follow(session, "pull", structure, legs)) as frames:
            for frame in chain([at_rest(structure)], frames):
                fields = Fields(mesh, frame)
                force, reaction = (
                    2 * frame.force[sets[n].nodes, 0].sum() for n in ("end", "middle")
                )
                imbalance = max(imbalance, float(abs(force + reaction)))
                row = {
                    "elongation": float(sets["end"].mean(frame.displacement)[0] / half_length),
                    "force": float(force),
                    "strain": float(fields.strain.max()),
                    "work": float(fields.plastic_work.sum()),
                    "yielded_fraction": fields.yielded_fraction(everything),
                }
                x, y, _ = mesh.centres[fields.strain.argmax()].tolist()
                states.append(row | {"location": {"x": x, "y": y}})
                session.record(
                    {"peak_strain" if k == "strain" else k: v for k, v in row.items()}, fields
                )
                text = f"elongation {row['elongation']:.2%}, force {force / 1000:,.0f} kN"
                session.progress(row["elongation"] / target, text)
                if case.load.stop_at_last_monitor and row["strain"] >= case.load.monitors[-1]:
                    break
    finally:
        peak = max((state["force"] for state in states), default=0.0)
        if peak:
            session.results |= {
                "peak_force": peak,
                "monitors": monitors(states, case.load.monitors),
                "final": states[-1],
                "equilibrium": {"error": imbalance / peak, "ok": imbalance <= 0.005 * peak},
            }
