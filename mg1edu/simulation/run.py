"""One run of the queue, customer by customer, and the sample paths that the chapters draw."""

import math
import warnings
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._helpers import checks
from .._helpers.checks import Array
from .._helpers.table import html_table
from ..errors import EstimateWarning
from ..scheduling.disciplines import PREEMPTIVE
from . import caveats
from .estimate import Estimate, batch_means
from .observed import ObservedCount, ObservedTime
from .record import Record
from .ties import snap


class BusyPeriods(NamedTuple):
    """Arrays with one entry for each unbroken stretch of service. The last is cut short by the end of arrivals.

    `start` is when it began, `length` how long it lasted, and `customers` how many it served. See
    Chapter 6, "The means, by bookkeeping".

    >>> import mg1edu as mg
    >>> periods = mg.replay([1, 2, 10], [3, 2, 1]).busy_periods()
    >>> periods.start.tolist(), periods.length.tolist(), periods.customers.tolist()
    ([1.0, 10.0], [5.0, 1.0], [2, 1])
    """

    start: Array
    length: Array
    customers: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class Run(Record):
    """What `simulate` and `replay` give, in the unit of time that they were given. See
    Chapter 1, "From one wait to the next".

    Its arrays have one entry for each customer who was served, in order of arrival: the `arrival` time, the
    `service` time, the `wait`, and the `priority` (None without classes). The wait is the response less the service,
    so under preemption it includes any delay after service has begun.

    A `*_path()` gives the corners (t, y) of a graph, ready for `plt.plot`. An `*_at(t)` gives its height just after
    time t. When a departure and an arrival coincide, the departure comes first. Times that differ by no more than
    `slack` differ only by rounding, and count as equal.

    The run also records how it was made:

    - `discipline`, `servers` and `capacity`, as they were given.
    - `queue`: an MG1 with the arrival rate and the service law of all classes together. A replay has None.
    - `interarrival` and `batch_size`: the laws of the gaps and of the batches, unless arrivals were single and
      Poisson.
    - `absence`: the law of the vacations or set-up times, if any. `absences` is about how many the run held.

    >>> import mg1edu as mg
    >>> run = mg.replay([1, 2, 10], [3, 2, 1])
    >>> run.start.tolist(), run.departure.tolist()
    ([1.0, 4.0, 10.0], [4.0, 6.0, 11.0])
    >>> run.wait.tolist(), run.response.tolist()
    ([0.0, 2.0, 0.0], [3.0, 4.0, 1.0])
    >>> run.number_at(2.5), run.elapsed_at(2), run.residual_at(2)
    (2, 1.0, 2.0)
    >>> run.seen_by_arrivals().tolist(), run.left_by_departures().tolist()
    ([0, 1, 0], [1, 0, 0])
    >>> run.time_fractions().tolist(), run.busy_periods().length.tolist()
    ([0.4, 0.4, 0.2], [5.0, 1.0])
    """

    def __repr__(self) -> str:
        lost = f", {self.turned_away.size:,} more turned away" if self.capacity < math.inf else ""
        return f"<Run: {len(self):,} customers, mean wait {self.wait.mean():.4g}{lost}>"

    def _repr_html_(self) -> str:
        wait, response = self.mean_wait(warn=False), self.mean_response(warn=False)
        span = self.departure.max() - self.arrival[0]
        rows: dict[str, float | str] = {
            "Share of time serving": self.service.sum() / (span * self.servers) if span else 0.0,
            "Busy periods": f"{self._openers().size:,}",
            "Mean wait": repr(wait),
            "Mean time in system": repr(response),
            "99th percentile of the wait": float(np.quantile(self.wait, 0.99, method="inverted_cdf")),
        }
        caveat = wait.caveat
        if self.capacity < math.inf:
            loss = self.loss_probability(warn=False)
            rows["Share turned away"], caveat = repr(loss), caveat or loss.caveat
        note = caveat and f"Take care: {caveat}."
        return html_table(f"A run of {len(self):,} customers, served by {self.discipline!r}", rows, note)

    @cached_property
    def departure(self) -> Array:
        """When each customer leaves."""
        # Rounding must not let a very short service overtake the one before it.
        departure = np.maximum.accumulate(self.arrival + self.wait + self.service)
        return np.maximum(snap(departure, self.arrival, self.slack), self.arrival) if self.slack else departure

    @cached_property
    def start(self) -> Array:
        """When each service begins."""
        return np.maximum(self.arrival, np.append(-np.inf, self.departure[:-1]))

    @property
    def response(self) -> Array:
        """Each customer's time in the system."""
        return self.wait + self.service

    @property
    def turned_away(self) -> Array:
        """The arrival times of those who found no room."""
        return np.empty(0)

    def loss_probability(self, *, warm_up: int = 0, warn: bool = True) -> Estimate:
        """An `Estimate` of the share who were turned away. `warm_up` and `warn` are as for `mean_wait`.

        >>> import mg1edu as mg
        >>> run = mg.simulate(mg.MG1(1, mg.Deterministic(1)), 10**5, capacity=1, rng=1)
        >>> 0.5 in run.loss_probability()
        True
        """
        lost = ~self.admitted[checks.whole("warm_up", warm_up, least=0) :]
        if not lost.size:
            raise ValueError(f"a share needs an arrival, but warm_up = {warm_up:,} leaves none")
        if self.capacity == math.inf:
            return Estimate(0.0, 0.0, 0.0)
        estimate = batch_means(lost)
        caveat = self._caveat("loss", lost, 0.0, estimate, int(warm_up))
        if caveat and warn:
            warnings.warn(caveat, EstimateWarning, stacklevel=2)
        return replace(estimate, high=min(estimate.high, 1.0), caveat=caveat)

    def mean_wait(self, *, where: ArrayLike | None = None, warm_up: int = 0, warn: bool = True) -> Estimate:
        """An `Estimate` of the long-run mean wait.

        `where` picks the customers to count, with True or False for each. `warm_up` is a number of customers to
        leave out at the start. An interval that should not be trusted has a `caveat`, which is also given as an
        EstimateWarning unless `warn` is false.

        >>> import mg1edu as mg
        >>> run = mg.simulate(mg.MG1(0.5, mg.Exponential(mean=1)), 10**6, rng=1)
        >>> 1.0 in run.mean_wait(where=run.service > 2, warm_up=1000)
        True
        """
        return self._estimate("wait", where, warm_up, warn)

    def mean_response(self, *, where: ArrayLike | None = None, warm_up: int = 0, warn: bool = True) -> Estimate:
        """An `Estimate` of the mean time in the system. `where`, `warm_up` and `warn` are as for `mean_wait`.

        >>> import mg1edu as mg
        >>> mg.replay([0, 1], [3, 2]).mean_response(warn=False).value
        3.5
        """
        return self._estimate("response", where, warm_up, warn)

    def distribution(self, of: str) -> ObservedTime:
        """The distribution that the run shows. `of` is "wait", "response", "busy_period" or "number" (over time).

        >>> import mg1edu as mg
        >>> mg.replay([0, 1], [3, 2]).distribution("wait").sf(0)
        0.5
        """
        if of == "number":
            fractions = self.time_fractions()
            return ObservedCount("N", np.arange(fractions.size), fractions)
        if of == "busy_period":
            return ObservedTime("B", self.busy_periods().length, slack=self.slack)
        if of not in ("wait", "response"):
            raise ValueError(f"of must be one of 'wait', 'response', 'busy_period', 'number'; got {of!r}")
        symbol, values = ("W", self.wait) if of == "wait" else ("T", self.response)
        return ObservedTime(symbol, values, slack=self.slack)

    def plot(self, of: str = "wait", ax: Any = None, **options: Any) -> Any:
        """Short for `distribution(of).plot(ax, **options)`. It gives the Matplotlib axes.

        >>> import mg1edu as mg
        >>> from matplotlib.figure import Figure
        >>> mg.replay([0, 1], [3, 2]).plot("wait", Figure().gca(), tail=True).get_ylabel()
        'P(W > t)'
        """
        return self.distribution(of).plot(ax, **options)

    def busy_periods(self) -> BusyPeriods:
        """The run's `BusyPeriods`: when each starts, how long it lasts and how many it serves."""
        firsts = self._openers()
        length, customers = np.add.reduceat(self.service, firsts), np.diff(firsts, append=len(self))
        return BusyPeriods(np.minimum.reduceat(self.start, firsts), length, customers)

    def number_at(self, t: ArrayLike) -> Any:
        """N(t), the number in the system."""
        return checks.unwrap(self._present(checks.points("t", t) + self.slack))

    def residual_at(self, t: ArrayLike) -> Any:
        """R(t), the remaining service: zero when the server is idle."""
        at, customer, busy = self._in_service(t)
        return checks.unwrap(np.where(busy, self.departure[customer] - at, 0.0))

    def elapsed_at(self, t: ArrayLike) -> Any:
        """X(t), the elapsed service: zero when the server is idle."""
        at, customer, busy = self._in_service(t)
        return checks.unwrap(np.where(busy, np.maximum(at - self.start[customer], 0), 0.0))

    def number_path(self) -> tuple[Array, Array]:
        """The staircase N(t).

        >>> import mg1edu as mg
        >>> [each.tolist() for each in mg.replay([1], [3]).number_path()]
        [[1.0, 4.0, 4.0], [1, 1, 0]]
        """
        times, counts = self._steps()
        return np.repeat(times, 2)[1:], np.repeat(counts, 2)[:-1]

    def residual_path(self) -> tuple[Array, Array]:
        """The sawtooth R(t). See Chapter 2, "First route: the sawtooth".

        >>> import mg1edu as mg
        >>> [each.tolist() for each in mg.replay([1], [3]).residual_path()]
        [[1.0, 1.0, 4.0], [0.0, 3.0, 0.0]]
        """
        return self._triangles(self.start)

    def elapsed_path(self) -> tuple[Array, Array]:
        """The sawtooth X(t), which climbs where R(t) falls.

        >>> import mg1edu as mg
        >>> [each.tolist() for each in mg.replay([1], [3]).elapsed_path()]
        [[1.0, 4.0, 4.0], [0.0, 3.0, 0.0]]
        """
        return self._triangles(self.departure)

    def seen_by_arrivals(self) -> Array:
        """The number that each customer finds in the system. See Chapter 5, "Three views of one queue"."""
        # No arrival sees a customer who comes and goes in the same instant.
        stays = self.departure > self.arrival
        gone = np.sort(self.departure[stays]).searchsorted(self.arrival, "right")
        return np.cumsum(stays) - stays - gone

    def left_by_departures(self) -> Array:
        """The number that each customer leaves behind."""
        left, counting = np.empty(len(self), int), np.arange(1, len(self) + 1)
        # A customer with no wait and no service leaves in the instant of arriving, and must still count as arrived.
        arrived = np.maximum(self.arrival.searchsorted(self._exits), np.maximum.accumulate(counting[self._leaving]))
        left[self._leaving] = arrived - counting
        return left

    def time_fractions(self) -> Array:
        """An array whose entry n is the share of the run's time during which N(t) = n.

        A simulation with a `capacity` or several `servers` counts neither its first tenth nor the time after its
        last arrival, while it fills and drains.
        """
        times, counts = self._steps()
        times = np.clip(times, *self._window())
        if times[-1] == times[0]:
            raise ValueError(f"the run must last some time, but it starts and ends at {times[0]}")
        return np.bincount(counts[:-1], weights=np.diff(times)) / (times[-1] - times[0])

    def _window(self) -> tuple[float, float]:
        """The stretch of time that counts in a time average."""
        return -math.inf, math.inf

    @cached_property
    def _leaving(self) -> Array | slice:
        """The customers in order of departure."""
        return slice(None)

    @cached_property
    def _exits(self) -> Array:
        return self.departure[self._leaving]

    def _openers(self) -> Array:
        """The customers who find the system empty."""
        return np.flatnonzero(self.wait == 0)

    def _estimate(self, of: str, where: ArrayLike | None, warm_up: int, warn: bool) -> Estimate:
        skip = checks.whole("warm_up", warm_up, least=0)
        chosen: Array | slice = slice(None)
        if where is not None:
            checks.require_plain("where", where)
            mask = np.asarray(where)
            if mask.dtype != bool or mask.shape != self.wait.shape:
                raise ValueError(
                    f"where must be True or False for each of the {len(self):,} customers, as in "
                    f"run.priority == 0; got {mask.dtype} of shape {mask.shape}"
                )
            chosen = mask[skip:]
        samples = getattr(self, of)[skip:][chosen]
        if not samples.size:
            raise ValueError(f"a mean needs a customer, but warm_up = {skip:,} and `where` leave none of {len(self):,}")
        estimate = batch_means(samples)
        caveat = self._caveat(of, samples, self.wait[skip:][chosen].mean(), estimate, skip)
        if caveat and warn:
            warnings.warn(caveat, EstimateWarning, stacklevel=3)
        return replace(estimate, caveat=caveat)

    def _caveat(self, of: str, samples: Array, wait: float, estimate: Estimate, skip: int) -> str | None:
        longest = np.diff(self._openers(), append=len(self)).max()
        return (
            caveats.from_the_model(self.queue, self.absence, self.discipline, batch_size=self.batch_size)
            or caveats.from_the_data(self.arrival[skip:], self.service[skip:], samples, longest, self.discipline)
            or caveats.from_the_unseen(self, wait, estimate, 1 - skip / len(self))
        )

    def _require_whole_services(self) -> None:
        if self.servers > 1:
            raise ValueError(f"R(t) and X(t) describe a single server, but this run has {self.servers}")
        if self.discipline in PREEMPTIVE:
            raise ValueError(
                f"R(t) and X(t) need services that are never interrupted, but the discipline is {self.discipline!r}"
            )

    def _steps(self) -> tuple[Array, Array]:
        times = np.unique(np.concatenate([self.arrival, self.departure]))
        return times, self._present(times)

    def _present(self, at: Array) -> Array:
        return self.arrival.searchsorted(at, "right") - self._exits.searchsorted(at, "right")

    def _in_service(self, t: ArrayLike) -> tuple[Array, Array, Array]:
        at = checks.points("t", t)
        self._require_whole_services()
        after = at + self.slack
        turn = np.maximum(self.start[self._leaving].searchsorted(after, "right") - 1, 0)
        customer = turn if isinstance(self._leaving, slice) else self._leaving[turn]
        return at, customer, (self.start[customer] <= after) & (after < self.departure[customer])

    def _triangles(self, peak_time: Array) -> tuple[Array, Array]:
        self._require_whole_services()
        floor = np.zeros(len(self))
        times = np.column_stack([self.start, peak_time, self.departure])[self._leaving]
        return times.ravel(), np.column_stack([floor, self.service, floor])[self._leaving].ravel()


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class ScheduledRun(Run):
    """A run whose times do not follow from the waits alone: another order, or a server that is not always ready."""

    _start: Array
    _departure: Array
    _firsts: Array

    @cached_property
    def departure(self) -> Array:
        """When each customer leaves."""
        return self._departure

    @cached_property
    def start(self) -> Array:
        return self._start

    @cached_property
    def _leaving(self) -> Array:
        return np.lexsort([self.start, self.departure])

    def _openers(self) -> Array:
        return self._firsts
