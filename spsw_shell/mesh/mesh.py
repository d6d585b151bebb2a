"""The mesh, as a plain value."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, pairwise
from typing import Self

import numpy as np

from spsw_shell.arrays import Flags, Floats, Ints
from spsw_shell.mesh.elements import LINEAR, QUADRATIC, Element
from spsw_shell.mesh.parts import Owner, Part, Role

SteelLine = tuple[Ints, float]  # corners in a row, and the thickness of the steel along them


@dataclass(frozen=True)
class NodeSet:
    """Nodes, with weights that sum to one for taking a mean over them."""

    nodes: Ints
    weights: Floats

    @classmethod
    def of(cls, nodes: object, weights: object = None) -> Self:
        """A set in which repeated nodes pool their weights."""
        unique, place = np.unique(np.asarray(nodes, dtype=np.int64), return_inverse=True)
        given = None if weights is None else np.ravel(np.asarray(weights, dtype=float))
        pooled = np.bincount(place.ravel(), given, len(unique)).astype(float)
        return cls(unique, pooled / (pooled.sum() or 1.0))

    def mean(self, values: Floats) -> Floats:
        return self.weights @ values[self.nodes]


@dataclass(frozen=True)
class Member:
    """A beam or column along `axis` (0 for x, 1 for y), with its centreline at `centre`.

    `webs[i]` and `rings[i]` are the web's nodes and all nodes at `stations[i]`. `rows[i]` is the
    elements from there to the next station. A box has no web in the plane of the wall: its `webs`
    holds the middles of its two flanges alone, and `box_webs` the nodes of its back and its front.
    """

    name: str
    axis: int
    centre: float
    stations: Floats
    webs: Ints
    rings: Ints
    rows: Ints
    box_webs: tuple[Ints, ...] = ()

    @property
    def web_plates(self) -> tuple[Ints, ...]:
        """The nodes of each web, by station."""
        return self.box_webs or (self.webs,)


@dataclass(frozen=True)
class Mesh:
    """Shells on mid-surfaces. `cells` holds their corners; a triangle repeats its last.

    A quadratic mesh also has a node on each side. Members list corners alone, and sets all nodes.
    """

    points: Floats
    cells: Ints
    part: Ints  # of each cell, an index into `parts`
    parts: tuple[Part, ...]
    sets: dict[str, NodeSet] = field(default_factory=dict)
    members: dict[str, Member] = field(default_factory=dict)
    midsides: Ints | None = None  # of each cell's sides, in a quadratic mesh

    @property
    def element(self) -> Element:
        return LINEAR if self.midsides is None else QUADRATIC

    @cached_property
    def nodes(self) -> Ints:
        """All of each cell's nodes, in its element's order."""
        return self.cells if self.midsides is None else np.hstack([self.cells, self.midsides])

    @cached_property
    def sides(self) -> Ints:
        """The two ends of each cell's sides, the lower number first."""
        return np.sort(np.stack([self.cells, np.roll(self.cells, -1, axis=1)], axis=-1), axis=-1)

    @cached_property
    def free_sides(self) -> Flags:
        """For each cell's sides, whether no other cell shares it."""
        keys = self.sides @ (len(self.points), 1)
        _, number, counts = np.unique(keys, return_inverse=True, return_counts=True)
        return (counts[number] == 1).reshape(-1, 4) & (self.sides[..., 0] != self.sides[..., 1])

    @cached_property
    def _middles(self) -> dict[tuple[int, int], int]:
        if self.midsides is None:
            return {}
        ends = ((start, end) for start, end in self.sides.reshape(-1, 2).tolist())
        return dict(zip(ends, self.midsides.ravel().tolist(), strict=True))

    def side(self, start: int, end: int) -> list[int]:
        """The nodes from one corner to a neighbouring one."""
        middle = self._middles.get((min(start, end), max(start, end)))
        return [start, end] if middle is None else [start, middle, end]

    def along(self, *paths: Ints) -> Ints:
        """All the nodes on some paths from corner to corner, in order."""
        sides = (self.side(*ends) for path in paths for ends in pairwise(path.tolist()))
        return np.array(list(dict.fromkeys(chain.from_iterable(sides))))

    def line_set(self, lines: Iterable[SteelLine]) -> NodeSet:
        """The nodes on some lines, weighted as a uniform stress on them would load each."""
        nodes, weights = [], []
        for path, thickness in lines:
            for start, end in pairwise(path.tolist()):
                side, length = self.side(start, end), math.dist(*self.points[[start, end]])
                shares = (QUADRATIC if len(side) == 3 else LINEAR).side_shares
                nodes += side
                weights += [share * length * thickness for share in shares]
        return NodeSet.of(nodes, weights)

    def on_corners(self, nodal: Floats) -> Floats:
        """Nodal forces, with each midside node's shared between the ends of its side."""
        if self.midsides is None:
            return nodal
        middles, first = np.unique(self.midsides, return_index=True)
        ends = self.sides.reshape(-1, 2)[first]
        lumped = nodal.copy()
        lumped[middles] = 0
        np.add.at(lumped, ends, nodal[middles, None] / 2)
        return lumped

    def where(self, role: Role | None = None, owner: Owner | None = None) -> Ints:
        """The cells with this role, this owner, or both."""
        wanted = [role in (None, part.role) and owner in (None, part.owner) for part in self.parts]
        return np.flatnonzero(np.array(wanted)[self.part])

    def row_owners(self, member: Member) -> list[Owner]:
        """Whose each row of a member is: a column's run through its joints and storeys."""
        return [self.parts[index].owner for index in self.part[member.rows[:, 0]]]

    @cached_property
    def thickness(self) -> Floats:
        return np.array([part.thickness for part in self.parts])[self.part]

    def tangents(self, points: Floats) -> Floats:
        """The slopes of nodal positions in each element: by cell, Gauss point and direction."""
        return self.element.gauss_slopes @ points[self.nodes][:, None]

    @cached_property
    def gauss_areas(self) -> Floats:
        """The area that each Gauss point of each cell stands for."""
        tangents = self.tangents(self.points)
        return np.linalg.norm(np.cross(tangents[:, :, 0], tangents[:, :, 1]), axis=-1)

    @cached_property
    def areas(self) -> Floats:
        return self.gauss_areas.sum(axis=1)

    @cached_property
    def centres(self) -> Floats:
        return self.points[self.cells].mean(axis=1)

    @property
    def triangles(self) -> Flags:
        return self.cells[:, 2] == self.cells[:, 3]

    def moved(self, offsets: Floats) -> Self:
        return replace(self, points=self.points + offsets)

    def quadratic(self) -> tuple[Self, Ints]:
        """The same cells with a node halfway along each side, and the two ends that each node is
        halfway between. A corner is both of its own ends."""
        sides = self.sides
        real = sides[..., 0] != sides[..., 1]
        pairs, numbers = np.unique(sides[real], axis=0, return_inverse=True)
        midsides = self.cells.copy()
        midsides[real] = len(self.points) + numbers.ravel()
        ends = np.vstack([np.arange(len(self.points)).repeat(2).reshape(-1, 2), pairs])
        return replace(self, points=self.points[ends].mean(axis=1), midsides=midsides), ends

    def extract(self, cells: Ints) -> tuple["Mesh", Ints]:
        """A mesh of some cells alone, and the number that each of its nodes has here."""
        nodes, renumbered = np.unique(self.nodes[cells], return_inverse=True)
        corners, midsides = np.split(renumbered.reshape(len(cells), -1), [4], axis=1)
        mesh = Mesh(self.points[nodes], corners, self.part[cells], self.parts)
        return replace(mesh, midsides=midsides if midsides.size else None), nodes
