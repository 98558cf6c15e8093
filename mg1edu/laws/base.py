"""The methods that all service laws share, built on the few that each law must supply."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._helpers import checks
from .._helpers.checks import Array
from .._helpers.quadrature import Integrand, batches

NO_EDGES = np.empty(0)
HIGHEST_MOMENT = 20


class ServiceLaw(ABC):
    """The law of a service time S, with cdf F. Every law has these methods. See Chapter 1, "The model".

    A time x is in the unit in which the law was given. A density, a hazard and a transform's s are per that unit.
    `first + second` is the law of the sum of two independent times. Either may be a plain number.

    >>> import mg1edu as mg
    >>> job = mg.Deterministic(2) + mg.Exponential(mean=3)
    >>> job.mean(), job.var(), round(job.sf(5), 4)
    (5.0, 9.0, 0.3679)
    >>> law = mg.Exponential(mean=2)
    >>> law.std(), law.scv()
    (2.0, 1.0)
    >>> round(law.cdf(2), 4), round(law.pdf(2), 4), round(law.hazard(2), 4)
    (0.6321, 0.1839, 0.5)
    >>> round(law.lst(2), 4), round(law.one_minus_lst(2), 4)
    (0.2, 0.8)
    """

    _stretched = False

    def __add__(self, other: Any) -> "ServiceLaw":
        from .sums import add  # `sums` imports this module

        return add(self, other)

    __radd__ = __add__

    @abstractmethod
    def _moment(self, order: int) -> float: ...

    @abstractmethod
    def _sf(self, x: Array) -> Array: ...

    @abstractmethod
    def _cdf(self, x: Array) -> Array: ...

    @abstractmethod
    def _pdf(self, x: Array) -> Array: ...

    @abstractmethod
    def _ppf(self, q: Array) -> Array: ...

    @abstractmethod
    def _draw(self, size: int, rng: np.random.Generator) -> Array: ...

    @abstractmethod
    def var(self) -> float:
        """Var(S), in the unit of time squared."""

    @abstractmethod
    def expect(self, g: Integrand, upper: float, edges: Array = NO_EDGES) -> Array:
        """E[g(min(S, upper))], the mean of g over services that are cut off at the time `upper`.

        `g` takes a column of times, and returns one column of values for each mean that you want.
        `edges` are times at which g jumps or bends.

        >>> import mg1edu as mg
        >>> mg.Discrete([1, 9], [0.5, 0.5]).expect(lambda x: x ** [1, 2], upper=3).tolist()
        [2.0, 5.0]
        """

    @abstractmethod
    def excess(self, x: float) -> float:
        """E[max(S − x, 0)]: the mean overrun past a single time x ≥ 0. A shorter service counts as 0.

        >>> import mg1edu as mg
        >>> mg.Discrete([1, 9], [0.5, 0.5]).excess(3)
        3.0
        """

    @abstractmethod
    def breakpoints(self, upper: float) -> Array:
        """For integrating: times that cut [0, upper] into pieces on which F has no jump and is nearly smooth.

        >>> import mg1edu as mg
        >>> mg.Discrete([1, 9], [0.5, 0.5]).breakpoints(10).tolist()
        [1.0, 9.0]
        """

    @abstractmethod
    def nodes(self, upper: float, edges: Array = NO_EDGES, like: Integrand = np.positive) -> tuple[Array, Array]:
        """For integrating: times x and weights w with Σ w g(x) = E[g(S); S ≤ upper], where longer jobs count as 0.

        They serve any function g that is as smooth as the function `like`, except at the times `edges`.

        >>> import mg1edu as mg
        >>> x, w = mg.Uniform(low=0, high=6).nodes(6)
        >>> round(float(w @ x**2), 6)
        12.0
        """

    def beyond(self, x: float) -> float:
        """P(S > x) at a single time x. Far out in the tail, where `sf` may round to 0, it is still accurate.

        >>> import mg1edu as mg
        >>> f"{mg.Exponential(mean=1).beyond(50):.3g}"
        '1.93e-22'
        """
        return self.sf(x)

    def components(self) -> list[tuple[float, "ServiceLaw"]]:
        """A pair (share of the jobs, law) for each part of a mixture. Any other law is its own only part.

        >>> import mg1edu as mg
        >>> mg.Mixture([mg.Deterministic(1), mg.Deterministic(9)], [0.75, 0.25]).components()
        [(0.75, Deterministic(1)), (0.25, Deterministic(9))]
        """
        return [(1.0, self)]

    def ingredients(self) -> list[tuple[float, "ServiceLaw"]]:
        """The kinds of time, such as attempts and repairs, that add up to one service with breakdowns or rework.

        Each is a pair: how many of them a service has on average, and the law of one.

        >>> import mg1edu as mg
        >>> mg.with_rework(mg.Deterministic(3), probability=0.5).ingredients()
        [(2.0, Deterministic(3))]
        """
        return [(1.0, self)]

    def atoms(self) -> tuple[Array, Array]:
        """The values that S takes with positive probability, in order, and those probabilities.

        >>> import mg1edu as mg
        >>> [each.tolist() for each in mg.Empirical([5, 2, 5, 5]).atoms()]
        [[2.0, 5.0], [0.25, 0.75]]
        """
        return np.empty(0), np.empty(0)

    def corners(self) -> Array:
        """For integrating: times within the range of S at which the density is known to jump or bend.

        >>> import mg1edu as mg
        >>> mg.Exponential(mean=1).corners().size
        0
        """
        return NO_EDGES

    def partial_moment(self, order: int, x: Array, *, strict: bool = False) -> Array:
        """E[S^order; S ≤ x], in which longer jobs count as 0. With `strict`, so do jobs of exactly x.

        `x` is a NumPy array of finite times ≥ 0. See Chapter 8, "Shortest job first".

        >>> import mg1edu as mg
        >>> import numpy as np
        >>> mg.Discrete([1, 9], [0.5, 0.5]).partial_moment(1, np.array([3, 9])).tolist()
        [0.5, 5.0]
        """
        points, weights = self.nodes(x.max(initial=0), x.ravel())
        by_size = np.argsort(points, kind="stable")
        running = np.append(0, np.cumsum((weights * points**order)[by_size]))
        return running[points[by_size].searchsorted(x, "left" if strict else "right")]

    def limited_mean(self, x: Array) -> Array:
        """E[min(S, x)], for a NumPy array `x` of finite times ≥ 0.

        >>> import mg1edu as mg
        >>> import numpy as np
        >>> mg.Discrete([1, 9], [0.5, 0.5]).limited_mean(np.array([3, 9])).tolist()
        [2.0, 5.0]
        """
        return self.partial_moment(1, x) + x * self._sf(x)

    def mean(self) -> float:
        """E[S], the mean service time."""
        return self._moment(1)

    def moment(self, order: int) -> float:
        """E[S^order], which is `inf` when the tail is too heavy. `order` is a whole number up to 20.

        >>> import mg1edu as mg
        >>> mg.Exponential(mean=1).moment(3), mg.Pareto(mean=1, shape=2.5).moment(3)
        (6.0, inf)
        """
        if checks.whole("order", order, least=0) > HIGHEST_MOMENT:
            raise ValueError(f"order must be at most {HIGHEST_MOMENT}, got {order}")
        return self._moment(int(order)) if order else 1.0

    def std(self) -> float:
        """The standard deviation of S."""
        return math.sqrt(self.var())

    def scv(self) -> float:
        """c² = Var(S) / E[S]², the squared coefficient of variation. It has no unit."""
        if not self.mean():
            raise ValueError(f"c² divides by the mean, and that of {self} is 0")
        return self.var() / self.mean() ** 2

    def cdf(self, x: ArrayLike) -> Any:
        """F(x) = P(S ≤ x)."""
        return checks.unwrap(np.clip(self._cdf(checks.points("x", x)), 0, 1))

    def sf(self, x: ArrayLike) -> Any:
        """1 − F(x) = P(S > x)."""
        return checks.unwrap(np.clip(self._sf(checks.points("x", x)), 0, 1))

    def pdf(self, x: ArrayLike) -> Any:
        """The density f(x), for a law that has one."""
        return checks.unwrap(self._pdf(checks.points("x", x)))

    def ppf(self, q: ArrayLike) -> Any:
        """The least x with F(x) ≥ q, for a probability q.

        >>> import mg1edu as mg
        >>> mg.Discrete([1, 2, 100], [0.7, 0.1, 0.2]).ppf(0.8)
        2.0
        """
        return checks.unwrap(self._ppf(checks.levels(q)))

    def hazard(self, x: ArrayLike) -> Any:
        """h(x) = f(x) / (1 − F(x)): the rate at which a service ends, given that it has lasted for x.

        See Chapter 4, "The hazard rate".
        """
        age = checks.points("x", x)
        survival = np.asarray(self._sf(age))
        if (survival <= 0).any():
            raise ValueError(f"the hazard needs P(S > x) > 0, which fails at x = {age[survival <= 0][0]}")
        return checks.unwrap(self._pdf(age) / survival)

    def rvs(self, size: int, *, rng: int | np.random.Generator | None = None) -> Array:
        """An array of `size` independent service times. `rng` is a seed or a NumPy generator.

        >>> import mg1edu as mg
        >>> mg.Deterministic(2).rvs(3, rng=1).tolist()
        [2.0, 2.0, 2.0]
        """
        return self._draw(checks.whole("size", size, least=0), np.random.default_rng(rng))

    def lst(self, s: ArrayLike) -> Any:
        """The Laplace–Stieltjes transform S*(s) = E[exp(−sS)], for s = 0 or Re s > 0.

        See Chapter 1, "Generating functions and transforms".
        """
        return self._transform(s, np.exp)

    def one_minus_lst(self, s: ArrayLike) -> Any:
        """1 − E[exp(−sS)], accurate even near s = 0, where `1 - lst(s)` loses digits to rounding."""
        return self._transform(s, lambda exponent: -np.expm1(exponent))

    def plot(self, ax: Any = None, *, tail: bool = False, upto: float | None = None, **style: Any) -> Any:
        """Draw the cdf, or with `tail` the sf on a log scale, from time 0 to `upto`.

        It draws on the Matplotlib axes `ax`, or the current ones, and returns them. `style` goes to the line.

        >>> import mg1edu as mg
        >>> from matplotlib.figure import Figure
        >>> mg.Gamma(mean=5, sd=4).plot(Figure().gca(), tail=True).get_ylabel()
        'P(S > t)'
        """
        from .._helpers.drawing import draw_time

        return draw_time(self, "S", ax, tail, None if upto is None else checks.positive("upto", upto), style)

    def _time_scale(self) -> float:
        """A typical time, for choosing a plot's range. It is past the mean, so that the step of a constant shows."""
        return 1.25 * self.mean() or 1.0

    def _transform(self, s: ArrayLike, kernel: Callable[[Array], Array]) -> Any:
        array = checks.transform_points(s)
        flat = array.ravel()
        result = kernel(np.zeros_like(flat))
        # exp(−sx) dies out at about the same x for values of s with close real parts, so these are done together.
        order = np.argsort(flat.real)
        order = order[flat[order] != 0]

        def at(group: Array) -> Array:
            return self.expect(lambda x: kernel(-x * group), upper=700 / group.real.min())

        for rows in batches(order.size):
            result[order[rows]] = at(flat[order[rows]])
        return checks.unwrap(result.reshape(array.shape))


def is_stretched(law: ServiceLaw) -> bool:
    """Whether breakdowns or rework lengthen any part of the law, so that it has no cdf."""
    return any(part._stretched for _, part in law.components())


def moment_of_sum(first: Any, second: Any, order: int) -> float:
    """E[(X + Y)^n] = Σ C(n, j) E[X^j] E[Y^(n−j)], for independent X and Y."""
    pairs = [(math.comb(order, j), first.moment(j), second.moment(order - j)) for j in range(order + 1)]
    return sum(ways * x * y for ways, x, y in pairs if x and y)  # 0 × ∞ counts as 0


def invert_increasing(function: Callable[[Array], Array], q: Array) -> Array:
    """The least x ≥ 0 with function(x) ≥ q, or `inf`, exact even where the function jumps.

    The search halves a range of bit patterns, which are in the same order as the floats ≥ 0 that they stand for.
    So 63 steps find x to the last digit, however large or small it is.
    """
    below = np.full(q.shape, -1, dtype=np.int64)
    above = np.full(q.shape, np.float64(np.inf).view(np.int64))
    while (above - below > 1).any():
        middle = np.asarray(above - (above - below) // 2)
        reached = function(middle.view(np.float64)) >= q
        below, above = np.where(reached, below, middle), np.where(reached, middle, above)
        below = np.minimum(below, above - 1)
    return above.view(np.float64)


def first_step(cdf: Callable[[Array], Array], steps: Array, q: Array) -> Array:
    """The first of the `steps` at which the cdf reaches q, allowing for rounding; `inf` if there is none."""
    steps = np.sort(steps)
    return np.append(steps, np.inf)[np.searchsorted(np.maximum.accumulate(cdf(steps)), checks.just_below(q))]


def running_sum(probs: Array) -> Array:
    """np.cumsum with less rounding. Each term is split into a coarse part, which adds exactly, and a tiny rest."""
    leading = np.round(probs * 2**40) / 2**40
    return np.cumsum(leading) + np.cumsum(probs - leading)


def scv_from(
    owner: str, mean: float, *, sd: float | None, scv: float | None, var: float | None, **others: Any
) -> float | None:
    """c² from whichever measure of spread was given; None if it was one of `others`."""
    given = checks.exactly_one(owner, sd=sd, scv=scv, var=var, **others)
    if given == "sd":
        return (checks.non_negative("sd", sd) / mean) ** 2
    if given == "var":
        return checks.non_negative("var", var) / mean**2
    return checks.non_negative("scv", scv) if given == "scv" else None
