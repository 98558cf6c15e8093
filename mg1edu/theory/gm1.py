"""Chapter 13: any independent gaps between arrivals, and exponential services."""

import math
from functools import cached_property
from typing import Any

import scipy
from scipy import special

from .._helpers import checks
from .._helpers.table import html_table
from ..errors import AccuracyError, UnstableQueueError
from ..laws import ServiceLaw, as_service_law
from ..laws.base import is_stretched
from .geometric import ExponentialTime, GeometricCount
from .queue import _ROUNDING

_LEAST_SLACK = 1e-30


class GM1:
    """Independent gaps with any law, one server with exponential services, first come first served.

    `interarrival` is the law of the gap between arrivals: any law that could be a service's. `service_rate` is
    μ = 1 / E[S]. They must use the same unit of time. Every result is in that unit, and follows from `sigma`.
    An overloaded queue can be built and simulated, but has no steady state to ask about.
    See Chapter 13, "G/M/1: look just before each arrival".

    >>> import mg1edu as mg
    >>> clinic = mg.GM1(mg.Deterministic(12.5), service_rate=1 / 10)
    >>> round(clinic.utilization, 4), round(clinic.sigma, 4), round(clinic.wait.mean(), 2)
    (0.8, 0.6286, 16.93)
    >>> clinic.interarrival, clinic.arrival_rate, clinic.service_rate, clinic.stable
    (Deterministic(12.5), 0.08, 0.1, True)
    >>> round(clinic.number_at_arrival.mean(), 2), round(clinic.number.mean(), 2)
    (1.69, 2.15)
    >>> round(clinic.number_waiting.mean(), 2), round(clinic.response.mean(), 2)
    (1.35, 26.93)
    """

    def __init__(self, interarrival: Any, service_rate: float = 1) -> None:
        self._service_rate = checks.positive("service_rate", service_rate)
        try:
            self._interarrival = as_service_law(interarrival)
        except (TypeError, ValueError) as error:
            reason = str(error).replace("service time", "gap").replace("service", "interarrival")
            raise type(error)(reason) from None

    def __repr__(self) -> str:
        return f"GM1(interarrival={self.interarrival}, service_rate={self.service_rate:.6g})"

    def _repr_html_(self) -> str:
        rows: dict[str, float | str] = {
            "Arrival rate λ": self.arrival_rate,
            "Service rate μ": self.service_rate,
            "Utilization ρ": self.utilization,
        }
        try:
            rows["Chance of waiting σ"] = self.sigma
            rows["Mean wait E[W]"] = self.wait.mean()
            rows["Mean time in system E[T]"] = self.response.mean()
            rows["Mean number in system E[N]"] = self.number.mean()
            note = None
        except (ValueError, AccuracyError) as error:
            note = str(error) if self.stable else "Overloaded: a steady state needs ρ < 1."
        return html_table(f"G/M/1 with gaps {self.interarrival}", rows, note)

    @property
    def interarrival(self) -> ServiceLaw:
        """The law of G, the gap between two arrivals."""
        return self._interarrival

    @property
    def service_rate(self) -> float:
        """μ = 1 / E[S]."""
        return self._service_rate

    @property
    def arrival_rate(self) -> float:
        """λ = 1 / E[G]."""
        return 1 / self.interarrival.mean()

    @property
    def utilization(self) -> float:
        """ρ = λ / μ."""
        return self.arrival_rate / self.service_rate

    @property
    def stable(self) -> bool:
        """Whether ρ < 1."""
        return self.utilization < 1 - _ROUNDING

    @cached_property
    def sigma(self) -> float:
        """σ, the chance that an arrival has to wait: the root of σ = G*(μ(1 − σ)) that is less than 1."""
        sigma = 1 - self._slack if self._slack < 0.5 else self.interarrival.lst(self.service_rate * self._slack)
        return sigma if sigma > 1e-290 else 0.0  # a smaller transform is not accurate

    @cached_property
    def number_at_arrival(self) -> GeometricCount:
        """The number that an arrival finds: a_n = (1 − σ) σⁿ. It differs from `number` unless arrivals are Poisson."""
        return self._count("N at arrival", self.sigma, self._slack)

    @cached_property
    def number(self) -> GeometricCount:
        """N, the number in the system at a random moment: p_0 = 1 − ρ, and p_n = ρ a_(n−1)."""
        return self._count("N", self.utilization, 1 - self.utilization)

    @cached_property
    def number_waiting(self) -> GeometricCount:
        """N_Q, the number whose service has not begun, at a random moment."""
        rho = self.utilization
        return self._count("N_Q", rho * self.sigma, 1 - rho + rho * self._slack)

    @cached_property
    def wait(self) -> ExponentialTime:
        """W, the time in the queue: P(W > t) = σ exp(−μ(1 − σ) t)."""
        return ExponentialTime("W", positive=self.sigma, zero=self._slack, rate=self.service_rate * self._slack)

    @cached_property
    def response(self) -> ExponentialTime:
        """T = W + S, the time in the system: exponential, with rate μ(1 − σ)."""
        return ExponentialTime("T", positive=1.0, zero=0.0, rate=self.service_rate * self._slack)

    def _count(self, symbol: str, positive: float, zero: float) -> GeometricCount:
        return GeometricCount(symbol, positive=positive, zero=zero, sigma=self.sigma, slack=self._slack)

    @cached_property
    def _slack(self) -> float:
        """1 − σ, found by its logarithm so that it keeps its digits however small it is."""
        if not self.stable:
            raise UnstableQueueError(
                f"a steady state needs ρ < 1, but ρ = {self.utilization:.6g} (one arrival in "
                f"{self.interarrival.mean():.6g}, at a service_rate of {self.service_rate:.6g}). Check that both use "
                "the same unit of time. You can still simulate this queue and watch it grow."
            )
        if self._overshoot(0.0) <= 0:  # σ is too small to show beside 1
            return 1.0
        low, high = -1.0, 0.0
        while self._overshoot(low) > 0:
            if low <= math.log(_LEAST_SLACK):
                raise AccuracyError(
                    f"the gaps {self.interarrival} put σ within {_LEAST_SLACK:g} of 1, too near to find"
                )
            low, high = max(2 * low, math.log(_LEAST_SLACK)), low
        return math.exp(scipy.optimize.brentq(self._overshoot, low, high, xtol=1e-15))

    def _overshoot(self, log_slack: float) -> float:
        """Positive if this 1 − σ is too large. With s = μ(1 − σ), the equation for σ is λ (1 − G*(s)) / s = ρ."""
        gap, rho, s = self.interarrival, self.utilization, self.service_rate * math.exp(log_slack)
        if rho < 0.9 or is_stretched(gap):  # a stretched law has no `expect`, only a transform
            return rho - self.arrival_rate * gap.one_minus_lst(s) / s
        # Both sides are near 1, so subtract each from 1. That needs the mean of x − 1 + exp(−x) at x = sG,
        # which these incomplete gamma functions give without cancelling. Past `far` it is a straight line.
        far = 40 / s
        bend = gap.expect(lambda g: s * g * special.gammainc(1, s * g) - special.gammainc(2, s * g), upper=far).item()
        return self.arrival_rate * (bend / s + gap.excess(far)) - (1 - rho)
