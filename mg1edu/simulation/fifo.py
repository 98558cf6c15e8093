"""First come, first served, by Lindley's recursion."""

from bisect import bisect_left
from collections.abc import Callable

import numpy as np

from .._helpers.checks import Array
from .._helpers.quadrature import batches
from ..laws import ServiceLaw
from .ties import slack_of

_BLOCK = 16_384

Delay = Callable[[float], float]
"""The wait of the customer who finds the system empty, given how long it has been empty."""


def lindley(gaps: Array, service: Array) -> Array:
    """W_(i+1) = max(W_i + S_i − gap_i, 0) with W_0 = 0, and no loop over customers.

    The wait is the height of the walk Σ (S_i − gap_i) above its lowest point so far. The walk
    restarts in each block, so that it never drifts far enough from 0 to lose digits.
    """
    wait = np.zeros(service.size)
    for block in batches(gaps.size, _BLOCK):
        walk = np.cumsum(service[block] - gaps[block])
        walk += wait[block.start]
        # This is np.minimum.accumulate(np.minimum(walk, 0)), the lowest point so far, but faster. Read as an
        # unsigned integer, a negative float is larger the lower it is, and NumPy compares integers more quickly.
        lowest = np.maximum.accumulate(np.minimum(walk, 0).view(np.uint64)).view(np.float64)
        np.subtract(walk, lowest, out=wait[block.start + 1 : block.stop + 1])
    return wait


def careful_lindley(gaps: Array, service: Array) -> Array:
    """The waits of `lindley`, but precise even when a long gap is followed by very short services.

    A first pass finds the gaps in which the system empties. Each is cut to just long enough, so the walk stays near 0.
    """
    return lindley(np.minimum(gaps, _outlasting(gaps, service, lindley(gaps, service))), service)


def _outlasting(gaps: Array, service: Array, wait: Array) -> Array:
    """For each customer, a gap just long enough for the system to empty, with a margin for the rounding in `wait`."""
    enough = wait[:-1] + service[:-1]
    for block in batches(gaps.size, _BLOCK):
        enough[block] += 1e-13 * (gaps[block].sum() + enough[block].max() + service[block].sum())
    return enough


def lindley_with_ties(arrival: Array, service: Array) -> tuple[Array, float]:
    """`careful_lindley`'s waits, and the slack: the most that rounding adds to a time. A wait within it becomes 0."""
    gaps = np.diff(arrival)
    wait = careful_lindley(gaps, service)
    longest = np.diff(np.flatnonzero(wait == 0), append=wait.size).max()
    slack = slack_of(arrival, service, longest, arrival[0])
    if ((wait > 0) & (wait <= slack)).any():
        wait = lindley(np.where(wait[1:] <= slack, _outlasting(gaps, service, wait) + 2 * slack, gaps), service)
    return wait, slack


def lindley_with_delay(
    gaps: Array, service: Array, delay: Delay, slack: float = 0.0, gathering: Array | None = None
) -> tuple[Array, Array]:
    """The waits when the server is not ready at once, and who finds the system empty. gaps[0] is idle time.

    Whoever finds it empty waits for the `delay`, and under the N-policy for their own entry of `gathering` too.
    """
    wait, firsts, work = np.empty(service.size), [], 0.0
    for block in batches(service.size, _BLOCK):
        waits = []
        for i, (gap, size) in enumerate(zip(gaps[block].tolist(), service[block].tolist(), strict=True), block.start):
            work -= gap
            if work <= slack:
                firsts.append(i)
                work = delay(max(-work, 0.0)) + (0.0 if gathering is None else float(gathering[i]))
            waits.append(work)
            work += size
        wait[block] = waits
    return wait, np.array(firsts)


def setups(law: ServiceLaw, rng: np.random.Generator) -> Delay:
    """A fresh set-up time, however long the server was off."""
    drawn: list[float] = []

    def delay(idle: float) -> float:
        if not drawn:
            drawn.extend(law.rvs(4096, rng=rng).tolist())
        return drawn.pop()

    return delay


def gathering_times(arrival: Array, n: int) -> Array:
    """For the N-policy: the time from each arrival until n − 1 more have come, or until the run's last arrival."""
    return arrival[np.minimum(np.arange(arrival.size) + n, arrival.size) - 1] - arrival


def vacations(law: ServiceLaw, rng: np.random.Generator, slack: float = 0.0) -> Delay:
    """What is left of the vacation in progress, when they have followed each other since the system emptied."""
    ends, used = [0.0], 0

    def delay(idle: float) -> float:
        nonlocal ends, used
        comes = ends[used] + idle
        while (used := bisect_left(ends, comes - slack, used + 1)) == len(ends):
            comes -= ends[-1]
            ends, used = [0.0, *np.cumsum(law.rvs(4096, rng=rng)).tolist()], 0
        return max(ends[used] - comes, 0.0)

    return delay
