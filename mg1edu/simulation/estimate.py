"""A long-run mean with an interval that allows for correlation, skewness and warm-up."""

import math
import operator
from collections.abc import Callable
from dataclasses import astuple, dataclass
from typing import Any

import numpy as np
from scipy import special

from .._helpers.checks import Array

BATCHES = 20
_ARITHMETIC = (operator.add, operator.sub, operator.mul, operator.truediv, operator.pow)


def _on_value(operation: Callable[[float, Any], Any], *, swapped: bool = False) -> Callable[["Estimate", Any], Any]:
    def method(self: "Estimate", other: Any) -> Any:
        other = other.value if isinstance(other, Estimate) else other
        return operation(other, self.value) if swapped else operation(self.value, other)

    return method


@dataclass(frozen=True, eq=False)
class Estimate:
    """A simulated mean, `value`, with a 95% confidence interval from `low` to `high`, all in the same unit.

    `caveat` says why not to trust the interval, or is None. `x in estimate` asks whether the interval holds x. In a
    format, a comparison or arithmetic, an estimate stands for its value, and what comes out has no interval.

    The interval comes from the means of 20 batches: see Chapter 10, "Neighbours are not independent". Willink's
    transformation of Student's t corrects it for their skewness. For such corrections, see Tafazzoli and Wilson,
    "Skart: A skewness- and autoregression-adjusted batch-means procedure for simulation analysis", IIE Transactions.

    >>> import mg1edu as mg
    >>> wait = mg.Estimate(value=4.26, low=4.0, high=4.5)
    >>> f"{wait:.1f}", round(wait), wait > 4, round(wait - 4, 2), 4.4 in wait
    ('4.3', 4, True, 0.26, True)
    """

    value: float
    low: float
    high: float
    caveat: str | None = None

    def __repr__(self) -> str:
        return f"{self.value:.4g} (95% interval {self.low:.4g} to {self.high:.4g})"

    def __format__(self, spec: str) -> str:
        return format(self.value, spec) if spec else repr(self)

    def __contains__(self, number: float) -> bool:
        return self.low <= number <= self.high

    def __eq__(self, other: object) -> Any:
        return astuple(self) == astuple(other) if isinstance(other, Estimate) else self.value == other

    def __hash__(self) -> int:
        return hash(self.value)

    def __float__(self) -> float:
        return self.value

    def __int__(self) -> int:
        return int(self.value)

    def __round__(self, digits: int | None = None) -> float:
        return round(self.value, digits)

    def round(self, decimals: int = 0, out: None = None) -> float:
        """The value to so many `decimals`. `np.round` calls this, and passes an `out` that is not used.

        >>> import mg1edu as mg
        >>> mg.Estimate(4.26, 4.0, 4.5).round(1)
        4.3
        """
        return round(self.value, decimals)

    def __abs__(self) -> float:
        return abs(self.value)

    def __neg__(self) -> float:
        return -self.value

    __lt__, __le__, __gt__, __ge__ = map(_on_value, (operator.lt, operator.le, operator.gt, operator.ge))
    __add__, __sub__, __mul__, __truediv__, __pow__ = map(_on_value, _ARITHMETIC)
    __radd__, __rsub__, __rmul__, __rtruediv__, __rpow__ = (_on_value(each, swapped=True) for each in _ARITHMETIC)


def batch_means(samples: Array, caveat: str | None = None) -> Estimate:
    """Successive waits are correlated, but the means of long batches of them hardly are.

    Those means are still skewed: a run that misses the rare long queues has both a low mean and a
    small spread. Willink's transformation of Student's t makes the interval lopsided to allow for it.
    """
    value = float(samples.mean())
    if samples.size < BATCHES:
        return Estimate(value, 0.0, math.inf, caveat)
    means = np.array([batch.mean() for batch in np.array_split(samples, BATCHES)])
    spread = means.std(ddof=1)
    if spread == 0:
        return Estimate(value, value, value, caveat)
    skewness = (((means - means.mean()) / spread) ** 3).sum() * BATCHES / ((BATCHES - 1) * (BATCHES - 2))
    lean = skewness / (6 * math.sqrt(BATCHES))
    t = special.stdtrit(BATCHES - 1, [0.975, 0.025]) - lean
    root = np.cbrt(1 + 6 * lean * t)
    low, high = value - 3 * t / (root**2 + root + 1) * spread / math.sqrt(BATCHES)
    # The run starts empty, which lowers the first batch. The interval also reaches as high as it would without it.
    warm_up = max(means[1:].mean() - means.mean(), 0)
    return Estimate(value, max(float(low), 0.0), float(high + warm_up), caveat)
