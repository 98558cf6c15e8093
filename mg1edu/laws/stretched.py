"""Chapter 12: a service that breakdowns or rework make longer."""

import math
from abc import abstractmethod
from collections.abc import Callable
from typing import Any, NoReturn

import numpy as np
import scipy
from numpy.typing import ArrayLike

from .._helpers import checks
from .._helpers.checks import Array
from . import counts
from .base import ServiceLaw, moment_of_sum
from .convert import as_service_law
from .mixture import as_law

Arrivals = Callable[[float, ServiceLaw], Array]
"""Takes a Poisson rate and the law of a time. Gives the three rows (see `counts`) for the arrivals in that time."""

_MOST_DRAWS, _DRAWS_AT_ONCE = 10**9, 2**20


def with_breakdowns(service: Any, *, failure_rate: float, repair: Any) -> ServiceLaw:
    """The time from the start of a service to its end, on a server that fails and then resumes.

    `service` is the law of the work, and `repair` that of one repair. Failures strike at `failure_rate` for each unit
    of time spent serving, so never while the server is idle or under repair. Use one unit of time throughout.

    The result has moments, `lst` and `rvs`, but no cdf. A queue that uses it gives means, variances and the
    distribution of the number present; for the percentiles of a time, use `simulate`.
    See Chapter 12, "A server that breaks down".

    >>> import mg1edu as mg
    >>> job = mg.with_breakdowns(mg.Deterministic(10), failure_rate=1 / 180, repair=mg.Exponential(mean=30))
    >>> round(job.mean(), 2), round(mg.MG1(4 / 60, job).wait.mean(), 2)
    (11.67, 35.42)
    """
    work, rate = as_service_law(service), checks.non_negative("failure_rate", failure_rate)
    try:
        down = as_law(repair)
    except (TypeError, ValueError) as error:
        raise type(error)(f"repair: {error}".replace("service", "repair")) from None
    return Breakdowns(work, rate, down) if rate and down.mean() else work


def with_rework(service: Any, *, probability: float) -> ServiceLaw:
    """The time to finish a job that may have to be served again at once, with a fresh time.

    `service` is the law of one attempt, and `probability` the chance that an attempt must be followed by another.
    The result has the same methods and limits as that of `with_breakdowns`. Either may be the other's `service`.
    See Chapter 12, "Doing it again".

    >>> import mg1edu as mg
    >>> job = mg.with_rework(mg.Deterministic(3), probability=0.25)
    >>> job.mean(), job.var()
    (4.0, 4.0)
    """
    attempt, chance = as_service_law(service), checks.real("probability", probability)
    if not 0 <= chance < 1:
        raise ValueError(f"probability must be at least 0 and below 1, or no job is ever finished; got {probability}")
    return Rework(attempt, chance) if chance else attempt


class Stretched(ServiceLaw):
    """A time made of several others. Its moments, transform and arrival count follow from theirs, but not its cdf."""

    _stretched = True

    @abstractmethod
    def arrivals(self, lam: float, during: Arrivals) -> Array:
        """The law of the Poisson arrivals in this time, from that of the arrivals `during` each part."""

    def _unknown(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise ValueError(
            f"this needs the cdf of {self}, which cannot be given exactly. Its moments and transform can, and so can "
            "a queue's means and the law of its number. For the rest use simulate, or Empirical(law.rvs(100_000))."
        )

    _cdf = _sf = _pdf = _ppf = expect = excess = breakpoints = nodes = atoms = _unknown


class Breakdowns(Stretched):
    """S, plus a repair Z for each of the Poisson failures, of rate α, that strike during S."""

    def __init__(self, service: ServiceLaw, failure_rate: float, repair: ServiceLaw) -> None:
        self._service, self._alpha, self._repair = service, failure_rate, repair

    def __repr__(self) -> str:
        return f"with_breakdowns({self._service}, failure_rate={self._alpha:.6g}, repair={self._repair})"

    def _cumulant(self, order: int) -> float:
        """A cumulant of the time, repairs included, that one unit of work takes."""
        return (order == 1) + self._alpha * self._repair.moment(order)

    def _moment(self, order: int) -> float:
        return counts.chain_rule(self._service.moment, self._cumulant, order)

    def var(self) -> float:
        return self._cumulant(1) ** 2 * self._service.var() + self._cumulant(2) * self._service.mean()

    def _inner(self, s: ArrayLike) -> Array:
        """The transform is S*(s + α (1 − Z*(s)))."""
        return checks.transform_points(s) + self._alpha * self._repair.one_minus_lst(s)

    def lst(self, s: ArrayLike) -> Any:
        return self._service.lst(self._inner(s))

    def one_minus_lst(self, s: ArrayLike) -> Any:
        return self._service.one_minus_lst(self._inner(s))

    def arrivals(self, lam: float, during: Arrivals) -> Array:
        # Count only the time spent working. Then customers come singly at rate λ, and also in batches at rate α:
        # a batch is everyone who arrives during one repair.
        repair = during(lam, self._repair)
        rates = lam * counts.listed(np.ones(1), np.ones(1), repair.shape[1]) + self._alpha * repair
        rates[0, 0] = 0  # an empty batch is no batch
        return counts.random_sum(during(rates[1, 0], self._service), rates / rates[1, 0])

    def ingredients(self) -> list[tuple[float, ServiceLaw]]:
        failures = self._alpha * self._service.mean()
        return self._service.ingredients() + [(failures * n, law) for n, law in self._repair.ingredients()]

    def _draw(self, size: int, rng: np.random.Generator) -> Array:
        work = self._service._draw(size, rng)
        return work + _totals(self._repair, rng.poisson(self._alpha * work), rng)


class Rework(Stretched):
    """One attempt S after another, each followed by a further one with probability q."""

    def __init__(self, service: ServiceLaw, probability: float) -> None:
        self._service, self._q = service, probability

    def __repr__(self) -> str:
        return f"with_rework({self._service}, probability={self._q:.6g})"

    def _factorial_moment(self, order: int) -> float:
        """A factorial moment of the number of attempts, which is geometric."""
        return math.factorial(order) * self._q ** (order - 1) / (1 - self._q) ** order

    def _moment(self, order: int) -> float:
        return counts.chain_rule(self._factorial_moment, self._service.moment, order)

    def var(self) -> float:
        return self._service.var() / (1 - self._q) + self._q * self.mean() ** 2

    def lst(self, s: ArrayLike) -> Any:
        once = self._service.lst(s)
        return (1 - self._q) * once / (1 - self._q * once)

    def one_minus_lst(self, s: ArrayLike) -> Any:
        once = self._service.one_minus_lst(s)
        return once / (1 - self._q + self._q * once)

    def arrivals(self, lam: float, during: Arrivals) -> Array:
        q, (k, a, b) = self._q, during(lam, self._service)
        # All three series are divided by 1 − q K(z), which is what a recursive filter does.
        below = np.append(1 - q + q * a[0], -q * k[1:])
        return scipy.signal.lfilter([1], below, [(1 - q) * k, a, b + lam * q * self.mean() * a])

    def ingredients(self) -> list[tuple[float, ServiceLaw]]:
        return [(n / (1 - self._q), law) for n, law in self._service.ingredients()]

    def _draw(self, size: int, rng: np.random.Generator) -> Array:
        return _totals(self._service, rng.geometric(1 - self._q, size), rng)


class Followed(Stretched):
    """`first + second`, when either of them includes breakdowns or rework."""

    def __init__(self, first: ServiceLaw, second: ServiceLaw) -> None:
        self._first, self._second = first, second

    def __repr__(self) -> str:
        return f"{self._first} + {self._second}"

    def _moment(self, order: int) -> float:
        return moment_of_sum(self._first, self._second, order)

    def var(self) -> float:
        return self._first.var() + self._second.var()

    def lst(self, s: ArrayLike) -> Any:
        return self._first.lst(s) * self._second.lst(s)

    def one_minus_lst(self, s: ArrayLike) -> Any:
        first = self._first.one_minus_lst(s)
        return first + (1 - first) * self._second.one_minus_lst(s)

    def arrivals(self, lam: float, during: Arrivals) -> Array:
        (k, a, b), second = during(lam, self._first), during(lam, self._second)
        product = counts.product
        return np.array([product(k, second[0]), a + product(k, second[1]), b + second[2] + product(a, second[1])])

    def ingredients(self) -> list[tuple[float, ServiceLaw]]:
        return self._first.ingredients() + self._second.ingredients()

    def _draw(self, size: int, rng: np.random.Generator) -> Array:
        return self._first._draw(size, rng) + self._second._draw(size, rng)


def _totals(law: ServiceLaw, numbers: Array, rng: np.random.Generator) -> Array:
    """For each of the `numbers`, the sum of that many times drawn from the law."""
    if (needed := numbers.sum(dtype=float)) > _MOST_DRAWS:
        raise ValueError(f"there is room to draw {_MOST_DRAWS:,} repairs or attempts, and this needs {needed:.3g}")
    ends, totals = np.cumsum(numbers), np.zeros(numbers.size)
    for start in range(0, int(needed), _DRAWS_AT_ONCE):
        owner = ends.searchsorted(np.arange(start, min(start + _DRAWS_AT_ONCE, int(needed))), "right")
        totals[owner[0] : owner[-1] + 1] += np.bincount(owner - owner[0], law._draw(owner.size, rng))
    return totals
