"""The distribution that a run shows, with the same methods as the one that theory gives."""

from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks as checks
from .._checks import Array
from ..theory.result import Result


class ObservedTime(Result):
    """Each value, with a probability in proportion to its weight. Values within `slack` of x count as x."""

    def __init__(self, symbol: str, values: Array, weights: Array | None = None, *, slack: float = 0.0) -> None:
        if weights is None:
            values, weights = np.unique(values, return_counts=True)
        self.symbol, self._values, self._weights = symbol, values, weights
        self._slack = slack
        running = np.append(0, np.cumsum(self._weights))
        self._below = running / running[-1]

    def mean(self) -> float:
        return float(np.average(self._values, weights=self._weights))

    def var(self) -> float:
        return float(np.average((self._values - self.mean()) ** 2, weights=self._weights))

    def cdf(self, x: ArrayLike) -> Any:
        """The share that is at most x."""
        return checks.unwrap(self._below[self._values.searchsorted(checks.points("x", x) + self._slack, "right")])

    def sf(self, x: ArrayLike) -> Any:
        """The share that is more than x."""
        return 1 - self.cdf(x)

    def ppf(self, q: ArrayLike) -> Any:
        """The least value with cdf ≥ q."""
        return checks.unwrap(self._values[self._below[1:].searchsorted(checks.just_below(checks.levels(q), 1e-12))])

    def _time_scale(self) -> float:
        return self.mean() or 1.0


class ObservedCount(ObservedTime):
    _counts: ClassVar[bool] = True

    def pmf(self, n: ArrayLike) -> Any:
        """The share that is exactly n."""
        return self.cdf(n) - self.cdf(np.nextafter(checks.points("n", n), -np.inf))
