"""The classic continuous laws, given by a named mean and spread, so that a mean is never mistaken for a rate.

Spread is any one of `sd=`, `var=` and `scv=` (c² = variance / mean²).
"""

import math

import numpy as np
import scipy
from scipy import special

from .._helpers import checks
from .._helpers.checks import Array
from .base import scv_from
from .continuous import Continuous
from .narrow_gamma import NarrowGamma

_by_keyword = checks.by_keyword("Is {0} the mean? Name each number, as in mean={0}, sd=1.")
_NARROW = 1e-5  # below this c², SciPy's gamma functions lose digits


class _Named(Continuous):
    """A law whose mean and variance are kept exactly as they were given."""

    def __init__(self, distribution: object, mean: float, scv: float, shown: str | None = None) -> None:
        self._mean, self._scv = mean, scv
        shown = shown or f"mean={mean:.6g}, scv={scv:.6g}"
        super().__init__(distribution, f"{type(self).__name__}({shown})")

    def mean(self) -> float:
        return self._mean

    def var(self) -> float:
        return self._scv * self._mean**2


def _varying(owner: str, scv: float | None) -> float:
    if not scv:
        raise ValueError(f"{owner} needs a positive spread, got 0; a constant time is Deterministic(value)")
    return scv


class Gamma(_Named):
    """The gamma law, of shape 1/c². It can match any mean and any positive variance.

    Give the `mean` time and one measure of spread: the standard deviation `sd`, in the same unit; the variance
    `var`, in that unit squared; or `scv`, which is c² = var / mean² and has no unit. See
    Chapter 3, "Load times variability".

    Below c² = 1e-5 the cdf comes from Temme's expansion (NIST Digital Library of Mathematical Functions, §8.12).

    >>> import mg1edu as mg
    >>> mg.Gamma(mean=4, sd=2).scv()
    0.25
    """

    @_by_keyword
    def __init__(
        self, *, mean: float, sd: float | None = None, scv: float | None = None, var: float | None = None
    ) -> None:
        mean = checks.positive("mean", mean)
        scv = _varying("Gamma", scv_from("Gamma", mean, sd=sd, scv=scv, var=var))
        law = NarrowGamma(mean, scv) if scv < _NARROW else scipy.stats.gamma(1 / scv, scale=mean * scv)
        super().__init__(law, mean, scv)

    def _moment(self, order: int) -> float:
        return self._mean**order * math.prod(1 + j * self._scv for j in range(order))

    def partial_moment(self, order: int, x: Array, *, strict: bool = False) -> Array:
        if self._scv < _NARROW:
            return super().partial_moment(order, x)
        # x^order f(x) / E[S^order] is again a gamma density, with `order` added to its shape.
        return self._moment(order) * special.gammainc(1 / self._scv + order, x / (self._mean * self._scv))

    def _draw(self, size: int, rng: np.random.Generator) -> Array:
        # The very numbers that SciPy would draw, without its two copies of the array.
        return rng.gamma(1 / self._scv, self._mean * self._scv, size)


class Exponential(Gamma):
    """The memoryless law, with c² = 1: the second M of M/M/1.

    Give the `mean` time, or the `rate` μ = 1 / mean, per unit of time. See Chapter 1, "Solving M/M/1".

    >>> import mg1edu as mg
    >>> mg.Exponential(rate=4).mean()
    0.25
    """

    @checks.by_keyword("Is {0} a mean or a rate? Write Exponential(mean={0}) or Exponential(rate={0}).")
    def __init__(self, *, mean: float | None = None, rate: float | None = None) -> None:
        by_rate = checks.exactly_one("Exponential", mean=mean, rate=rate) == "rate"
        mean = 1 / checks.positive("rate", rate) if by_rate else checks.positive("mean", mean)
        _Named.__init__(self, scipy.stats.expon(scale=mean), mean, 1.0, f"mean={mean:.6g}")

    def _draw(self, size: int, rng: np.random.Generator) -> Array:
        return rng.exponential(self._mean, size)


class Erlang(Gamma):
    """The sum of `k` equal exponential stages, so c² = 1/k. See Chapter 2, "First route: the sawtooth".

    `mean` is the mean time of all the stages together. In place of `k` you may give one of `sd`, `scv` and `var`, as
    for `Gamma`, if it makes k a whole number.

    >>> import mg1edu as mg
    >>> mg.Erlang(mean=6, k=4).std()
    3.0
    """

    @_by_keyword
    def __init__(
        self,
        *,
        mean: float,
        k: int | None = None,
        sd: float | None = None,
        scv: float | None = None,
        var: float | None = None,
    ) -> None:
        scv = scv_from("Erlang", checks.positive("mean", mean), sd=sd, scv=scv, var=var, k=k)
        stages = checks.whole("k", k) if scv is None else 1 / _varying("Erlang", scv)
        if not math.isclose(stages, round(stages), rel_tol=1e-9):
            raise ValueError(f"Erlang needs scv = 1/k for a whole number k, got scv = {scv:.6g}; use Gamma")
        super().__init__(mean=mean, scv=1 / round(stages))


class Uniform(_Named):
    """Equally likely anywhere between the times `low` and `high`.

    Or give the `mean` and one of `sd`, `scv` and `var`, as for `Gamma`, with c² ≤ 1/3. See
    Chapter 3, "Load times variability".

    >>> import mg1edu as mg
    >>> mg.Uniform(low=2, high=6).cdf(3)
    0.25
    """

    @_by_keyword
    def __init__(
        self,
        *,
        low: float | None = None,
        high: float | None = None,
        mean: float | None = None,
        sd: float | None = None,
        scv: float | None = None,
        var: float | None = None,
    ) -> None:
        if checks.exactly_one("Uniform", mean=mean, high=high) == "mean":
            checks.exactly_one("Uniform", mean=mean, low=low)
            mean = checks.positive("mean", mean)
            scv = _varying("Uniform", scv_from("Uniform", mean, sd=sd, scv=scv, var=var))
            if scv > (1 + 1e-12) / 3:
                raise ValueError(f"Uniform needs scv ≤ 1/3, or times could be negative; got scv = {scv:.6g}")
            reach = mean * min(math.sqrt(3 * scv), 1)
            low, high = mean - reach, mean + reach
        else:
            checks.exactly_one("Uniform", high=high, sd=sd, scv=scv, var=var)
            low, high = checks.non_negative("low", low), checks.positive("high", high)
            if low >= high:
                raise ValueError(f"Uniform needs low < high, got low = {low} and high = {high}")
            mean, scv = (low + high) / 2, ((high - low) / (high + low)) ** 2 / 3
        super().__init__(scipy.stats.uniform(low, high - low), mean, scv, f"low={low:.6g}, high={high:.6g}")

    def _moment(self, order: int) -> float:
        return sum(self._low**j * self._high ** (order - j) for j in range(order + 1)) / (order + 1)


class LogNormal(_Named):
    """A time whose logarithm is normal. See Chapter 7, "Heavy tails: one big job".

    Give the `mean` and one of `sd`, `scv` and `var`, as for `Gamma`. They are those of S itself, and not of log S.

    >>> import mg1edu as mg
    >>> round(mg.LogNormal(mean=2, scv=3).ppf(0.5), 6)
    1.0
    """

    @_by_keyword
    def __init__(
        self, *, mean: float, sd: float | None = None, scv: float | None = None, var: float | None = None
    ) -> None:
        mean = checks.positive("mean", mean)
        scv = _varying("LogNormal", scv_from("LogNormal", mean, sd=sd, scv=scv, var=var))
        law = scipy.stats.lognorm(math.sqrt(math.log1p(scv)), scale=mean / math.sqrt(1 + scv))
        super().__init__(law, mean, scv)

    def _moment(self, order: int) -> float:
        return self._mean**order * (1 + self._scv) ** (order * (order - 1) / 2)

    def partial_moment(self, order: int, x: Array, *, strict: bool = False) -> Array:
        # x^order f(x) / E[S^order] is the density of the longer time (1 + c²)^order × S.
        return self._moment(order) * self._cdf(x / (1 + self._scv) ** order)


class Weibull(_Named):
    """P(S > x) = exp(−(x/scale)^shape). The hazard falls when shape < 1 and rises when shape > 1.

    Give the `mean` time, and either the `shape` or one of `sd`, `scv` and `var`, as for `Gamma`. The scale follows
    from them. See Chapter 4, "The hazard rate".

    >>> import mg1edu as mg
    >>> round(mg.Weibull(mean=1, shape=0.5).scv(), 6)
    5.0
    """

    _SHAPES = (0.05, 1000.0)

    @_by_keyword
    def __init__(
        self,
        *,
        mean: float,
        sd: float | None = None,
        scv: float | None = None,
        var: float | None = None,
        shape: float | None = None,
    ) -> None:
        mean = checks.positive("mean", mean)
        scv = scv_from("Weibull", mean, sd=sd, scv=scv, var=var, shape=shape)
        self._shape = checks.positive("shape", shape) if scv is None else self._shape_for(scv)
        if not self._SHAPES[0] <= self._shape <= self._SHAPES[1]:
            raise ValueError(f"Weibull needs a shape between {self._SHAPES[0]} and {self._SHAPES[1]:g}, got {shape}")
        self._scale = mean / math.gamma(1 + 1 / self._shape)
        law = scipy.stats.weibull_min(self._shape, scale=self._scale)
        super().__init__(law, mean, scv or self._scv_of(self._shape))

    @staticmethod
    def _scv_of(shape: float) -> float:
        return math.expm1(special.gammaln(1 + 2 / shape) - 2 * special.gammaln(1 + 1 / shape))

    def _shape_for(self, scv: float) -> float:
        most, least = map(self._scv_of, self._SHAPES)
        if not least <= scv <= most:
            raise ValueError(f"Weibull needs scv between {least:.2g} and {most:.2g}, got {scv:.6g}")
        return scipy.optimize.brentq(lambda shape: math.log(self._scv_of(shape) / scv), *self._SHAPES, xtol=1e-15)

    def _moment(self, order: int) -> float:
        return self._scale**order * math.gamma(1 + order / self._shape)


class Pareto(_Named):
    """P(S > x) = (minimum/x)^shape. Moments of order `shape` and above are infinite.

    Give the `mean` time, and either a `shape` above 1 or one of `sd`, `scv` and `var`, as for `Gamma`. The minimum
    follows from them. See Chapter 7, "Heavy tails: one big job".

    >>> import mg1edu as mg
    >>> mg.Pareto(mean=1, shape=1.5).var()
    inf
    """

    @_by_keyword
    def __init__(
        self,
        *,
        mean: float,
        sd: float | None = None,
        scv: float | None = None,
        var: float | None = None,
        shape: float | None = None,
    ) -> None:
        mean = checks.positive("mean", mean)
        scv = scv_from("Pareto", mean, sd=sd, scv=scv, var=var, shape=shape)
        if scv is None:
            shape = checks.positive("shape", shape)
            if shape <= 1:
                raise ValueError(f"Pareto needs shape > 1, or the mean is infinite; got shape = {shape}")
            scv = 1 / (shape * (shape - 2)) if shape > 2 else math.inf
        else:
            shape = 1 + math.sqrt(1 + 1 / _varying("Pareto", scv))
        self._shape = shape
        law = scipy.stats.pareto(shape, scale=mean * (shape - 1) / shape)
        super().__init__(law, mean, scv, f"mean={mean:.6g}, shape={shape:.6g}")

    def _moment(self, order: int) -> float:
        return self._shape * self._low**order / (self._shape - order) if order < self._shape else math.inf
