"""The queue itself: an arrival rate, a service law, and a way in to each result."""

import math
from functools import cached_property
from typing import Any

from numpy.typing import ArrayLike

from .._helpers import checks
from .._helpers.table import html_table
from ..errors import UnstableQueueError
from ..laws import ServiceLaw, as_service_law
from . import supplementary
from .number import Number, NumberWaiting
from .residual import Residual
from .times import BusyPeriod, Response, Wait

# (1/49) × 49 is just under 1 in floating point, and must not pass for a stable queue.
_ROUNDING = 1e-12


class MG1:
    """Poisson arrivals, independent service times with any law, one server, first come first served.

    `arrival_rate` is λ, the customers per unit of time, and `service` is the law of the service time, in the same
    unit. Every result is in that unit. See Chapter 1, "The model", and Chapter 3, "One formula, four quantities".

    An overloaded queue can be built and simulated, but has no steady state to ask about. An arrival rate of 0 gives
    the limit of light traffic: what a lone customer would meet.

    >>> import mg1edu as mg
    >>> queue = mg.MG1(arrival_rate=0.5, service=mg.Exponential(mean=1))
    >>> queue.utilization, queue.wait.mean(), queue.number.mean()
    (0.5, 1.0, 1.0)
    >>> queue.arrival_rate, queue.service, queue.stable
    (0.5, Exponential(mean=1), True)
    >>> queue.response.mean(), queue.number_waiting.mean()
    (2.0, 0.5)
    >>> queue.residual.mean(), queue.busy_period.mean()
    (1.0, 2.0)
    """

    def __init__(self, arrival_rate: float, service: Any) -> None:
        self._arrival_rate = checks.real("arrival_rate", arrival_rate)
        if not 0 <= self._arrival_rate < math.inf:
            raise ValueError(f"arrival_rate must be positive and finite, or 0; got {arrival_rate}")
        self._service = as_service_law(service)

    def __repr__(self) -> str:
        return f"MG1(arrival_rate={self.arrival_rate:.6g}, service={self.service})"

    def _repr_html_(self) -> str:
        rows: dict[str, float | str] = {
            "Arrival rate λ": self.arrival_rate,
            "Mean service E[S]": self.service.mean(),
            "Variability c²": self.service.scv(),
            "Utilization ρ": self.utilization,
        }
        if self.stable:
            rows["Mean wait E[W]"] = self.wait.mean()
            rows["Mean time in system E[T]"] = self.response.mean()
            rows["Mean number in system E[N]"] = self.number.mean()
            rows["Mean busy period E[B]"] = self.busy_period.mean()
        note = None if self.stable else "Overloaded: a steady state needs ρ < 1."
        return html_table(f"M/G/1 with service {self.service}", rows, note)

    @property
    def arrival_rate(self) -> float:
        """λ, the customers per unit of time."""
        return self._arrival_rate

    @property
    def service(self) -> ServiceLaw:
        """The law of S."""
        return self._service

    @property
    def utilization(self) -> float:
        """ρ = λ E[S]: the share of time that the server is busy, if it is below 1."""
        return self.arrival_rate * self.service.mean()

    @property
    def stable(self) -> bool:
        """Whether ρ < 1."""
        return self.utilization < 1 - _ROUNDING

    @cached_property
    def residual(self) -> Residual:
        """S_e: what remains of the service in progress, given that there is one."""
        self._require_stable()
        return Residual(self.service)

    @cached_property
    def wait(self) -> Wait:
        """W: the time from arrival to the start of service."""
        self._require_stable()
        return Wait(self.arrival_rate, self.service)

    @cached_property
    def response(self) -> Response:
        """T = W + S: the time in the system."""
        return Response(self.wait)

    @cached_property
    def number(self) -> Number:
        """N: the number in the system, the one in service included."""
        return Number(self.arrival_rate, self.service, self.response)

    @cached_property
    def number_waiting(self) -> NumberWaiting:
        """N_Q: the number whose service has not begun."""
        return NumberWaiting(self.number, self.wait)

    @cached_property
    def busy_period(self) -> BusyPeriod:
        """B: the time from an arrival at an empty system until it is next empty."""
        self._require_stable()
        return BusyPeriod(self.arrival_rate, self.service)

    def joint_density(self, k: ArrayLike, x: ArrayLike) -> Any:
        """f_k(x): the density, per unit of time, of the state "k ≥ 1 are present, and the service has lasted x".

        See Chapter 4, "Getting the joint density back".

        >>> import mg1edu as mg
        >>> round(mg.MG1(0.5, mg.Deterministic(1)).joint_density(1, 0), 4)
        0.4122
        """
        self._require_stable()
        return supplementary.joint_density(self.arrival_rate, self.service, k, x)

    def _require_stable(self) -> None:
        if not self.stable:
            raise UnstableQueueError(
                f"a steady state needs ρ < 1, but ρ = {self.utilization:.6g} (arrival_rate "
                f"{self.arrival_rate:.6g} × mean service {self.service.mean():.6g}). Check that both use "
                "the same unit of time. You can still simulate this queue and watch it grow."
            )
