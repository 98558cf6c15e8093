"""Chapter 11: a queue with room for only K customers, the one in service included."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from .._helpers import checks
from .._helpers.checks import Array
from .._helpers.table import html_table
from ..laws import Moments, ServiceLaw, as_service_law
from .departure import arrivals_excess, arrivals_sf
from .finite_results import AdmittedTime, BoundedCount

LARGEST_ROOM = 10_000
"""The recursion's work grows as K², so a larger room is refused."""


def departure_pmf(k_0: float, tails: Array) -> Array:
    """π_0 … π_(K−1), from k_0 and the K − 1 `tails` a_i = P(A > i). The crossings balance as in Chapter 5:

        π_n k_0 = π_0 a_(n−1) + π_1 a_(n−1) + π_2 a_(n−2) + … + π_(n−1) a_1.

    In overload k_0 is tiny, and dividing by it would overflow. So the earlier terms are multiplied by it instead.
    """
    pi = np.ones(tails.size + 1)
    for n in range(1, pi.size):
        up = pi[0] * tails[n - 1] + pi[1:n] @ tails[n - 1 : 0 : -1]
        pi[:n] *= k_0 / (k_0 + up)
        pi[n] = up / (k_0 + up)
    return pi


def time_pmfs(lam: float, service: ServiceLaw, capacities: Sequence[int]) -> list[Array]:
    """p_0 … p_K, the shares of time with 0 … K present, for each capacity K.

    If L customers are lost during a service, then p_n = π_n / (1 + E[L]) for n < K, and p_K = E[L] / (1 + E[L]).
    E[L] equals π_0 + ρ − 1, but a small E[L] would vanish in that subtraction's rounding. So it is summed directly.
    """
    rho, largest = lam * service.mean(), max(capacities)
    if largest == 1 or lam == 0:  # only the mean service matters
        return [np.append([1, rho], np.zeros(K - 1)) / (1 + rho) for K in capacities]
    if isinstance(service, Moments):
        raise ValueError(
            f"{service} gives only two moments, and in a room for {largest} even the means depend on the whole law. "
            "Choose a full law, such as Gamma or Deterministic, to compute the room or to simulate it."
        )
    k_0, tails = service.lst(lam), arrivals_sf(lam, service, largest - 1)
    overflow = np.append(rho, arrivals_excess(lam, service, tails))  # E[max(A − j, 0)], with j places free

    def time_pmf(K: int) -> Array:
        pi = departure_pmf(k_0, tails[: K - 1])
        lost = pi @ overflow[K - np.maximum(np.arange(K), 1)]  # a service starts with at least one present
        return np.append(pi, lost) / (1 + lost)

    return [time_pmf(K) for K in capacities]


class MG1K:
    """An M/G/1 queue that turns away whoever finds it full. It has a steady state at any load.

    `arrival_rate` counts all who come, admitted or not, per unit of time. `service` is the law of the service time,
    in the same unit. `capacity` is K, the most that can be present, the one in service included: from 1 to 10,000.
    Probabilities keep their leading digits down to about 1e-290. Of `wait` and `response`, only the means are known.
    See Chapter 11, "Loss and throughput at any load".

    >>> import mg1edu as mg
    >>> room = mg.MG1K(arrival_rate=2, service=mg.Exponential(mean=1), capacity=2)
    >>> room.number.pmf([0, 1, 2]).round(4).tolist()
    [0.1429, 0.2857, 0.5714]
    >>> round(room.loss_probability, 4), round(room.throughput, 4), round(room.wait.mean(), 4)
    (0.5714, 0.8571, 0.6667)
    >>> room.arrival_rate, room.service, room.capacity, room.load
    (2.0, Exponential(mean=1), 2, 2.0)
    >>> round(room.utilization, 4), round(room.number_waiting.mean(), 4)
    (0.8571, 0.5714)
    >>> round(room.response.mean(), 4)
    1.6667
    """

    def __init__(self, arrival_rate: float, service: Any, *, capacity: int) -> None:
        self._arrival_rate = checks.non_negative("arrival_rate", arrival_rate)
        self._service = as_service_law(service)
        self._capacity = checks.whole("capacity", capacity, least=1)
        if self._capacity > LARGEST_ROOM:
            raise ValueError(
                f"capacity must be at most {LARGEST_ROOM:,}, as the work grows with its square; got {capacity}. "
                "MG1 is the queue with unlimited room, and simulate(MG1(…), capacity=…) takes a room of any size."
            )

    def __repr__(self) -> str:
        return f"MG1K(arrival_rate={self.arrival_rate:.6g}, service={self.service}, capacity={self.capacity})"

    def _repr_html_(self) -> str:
        title = f"M/G/1/{self.capacity} with service {self.service}"
        rows: dict[str, float | str] = {
            "Arrival rate λ": self.arrival_rate,
            "Mean service E[S]": self.service.mean(),
            "Offered load ρ": self.load,
        }
        try:
            rows["Loss probability"] = self.loss_probability
        except ValueError as reason:
            return html_table(title, rows, str(reason))
        rows["Throughput"] = self.throughput
        rows["Utilization"] = self.utilization
        rows["Mean wait of those admitted E[W]"] = self.wait.mean()
        rows["Their mean time in system E[T]"] = self.response.mean()
        rows["Mean number in system E[N]"] = self.number.mean()
        return html_table(title, rows)

    @property
    def arrival_rate(self) -> float:
        """λ, which counts those who are turned away too."""
        return self._arrival_rate

    @property
    def service(self) -> ServiceLaw:
        """The law of S."""
        return self._service

    @property
    def capacity(self) -> int:
        """K, the one in service included."""
        return self._capacity

    @property
    def load(self) -> float:
        """The offered load ρ = λ E[S], which may exceed 1."""
        return self.arrival_rate * self.service.mean()

    @property
    def loss_probability(self) -> float:
        """p_K: the share of arrivals turned away. As they are Poisson, it is also the share of time spent full."""
        return float(self._p[-1])

    @property
    def throughput(self) -> float:
        """γ = λ (1 − p_K): the customers served per unit of time."""
        return self.arrival_rate * self.number.cdf(self.capacity - 1)

    @property
    def utilization(self) -> float:
        """1 − p_0 = ρ (1 − p_K): the share of time that the server is busy."""
        return self.number.sf(0)

    @cached_property
    def number(self) -> BoundedCount:
        """N: the number in the system at a random moment, the one in service included."""
        return BoundedCount("N", self._p)

    @cached_property
    def number_waiting(self) -> BoundedCount:
        """N_Q: the number whose service has not begun."""
        return BoundedCount("N_Q", np.append(self._p[0] + self._p[1], self._p[2:]))

    @cached_property
    def wait(self) -> AdmittedTime:
        """W, for those admitted. Its mean is E[N_Q] over the throughput, by Little's law."""
        return AdmittedTime("W", self.number_waiting.mean() / self.throughput if self.arrival_rate else 0.0)

    @cached_property
    def response(self) -> AdmittedTime:
        """T = W + S, for those admitted."""
        return AdmittedTime("T", self.wait.mean() + self.service.mean())

    @cached_property
    def _p(self) -> Array:
        return time_pmfs(self.arrival_rate, self.service, [self.capacity])[0]
