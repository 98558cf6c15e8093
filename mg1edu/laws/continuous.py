"""Laws with a density: SciPy supplies f and F, and numerical integration supplies everything else."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from .._helpers.checks import Array
from .._helpers.quadrature import Integrand, integrate, panel_edges, rule
from ..errors import AccuracyError
from .base import NO_EDGES, ServiceLaw, first_step

_LANDMARK_LEVELS = np.array([1e-9, 1e-6, 1e-3, 0.05, 0.25, 0.5, 0.75, 0.95, 0.999, 1 - 1e-6, 1 - 1e-9])
_HIGHEST_INTEGRATED = 7  # the integral runs to 1e40 × `_unit`, and the 8th power of 1e40 overflows a float


class Continuous(ServiceLaw):
    """A frozen `scipy.stats` distribution (one with its parameters given), or one of SciPy's newer random variables."""

    def __init__(self, distribution: Any, name: str) -> None:
        self._distribution = distribution
        self._name = name
        self._frozen = hasattr(distribution, "rvs")
        self._low, self._high = (float(end) for end in distribution.support())
        self._moments: dict[int, float] = {}
        self._truncated = "truncate(" in name and hasattr(distribution, "sample")

    def __repr__(self) -> str:
        return self._name

    def _call(self, method: str, x: Any, /, **options: str) -> Array:
        # Far in a tail SciPy's formulas overflow on the way to a correct 0 or 1.
        with np.errstate(all="ignore"):
            return np.asarray(getattr(self._distribution, method)(x, **options), dtype=float)

    def _cdf(self, x: Array) -> Array:
        return self._probability("cdf", x, far_right=1.0)

    def _sf(self, x: Array) -> Array:
        return self._probability("sf" if self._frozen else "ccdf", x, far_right=0.0)

    def _probability(self, method: str, x: Array, far_right: float) -> Array:
        try:
            # SciPy integrates the density of a truncated variable, at times only to 1e-7, unless told to use logs.
            value = self._call(method, x, method="logexp") if self._truncated else self._call(method, x)
        except IndexError:  # for some laws SciPy cannot use logs
            value = self._call(method, x)
        if np.isnan(value).any():
            value = np.where(np.isnan(value), np.where(x > self._unit, far_right, 1 - far_right), value)
        return value

    def _pdf(self, x: Array) -> Array:
        log_density = self._call("logpdf", x)
        with np.errstate(over="ignore"):
            return np.where(np.isnan(log_density), 0.0, np.exp(log_density))

    def _ppf(self, q: Array) -> Array:
        return self._call("ppf" if self._frozen else "icdf", q)

    def _draw(self, size: int, rng: np.random.Generator) -> Array:
        if self._frozen:
            return self._distribution.rvs(size=size, random_state=rng)
        return self._distribution.sample(size, rng=rng)

    def _moment(self, order: int) -> float:
        # SciPy's own answer for a moment that does not exist may be NaN, negative or finite.
        if order > _HIGHEST_INTEGRATED:
            raise ValueError(f"the moments of {self} are known up to order {_HIGHEST_INTEGRATED}; this needs {order}")
        if order not in self._moments:
            self._moments[order] = self._power_integral(order, about=0.0, start=0.0)
        return self._moments[order]

    def var(self) -> float:
        return self._variance

    @cached_property
    def _variance(self) -> float:
        return self._power_integral(2, about=self.mean(), start=0.0)

    def excess(self, x: float) -> float:
        return self._power_integral(1, about=x, start=x)

    def expect(self, g: Integrand, upper: float, edges: Array = NO_EDGES) -> Array:
        def with_one(x: Array) -> Array:
            return np.hstack([np.ones_like(x), g(x)])

        total = self._integral(with_one, 0.0, upper, edges) + self.beyond(upper) * with_one(np.array([[upper]]))[0]
        self._require_whole(total[0].real)
        return total[1:]

    def beyond(self, x: float) -> float:
        # Far in the tail 1 − F may round to 0, so there the density is integrated instead.
        return self.sf(x) if x < self._unit else self._power_integral(0, about=0.0, start=x)

    def nodes(self, upper: float, edges: Array = NO_EDGES, like: Integrand = np.positive) -> tuple[Array, Array]:
        first, last = self._interior
        points, weights = self._slivers(0.0, upper)
        if first < min(upper, last):
            inner = panel_edges(first, min(upper, last), self.breakpoints(upper), edges)
            body = rule(lambda x: np.hstack([np.ones_like(x), like(x)]), self._weigh, inner)
            points, weights = np.append(points, body[0]), np.append(weights, body[1])
        self._require_whole(weights.sum() + self.sf(upper))
        return points[weights > 0], weights[weights > 0]

    def breakpoints(self, upper: float) -> Array:
        first, last = self._interior
        span = self._unit - self._low
        powers = math.ceil(math.log(max(min(upper, last) - self._low, span) / span, 4))
        from_low = self._low + span * 4.0 ** np.arange(-34, powers + 1)
        return np.concatenate([[self._low, first, last, self._high], self._landmarks, self.corners(), from_low])

    @cached_property
    def _landmarks(self) -> Array:
        quantiles = self._ppf(_LANDMARK_LEVELS)
        return quantiles[np.isfinite(quantiles)]

    @cached_property
    def _unit(self) -> float:
        """The 99.9th percentile. Every cut-off is a multiple of it, so no result depends on the unit of time."""
        return max(float(self._ppf(np.array(0.999))), self._low * (1 + 1e-15))

    @cached_property
    def _interior(self) -> tuple[float, float]:
        """The range of S without a thin sliver at each end, since the density may be infinite at an end."""
        quarter = (self._high - self._low) / 4
        first = self._low + min(max(1e-12 * self._low, 1e-20 * self._unit), quarter)
        return first, self._high - min(1e-12 * self._high, quarter) if quarter < math.inf else math.inf

    def _weigh(self, nodes: Array, weights: Array) -> Array:
        density = self._pdf(nodes)
        weights = weights * np.where(np.isfinite(density), density, 0.0)
        # On a very narrow panel, rounding spoils the weights. They are rescaled to the probability that F gives it.
        mass = weights.sum(axis=1)
        narrow = (mass > 1e-9) & (nodes[:, -1] < 1.02 * nodes[:, 0])
        if narrow.any():
            ends = self._cdf(np.nextafter(nodes[narrow][:, [0, -1]], [-np.inf, np.inf]))
            correction = (ends[:, 1] - ends[:, 0]) / mass[narrow]
            needed = (np.abs(correction - 1) < 1e-3) & (np.abs(correction - 1) * mass[narrow] > 1e-15)
            weights[narrow] *= np.where(needed, correction, 1.0)[:, None]
        return weights

    def _integral(
        self, g: Integrand, start: float, stop: float, edges: Array = NO_EDGES, noise: float = 1e-300
    ) -> Array:
        """∫ g dF from start to stop."""
        first, last = self._interior
        total = 0.0 * g(np.array([[stop]]))[0]
        if max(start, first) < min(stop, last):
            inner = panel_edges(max(start, first), min(stop, last), self.breakpoints(stop), edges)
            total = total + integrate(g, self._weigh, inner, noise=noise)
        for middle, mass in zip(*self._slivers(start, stop), strict=True):
            total = total + mass * g(np.array([[middle]]))[0]
        return total

    def _slivers(self, start: float, stop: float) -> tuple[Array, Array]:
        """The midpoints and the probabilities of the slivers that `_interior` leaves out."""
        first, last = self._interior
        middles, masses = [], []
        slivers: list[tuple[float, float, Callable[[Array], Array]]] = [
            (max(start, self._low), min(stop, first), self._cdf),
            (max(start, last), min(stop, self._high), self._sf),
        ]
        for left, right, probability in slivers:
            if left < right:
                middles.append((left + right) / 2)
                masses.append(abs(np.diff(probability(np.array([left, right]))).item()))
        return np.array(middles), np.array(masses)

    def _power_integral(self, order: int, *, about: float, start: float) -> float:
        """∫ (x − about)^order dF over x > start: quadrature to a far point, then a power-law tail."""
        scale = max(self._unit, start)
        far, index, log_density = self._far_tail(scale)
        if index <= order + 1e-9:
            return math.inf
        mass, body = self._integral(lambda x: ((x - about) / scale) ** np.array([0, order]), start, far)
        if start == 0:
            self._require_whole(mass + math.exp(log_density + math.log(far)) / index)
        tail = math.exp(log_density + math.log(far) + order * math.log(far / scale)) / (index - order)
        return float(body + tail) * scale**order

    def _far_tail(self, scale: float) -> tuple[float, float, float]:
        """Three numbers: a point x far out in the tail, the α for which f(x) ≈ C x^(−α−1) there, and log f(x)."""
        if self._high < math.inf:
            return self._high, math.inf, -math.inf
        far = scale * 10.0 ** np.array([10, 20, 30, 40])
        here, before = self._call("logpdf", far), self._call("logpdf", far / 10)
        known = np.flatnonzero(np.isfinite(here) & np.isfinite(before))
        if not known.size:
            return far[0], math.inf, -math.inf
        at = known[-1]
        return far[at], float((before[at] - here[at]) / math.log(10) - 1), here[at]

    def _require_whole(self, mass: float) -> None:
        if not abs(mass - 1) < 1e-8:
            raise AccuracyError(
                f"the density of {self} integrates to {mass:.12g}, not 1, so it cannot be trusted; "
                "describe a spike with Deterministic, or several with Mixture"
            )


class Histogram(Continuous):
    """A `scipy.stats.rv_histogram`, whose density jumps at the edges of its `bins`."""

    def __init__(self, distribution: Any, name: str, bins: Array) -> None:
        super().__init__(distribution, name)
        self._bins = self._low + (bins - bins[0]) * ((self._high - self._low) / (bins[-1] - bins[0]))

    def corners(self) -> Array:
        return self._bins

    def _ppf(self, q: Array) -> Array:
        # Where bins are empty, SciPy gives the far end of the gap.
        masses = np.diff(self._cdf(self._bins))
        used = np.flatnonzero(masses > 1e-15)
        x = np.minimum(super()._ppf(q), first_step(self._cdf, self._bins[used + 1], q))
        return np.clip(x, self._bins[used[0]], self._bins[used[-1] + 1])
