"""Chapter 12: customers who arrive in batches."""

import math
from functools import cached_property
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .._helpers import checks
from .._helpers.checks import Array
from .._helpers.table import html_table
from ..errors import UnstableQueueError
from ..laws import ServiceLaw, as_service_law, counts
from ..laws.from_scipy import describe
from . import departure
from .number import _Count
from .queue import MG1
from .result import Result


class BatchMG1:
    """Batches arrive as a Poisson stream, and their members are served one by one, in order.

    `batch_rate` is the number of batches in a unit of time, and `batch_size` the law of a batch's size H, on 1, 2, ….
    `service` is the law of one customer's service, in the same unit. The `wait` and the `response` are those of a
    customer picked at random. For their percentiles, use `simulate`. `number` gives P(N = n) for n below 16,384.
    See Chapter 12, "A batch is one long job".

    >>> import mg1edu as mg
    >>> queue = mg.BatchMG1(0.2, mg.Deterministic(4), mg.Deterministic(1))
    >>> round(queue.wait.mean(), 6), round(queue.number.mean(), 6), queue.number.ppf(0.99)
    (9.5, 8.4, 42.0)
    >>> queue.arrival_rate, queue.utilization, queue.stable
    (0.8, 0.8, True)
    >>> round(queue.response.mean(), 6)
    10.5
    """

    def __init__(self, batch_rate: float, batch_size: Any, service: Any) -> None:
        self.batch_rate = checks.non_negative("batch_rate", batch_rate)
        self.batch_size, self.service = _as_size_law(batch_size), as_service_law(service)
        self._sizes = describe(batch_size)  # as it was given, and not as a list of values

    def __repr__(self) -> str:
        return f"BatchMG1(batch_rate={self.batch_rate:.6g}, batch_size={self._sizes}, service={self.service})"

    def _repr_html_(self) -> str:
        rows: dict[str, float | str] = {
            "Batch rate": self.batch_rate,
            "Mean batch size E[H]": self.batch_size.mean(),
            "Arrival rate λ, of customers": self.arrival_rate,
            "Mean service E[S]": self.service.mean(),
            "Utilization ρ": self.utilization,
        }
        if self.stable:
            rows["Mean wait E[W]"] = self.wait.mean()
            rows["Mean time in system E[T]"] = self.response.mean()
            rows["Mean number in system E[N]"] = self.number.mean()
        note = None if self.stable else "Overloaded: a steady state needs ρ < 1."
        return html_table(f"Batches of size {self._sizes}, with service {self.service}", rows, note)

    @property
    def arrival_rate(self) -> float:
        """λ, the rate of customers: the batch rate times E[H]."""
        return self.batch_rate * self.batch_size.mean()

    @property
    def utilization(self) -> float:
        """ρ = λ E[S]."""
        return self.arrival_rate * self.service.mean()

    @property
    def stable(self) -> bool:
        """Whether ρ < 1."""
        return MG1(self.arrival_rate, self.service).stable

    @cached_property
    def wait(self) -> "BatchWait":
        """W: the time from a customer's arrival to the start of that customer's own service."""
        if not self.stable:
            raise UnstableQueueError(
                f"a steady state needs ρ < 1, but ρ = {self.utilization:.6g} (batch_rate {self.batch_rate:.6g} × mean "
                f"batch size {self.batch_size.mean():.6g} × mean service {self.service.mean():.6g}). Check that the "
                "rate is that of batches, in the service's unit of time. You can still simulate this queue."
            )
        return BatchWait(self)

    @cached_property
    def response(self) -> "BatchResponse":
        """T = W + S: the time in the system."""
        return BatchResponse(self.wait, self.service)

    @cached_property
    def number(self) -> "BatchNumber":
        """N: the number of customers in the system, at a random moment or just before a batch arrives."""
        return BatchNumber(self)

    def _falling(self, order: int) -> float:
        """E[H (H − 1) … (H − order + 1)]."""
        sizes, probs = self.batch_size.atoms()
        return float(probs @ np.prod(sizes[:, None] - np.arange(order), axis=1))

    def _one_minus_pgf(self, one_minus_z: Array) -> Array:
        """1 − E[z^H], without cancellation near z = 1."""
        sizes, probs = self.batch_size.atoms()
        logs = special.log1p(-np.where(one_minus_z == 1, 1 - 1e-16, one_minus_z).astype(complex))
        result = np.reshape([-probs @ special.expm1(sizes * log) for log in logs.flat], logs.shape)
        return result if np.iscomplexobj(one_minus_z) else result.real


def _as_size_law(batch_size: Any) -> ServiceLaw:
    refusal = (
        "batch_size must be a law on 1, 2, 3, … that dies out within four million values, such as Deterministic(4), "
        "Discrete([1, 2], [0.7, 0.3]), stats.geom(0.25) or stats.poisson(3, loc=1). Leave empty batches out of it "
        f"and of the batch_rate. Got {describe(batch_size):.80}"
    )
    try:
        law = as_service_law(batch_size)
        sizes, probs = law.atoms()
    except (TypeError, ValueError) as error:
        raise type(error)(refusal) from None
    if abs(probs.sum() - 1) > 1e-9 or sizes[0] < 1 or (sizes != np.floor(sizes)).any():
        raise ValueError(refusal)
    return law


class _BatchTime(Result):
    def _unknown(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise ValueError(
            f"with batches, {self.symbol} has an exact mean, variance and transform, but its cdf cannot be given "
            "exactly. Use simulate(queue), whose run has the wait and the departure of every customer."
        )

    cdf = sf = ppf = _unknown


class BatchWait(_BatchTime):
    """The `wait` of a BatchMG1, with its mean, variance and transform. See Chapter 12, "Adding the two parts".

    It has two parts: the wait of the batch, as if that were one long job, and the services of the members ahead.

    >>> import mg1edu as mg
    >>> wait = mg.BatchMG1(0.25, mg.Deterministic(2), mg.Deterministic(1)).wait
    >>> wait.mean(), round(wait.var(), 4), round(wait.lst(1), 4)
    (1.5, 2.5833, 0.4363)
    """

    symbol = "W"

    def __init__(self, queue: BatchMG1) -> None:
        self._queue = queue

    def _takacs(self, order: int) -> float:
        """The batch rate times E[S_b^order] / (order (1 − ρ)), where S_b is the work of a whole batch."""
        queue = self._queue
        if not queue.batch_rate:
            return 0.0
        work = counts.chain_rule(queue._falling, queue.service.moment, order)
        return queue.batch_rate * work / (order * (1 - queue.utilization))

    def _within(self, order: int) -> float:
        """A moment of the work ahead in the customer's own batch: j services, with probability P(H > j) / E[H]."""
        falling = self._queue._falling
        return counts.chain_rule(lambda k: falling(k + 1) / ((k + 1) * falling(1)), self._queue.service.moment, order)

    def mean(self) -> float:
        """E[W], the sum of the means of the two parts."""
        return self._takacs(2) + self._within(1)

    def var(self) -> float:
        """Var(W). The two parts are independent."""
        return self._takacs(2) ** 2 + self._takacs(3) + self._within(2) - self._within(1) ** 2

    def lst(self, s: ArrayLike) -> Any:
        """E[exp(−sW)]. `s` is per unit of time: 0, or with a positive real part."""
        queue, at = self._queue, checks.transform_points(s)
        transform, others = np.ones_like(at), at[at != 0]
        one = queue.service.one_minus_lst(others)
        work = queue._one_minus_pgf(one)
        of_batch = (1 - queue.utilization) / (1 - queue.batch_rate * work / others)
        transform[at != 0] = of_batch * work / (queue.batch_size.mean() * one)
        return checks.unwrap(transform)


class BatchResponse(_BatchTime):
    """The `response` of a BatchMG1, T = W + S, with its mean, variance and transform.

    See Chapter 12, "Adding the two parts".

    >>> import mg1edu as mg
    >>> response = mg.BatchMG1(0.25, mg.Deterministic(2), mg.Deterministic(1)).response
    >>> response.mean(), round(response.lst(1), 4)
    (2.5, 0.1605)
    """

    symbol = "T"

    def __init__(self, wait: BatchWait, service: ServiceLaw) -> None:
        self._wait, self._service = wait, service

    def mean(self) -> float:
        """E[T] = E[W] + E[S]."""
        return self._wait.mean() + self._service.mean()

    def var(self) -> float:
        """Var(T) = Var(W) + Var(S)."""
        return self._wait.var() + self._service.var()

    def lst(self, s: ArrayLike) -> Any:
        """E[exp(−sT)]. `s` is per unit of time: 0, or with a positive real part."""
        return self._wait.lst(s) * self._service.lst(s)


class BatchNumber(_Count):
    """The `number` of a BatchMG1, with its whole law. See Chapter 12, "The number in the system".

    M/G/1's recursion still holds, with A as the number of customers in all the batches that arrive during a service.

    >>> import mg1edu as mg
    >>> number = mg.BatchMG1(0.25, mg.Deterministic(2), mg.Deterministic(1)).number
    >>> number.mean(), number.pmf(0)
    (1.25, 0.5)
    """

    symbol = "N"

    def __init__(self, queue: BatchMG1) -> None:
        super().__init__(queue.arrival_rate, queue.service, queue.response)
        self._queue, self._rho, self._known = queue, queue.utilization, np.empty((2, 0))

    def var(self) -> float:
        """Var(N), from the factorial moments of A."""
        if not self._lam:
            return 0.0
        queue, rho = self._queue, self._rho
        second, third = (
            counts.chain_rule(queue.service.moment, lambda k: queue.batch_rate * queue._falling(k), n) for n in (2, 3)
        )
        waiting = second / (2 * (1 - rho))
        return third / (3 * (1 - rho)) + waiting**2 + waiting + second + rho * (1 - rho)

    def pmf(self, n: ArrayLike) -> Any:
        """P(N = n)."""
        count = checks.points("n", n)
        return checks.unwrap(np.where((count >= 0) & (count == np.floor(count)), self._look_up(count)[0], 0.0))

    def sf(self, n: ArrayLike) -> Any:
        """P(N > n)."""
        count = checks.points("n", n)
        return checks.unwrap(np.where(count < 0, 1.0, np.minimum(self._look_up(count)[1], 1)))

    def pgf(self, z: ArrayLike) -> Any:
        """P(z) = E[z^N] = (1 − ρ) (1 − z) K(z) / (K(z) − z), for |z| ≤ 1."""
        at = self._in_the_disc(z)
        s = self._queue.batch_rate * self._queue._one_minus_pgf(1 - at)
        one_minus_k = self._service.one_minus_lst(np.where(s.real > 0, s, 0))  # s may round below 0 where z^H = 1
        ratio = one_minus_k / np.where(at == 1, 1, 1 - at)
        return checks.unwrap(np.where(at == 1, 1, (1 - self._rho) * (1 - one_minus_k) / (1 - ratio)))

    def _look_up(self, count: Array) -> Array:
        """P(N = n) and P(N > n), for n the whole part of each count."""
        index = np.where(count < math.inf, np.maximum(count, 0), 0)
        if not self._lam:
            return np.array([count == 0, np.zeros(count.shape)])
        counts.require_few(needed := int(index.max(initial=0)) + 1)
        if needed > (known := self._known.shape[1]):
            terms, queue = max(needed, min(2 * known, counts.MOST_TERMS), 32), self._queue
            batches = departure.arrivals(queue.batch_rate, queue.service, terms)
            _, a, b = counts.random_sum(batches, counts.listed(*queue.batch_size.atoms(), terms))
            empty = 1 - self._rho
            pmf = np.append(empty, departure._solve_crossings(a, empty * a[:-1]))
            self._known = np.array([pmf, departure._solve_crossings(a, b + empty * a)])
        return self._known[:, index.astype(int)] * (count < math.inf)
