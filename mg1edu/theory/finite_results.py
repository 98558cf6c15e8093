"""The random variables of a finite room: a count with a table of probabilities, and a time known by its mean."""

from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from .._helpers import checks
from .._helpers.checks import Array
from .result import Result


class BoundedCount(Result):
    """The `number` or `number_waiting` of an MG1K, with its whole law.

    `cdf` and `sf` are summed separately, so a tiny value of either is still accurate. See
    Chapter 11, "Departures no longer see time averages".

    >>> import mg1edu as mg
    >>> number = mg.MG1K(3, mg.Deterministic(1), capacity=1).number
    >>> number.pmf([0, 1]).tolist(), number.mean(), number.ppf(0.5)
    ([0.25, 0.75], 0.75, 1.0)
    """

    _counts = True

    def __init__(self, symbol: str, pmf: Array) -> None:
        self.symbol, self._pmf, self._values = symbol, pmf, np.arange(pmf.size)
        # Entry n of these is P(count < n), and P(count ≥ n).
        self._below = np.minimum(np.concatenate([[0], np.cumsum(pmf[:-1]), [1]]), 1)
        self._from = np.minimum(np.concatenate([[1], np.cumsum(pmf[:0:-1])[::-1], [0]]), 1)

    def mean(self) -> float:
        """Σ n p_n."""
        return float(self._values @ self._pmf)

    def var(self) -> float:
        """Σ (n − mean)² p_n."""
        return float((self._values - self.mean()) ** 2 @ self._pmf)

    def pmf(self, n: ArrayLike) -> Any:
        """The probability of exactly n."""
        count = checks.points("n", n)
        return checks.unwrap(np.where(np.isin(count, self._values), self._pmf[self._values_up_to(count) - 1], 0.0))

    def cdf(self, n: ArrayLike) -> Any:
        """The probability of at most n."""
        return checks.unwrap(self._below[self._values_up_to(n)])

    def sf(self, n: ArrayLike) -> Any:
        """The probability of more than n."""
        return checks.unwrap(self._from[self._values_up_to(n)])

    def ppf(self, q: ArrayLike) -> Any:
        """The least n with cdf(n) ≥ q, for a probability q."""
        level = checks.levels(q)
        level = checks.just_below(level, 1e-15 * level + 1e-12 * np.minimum(level, 1 - level))  # for rounding
        found = np.where(level < 0.5, self._below[1:].searchsorted(level), (-self._from[1:]).searchsorted(level - 1))
        # ppf(1) is the largest count, even if its probability has underflowed to 0.
        return checks.unwrap(np.where((level == 1) & (self.mean() > 0), self._values[-1], found).astype(float))

    def pgf(self, z: ArrayLike) -> Any:
        """Σ p_n z^n."""
        at = checks.points("z", z, complex if np.iscomplexobj(z) else float)
        return checks.unwrap(np.polynomial.polynomial.polyval(at, self._pmf))

    def _values_up_to(self, n: ArrayLike) -> Array:
        return self._values.searchsorted(checks.points("n", n), "right")


class AdmittedTime(Result):
    """The `wait` or `response` of those whom an MG1K lets in. Little's law gives its mean, and nothing more.

    See Chapter 11, "The wait of those who get in".

    >>> import mg1edu as mg
    >>> mg.MG1K(3, mg.Deterministic(1), capacity=1).response.mean()
    1.0
    """

    def __init__(self, symbol: str, mean: float) -> None:
        self.symbol, self._mean = symbol, mean

    def mean(self) -> float:
        """The mean over admitted customers, in the unit of the service time."""
        return self._mean

    def _unknown(self, *args: Any, **kwargs: Any) -> NoReturn:
        sample = "run.wait" if self.symbol == "W" else "run.response"
        raise ValueError(
            f"in a finite room the library has the exact mean of {self.symbol}, and cannot give its spread or its "
            f"distribution. Estimate them: after run = mg.simulate(room, customers=10**6), the sample is {sample}."
        )

    var = moment = cdf = sf = ppf = lst = plot = _unknown
