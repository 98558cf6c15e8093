"""`simulate` draws the customers and `replay` is given them. Both then serve them in the same way."""

import math
import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._helpers import checks
from .._helpers.checks import Array
from ..laws import Deterministic, ServiceLaw
from ..scheduling.disciplines import BY_CLASS, NON_PREEMPTIVE, absence, known_name, threshold
from ..theory.classes import merge
from .customers import Model, draw_batch_gaps, draw_gaps, draw_services, source_of
from .fifo import careful_lindley, gathering_times, lindley, lindley_with_delay, lindley_with_ties, setups, vacations
from .orders import serve_in_order
from .room import room_size, serve_in_a_room
from .run import Run, ScheduledRun
from .ties import merge_close, slack_of, snap

MOST_CUSTOMERS = 100_000_000
"""A plain FIFO run holds four arrays of floats, so this many take about 3 GB."""

MOST_SCHEDULED = 20_000_000
"""Any other run needs about five times the memory, and a step of Python for each customer."""

MOST_VACATIONS = 1_000_000_000

Seed = int | np.random.Generator | None


def simulate(
    queue: Model,
    customers: int = 100_000,
    *,
    discipline: str = "fifo",
    interarrival: Any = None,
    vacation: Any = None,
    setup: Any = None,
    n_policy: int = 1,
    servers: float = 1,
    capacity: int | None = None,
    rng: Seed = None,
) -> Run:
    """Run the queue from empty, at time 0, and give the `Run`. See Chapter 10, "How far can you trust a run?".

    - `queue` is an MG1, MG1K, BatchMG1 or GM1; or a list with an MG1 for each class, the most urgent first. Its unit
      of time is that of every other law here, and of the run.
    - `customers` is how many arrive. The run ends when they have all left.
    - `discipline`, `vacation`, `setup` and `n_policy` are as for `mg.scheduling.mean_response`.
    - `interarrival` is the law of the gaps between arrivals, of mean 1/λ, if they are not Poisson.
    - `servers` is how many share one first-come line. It may be `math.inf`.
    - `capacity` is the most who can be present, those in service included. Whoever finds that many is turned away.
    - `rng` is a seed or a NumPy generator. The same seed gives the same run.

    >>> import mg1edu as mg
    >>> queue = mg.MG1(0.5, mg.Exponential(mean=1))
    >>> round(mg.simulate(queue, 10**6, rng=1).mean_wait(), 1)
    1.0
    >>> round(mg.simulate(queue, servers=2, capacity=2, rng=1).loss_probability(), 2)
    0.08
    """
    discipline = known_name(discipline)
    classes, gap_law, batch_size, capacity = source_of(queue, interarrival, capacity)
    whole = merge(classes)
    if whole.arrival_rate == 0:
        raise ValueError("a simulation needs an arrival_rate above 0, or no customer ever comes; got 0")
    away, n = absence(discipline, vacation, setup), threshold(discipline, n_policy, vacation)
    ready = away is None and n == 1
    room = _room(servers, capacity, discipline, ready)
    plain = discipline == "fifo" and ready and room is None
    customers = checks.whole("customers", customers)
    _require_memory(customers, plain)
    if n > customers:
        raise ValueError(f"n_policy = {n:,} needs at least that many customers to wake the server, got {customers:,}")
    generator = np.random.default_rng(rng)
    if batch_size is None:
        gaps = draw_gaps(whole.arrival_rate, gap_law, customers, generator)
    else:
        gaps = draw_batch_gaps(whole.arrival_rate, batch_size, customers, generator)
    service, priority = draw_services(classes, customers, generator)
    known: dict[str, Any] = {"service": service, "priority": priority, "queue": whole, "absence": away}
    known |= {"interarrival": gap_law, "batch_size": batch_size}
    # Two events can fall at the same instant only if the gaps take certain exact values, or if customers come in
    # batches. Such ties need the slower code, which keeps rounding from deciding their order.
    atomic = gap_law is not None and any(part.atoms()[0].size for _, part in gap_law.ingredients())
    ties = atomic or (batch_size is not None and not plain)
    if plain and not ties:
        wait = (lindley if batch_size is None else careful_lindley)(gaps[1:], service)
        return Run(arrival=np.cumsum(gaps, out=gaps), wait=wait, **known)
    arrival = np.cumsum(gaps, out=gaps)
    if room:
        return serve_in_a_room(arrival, *room, known, ties=ties)
    return _serve(discipline, arrival, generator, known, setup=setup is not None, ties=ties, n=n)


def replay(
    arrival_times: ArrayLike,
    service_times: ArrayLike,
    *,
    discipline: str | None = None,
    priority: ArrayLike | None = None,
    vacation: Any = None,
    setup: Any = None,
    servers: float = 1,
    capacity: int | None = None,
    rng: Seed = None,
) -> Run:
    """Serve the given customers, starting from empty, and give the `Run`. See Chapter 1, "From one wait to the next".

    - `arrival_times` are clock times in increasing order, and `service_times` are durations: plain numbers, in one
      unit.
    - `discipline` is "fifo" unless another is named.
    - `priority` has a number for each customer. Under a priority discipline the lowest goes first.
    - `vacation`, `setup`, `servers` and `capacity` are as for `simulate`. Vacations begin at time 0, or at an
      earlier first arrival. The run's `admitted` says who got in.
    - `rng` is a seed or a NumPy generator, for the "random" order and for drawing vacations and set-up times.

    >>> import mg1edu as mg
    >>> mg.replay([0, 1, 2], [3, 2, 1], discipline="sjf").wait.tolist()
    [0.0, 3.0, 1.0]
    >>> mg.replay([0, 1, 2, 3], [5, 5, 5, 5], servers=2, capacity=3).admitted.tolist()
    [True, True, True, False]
    """
    named, discipline = discipline is not None, known_name("fifo" if discipline is None else discipline)
    away = absence(discipline, vacation, setup)
    room = _room(servers, capacity, discipline, away is None)
    arrival = checks.sequence("arrival_times", arrival_times, signed=True)
    service = checks.sequence("service_times", service_times)
    ranks = None if priority is None else checks.sequence("priority", priority, signed=True)
    for name, given in (("service_times", service), ("priority", ranks)):
        if given is not None and given.size != arrival.size:
            raise ValueError(
                f"each customer needs one of each, got {arrival.size} arrival_times and {given.size} {name}"
            )
    if ranks is None and discipline in BY_CLASS:
        raise ValueError(f"discipline {discipline!r} needs priority=, a number for each customer (lowest first)")
    _require_memory(arrival.size, discipline == "fifo" and away is None and room is None)
    gaps = np.diff(arrival)
    if (gaps < 0).any():
        i = int((gaps < 0).argmax()) + 1
        raise ValueError(
            f"arrival_times must be clock times in increasing order, but arrival_times[{i}] = {arrival[i]} "
            f"follows {arrival[i - 1]}; sort the customers, or use np.cumsum if these are gaps"
        )
    if ranks is not None and not named:
        warnings.warn(
            'priority= has no effect on the default order, first come first served. Add discipline="priority" or '
            '"preemptive-priority"; or discipline="fifo", to keep the numbers only as labels',
            stacklevel=2,
        )
    known: dict[str, Any] = {"service": service, "priority": ranks, "absence": away}
    if room:
        return serve_in_a_room(arrival, *room, known, ties=True)
    return _serve(discipline, arrival, np.random.default_rng(rng), known, setup=setup is not None, ties=True)


def _room(servers: Any, capacity: Any, discipline: str, always_ready: bool) -> tuple[float, float] | None:
    """The servers and the capacity, or None for one server and unlimited room."""
    room = room_size(servers, capacity)
    if room == (1, math.inf):
        return None
    if discipline != "fifo" or not always_ready:
        other = "a vacation, a set-up or an N-policy" if discipline == "fifo" else f"discipline {discipline!r}"
        raise ValueError(
            f"several servers or a capacity can be simulated only first come first served, and with servers who are "
            f"always ready; not with {other}"
        )
    return room


def _serve(
    discipline: str,
    arrival: Array,
    rng: np.random.Generator,
    known: dict[str, Any],
    *,
    setup: bool,
    ties: bool,
    n: int = 1,
) -> Run:
    """Find the busy periods, which are the same under every discipline, and then the order within each."""
    service, away, origin = known["service"], known["absence"], min(arrival[0], 0)
    if away is None and n == 1:
        fifo, slack = lindley_with_ties(arrival, service) if ties else (careful_lindley(np.diff(arrival), service), 0.0)
        if discipline == "fifo":
            return Run(arrival=arrival, wait=fifo, slack=slack, **known)
        return _schedule(discipline, arrival, fifo, np.flatnonzero(fifo == 0), slack, rng, known)
    woken = setup or away is None  # the server restarts because of an arrival, and not as a vacation ends
    steps = arrival.size + (0 if woken else _count_vacations(away, arrival))
    slack = slack_of(arrival, service, steps, arrival[0] if woken else origin) if ties else 0.0
    delay = setups(away or Deterministic(0), rng) if woken else vacations(away, rng, slack)
    gathering = gathering_times(arrival, n) if n > 1 else None
    fifo, firsts = lindley_with_delay(np.diff(arrival, prepend=origin), service, delay, slack, gathering)
    known["absences"] = firsts.size if woken else max((arrival[-1] - origin - service.sum()) / away.mean(), 1)
    return _schedule(discipline, arrival, fifo, firsts, slack, rng, known)


def _schedule(
    discipline: str,
    arrival: Array,
    fifo: Array,
    firsts: Array,
    slack: float,
    rng: np.random.Generator,
    known: dict[str, Any],
) -> Run:
    service = known["service"]
    counts = np.diff(firsts, append=service.size)
    origin, late = np.repeat(arrival[firsts], counts), np.repeat(fifo[firsts], counts)
    comes = arrival - origin - late  # counted from the first service of the busy period
    until = np.append(comes[1:], np.inf)
    until[firsts - 1] = np.inf
    if discipline in BY_CLASS and known["priority"] is None:
        known["priority"] = np.zeros(service.size, int)
    urgency = known["priority"] if discipline in BY_CLASS else merge_close(service, slack)
    begin, end = serve_in_order(discipline, until, service, urgency, rng, slack)
    end = np.maximum(end, comes)
    begin = np.clip(begin, comes, end)
    wait = begin - comes if discipline in NON_PREEMPTIVE else np.maximum(end - (comes + service), 0)
    wait[wait <= slack] = 0
    # Going back to clock time rounds, and must not carry a departure into the next busy period.
    closes = np.repeat(np.append(arrival[firsts[1:]], np.inf), counts)
    start, departure = (np.clip(origin + (late + time), arrival, closes) for time in (begin, end))
    if slack:
        start, departure = np.split(snap(merge_close(np.append(start, departure), slack), arrival, slack), 2)
        start, departure = np.maximum(start, arrival), np.maximum(departure, arrival)
    known |= {"discipline": discipline, "slack": slack}
    return ScheduledRun(arrival=arrival, wait=wait, _start=start, _departure=departure, _firsts=firsts, **known)


def _count_vacations(away: ServiceLaw, arrival: Array) -> float:
    count = (arrival[-1] - min(arrival[0], 0)) / away.mean()
    if count > MOST_VACATIONS:
        raise ValueError(
            f"a run has room for at most {MOST_VACATIONS:,} vacations, but {count:.3g} of {away} fit between "
            f"time 0 and the last arrival at {arrival[-1]:.6g}"
        )
    return count


def _require_memory(customers: int, plain: bool) -> None:
    most = MOST_CUSTOMERS if plain else MOST_SCHEDULED
    if customers > most:
        which = "" if plain else " for anything but plain FIFO"
        raise ValueError(f"customers must be at most {most:,}{which} to fit in memory, got {customers:,}")
