"""Chapters 11 and 13: one first-come line, with several servers or with room for only so many."""

import math
from collections import deque
from dataclasses import dataclass
from heapq import heapreplace
from typing import Any

import numpy as np

from .._helpers import checks
from .._helpers.checks import Array
from .._helpers.quadrature import batches
from . import caveats
from .estimate import Estimate
from .run import BusyPeriods, ScheduledRun
from .ties import merge_close, slack_of, snap

_BLOCK = 16_384
_NEVER = math.inf
"""Stands for the start of service of a customer who is turned away."""


def room_size(servers: Any, capacity: Any) -> tuple[float, float]:
    """The servers and the capacity as whole numbers, or ∞ for no limit."""
    servers, capacity = (
        math.inf if value == math.inf else checks.whole(name, value)
        for name, value in (("servers", servers), ("capacity", math.inf if capacity is None else capacity))
    )
    if capacity < servers:
        raise ValueError(
            f"capacity counts those in service too, so it must be at least servers = {servers}; got {capacity}. "
            f"For {capacity} waiting places, give capacity={servers + capacity}"
        )
    return servers, capacity


def starts_of_service(arrival: Array, service: Array, servers: float, capacity: float, slack: float) -> Array:
    """Each customer takes the server who is free first, unless that means waiting and the line is full."""
    count = arrival.size
    free = [-math.inf] * int(min(servers, count))  # a heap of the times at which the servers come free
    places = int(min(capacity - len(free), count))
    # The line is served in order, so it is full if the last `places` who joined it have all yet to start.
    line = deque([-math.inf] * places, maxlen=places)
    start = np.empty(count)
    for block in batches(count, _BLOCK):
        starts = []
        for now, size in zip(arrival[block].tolist(), service[block].tolist(), strict=True):
            begin = free[0]
            if begin <= now + slack:
                begin = now
            elif not places or line[0] > now + slack:
                starts.append(_NEVER)
                continue
            else:
                line.append(begin)
            heapreplace(free, begin + size)
            starts.append(begin)
        start[block] = starts
    return start


def serve_in_a_room(arrival: Array, servers: float, capacity: float, known: dict[str, Any], *, ties: bool) -> "RoomRun":
    """The run of those who get in. `ties` says whether two events can fall at the same moment."""
    service, clock = known["service"], arrival - arrival[0]  # small times keep more digits
    if np.spacing(clock[-1]) > 1e-3 * service.mean() > 0:
        raise ValueError(
            f"the run lasts {clock[-1]:.3g}, and so large a clock cannot tell the time to within a service of "
            f"{service.mean():.3g}. Check that arrivals and services use the same unit of time"
        )
    slack = slack_of(arrival, service, 1, arrival[0]) if ties else 0.0
    start = starts_of_service(clock, service, servers, capacity, slack)
    if ties:  # rounding error builds up for as long as one service follows straight on from another
        longest = np.diff(np.flatnonzero(start == clock), append=clock.size).max()
        slack = slack_of(arrival, service, longest, arrival[0])
        start = starts_of_service(clock, service, servers, capacity, slack)
    admitted = start < _NEVER
    comes, wait, service = arrival[admitted], (start - clock)[admitted], service[admitted]
    start, departure = comes + wait, comes + (wait + service)
    if slack:
        together = snap(merge_close(np.append(start, departure), slack), arrival, slack)
        start, departure = (np.maximum(times, comes) for times in np.split(together, 2))
    priority = None if known["priority"] is None else known["priority"][admitted]
    known = known | {"service": service, "priority": priority, "servers": servers, "capacity": capacity, "slack": slack}
    last_one_out = np.append(-np.inf, np.maximum.accumulate(departure)[:-1])
    known |= {"_firsts": np.flatnonzero(last_one_out <= comes), "_offered": arrival, "_admitted": admitted}
    return RoomRun(arrival=comes, wait=wait, _start=start, _departure=departure, **known)


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class RoomRun(ScheduledRun):
    """A run with several servers or a limited room. Its arrays leave out those who were turned away."""

    _offered: Array
    _admitted: Array

    @property
    def admitted(self) -> Array:
        return self._admitted

    @property
    def turned_away(self) -> Array:
        return self._offered[~self._admitted]

    def busy_periods(self) -> BusyPeriods:
        firsts = self._openers()
        start, end = self.arrival[firsts], np.maximum.reduceat(self.departure, firsts)
        return BusyPeriods(start, end - start, np.diff(firsts, append=len(self)))

    def _window(self) -> tuple[float, float]:
        """A simulated room may be far from empty in its steady state, so filling and draining it are left out."""
        if self.queue is None:
            return super()._window()
        return self._offered[self._offered.size // 10], self._offered[-1]

    def _caveat(self, of: str, samples: Array, wait: float, estimate: Estimate, skip: int) -> str | None:
        if of == "wait" and self.capacity == self.servers:
            return None  # nobody can wait
        return caveats.from_a_room(self, self._offered, of, samples, estimate, skip)
