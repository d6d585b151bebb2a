"""What an element belongs to: a plate or a member of the wall, and its role there."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Literal

from spsw_shell.model.steel import Steel

Side = Literal["left", "right"]
SIDES: tuple[Side, Side] = ("left", "right")


class Role(StrEnum):
    """A stored mesh names a role by its place here, so new roles go at the end."""

    PLATE = "plate"
    WEB = "web"
    FLANGE = "flange"
    PANEL_ZONE = "panel zone"
    CONTINUITY = "continuity"
    BRACKET = "bracket"
    FISH_PLATE = "fish plate"
    STIFFENER = "stiffener"


ROLES = tuple(Role)


@dataclass(frozen=True)
class Owner:
    """A plate or a member. `number` is a plate's or a column's storey, or a beam's level."""

    kind: Literal["plate", "beam", "column", "joint", "bracket"]
    number: int | None = None
    side: Side | None = None

    @classmethod
    def plate(cls, index: int) -> "Owner":
        """The plate of the storey with this index, from 0."""
        return cls("plate", index + 1)

    @property
    def name(self) -> str:
        """For decks and result keys, such as "column2_left"."""
        number = "" if self.number is None else self.number
        return f"{self.kind}{number}{f'_{self.side}' if self.side else ''}"

    @property
    def label(self) -> str:
        """For people, such as "left column 2"."""
        words = (self.side, self.kind, self.number)
        return " ".join(str(word) for word in words if word is not None)

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True)
class Part:
    """Elements of one thickness and one steel."""

    owner: Owner
    role: Role
    thickness: float
    steel: Steel
    elastic: bool = False

    @property
    def in_frame(self) -> bool:
        """False for a plate, and for the bars that are welded to it."""
        return self.owner.kind != "plate"
