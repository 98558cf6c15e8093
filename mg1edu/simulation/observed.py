"""The distribution that a run shows, with the same methods as the one that theory gives."""

from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from .._helpers import checks
from .._helpers.checks import Array
from ..theory.result import Result


class ObservedTime(Result):
    """A time as a run shows it, in the run's unit. See Chapter 10, "How far can you trust a run?".

    Its methods are named as in `Result`, so it can be compared or drawn with the exact law. They give no intervals.

    >>> import mg1edu as mg
    >>> wait = mg.replay([0, 1, 2, 9], [3, 2, 1, 1]).distribution("wait")
    >>> wait.mean(), wait.cdf(2), wait.sf(0), wait.ppf(0.75)
    (1.25, 0.75, 0.5, 2.0)
    """

    def __init__(self, symbol: str, values: Array, weights: Array | None = None, *, slack: float = 0.0) -> None:
        """Each value has a probability in proportion to its weight. Values within `slack` of x count as x."""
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
        """The least value with cdf ≥ q, for a probability q."""
        return checks.unwrap(self._values[self._below[1:].searchsorted(checks.just_below(checks.levels(q), 1e-12))])

    def _time_scale(self) -> float:
        return self.mean() or 1.0


class ObservedCount(ObservedTime):
    """The number in the system as a run shows it. Each number counts for as long as it lasted.

    It has the methods of `ObservedTime` too. See Chapter 5, "Three views of one queue".

    >>> import mg1edu as mg
    >>> mg.replay([0, 1], [2, 2]).distribution("number").pmf([1, 2]).tolist()
    [0.75, 0.25]
    """

    _counts: ClassVar[bool] = True

    def pmf(self, n: ArrayLike) -> Any:
        """The share of the time during which exactly n were present."""
        return self.cdf(n) - self.cdf(np.nextafter(checks.points("n", n), -np.inf))
