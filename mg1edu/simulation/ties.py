"""Events that coincide on paper, and miss each other in floating point: 0.1 + 0.2 is not 0.3.

Which of two such events comes first decides who is served, so it must not be left to rounding, or the
result would depend on the unit of time. Times that differ by at most a run's `slack` count as equal.
"""

import math

import numpy as np

from .._helpers.checks import Array


def slack_of(arrival: Array, service: Array, steps: float, origin: float) -> float:
    """How far apart rounding can put two equal times, if each is up to `steps` additions away from `origin`."""
    span = arrival[-1] - origin + service.max()
    summing, clock = (16 + steps) * np.spacing(span), 2 * _clock_step(arrival)
    # The slack must stay well below a typical service, or real services would be taken for rounding.
    if 2 * np.count_nonzero(service > max(2**14 * summing, 8 * (clock + summing))) > np.count_nonzero(service):
        return float(clock + summing)  # most services are far longer, so the slow median is not needed
    typical = np.median(service[service > 0]) if service.any() else span
    return float(min(clock + min(summing, typical / 2**14), typical / 8))


def _clock_step(arrival: Array) -> float:
    """The step to which the arrival times were rounded."""
    step = float(np.spacing(np.abs(arrival[[0, -1]]).max()))
    # The times may have been rounded more coarsely before: as float32, or as large timestamps from which the first
    # was then subtracted. If so, they are all multiples of that coarser step.
    coarse = 2.0**-13
    while coarse > step and np.fmod(arrival[-64:], coarse).any():
        coarse /= 2
    exact = coarse == 2.0**-13  # whole numbers, halves and the like were not rounded at all
    return step if exact else max(step, coarse)


def snap(times: Array, onto: Array, slack: float) -> Array:
    """Move each time to the first of the sorted times `onto` that is within `slack` of it, if there is one."""
    if not slack:
        return times
    nearest = np.append(onto, math.inf)[onto.searchsorted(times - slack)]
    return np.where(nearest <= times + slack, nearest, times)


def merge_close(values: Array, slack: float) -> Array:
    """Give each cluster of values that is at most `slack` wide its lowest value."""
    if not slack:
        return values
    distinct, which = np.unique(values, return_inverse=True)
    opens = np.diff(distinct, prepend=-math.inf) > slack
    cluster = np.cumsum(opens) - 1
    lowest, highest = distinct[opens][cluster], distinct[np.append(opens[1:], True)][cluster]
    return np.where(highest - lowest <= slack, lowest, distinct)[which]
