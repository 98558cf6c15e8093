"""What the times of starting and leaving say about the server."""

from collections.abc import Callable

import numpy as np

from .._helpers.checks import Array
from .assumptions import Check

# A little overlap or overtaking is allowed: timing by hand has slips, and a cashier may start on the next one early.
_SLIGHT_OVERLAP = 0.02
_FEW_OVERTAKERS = 0.01


def count_servers(start: Array, end: Array, slack: float, row: Callable[[int], str]) -> tuple[int, Check]:
    """How many servers the log shows, and whether that is one. An overlap within `slack` may be rounding."""
    order = np.lexsort((end, start))
    start, end = start[order], np.maximum(end - slack, start)[order]
    shared = _shared(start, end)
    if not shared.any():
        return 1, Check(True, "No two services overlap, so the log shows one server.")
    peak = int((np.arange(1, start.size + 1) - np.sort(end).searchsorted(start, "right"))[end > start].max())
    found = f"{np.count_nonzero(shared):,} of the services began before an earlier one had ended"
    first = int((shared > 0).argmax())
    if shared.sum() <= _SLIGHT_OVERLAP * (end - start).sum():
        brief = f"So {peak} servers were at work, but so briefly that the log is taken to show one."
        return 1, Check(True, f"{found}, first at {row(order[first])}. {brief}")
    longest = int(end[:first].argmax())
    if np.count_nonzero(shared) > 1 and not _shared(np.delete(start, longest), np.delete(end, longest)).any():
        return 1, Check(None, f"{found}, always that of {row(order[longest])}. Check its times, or count 2 servers.")
    return peak, Check(False, f"The log shows {peak} servers, where M/G/1 has one: {found}, with up to {peak} at once.")


def _shared(start: Array, end: Array) -> Array:
    """For how long each service, in order of starting, ran beside an earlier one."""
    busy_until = np.append(-np.inf, np.maximum.accumulate(end)[:-1])
    return np.maximum(np.minimum(busy_until, end) - start, 0)


def recover_services(arrival: Array, end: Array) -> Array:
    """One server starts on a customer when they arrive or when the one before leaves, whichever is later."""
    order = end.argsort(kind="stable")
    service = np.empty(end.size)
    service[order] = end[order] - np.maximum(arrival[order], np.append(-np.inf, end[order][:-1]))
    return np.maximum(service, 0)


def overtakers(arrival: Array, moment: Array, slack: float) -> Array:
    """Who reached `moment` before somebody who had arrived earlier. The arrivals are sorted."""
    latest = np.append(-np.inf, np.maximum.accumulate(moment))
    return np.flatnonzero(moment < latest[arrival.searchsorted(arrival - slack)] - slack)


def check_first_come(arrival: Array, end: Array, slack: float, row: Callable[[int], str]) -> Check:
    """Whether the customers left in the order that `recover_services` takes for granted."""
    early = overtakers(arrival, end, slack)
    if not early.size:
        return Check(True, "Customers left in the order they came, as from one first-come server.")
    found = f"{early.size:,} of the customers left before someone who came earlier, first at {row(early[0])}"
    if early.size <= _FEW_OVERTAKERS * end.size:
        return Check(True, f"{found}. That contradicts one first-come server, but too seldom to matter.")
    return Check(None, f"The log contradicts one first-come server: {found}.")
