"""The law of the sum of two independent times: what `first + second` gives."""

import math
from typing import Any

import numpy as np

from .._helpers import checks
from .._helpers.checks import Array
from .base import ServiceLaw, is_stretched, moment_of_sum
from .continuous import Continuous
from .convolution import Convolution
from .discrete import Deterministic, Discrete
from .mixture import Mixture, as_law
from .moments import Moments
from .stretched import Followed

_MOST_VALUES = 2**22


def add(first: ServiceLaw, other: Any) -> ServiceLaw:
    """A sum of mixtures is the mixture of the sums of their parts."""
    is_law = hasattr(other, "cdf")
    second = as_law(other) if is_law else Deterministic(checks.non_negative("a time added to a law", other))
    pairs = [(p * q, a, b) for p, a in first.components() for q, b in second.components()]
    if any(isinstance(law, Moments) for _, *laws in pairs for law in laws):
        return Moments(mean=first.mean() + second.mean(), var=first.var() + second.var())
    if is_stretched(first) or is_stretched(second):
        return Followed(first, second)
    terms = [(share * weight, law) for share, a, b in pairs for weight, law in _add_parts(a, b)]
    return terms[0][1] if len(terms) == 1 else Mixture([law for _, law in terms], [share for share, _ in terms])


def _add_parts(a: ServiceLaw, b: ServiceLaw) -> list[tuple[float, ServiceLaw]]:
    if isinstance(a, Continuous) and isinstance(b, Continuous):
        return [(1.0, Sum(a, b))]
    if isinstance(b, Continuous):
        a, b = b, a
    values, probs = b.atoms()
    if isinstance(a, Continuous):
        return [(p, Sum(a, Deterministic(x)) if x else a) for x, p in zip(values.tolist(), probs.tolist(), strict=True)]
    others, chances = a.atoms()
    if values.size * others.size > _MOST_VALUES:
        raise ValueError(
            f"a sum has room for {_MOST_VALUES:,} pairs of values, and {a} + {b} has {values.size * others.size:,}; "
            "round the values, so that fewer are distinct"
        )
    # 0.1 + 0.2 and 0.15 + 0.15 must be the same atom, 0.3.
    totals = [float(f"{total:.15g}") for total in np.add.outer(values, others).flat]
    return [(1.0, Discrete(totals, np.outer(probs, chances).ravel()))]


class Sum(Continuous):
    """A time with a density, followed by another or by a constant. Moments and samples come from the two parts."""

    def __init__(self, first: Continuous, second: Continuous | Deterministic) -> None:
        self._parts = first, second
        law = Convolution(first, second) if isinstance(second, Continuous) else _Shifted(first, second.mean())
        super().__init__(law, f"{first} + {second}")

    def _moment(self, order: int) -> float:
        return moment_of_sum(*self._parts, order)

    def var(self) -> float:
        return sum(part.var() for part in self._parts)

    def _draw(self, size: int, rng: np.random.Generator) -> Array:
        return self._parts[0]._draw(size, rng) + self._parts[1]._draw(size, rng)

    def corners(self) -> Array:
        return self._distribution.corners()

    def _far_tail(self, scale: float) -> tuple[float, float, float]:
        if isinstance(self._distribution, Convolution):
            return self._distribution.end, math.inf, -math.inf
        return super()._far_tail(scale)

    def excess(self, x: float) -> float:
        if not isinstance(self._distribution, Convolution) or self._high < math.inf:
            return super().excess(x)
        # Beyond the end of the table, a sum is long only because one of its parts is.
        return super().excess(x) + sum(part.excess(max(x, self._distribution.end)) for part in self._parts)


class _Shifted:
    """A law plus a constant. It stands in for a SciPy random variable, with the methods that `Continuous` calls."""

    def __init__(self, law: Continuous, shift: float) -> None:
        self._law, self._shift = law, shift

    def support(self) -> tuple[float, float]:
        return self._law._low + self._shift, self._law._high + self._shift

    def corners(self) -> Array:
        return self._law.corners() + self._shift

    def logpdf(self, x: Array) -> Array:
        return self._law._call("logpdf", x - self._shift)

    def cdf(self, x: Array) -> Array:
        return self._law._cdf(x - self._shift)

    def ccdf(self, x: Array) -> Array:
        return self._law._sf(x - self._shift)

    def icdf(self, q: Array) -> Array:
        return self._law._ppf(q) + self._shift
