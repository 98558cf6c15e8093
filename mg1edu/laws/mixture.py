"""Several kinds of job in one stream."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from .._helpers import checks
from .._helpers.checks import Array
from .._helpers.quadrature import Integrand
from .base import NO_EDGES, ServiceLaw, first_step, invert_increasing, is_stretched, scv_from
from .discrete import Deterministic
from .from_scipy import from_scipy
from .named import Exponential


def as_law(part: Any) -> ServiceLaw:
    """A part of a service as one of our laws. It may take no time at all, and may itself be a mixture."""
    if isinstance(part, ServiceLaw):
        return part
    if isinstance(part, scipy.stats.Mixture):
        return Mixture(part.components, part.weights)
    return from_scipy(part)


class Mixture(ServiceLaw):
    """A job's time is drawn from the law `parts[i]` with probability `weights[i]`. The weights sum to 1.

    A weight is a share of the arrivals, and not of the work. For the difference, see
    Chapter 2, "Second route: which service did you interrupt?". In this example, four requests in five are
    answered from a cache, and take no time:

    >>> import mg1edu as mg
    >>> mg.Mixture([mg.Deterministic(0), mg.Exponential(mean=10)], [0.8, 0.2]).mean()
    2.0
    """

    def __init__(self, parts: Sequence[Any], weights: ArrayLike) -> None:
        laws = [as_law(part) for part in parts]
        shares = checks.probabilities("weights", weights, len(laws))
        self.parts = [law for law, share in zip(laws, shares, strict=True) if share > 0]
        self.weights = shares[shares > 0]

    def __repr__(self) -> str:
        return f"Mixture({self.parts}, {self.weights.round(6).tolist()})"

    def _average(self, quantity: Callable[[ServiceLaw], Any]) -> Any:
        return sum(w * quantity(part) for w, part in zip(self.weights.tolist(), self.parts, strict=True))

    def _moment(self, order: int) -> float:
        return self._average(lambda part: part.moment(order))

    def var(self) -> float:
        # The variances within the parts, plus the variance between their means.
        mean = self.mean()
        return self._average(lambda part: part.var() + (part.mean() - mean) ** 2)

    def _cdf(self, x: Array) -> Array:
        return self._average(lambda part: part._cdf(x))

    def _sf(self, x: Array) -> Array:
        return self._average(lambda part: part._sf(x))

    def _pdf(self, x: Array) -> Array:
        return self._average(lambda part: part._pdf(x))

    def _ppf(self, q: Array) -> Array:
        of_parts = [part._ppf(q) for part in self.parts]
        least, most = np.min(of_parts, axis=0), np.max(of_parts, axis=0)
        # F may be flat after a jump, or after the greatest value of a part. If it rounds to just under q there, a
        # search would run on to the next part. So those points are tried separately.
        ends = [np.append(law.corners(), law.ppf(1)) for _, law in self.components()]
        step = first_step(self._cdf, np.concatenate([self.atoms()[0], *ends]), q)
        return np.where(q == 1, most, np.clip(np.minimum(invert_increasing(self._cdf, q), step), least, most))

    def _draw(self, size: int, rng: np.random.Generator) -> Array:
        kind = rng.choice(len(self.parts), size=size, p=self.weights)
        times = np.empty(size)
        for index, part in enumerate(self.parts):
            chosen = kind == index
            times[chosen] = part._draw(int(chosen.sum()), rng)
        return times

    def lst(self, s: ArrayLike) -> Any:
        return self._average(lambda part: part.lst(s)) if is_stretched(self) else super().lst(s)

    def one_minus_lst(self, s: ArrayLike) -> Any:
        return self._average(lambda part: part.one_minus_lst(s)) if is_stretched(self) else super().one_minus_lst(s)

    def ingredients(self) -> list[tuple[float, ServiceLaw]]:
        if not is_stretched(self):
            return super().ingredients()
        return [(share * n, law) for share, part in self.components() for n, law in part.ingredients()]

    def expect(self, g: Integrand, upper: float, edges: Array = NO_EDGES) -> Array:
        return self._average(lambda part: part.expect(g, upper, edges))

    def excess(self, x: float) -> float:
        return self._average(lambda part: part.excess(x))

    def breakpoints(self, upper: float) -> Array:
        return np.concatenate([part.breakpoints(upper) for part in self.parts])

    def nodes(self, upper: float, edges: Array = NO_EDGES, like: Integrand = np.positive) -> tuple[Array, Array]:
        return self._pool([part.nodes(upper, edges, like) for part in self.parts])

    def atoms(self) -> tuple[Array, Array]:
        values, probs = self._pool([part.atoms() for part in self.parts])
        values, which = np.unique(values, return_inverse=True)
        return values, np.bincount(which, weights=probs).astype(float)

    def _pool(self, of_parts: list[tuple[Array, Array]]) -> tuple[Array, Array]:
        weights = [share * w for share, (_, w) in zip(self.weights, of_parts, strict=True)]
        return np.concatenate([x for x, _ in of_parts]), np.concatenate(weights)

    def beyond(self, x: float) -> float:
        return self._average(lambda part: part.beyond(x))

    def components(self) -> list[tuple[float, ServiceLaw]]:
        pairs = zip(self.weights.tolist(), self.parts, strict=True)
        return [(weight * share, law) for weight, part in pairs for share, law in part.components()]


class Hyperexponential(Mixture):
    """A mixture of exponentials, so c² ≥ 1. See Chapter 2, "First route: the sawtooth".

    Give the share of each kind of job as `probs`, and their mean times as `means`. Or give the overall `mean` and
    one of `sd`, `scv` and `var`, as for `Gamma`: that makes two kinds of job, which each bring half of the work.

    >>> import mg1edu as mg
    >>> round(mg.Hyperexponential(probs=[0.9, 0.1], means=[1, 11]).scv(), 6)
    5.5
    """

    @checks.by_keyword("Write mean= and scv=, or probs= and means=.")
    def __init__(
        self,
        *,
        mean: float | None = None,
        sd: float | None = None,
        scv: float | None = None,
        var: float | None = None,
        probs: ArrayLike | None = None,
        means: ArrayLike | None = None,
    ) -> None:
        owner = "Hyperexponential"
        if probs is not None and means is not None:
            checks.exactly_one(owner, means=means, mean=mean, sd=sd, scv=scv, var=var)
            sizes = checks.sequence("means", means)
            shares = checks.probabilities("probs", probs, sizes.size)
        elif probs is None and means is None:
            mean = checks.positive("mean", mean)
            scv = scv_from(owner, mean, sd=sd, scv=scv, var=var) or 0.0
            if scv < 1:
                raise ValueError(f"{owner} needs scv ≥ 1, got scv = {scv:.6g}; use Gamma for less")
            rare = 1 / ((scv + 1) * (1 + math.sqrt((scv - 1) / (scv + 1))))
            shares = np.array([1 - rare, rare])
            sizes = mean / (2 * shares)
        else:
            raise TypeError(f"{owner} needs probs= and means= together, got probs={probs!r}, means={means!r}")
        super().__init__([Exponential(mean=size) if size else Deterministic(0) for size in sizes], shares)

    def __repr__(self) -> str:
        means = [float(f"{part.mean():.6g}") for part in self.parts]
        return f"Hyperexponential(probs={self.weights.round(6).tolist()}, means={means})"
