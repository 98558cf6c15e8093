"""Every result of G/M/1 is a geometric count or an exponential time, except that 0 may have its own probability."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._helpers import checks
from .._helpers.checks import Array
from ..laws.base import HIGHEST_MOMENT
from .result import Result


class GeometricCount(Result):
    """Any count of a GM1, with its whole law: P(more than n) = positive × σⁿ, where `positive` is P(more than 0).

    See Chapter 13, "A geometric law".

    >>> import mg1edu as mg
    >>> found = mg.GM1(mg.Exponential(mean=2), service_rate=1).number_at_arrival
    >>> round(found.mean(), 4), found.pmf([0, 1, 2]).round(4).tolist()
    (1.0, [0.5, 0.25, 0.125])
    """

    _counts = True

    def __init__(self, symbol: str, *, positive: float, zero: float, sigma: float, slack: float) -> None:
        """`zero` is 1 − positive and `slack` is 1 − σ. Near ρ = 1, finding them by subtraction would lose digits."""
        self.symbol, self._positive, self._zero, self._sigma, self._slack = symbol, positive, zero, sigma, slack
        self._decay = -math.log1p(-slack) if slack < 0.5 else -math.log(sigma) if sigma else 1e4  # σⁿ = e^(−decay n)

    def mean(self) -> float:
        """The sum of P(more than n) over all n: positive / (1 − σ)."""
        return self._positive / self._slack

    def var(self) -> float:
        """positive × (σ + 1 − positive) / (1 − σ)²."""
        return self.mean() * (self._sigma + self._zero) / self._slack

    def pmf(self, n: ArrayLike) -> Any:
        """The probability of exactly n."""
        count = checks.points("n", n)
        above_zero = (count >= 1) & (count == np.floor(count))
        return checks.unwrap(np.where(above_zero, self._slack * self.sf(count - 1), (count == 0) * self._zero))

    def sf(self, n: ArrayLike) -> Any:
        """The probability of more than n."""
        return _tail(np.floor(checks.points("n", n)), self._positive, self._decay)

    def cdf(self, n: ArrayLike) -> Any:
        """The probability of at most n."""
        return _head(np.floor(checks.points("n", n)), self._positive, self._zero, self._decay)

    def ppf(self, q: ArrayLike) -> Any:
        """The least n with cdf(n) ≥ q, for a probability q."""
        return checks.unwrap(np.ceil(_quantile(checks.just_below(checks.levels(q)), self._positive, self._decay)))

    def pgf(self, z: ArrayLike) -> Any:
        """The generating function, for |z| ≤ 1."""
        at = checks.points("z", z, complex if np.iscomplexobj(z) else float)
        if (outside := at[np.abs(at) > 1 + 1e-15]).size:
            raise ValueError(f"z must satisfy |z| ≤ 1, where the series converges; got {outside[0]}")
        return checks.unwrap(self._zero + self._positive * self._slack * at / (self._slack + self._sigma * (1 - at)))


class ExponentialTime(Result):
    """The `wait` or `response` of a GM1, with its whole law: P(more than t) = positive × exp(−rate t).

    `positive` is P(more than 0), and the rate is μ(1 − σ). See Chapter 13, "The wait, and the clock's view".

    >>> import mg1edu as mg
    >>> wait = mg.GM1(mg.Exponential(mean=2), service_rate=1).wait
    >>> round(wait.sf(2), 4), round(wait.moment(2), 4), round(wait.lst(1), 4)
    (0.1839, 4.0, 0.6667)
    """

    def __init__(self, symbol: str, *, positive: float, zero: float, rate: float) -> None:
        """`zero` is 1 − positive. It is given too, since subtracting could lose its digits."""
        self.symbol, self._positive, self._zero, self._rate = symbol, positive, zero, rate

    def mean(self) -> float:
        """The area under the tail, positive / rate."""
        return self._positive / self._rate

    def var(self) -> float:
        """positive × (2 − positive) / rate²."""
        return self.mean() * (1 + self._zero) / self._rate

    def moment(self, order: int) -> float:
        """positive × order! / rate^order, for a whole `order` up to 20."""
        if checks.whole("order", order, least=0) > HIGHEST_MOMENT:
            raise ValueError(f"order must be at most {HIGHEST_MOMENT}, got {order}")
        return math.prod((j / self._rate for j in range(2, int(order) + 1)), start=self.mean()) if order else 1.0

    def sf(self, t: ArrayLike) -> Any:
        """The probability of more than t."""
        return _tail(checks.points("t", t), self._positive, self._rate)

    def cdf(self, t: ArrayLike) -> Any:
        """The probability of at most t."""
        return _head(checks.points("t", t), self._positive, self._zero, self._rate)

    def ppf(self, q: ArrayLike) -> Any:
        """The least t with cdf(t) ≥ q, for a probability q."""
        level = checks.levels(q)
        waits = (checks.just_below(level, 1e-13) > self._zero) | (level == 1)
        return checks.unwrap(np.where(waits, _quantile(level, self._positive, self._rate), 0.0))

    def lst(self, s: ArrayLike) -> Any:
        """The Laplace–Stieltjes transform. `s` is per unit of time: 0, or with a positive real part."""
        return checks.unwrap(self._zero + self._positive * self._rate / (self._rate + checks.transform_points(s)))

    def _time_scale(self) -> float:
        return 1 / self._rate


def _tail(x: Array, positive: float, rate: float) -> Any:
    return checks.unwrap(np.where(x < 0, 1.0, positive * np.exp(-rate * np.maximum(x, 0))))


def _head(x: Array, positive: float, zero: float, rate: float) -> Any:
    return checks.unwrap(np.where(x < 0, 0.0, np.minimum(zero - positive * np.expm1(-rate * np.maximum(x, 0)), 1)))


def _quantile(level: Array, positive: float, rate: float) -> Array:
    """The least x ≥ 0 with positive × exp(−rate x) ≤ 1 − level."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(level == 1, np.inf, np.maximum(np.log(positive) - np.log1p(-level), 0) / rate)
