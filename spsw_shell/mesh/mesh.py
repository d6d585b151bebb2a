"""The mesh, as a plain value."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from spsw_shell.arrays import Flags, Floats, Ints
from spsw_shell.mesh.parts import Owner, Part, Role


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
    elements from there to the next station.
    """

    name: str
    axis: int
    centre: float
    stations: Floats
    webs: Ints
    rings: Ints
    rows: Ints


@dataclass(frozen=True)
class Mesh:
    """Four-node shells on mid-surfaces. A triangle repeats its last node."""

    points: Floats
    cells: Ints
    part: Ints  # of each cell, an index into `parts`
    parts: tuple[Part, ...]
    sets: dict[str, NodeSet] = field(default_factory=dict)
    members: dict[str, Member] = field(default_factory=dict)
    midsides: Ints | None = None  # of each cell's sides, in a quadratic mesh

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

    @cached_property
    def areas(self) -> Floats:
        a, b, c, d = self.points[self.cells].transpose(1, 0, 2)
        return np.linalg.norm(np.cross(c - a, d - b), axis=1) / 2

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
        sides = np.sort(np.stack([self.cells, np.roll(self.cells, -1, axis=1)], axis=-1), axis=-1)
        real = sides[..., 0] != sides[..., 1]
        pairs, numbers = np.unique(sides[real], axis=0, return_inverse=True)
        midsides = self.cells.copy()
        midsides[real] = len(self.points) + numbers.ravel()
        ends = np.vstack([np.arange(len(self.points)).repeat(2).reshape(-1, 2), pairs])
        return replace(self, points=self.points[ends].mean(axis=1), midsides=midsides), ends

    def extract(self, cells: Ints) -> tuple["Mesh", Ints]:
        """A mesh of some cells alone, and the number that each of its nodes has here."""
        nodes, renumbered = np.unique(self.cells[cells], return_inverse=True)
        return Mesh(
            self.points[nodes], renumbered.reshape(-1, 4), self.part[cells], self.parts
        ), nodes
