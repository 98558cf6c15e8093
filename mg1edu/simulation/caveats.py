"""The reasons not to trust the interval round a simulated mean."""

import math
from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import product
from typing import Any

import numpy as np

from .._helpers.checks import Array
from ..laws import Deterministic, Mixture, ServiceLaw
from ..theory import MG1
from .estimate import BATCHES, Estimate
from .record import Record

_INTERRUPT_LONG_JOBS = ("ps", "plifo", "psjf", "srpt")
_RELAXATIONS, _FEWEST_DELAYED, _LARGEST_SHARE = 250, 200, 0.1
_TOO_SHORT = "the run is too short for its interval ({:,} customers): "
_TOO_RARE = "it can expect only {:.2g} {} longer than {:.3g}, yet those move the mean by about {:.2g}"
_TOO_FEW = "the mean rests on only {} values above 0"
_NEEDS = "this load and variability need about {:,.0f}"
_HEAVY_TAIL = "the longest services thin out like x^−{:.2g}, so their variance may even be infinite"
_STRETCHES, _FEWEST_BURSTS = 200, 30
_HIDDEN_SHARE = {2: 0.25, 10: 0.8}
"""How far times so long that a run expects only 2 (or 10) of them may move its mean, in half-widths of the interval."""


def from_the_model(
    queue: MG1 | None,
    absence: ServiceLaw | None,
    discipline: str,
    *,
    servers: float = 1,
    capacity: float = math.inf,
    batch_size: ServiceLaw | None = None,
) -> str | None:
    """A reason that lies in the model itself, so that a longer run would not help."""
    bounded = capacity < math.inf or servers == math.inf
    if queue is not None and not bounded and not MG1(queue.arrival_rate / servers, queue.service).stable:
        load = f"ρ = {queue.utilization / servers:.6g}{' for each server' if servers > 1 else ''}"
        return f"{load} is not below 1, so waits grow without end and have no long-run mean"
    # About λx customers pile up behind a job of size x, and each waits about x, so the mean wait depends on E[S²].
    # If they can interrupt it, or cannot pile up, it depends only on E[S].
    order = 1 if discipline in _INTERRUPT_LONG_JOBS or bounded else 2
    certain = servers == 1  # with more servers, those behind a huge job may be served by another
    orders = [(None if queue is None else queue.service, order), (absence, order)]
    for law, order in [*orders, (batch_size, 1 if capacity < math.inf else 2)]:
        if law is not None and law.moment(order) == math.inf:
            verb = "is" if certain else "may be"
            return f"{law} has infinite variance, so the true mean {verb} infinite, whatever a run shows"
        if law is not None and law.moment(2 * order) == math.inf:
            return (
                f"{law} has an infinite moment of order {2 * order}, so the average {'has' if certain else 'may have'} "
                "infinite variance and the interval is too narrow at any length of run"
            )
    return None


def from_the_data(arrival: Array, service: Array, samples: Array, longest_period: int, discipline: str) -> str | None:
    """Signs, in the run itself, that it is too short."""
    count, gaps = service.size, np.diff(arrival)
    short = _TOO_SHORT.format(count)
    if (delayed := np.count_nonzero(samples)) < _FEWEST_DELAYED:
        return short + _TOO_FEW.format(delayed)
    if not 0 < service.mean() < gaps.mean():
        return f"{short}its work does not fit in its time, so the queue never settles"
    # In heavy traffic a queue forgets its state after about (c_a² + c_s²) / (1 − ρ)² customers.
    variability = gaps.var() / gaps.mean() ** 2 + service.var() / service.mean() ** 2
    needed = _RELAXATIONS * variability / (1 - service.mean() / gaps.mean()) ** 2
    if count < needed:
        return short + _NEEDS.format(float(f"{needed:.2g}"))
    if longest_period > service.size / BATCHES:
        return f"{short}one busy period of {longest_period:,} customers outlasts a whole batch"
    if (index := _tail_index(service)) < 2:
        return _HEAVY_TAIL.format(index)
    share = service.max() ** 2 / (service @ service)
    if share > _LARGEST_SHARE and discipline not in _INTERRUPT_LONG_JOBS:
        return f"{short}one job makes {share:.0%} of ΣS², on which the mean wait depends"
    return None


def from_the_unseen(run: Record, wait: float, estimate: Estimate, kept: float) -> str | None:
    """Times so rare that a run of this length holds only a few, and so long that the mean depends on them.

    Batch means cannot show a time that the run never drew, but the law can. `wait` is the mean wait of the
    customers in the `estimate`, and `kept` the share of the run that follows the warm-up.
    """
    if run.queue is None:
        return None
    lam, spare, count = run.queue.arrival_rate, 1 - run.queue.utilization, len(run)
    short = _TOO_SHORT.format(count)
    # One huge job is compared with the ΣS² that the law expects. Other huge jobs in this run's own sum could hide it.
    if run.discipline not in _INTERRUPT_LONG_JOBS:
        share = run.service.max() ** 2 / (count * run.queue.service.moment(2))
        if share > _LARGEST_SHARE:
            return f"{short}one job makes {share:.0%} of the ΣS² to be expected, on which the mean wait depends"
    relative = wait / run.wait.mean() if wait else 0.0
    drawn = {
        "services": (run.queue.service, count),
        "absences": (run.absence, run.absences),
        **_drawn_for_arrivals(run, count),
    }
    for (name, law, draws), (few, allowed) in product(_taken_apart(drawn), _HIDDEN_SHARE.items()):
        rare = _exceeded_by(law, few / (draws * kept))
        if name == "batches":
            hidden = run.queue.service.mean() * _beyond(law, rare, 2) / (2 * law.mean() * spare)
        elif name == "gaps" or run.discipline in _INTERRUPT_LONG_JOBS:
            hidden = wait * _beyond(law, rare, 1) / law.mean() / spare  # they change the load
        else:
            hidden = relative * lam * draws / count * _beyond(law, rare, 2) / (2 * spare)  # as in Pollaczek–Khinchine
        if name == "services" and estimate.value > wait:  # a response holds the customer's own service too
            hidden += _beyond(law, rare, 1)
        if hidden > allowed * (estimate.high - estimate.low) / 2:
            return short + _TOO_RARE.format(draws * kept * law.sf(rare), name, rare, hidden)
    return None


def from_a_room(run: Record, offered: Array, of: str, samples: Array, estimate: Estimate, skip: int) -> str | None:
    """The counterpart of the three functions above, for several servers or a limited room.

    Such a run may be overloaded and never empty, and still settle. `of` is "wait", "response" or "loss". `offered`
    has the times of all arrivals, including those who were turned away.
    """
    room: dict[str, Any] = {"servers": run.servers, "capacity": run.capacity, "batch_size": run.batch_size}
    if caveat := from_the_model(run.queue, None, run.discipline, **room):
        return caveat
    count = offered.size * (1 - skip / (offered.size if of == "loss" else len(run)))
    short, gaps, service = _TOO_SHORT.format(round(count)), np.diff(offered), run.service
    if (seen := np.count_nonzero(samples)) < _FEWEST_DELAYED:
        return short + _TOO_FEW.format(seen)
    if not (gaps.any() and service.any()):
        return f"{short}its arrivals or its services take no time"
    work = service.mean() / gaps.mean()
    load, scv = work / run.servers, service.var() / service.mean() ** 2
    if load >= 1 and run.capacity == math.inf:
        return f"{short}its work does not fit in its time, so the queue never settles"
    # The line forgets its state once it has drifted to empty or full, or wandered across the room by chance. The
    # servers forget theirs in about one service. Each of these times is counted in customers.
    variability, places = max(gaps.var() / gaps.mean() ** 2 + scv, 1e-9), max(run.capacity - run.servers, 1)
    wandering = places**2 / (math.pi**2 * variability) if run.servers < math.inf else 1
    memory = 1 / ((1 - load) ** 2 / variability + 1 / wandering)
    filling = min(places * load / (load - 1), wandering) / 5 if load > 1 else 0
    needed = _RELAXATIONS * (max(memory, filling) + work * (1 + scv) / 2)
    if count < needed:
        return short + _NEEDS.format(float(f"{needed:.2g}"))
    # Losses and long lines come in bursts, and it is the bursts that must be many.
    stretches = np.linspace(0, samples.size, _STRETCHES, endpoint=False, dtype=int)
    if (bursts := np.count_nonzero(np.add.reduceat(samples, stretches))) < _FEWEST_BURSTS:
        return f"{short}the mean rests on only {bursts} short stretches of it"
    if (index := _tail_index(service)) < 2:
        return _HEAVY_TAIL.format(index)
    return _unseen_in_a_room(run, of, estimate, count, short)


def _unseen_in_a_room(run: Record, of: str, estimate: Estimate, count: float, short: str) -> str | None:
    """As `from_the_unseen`, with rough upper bounds in place of Pollaczek–Khinchine."""
    if run.queue is None:
        return None
    service, lam = run.queue.service, run.queue.arrival_rate
    drawn = {
        "services": (service, count * len(run) / run.admitted.size),
        **_drawn_for_arrivals(run, count),
    }
    spare = 1 - run.queue.utilization / run.servers
    for (name, law, draws), (few, allowed) in product(_taken_apart(drawn), _HIDDEN_SHARE.items()):
        rare = _exceeded_by(law, few / draws)
        # The rare values' share of the total: of the work for services, of time for gaps, of customers for batches.
        share = _beyond(law, rare, 1) / law.mean()
        if name == "gaps":
            hidden = share * estimate.value
        elif of == "loss":
            hidden = share * min(1 - spare, 1) if name == "services" else share
        else:
            places = run.capacity - run.servers if run.capacity < math.inf else math.inf
            hidden = share * places * service.mean() / run.servers if share else 0.0  # the room fills
            if spare > 0:  # or the line grows as it would before one server who is as fast as all of them
                weight = lam / run.servers if name == "services" else service.mean() / law.mean()
                hidden = min(hidden, weight * _beyond(law, rare, 2) / (2 * run.servers * spare))
            hidden = 0.0 if run.servers == math.inf else hidden
            hidden += share * service.mean() if of == "response" and name == "services" else 0.0
        if hidden > allowed * (estimate.high - estimate.low) / 2:
            return short + _TOO_RARE.format(draws * law.sf(rare), name, rare, hidden)
    return None


def _drawn_for_arrivals(run: Record, count: float) -> dict[str, tuple[ServiceLaw | None, float]]:
    """The laws behind `count` arrivals, each with the number of draws from it."""
    batches = count / run.batch_size.mean() if run.batch_size else 0
    return {"gaps": (run.interarrival, count), "batches": (run.batch_size, batches)}


def _taken_apart(drawn: Mapping[str, tuple[ServiceLaw | None, float]]) -> Iterator[tuple[str, ServiceLaw, float]]:
    """The laws that a run draws from. A law with breakdowns or rework has no cdf, so its ingredients are used."""
    for name, (law, draws) in drawn.items():
        if law is None:
            continue
        for times, part in law.ingredients():
            if times >= 1:
                yield name, part, draws * times
            else:  # only some services include this part, and the rest stand in with the mean time
                yield name, Mixture([part, Deterministic(law.mean())], [times, 1 - times]), draws


@lru_cache(maxsize=16)
def _exceeded_by(law: ServiceLaw, share: float) -> float:
    return law.ppf(max(1 - share, 0))


@lru_cache(maxsize=16)
def _beyond(law: ServiceLaw, x: float, order: int) -> float:
    """E[S^order] − E[min(S, x)^order]."""
    hidden = law.moment(order) - law.partial_moment(order, np.array([x])).item() - x**order * law.sf(x)
    return hidden if hidden > 1e-9 * law.moment(order) else 0.0


def _tail_index(service: Array) -> float:
    """Hill's estimate of α in P(S > x) ≈ C x^−α, from the √n longest services."""
    count = math.isqrt(service.size)
    longest = np.partition(service, -count)[-count:]
    if not 0 < longest[0] < longest.max():
        return math.inf
    return float(1 / np.log(longest / longest[0]).mean())
