"""The wall's `[measured]` table: a test's load and drift."""

from typing import Annotated, Literal

from pydantic import Field, ValidationInfo

from spsw_shell.files.measured import MOST_POINTS, read_load_curve
from spsw_shell.files.tables import Point
from spsw_shell.model.base import CaseTable, beside_case


class MeasuredCurve(CaseTable):
    """A test's base shear against roof drift or displacement, to draw over the result."""

    label: str = "Measured"
    against: Literal["drift", "displacement"] = "drift"
    points: Annotated[tuple[Point, ...], Field(min_length=2, max_length=MOST_POINTS)]

    @classmethod
    def expand(cls, data: object, info: ValidationInfo) -> object:
        if not isinstance(data, dict) or "file" not in data:
            return data
        data = dict(data)
        path = beside_case(data.pop("file"), info)
        keys = [data.pop(key, None) for key in ("drift_unit", "force_unit", "columns")]
        curve = read_load_curve(path, *keys)
        return data | {"against": curve.against, "points": curve.points}
