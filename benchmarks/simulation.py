"""The simulator beside SimPy, Ciw and most-queue, in one process, on the same queue."""

import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

import mg1edu as mg

from .peers import LOAD, ciw_departures, peers, peers_with_a_room
from .report import Row
from .timing import best_times

_SERVICE = mg.Exponential(mean=1)
_QUEUE = mg.MG1(LOAD, _SERVICE)
_CLASSES = [mg.MG1(LOAD / 2, _SERVICE)] * 2
_OURS, _THEIRS = 1_000_000, 20_000


def measure() -> Iterator[Row]:
    for discipline, target in (("fifo", 150), ("ps", 12), ("srpt", 12), ("priority", 12), ("preemptive-priority", 12)):
        queue = _CLASSES if "priority" in discipline else _QUEUE
        yield _against_peers(discipline, partial(mg.simulate, queue, discipline=discipline), peers(discipline), target)
    for servers, places in ((1, 10), (5, 5)):
        room = partial(mg.simulate, mg.MG1(servers * LOAD, _SERVICE), servers=servers, capacity=servers + places)
        yield _against_peers(f"M/M/{servers}/{servers + places}", room, peers_with_a_room((servers, places)), 12)
    yield from _fifo_costs()
    yield from _agreement_with_ciw()


def _against_peers(
    title: str, simulate: Callable[..., mg.Run], others: dict[str, Callable[[int], float]], target: float
) -> Row:
    ours, *theirs = best_times(
        lambda: simulate(_OURS, rng=1).response.mean(),
        *(partial(run, _THEIRS) for run in others.values()),
    )
    rates = dict(zip(others, _THEIRS / np.array(theirs), strict=True))
    detail = ", ".join(f"{name} {rate:,.0f}/s" for name, rate in {"ours": _OURS / ours, **rates}.items())
    ratio = _OURS / ours / max(rates.values())
    return Row(f"{title}, against the fastest peer", ratio, "×", at_least=target, detail=detail)


def _fifo_costs() -> Iterator[Row]:
    def draw(customers: int) -> object:
        rng = np.random.default_rng(1)
        return rng.exponential(1 / LOAD, customers), rng.exponential(1, customers)

    run = partial(mg.simulate, _QUEUE, rng=1)
    small, large, drawing_small, drawing_large = best_times(
        *(partial(job, customers) for job in (run, draw) for customers in (10**6, 10**7)), rounds=7
    )
    yield Row("fifo, against drawing its numbers, 10⁶", small / drawing_small, "×", at_most=2)
    yield Row("fifo, against drawing its numbers, 10⁷", large / drawing_large, "×", at_most=2)
    yield Row("fifo, time of 10⁷ customers against 10⁶", large / small, "×", at_most=15, detail=f"{large:.2f} s")

    tracemalloc.start()
    longest = run(10**7)
    longest.mean_wait(), longest.departure
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    yield Row("fifo, peak memory for 10⁷ customers", peak / 1e9, "GB", at_most=1, detail="with departures and interval")


def _agreement_with_ciw() -> Iterator[Row]:
    run = mg.simulate([mg.MG1(0.3, mg.LogNormal(mean=mean, scv=2)) for mean in (0.5, 1, 1.4)], 5000, rng=1)
    assert run.priority is not None
    for discipline in ("fifo", "lifo", "ps", "priority", "preemptive-priority"):
        ours = mg.replay(run.arrival, run.service, discipline=discipline, priority=run.priority).departure
        classes = run.priority * ("priority" in discipline)
        worst = np.abs(ours - list(ciw_departures(discipline, run.arrival, run.service, classes).values())).max()
        yield Row(f"{discipline}, departures against Ciw's", worst, "", at_most=1e-8, detail="worst of 5,000")
    for servers, places in ((1, 0), (1, 4), (3, 0), (5, 5), (3, 5000)):
        service, title = run.service * servers, f"{servers} servers, {places} places"
        room = mg.replay(run.arrival, service, servers=servers, capacity=servers + places)
        theirs = ciw_departures("fifo", run.arrival, service, 0 * run.priority, (servers, places))
        same = np.flatnonzero(room.admitted).tolist() == list(theirs)
        worst = np.abs(room.departure - list(theirs.values())).max() if same else np.inf
        detail = f"{room.turned_away.size} turned away, {'the same' if same else 'others'} by Ciw"
        yield Row(f"{title}, departures against Ciw's", worst, "", at_most=1e-8, detail=detail)
