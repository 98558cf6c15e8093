"""What every steady-state random variable has in common."""

import math
from abc import ABC, abstractmethod
from typing import Any, ClassVar

from .._helpers import checks


class Result(ABC):
    """A random time or count, such as `queue.wait` or `queue.number`. Get it from a queue; do not build it yourself.

    A time is in the queue's unit of time. Every result has a mean, and all but the times of a finite room have
    a variance. Where the model gives the whole distribution, there is `plot`, and these, which take numbers or arrays:

    - `cdf(x)` is the probability of at most x, and `sf(x)` that of more than x.
    - `ppf(q)` is the least x with cdf(x) ≥ q, so `ppf(0.99)` is the 99th percentile. See Chapter 7, "Percentiles".
    - A count has `pmf(n)`, the probability of exactly n, and `pgf(z)`, its generating function.
    - A wait, a response or a busy period has `lst(s)`, its transform, with s per unit of time. See
      Chapter 1, "Generating functions and transforms".

    >>> import mg1edu as mg
    >>> number = mg.MG1(0.5, mg.Exponential(mean=1)).number
    >>> number.mean(), number.var(), round(number.std(), 4)
    (1.0, 2.0, 1.4142)
    >>> round(number.cdf(1), 4), round(number.sf(1), 4), number.ppf(0.9)
    (0.75, 0.25, 3.0)
    >>> round(number.pmf(1), 4), round(number.pgf(0.5), 4)
    (0.25, 0.6667)
    """

    symbol: str
    """The book's letter for it."""

    _counts: ClassVar[bool] = False

    @abstractmethod
    def mean(self) -> float:
        """The mean. It is `inf` if the service's tail is too heavy."""

    @abstractmethod
    def var(self) -> float:
        """The variance: for a time, in the unit of time squared."""

    def std(self) -> float:
        """The standard deviation."""
        return math.sqrt(self.var())

    def plot(self, ax: Any = None, *, tail: bool = False, upto: float | None = None, **style: Any) -> Any:
        """Draw a time's cdf or a count's pmf, or with `tail` its sf on a log scale, from 0 to `upto`.

        It draws on the Matplotlib axes `ax`, or the current ones, and returns them. `style` goes to Matplotlib.

        >>> import mg1edu as mg
        >>> from matplotlib.figure import Figure
        >>> number = mg.MG1(0.5, mg.Deterministic(1)).number
        >>> number.plot(Figure().gca(), tail=True, upto=5).get_ylabel()
        'P(N > n)'
        """
        from .._helpers.drawing import draw_count, draw_time

        upto = None if upto is None else checks.positive("upto", upto)
        return (draw_count if self._counts else draw_time)(self, self.symbol, ax, tail, upto, style)

    def _time_scale(self) -> float:
        """Where a plot starts its search for a range. It must be finite even if the mean is not."""
        return self.mean()

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: mean {self.mean():.6g}>"
