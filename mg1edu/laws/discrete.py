"""Laws that take only certain values. Every expectation is a finite sum."""

import numpy as np
from numpy.typing import ArrayLike

from .._helpers import checks
from .._helpers.checks import Array
from .._helpers.quadrature import Integrand, batches
from .base import NO_EDGES, ServiceLaw, running_sum


class Discrete(ServiceLaw):
    """S equals `values[i]` with probability `probs[i]`. The values are times, and the probabilities sum to 1.

    See Chapter 2, "You do not meet an average job".

    >>> import mg1edu as mg
    >>> mg.Discrete([1, 11], [0.9, 0.1]).mean()
    2.0
    """

    def __init__(self, values: ArrayLike, probs: ArrayLike) -> None:
        times = checks.sequence("values", values)
        chances = checks.probabilities("probs", probs, times.size)
        order = np.flatnonzero(chances)[np.argsort(times[chances > 0], kind="stable")]
        self.values, firsts = np.unique(times[order], return_index=True)
        self.probs = np.add.reduceat(chances[order], firsts)
        self._below = np.concatenate([[0], np.minimum(running_sum(self.probs)[:-1], 1), [1]])
        self._above = np.concatenate([[1], np.cumsum(self.probs[::-1])[-2::-1], [0]])

    def __repr__(self) -> str:
        values, probs = (
            np.array2string(a, separator=", ", threshold=8, precision=6) for a in (self.values, self.probs)
        )
        return f"Discrete({values}, {probs})"

    def _moment(self, order: int) -> float:
        return float(self.probs @ self.values**order)

    def var(self) -> float:
        return float(self.probs @ (self.values - self.mean()) ** 2)

    def _cdf(self, x: Array) -> Array:
        return self._below[np.searchsorted(self.values, x, side="right")]

    def _sf(self, x: Array) -> Array:
        return self._above[np.searchsorted(self.values, x, side="right")]

    def _pdf(self, x: Array) -> Array:
        raise ValueError(f"{self} takes only certain values, so it has no density and no hazard rate")

    def _ppf(self, q: Array) -> Array:
        return self.values[np.where(q == 1, -1, np.searchsorted(self._below[1:], checks.just_below(q)))]

    def _draw(self, size: int, rng: np.random.Generator) -> Array:
        if self.values.size == 1:
            return np.full(size, self.values[0])
        return rng.choice(self.values, size=size, p=self.probs)

    def expect(self, g: Integrand, upper: float, edges: Array = NO_EDGES) -> Array:
        capped = np.minimum(self.values, upper)[:, None]
        return np.sum([self.probs[rows] @ g(capped[rows]) for rows in batches(len(capped), 8192)], axis=0)

    def excess(self, x: float) -> float:
        return float(self.probs @ np.maximum(self.values - x, 0))

    def breakpoints(self, upper: float) -> Array:
        return self.values

    def nodes(self, upper: float, edges: Array = NO_EDGES, like: Integrand = np.positive) -> tuple[Array, Array]:
        return self.values[self.values <= upper], self.probs[self.values <= upper]

    def atoms(self) -> tuple[Array, Array]:
        return self.values, self.probs


class Deterministic(Discrete):
    """Every service takes the same time, `value`: the D of M/D/1.

    The value may be 0 only in a part of a service, as in a `Mixture`.
    See Chapter 3, "The best case, and the lack of a worst".

    >>> import mg1edu as mg
    >>> mg.MG1(0.5, mg.Deterministic(1)).wait.mean()
    0.5
    """

    def __init__(self, value: float) -> None:
        super().__init__([checks.non_negative("value", value)], [1])

    def __repr__(self) -> str:
        return f"Deterministic({self.values[0]:.6g})"


class Empirical(Discrete):
    """Measured service times, each equally likely. `samples` are plain numbers in one unit; masked ones are left out.

    See Chapter 10, "A real server".

    >>> import mg1edu as mg
    >>> mg.Empirical([2, 2, 3, 9]).ppf([0.5, 0.75]).tolist()
    [2.0, 3.0]
    """

    def __init__(self, samples: ArrayLike) -> None:
        if isinstance(samples, np.ma.MaskedArray) and samples.ndim == 1:
            samples = samples.compressed()
        values, counts = np.unique(checks.sequence("samples", samples), return_counts=True)
        self._count = int(counts.sum())
        super().__init__(values, counts / self._count)

    def __repr__(self) -> str:
        return f"Empirical({self._count} samples, mean {self.mean():.6g})"
