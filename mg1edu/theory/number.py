"""The number in the system and the number waiting, as distributions."""

from abc import abstractmethod
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._helpers import checks
from .._helpers.checks import Array
from ..laws import ServiceLaw
from . import departure, supplementary, transform
from .numerics.poisson import LARGEST_COUNT, require_reachable
from .result import Result

Route = Callable[[float, ServiceLaw, int], Array]

ROUTES: dict[str, Route] = {
    "departure": departure.stationary_pmf,
    "supplementary": supplementary.state_pmf,
    "transform": transform.inverted_pmf,
}


class _Count(Result):
    """A count with the same law as the number of Poisson arrivals during some time: T for N, and W for N_Q."""

    _counts = True

    def __init__(self, arrival_rate: float, service: ServiceLaw, time: Result) -> None:
        self._lam, self._service, self._time = arrival_rate, service, time

    def mean(self) -> float:
        """Little's law: λ times the mean time."""
        return self._lam * self._time.mean()

    def var(self) -> float:
        """λ times the mean time, plus λ² times its variance."""
        return self.mean() + self._lam**2 * self._time.var() if self._lam else 0.0

    @abstractmethod
    def sf(self, n: ArrayLike) -> Any: ...

    def cdf(self, n: ArrayLike) -> Any:
        """The probability of at most n."""
        return 1 - self.sf(n)

    def ppf(self, q: ArrayLike) -> Any:
        """The least n with cdf(n) ≥ q, for a probability q.

        >>> import mg1edu as mg
        >>> mg.MG1(0.3, mg.Deterministic(1)).number.ppf([0.7, 0.99]).tolist()
        [0.0, 2.0]
        """
        level = checks.levels(q)
        level = checks.just_below(level, 1e-15 + 1e-12 * (1 - level))  # the tail comes from integrals
        highest, terms = level[level < 1].max(initial=0), 64
        while self.cdf(terms - 1) < highest:
            if terms == LARGEST_COUNT:
                raise ValueError(f"quantiles are found up to {LARGEST_COUNT:,}; q = {highest} lies beyond")
            terms = min(4 * terms, LARGEST_COUNT)
        found = np.searchsorted(self.cdf(np.arange(terms)), level)
        return checks.unwrap(np.where((level == 1) & (self._lam > 0), np.inf, found))

    def _in_the_disc(self, z: ArrayLike) -> Array:
        at = checks.points("z", z, complex if np.iscomplexobj(z) else float)
        outside = at[np.abs(at) > 1 + 1e-15]
        if outside.size:
            raise ValueError(f"z must satisfy |z| ≤ 1, where the series converges; got {outside[0]}")
        return at

    def _pgf(self, z: ArrayLike, *, waiting_only: bool) -> Any:
        return checks.unwrap(transform.pgf(self._lam, self._service, self._in_the_disc(z), waiting_only=waiting_only))


class Number(_Count):
    """N, the number in the system. Its law is the same at a random moment, before an arrival and after a departure.

    See Chapter 5, "Three views of one queue".

    >>> import mg1edu as mg
    >>> number = mg.MG1(0.5, mg.Deterministic(1)).number
    >>> number.mean(), number.pmf([0, 1, 2]).round(4).tolist()
    (0.75, [0.5, 0.3244, 0.1226])
    """

    symbol = "N"

    def __init__(self, arrival_rate: float, service: ServiceLaw, time: Result) -> None:
        super().__init__(arrival_rate, service, time)
        self._known: dict[Route, Array] = {}

    def pmf(self, n: ArrayLike, method: str = "departure") -> Any:
        """P(N = n), by the route that `method` names: "departure", "supplementary" or "transform".

        See Chapter 5, "Three routes to one answer".
        """
        if method not in ROUTES:
            raise ValueError(f"method must be one of {', '.join(map(repr, ROUTES))}; got {method!r}")
        count = checks.points("n", n)
        possible = (count >= 0) & (count == np.floor(count)) & np.isfinite(count)
        return checks.unwrap(np.where(possible, self._look_up(ROUTES[method], count, possible), 0.0))

    def sf(self, n: ArrayLike) -> Any:
        """P(N > n)."""
        count = checks.points("n", n)
        possible = (count >= 0) & np.isfinite(count)
        tail = np.minimum(self._look_up(departure.stationary_sf, count, possible), 1)
        return checks.unwrap(np.where(possible, tail, count < 0))

    def pgf(self, z: ArrayLike) -> Any:
        """P(z) = E[z^N], for |z| ≤ 1."""
        return self._pgf(z, waiting_only=False)

    def _look_up(self, route: Route, count: Array, possible: Array) -> Array:
        index = np.where(possible, np.floor(count), 0)
        if self._lam == 0:  # always empty
            return np.where(index == 0, float(route is not departure.stationary_sf), 0.0)
        require_reachable("n", index.max(initial=0))
        needed, known = int(index.max(initial=0)) + 1, len(self._known.get(route, ()))
        if needed > known:
            # Working ahead keeps a loop over n = 0, 1, 2, … from starting again at every step.
            ahead = min(max(2 * known, 32), transform.LARGEST_COUNT)
            self._known[route] = route(self._lam, self._service, max(needed, ahead))
        return self._known[route][index.astype(int)]


class NumberWaiting(_Count):
    """N_Q = max(N − 1, 0), the number whose service has not begun. It has the methods of `Number`.

    See Chapter 3, "One formula, four quantities".

    >>> import mg1edu as mg
    >>> waiting = mg.MG1(0.5, mg.Exponential(mean=1)).number_waiting
    >>> waiting.mean(), round(waiting.pmf(0), 4)
    (0.5, 0.75)
    """

    symbol = "N_Q"

    def __init__(self, number: Number, wait: Result) -> None:
        super().__init__(number._lam, number._service, wait)
        self._number = number

    def pmf(self, n: ArrayLike, method: str = "departure") -> Any:
        """P(N_Q = n): p_0 + p_1 at 0, and p_(n+1) after that. `method` is as for `Number.pmf`."""
        count = checks.points("n", n)
        shifted = np.where(count >= 0, self._number.pmf(count + 1, method), 0.0)
        return checks.unwrap(shifted + (count == 0) * self._number.pmf(0, method))

    def sf(self, n: ArrayLike) -> Any:
        """P(N_Q > n)."""
        count = checks.points("n", n)
        return checks.unwrap(np.where(count < 0, 1.0, self._number.sf(count + 1)))

    def pgf(self, z: ArrayLike) -> Any:
        """E[z^N_Q], for |z| ≤ 1."""
        return self._pgf(z, waiting_only=True)
