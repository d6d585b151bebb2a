"""A wall's cyclic protocol, as the drifts that either model is to reach."""

from spsw_shell.errors import InputError
from spsw_shell.model.wall import Wall


def protocol_peaks(wall: Wall) -> list[float]:
    """The signed drift of each reversal."""
    height = wall.levels[-1] + wall.frame.pin_depth
    greatest = wall.load.drift or (wall.load.displacement or 0.0) / height
    if misfit := wall.cyclic.misfit(len(wall.storeys), greatest):
        raise InputError(misfit)
    return wall.cyclic.reversals(greatest)


def cycles_of(peaks: list[float]) -> list[tuple[list[float], bool]]:
    """Each cycle's two peaks, and whether it goes back to zero, where the next one starts."""
    cycles = []
    for first in range(0, len(peaks), 2):
        pair, following = peaks[first : first + 2], peaks[first + 2 : first + 3]
        cycles.append((pair, bool(pair[-1]) and (not following or following[0] * pair[-1] < 0)))
    return cycles
