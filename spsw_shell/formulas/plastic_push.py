"""A push of an elastic structure in which some forces cannot pass a limit.

The response is straight between one yield and the next, so it is followed from event to event,
exactly and with no iteration.
"""

from dataclasses import dataclass

import numpy as np

from spsw_shell.arrays import Floats, Ints

_SMALL = 1e-9


@dataclass(frozen=True, eq=False)
class Influence:
    """A structure's internal forces, in any units, as a sum of three linear parts.

    Attributes:
        start: the forces before the push.
        per_drift: what a unit drift adds while nothing yields.
        per_flow: what a unit plastic deformation adds at a fixed drift; a column for each fuse.
        fuses: the indices of the forces that may yield.
    """

    start: Floats
    per_drift: Floats
    per_flow: Floats
    fuses: Ints


def push(influence: Influence, limits: Floats, drift: float) -> Floats:
    """The forces at the start, at each event and at the end: a row for each.

    Args:
        influence: the structure.
        limits: the size at which each fuse yields, in either sense.
        drift: where the push ends.
    """
    fuses, states, left = influence.fuses, [influence.start], drift
    sense = np.zeros(len(fuses))  # of each fuse's yielding; zero while it is elastic
    # A fuse unloads only once, so that two of them cannot take turns for ever.
    may_unload = np.ones(len(fuses), dtype=bool)
    while left > 0:
        active = np.flatnonzero(sense)
        flows = influence.per_flow[:, active]
        flow = np.linalg.solve(flows[fuses[active]], -influence.per_drift[fuses[active]])
        work = flow * sense[active] * limits[active] * may_unload[active]
        if len(active) and work.min() < -_SMALL * np.abs(work).max():
            unloading = active[work.argmin()]
            sense[unloading], may_unload[unloading] = 0, False
            continue
        rates = influence.per_drift + flows @ flow
        rate, force = rates[fuses], states[-1][fuses]
        moving = (sense == 0) & (np.abs(rate) > _SMALL * np.abs(influence.per_drift[fuses]))
        reach = np.full(len(fuses), np.inf)
        reach[moving] = (np.sign(rate) * limits - force)[moving] / rate[moving]
        step = min(left, max(0.0, reach.min(initial=np.inf)))
        if step < left:
            sense[reach.argmin()] = np.sign(rate[reach.argmin()])
        states.append(states[-1] + step * rates)
        left -= step
    return np.array(states)
