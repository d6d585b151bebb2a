"""The published ground motions in the user's folder."""

from spsw_shell.model.seismic import GroundMotion
from spsw_shell.verify import CannotRun, Context


def find_record(context: Context, station: str) -> GroundMotion:
    """The file whose name holds a PEER station and component, such as SCS052."""
    if context.records is None:
        raise CannotRun("needs ground motions from the PEER database; name a folder by --records")
    for path in sorted(context.records.iterdir()):
        if station in path.name.upper() and path.suffix.upper() not in (".VT2", ".DT2"):
            # Copies of this record go about with no header.
            return GroundMotion(file=str(path), dt=0.005 if station == "SCS052" else None)
    raise CannotRun(f"{context.records} has no record with {station} in its name")
