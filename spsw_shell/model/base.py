"""What every table of a case file has in common."""

from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationInfo
from pydantic import model_validator as validator

from spsw_shell.errors import suggestion
from spsw_shell.files.units import Ratio

FORMAT = 1

RawTable = dict[str, Any]
"""A table as TOML or JSON holds it, before it is validated or after it is dumped."""


class CaseTable(BaseModel):
    """A frozen table that takes its keys in any letter case and refuses unknown ones."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True, allow_inf_nan=False)

    @classmethod
    def expand(cls, data: object, info: ValidationInfo) -> object:
        """Turn a shorthand, such as a section's name, into the table that it stands for."""
        return data

    @validator(mode="before")
    @classmethod
    def _known_keys(cls, data: object, info: ValidationInfo) -> object:
        if isinstance(data, dict):
            lowered = {str(key).lower(): value for key, value in data.items()}
            if len(lowered) < len(data):
                raise ValueError("a key is given twice, in different letter cases; remove one")
            data = lowered
        data = cls.expand(data, info)
        if isinstance(data, dict):
            known = [field.alias or name for name, field in cls.model_fields.items()]
            for key in data:
                if key not in known:
                    raise ValueError(f"unknown key {key!r}. {suggestion(key, known)}")
            data = {key: value for key, value in data.items() if value is not None}
        return data


def _keyword(value: object) -> object:
    return "-".join(value.lower().replace("_", " ").split()) if isinstance(value, str) else value


# Lets a choice be typed as "Rigid floor" or "rigid_floor".
Keyword = BeforeValidator(_keyword)


def _fraction(value: float) -> float:
    if value > 0.5:
        raise ValueError(
            f'{value:g} reads as {value:.0%}; write a fraction ({value / 100:g}) or "{value:g}%"'
        )
    return value


Fraction = Annotated[Ratio, Field(gt=0), AfterValidator(_fraction)]


def beside_case(name: object, info: ValidationInfo) -> Path:
    """A file that a case names, found relative to the case file."""
    if not isinstance(name, str):
        raise ValueError(f"{name!r} is not a file name; put the name in quotes")
    return Path((info.context or {}).get("folder", ".")) / Path(name).expanduser()


def _readable_format(value: int) -> int:
    if value > FORMAT:
        raise ValueError(f"format {value} is newer than this release reads; upgrade spsw-shell")
    return value


class CaseFile(CaseTable):
    """The keys at the top of every case file."""

    format: Annotated[int, Field(ge=1), AfterValidator(_readable_format)] = FORMAT
    name: Annotated[str, Field(max_length=500)] = ""
    assumed: dict[str, str] = Field(default_factory=dict)
