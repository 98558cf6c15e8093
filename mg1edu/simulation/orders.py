"""Chapter 8's disciplines. No order of service changes the busy periods, so Lindley's recursion finds them first.

Each function admits one customer at a time, and serves `until` the next arrives. The last customer of a busy
period has until = ∞. Times count from the start of the busy period, so that a very short service
keeps its digits however late in the run it comes. The results are the times at which the jobs begin or end.
A job that ends within `slack` of an arrival ends at that very moment, and leaves first.
"""

from collections.abc import Callable
from heapq import heappop, heappush
from math import inf
from typing import Any

import numpy as np

from .._helpers.checks import Array
from ..scheduling.disciplines import NON_PREEMPTIVE

Times = list[float]
_BLOCK = 4096


def serve_in_order(
    discipline: str, until: Array, service: Array, urgency: Array, rng: np.random.Generator, slack: float = 0.0
) -> tuple[Array, Array]:
    """When each job begins and ends. `urgency` is its class or its size, for the disciplines that rank by those.

    Whole busy periods are taken a block at a time, to keep the lists short.
    """
    begin, end = np.empty(service.size), np.empty(service.size)
    closings = np.flatnonzero(until == inf) + 1
    stops = np.unique(closings[closings.searchsorted([*range(_BLOCK, service.size, _BLOCK), service.size])])
    if discipline in NON_PREEMPTIVE:
        until = until - slack  # the server that comes free as a customer arrives must see that customer
    for block in map(slice, [0, *stops], stops):
        times = until[block].tolist(), service[block].tolist()
        places = np.arange(len(times[0]))
        if discipline == "ps":
            begin[block], end[block] = -inf, processor_sharing(*times)
        elif discipline == "srpt":
            begin[block], end[block] = shortest_remaining(*times, urgency[block].tolist(), slack)
        elif discipline == "random":
            begin[block] = without_preemption(*times, places.tolist(), list.append, _lottery(places.size, rng))
        else:
            key = {"fifo": places, "lifo": -places, "plifo": -places}.get(discipline, urgency[block])
            # One whole number holds the rank and, to break ties, the order of arrival.
            tickets = (np.unique(key, return_inverse=True)[1] * places.size + places).tolist()
            if discipline in NON_PREEMPTIVE:
                begin[block] = without_preemption(*times, tickets, heappush, heappop)
            else:
                begin[block], end[block] = with_preemption(*times, tickets, slack)
    return begin, begin + service if discipline in NON_PREEMPTIVE else end


def without_preemption(
    until: Times, size: Times, tickets: list[int], join: Callable[[Any, int], None], choose: Callable[[Any], int]
) -> Times:
    """Whenever the server is free, `choose` takes a ticket from the line."""
    count, clock = len(size), 0.0
    begin, line = [0.0] * count, list[int]()
    for ticket, stop in zip(tickets, until, strict=True):
        join(line, ticket)
        while line and clock < stop:
            job = choose(line) % count
            begin[job] = clock
            clock += size[job]
        if stop == inf:
            clock = 0.0
    return begin


def with_preemption(until: Times, left: Times, tickets: list[int], slack: float = 0.0) -> tuple[Times, Times]:
    """The lowest ticket present is always in service. An interrupted job resumes where it stopped."""
    count, clock = len(left), 0.0
    begin, end, present = [inf] * count, [0.0] * count, list[int]()
    for ticket, stop in zip(tickets, until, strict=True):
        heappush(present, ticket)
        while present:
            job = present[0] % count
            done = clock + left[job]
            if clock < begin[job] and clock + slack < stop:
                begin[job] = clock
            if done > stop + slack:
                left[job] = done - stop
                break
            end[job] = clock = done
            heappop(present)
        clock = 0.0 if stop == inf else stop
    return begin, end


def shortest_remaining(
    until: Times, size: Times, ranks: Times | None = None, slack: float = 0.0
) -> tuple[Times, Times]:
    """SRPT: the job with the least work left is always in service. `ranks` are the sizes, with near ties made exact."""
    count, clock = len(size), 0.0
    begin, end, present = [inf] * count, [0.0] * count, list[tuple[float, int, float]]()
    for newcomer, stop in zip(zip(ranks or size, range(count), size, strict=True), until, strict=True):
        heappush(present, newcomer)
        while present:
            _, job, left = present[0]
            done = clock + left
            if clock < begin[job] and clock + slack < stop:
                begin[job] = clock
            if done > stop + slack:
                left -= stop - clock
                present[0] = (left - slack, job, left)  # still the heap's least; the slack lets it win a tie
                break
            end[job] = clock = done
            heappop(present)
        clock = 0.0 if stop == inf else stop
    return begin, end


def processor_sharing(until: Times, size: Times) -> Times:
    """Everyone present gains service equally, so a job ends when the `share` has grown by its size."""
    end, present = [0.0] * len(size), list[tuple[float, int]]()
    clock = share = number = 0.0
    for newcomer, needs, stop in zip(range(len(size)), size, until, strict=True):
        heappush(present, (share + needs, newcomer))
        number += 1.0
        while present:
            goal, job = present[0]
            done = clock + (goal - share) * number
            if done > stop:
                share += (stop - clock) / number
                clock = stop
                break
            end[job] = clock = done
            share = goal
            number -= 1.0
            heappop(present)
        else:
            clock, share = (0.0, 0.0) if stop == inf else (stop, share)
    return end


def _lottery(count: int, rng: np.random.Generator) -> Callable[[list[int]], int]:
    """A fresh draw for every choice. One random rank for each job would keep the unlucky waiting."""
    draws = iter(rng.random(count).tolist())

    def choose(line: list[int]) -> int:
        winner = int(next(draws) * len(line))
        line[winner], line[-1] = line[-1], line[winner]
        return line.pop()

    return choose
