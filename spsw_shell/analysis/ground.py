"""The ground motion of a response history, on either model."""

from collections.abc import Callable

from spsw_shell.analysis.session import Session
from spsw_shell.errors import InputError
from spsw_shell.model.wall import Wall
from spsw_shell.motion.demand import read_motion, scaled_motion
from spsw_shell.motion.records import Record
from spsw_shell.results.reversals import HistoryResult, RecordUsed

Ground = Callable[[float], Record]  # the record, scaled for a wall with this first period


def ground_motion(wall: Wall) -> Ground:
    """The case's record. It is read at once, so that a bad file is refused before any solving."""
    motion = wall.seismic.record
    if motion is None:
        raise InputError(
            'seismic.record: a response history needs one; name a file, or "synthetic"'
        )
    record = read_motion(motion)
    return lambda period: scaled_motion(record, motion, wall.seismic, period)


def note_record(session: Session[HistoryResult], record: Record) -> None:
    session.result.record = RecordUsed.model_validate(record, from_attributes=True)
    session.note(record.note)
