"""What an engineer reads off a wall in one state."""

import math

import numpy as np

from spsw_shell.mesh.mesh import Floats, Mesh
from spsw_shell.model.wall import Wall
from spsw_shell.post.fields import Fields
from spsw_shell.post.monitors import State
from spsw_shell.post.strips import PanelStrips


class WallGauges:
    """Measures drifts, strains and the plates' work from a wall's fields."""

    def __init__(self, wall: Wall, mesh: Mesh) -> None:
        self._wall, self._mesh = wall, mesh
        self._plates = [i for i in range(len(wall.storeys)) if wall.plate(i)]
        self._strips = {i: PanelStrips(wall, i, mesh) for i in self._plates}
        self._infill = {i: mesh.where("plate", f"plate{i + 1}") for i in self._plates}
        self._whole = {i: mesh.where(owner=f"plate{i + 1}") for i in self._plates}

    def floors(self, displacement: Floats) -> Floats:
        """Sway of the base level and of each floor."""
        levels = (self._mesh.sets.get(f"floor{n}") for n in range(len(self._wall.levels)))
        return np.array([level.mean(displacement)[0] if level else 0.0 for level in levels])

    def drift(self, displacement: Floats) -> float:
        """Sway of the roof against the bottom beam, over the height between them."""
        floors = self.floors(displacement)
        return float((floors[-1] - floors[0]) / self._wall.height)

    def measure(self, fields: Fields, shears: Floats) -> State:
        """The state under given storey shears. Strips are those of the most strained plate."""
        floors = self.floors(fields.displacement)
        storeys = [
            {
                "displacement": float(floors[i + 1]),
                "drift": float((floors[i + 1] - floors[i]) / storey.height),
                "shear": float(shears[i]),
            }
            | (self._plate(i, fields) if i in self._plates else {"plate_shear": 0.0})
            for i, storey in enumerate(self._wall.storeys)
        ]
        state: State = {
            "drift": self.drift(fields.displacement),
            "displacement": float(floors[-1]),
            "base_shear": float(shears[0]),
            "strain": 0.0,
            "strip_elongations": [],
            "work": float(fields.plastic_work.sum()),
        }
        if self._plates:
            index = max(self._plates, key=lambda i: fields.strain[self._infill[i]].max())
            cells, strips = self._infill[index], self._strips[index]
            x, y, _ = self._mesh.centres[cells[fields.strain[cells].argmax()]].tolist()
            place = {"x": x, "y": y, "zone": strips.zone_at(x, y), "strip": strips.strip_at(x, y)}
            state |= {
                "strain": storeys[index]["strain"],
                "location": {"storey": index + 1} | place,
                "yielded_fraction": fields.yielded_fraction(self._mesh.where("plate")),
            }
        return state | {"storeys": storeys}

    def _plate(self, index: int, fields: Fields) -> State:
        mesh, cells, whole = self._mesh, self._infill[index], self._whole[index]
        edge = mesh.sets[f"edge{index + 1}"].nodes
        heights, sway = mesh.points[edge, 1], fields.displacement[edge, 0]
        low, high = heights < heights.min() + 1e-6, heights > heights.max() - 1e-6
        volume = fields.volumes[whole].sum()
        xx, yy, _, xy, _, _ = fields.mean_stress(cells)
        return {
            # The volume integral of shear stress is the shear on a level cut, times the height.
            "plate_shear": float(fields.mean_stress(whole)[3] * volume / np.ptp(heights)),
            "panel_drift": float((sway[high].mean() - sway[low].mean()) / np.ptp(heights)),
            "tension_field_angle_deg": math.degrees(math.atan2(2 * abs(xy), yy - xx) / 2),
            "strain": float(fields.strain[cells].max()),
            "yielded_fraction": fields.yielded_fraction(cells),
            "strip_elongations": [
                line.elongation(mesh.points, fields.displacement)
                for line in self._strips[index].lines
            ],
        }


def with_strips(state: State) -> State:
    """A state with the strips of its most strained plate brought to the top."""
    if "location" not in state:
        return state
    storey = state["storeys"][state["location"]["storey"] - 1]
    return state | {"strip_elongations": storey["strip_elongations"]}
