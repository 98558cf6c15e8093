"""From a Laplace transform back to a tail probability, with a check on every number.

On the line Re s = σ, the transform of f gives the Fourier coefficients of exp(−σt) f(t), repeated periodically.
The Fourier series is tapered to 0 at three different lengths, and terms are added until the three sums agree.

This is a variant of the Fourier-series method. See Abate and Whitt, "Numerical Inversion of Laplace Transforms of
Probability Distributions", ORSA Journal on Computing 7 (1995).
"""

import math
from collections.abc import Callable
from functools import cached_property
from weakref import WeakValueDictionary

import numpy as np
from scipy import special

from ..._helpers.checks import Array
from ..._helpers.quadrature import batches
from ...errors import AccuracyError
from ...laws import ServiceLaw

RELATIVE, ABSOLUTE = 1e-6, 1e-9
"""Every probability is within RELATIVE × its value + ABSOLUTE."""

NOISE = 1e-11
"""A tail below this cannot be told from rounding."""

FEWEST_TERMS, MOST_TERMS = 512, 2**22
_MOST_WORK = 2e10  # terms × nodes: a few seconds
_MARGIN = 5
_DAMPING = 25.0  # σ × period. The next period leaks in with the factor exp(−25).


class Line:
    """The service law's transform at s = σ + 2πik / period, k < terms, for inverting at times up to `reach`.

    A result at time t does not depend on how far a service runs past t, so S is capped at twice the reach.
    """

    def __init__(self, service: ServiceLaw, reach: float, terms: int) -> None:
        self.service, self.period, self.cap = service, 4 * reach, 2 * reach
        self.s = (_DAMPING + 2j * np.pi * np.arange(terms)) / self.period
        x, w = service.nodes(self.cap, np.linspace(0, self.cap, terms // 16 + 1))
        matters = w * x > 1e-24 * min(service.mean(), reach)
        self.x, self.w = np.append(x[matters], self.cap), np.append(w[matters], service.beyond(self.cap))

    @cached_property
    def one_minus_lst(self) -> Array:
        """1 − S*(s)."""
        return self.transform(self.x, self.w)

    @cached_property
    def residual_gap(self) -> Array:
        """E[S] (1 − S_e*(s)), where S_e*(s) = (1 − S*(s)) / (s E[S]) is the transform of the residual."""
        return self.service.excess(self.cap) + self.w @ self.x - self.one_minus_lst / self.s

    def transform(self, x: Array, w: Array) -> Array:
        """Σ w (1 − exp(−sx)). With k = width × row + column, the sum over x is a product of matrices."""
        width, step = _square(self.s.size), 2j * np.pi / self.period
        total = np.zeros((self.s.size // width, width), complex)
        for part in batches(x.size, 2048):
            # Both factors are kept as exp(…) − 1, so that a small sx loses no digits.
            rows = _powers_less_one(np.expm1(-self.s[0].real * x[part]), -step * width * x[part], len(total))
            columns = _powers_less_one(np.zeros(x[part].size), -step * x[part], width)
            total -= (rows * w[part]) @ columns.T + (rows @ w[part])[:, None] + columns @ w[part]
        return total.ravel()

    def fades(self) -> Array:
        """Three rows of weights, which take the series smoothly to 0 by 1, 1/√2 and 1/2 of its length."""
        along = np.arange(self.s.size) / self.s.size
        fades = special.erfc(11 * (np.outer([1, math.sqrt(2), 2], along) - 0.5)) / self.period
        fades[:, 0] /= 2
        return fades

    def invert(self, spectrum: Array, t: Array) -> Array:
        """Three estimates, one to a row, of f(t), given its transform on this line."""
        width = _square(self.s.size)
        faded = (self.fades() * spectrum).reshape(3, -1, width)
        estimates = np.empty((3, t.size))
        for part in batches(t.size, 512):
            rows, columns = np.exp(np.outer(self.s[::width], t[part])), np.outer(self.s[:width].imag, t[part])
            estimates[:, part] = ((faded @ np.exp(1j * columns)) * rows).sum(axis=1).real
        return estimates


class Lines:
    """A cache of the `Line`s of one service law. Each is used for times from a quarter of its reach to its reach."""

    def __init__(self, service: ServiceLaw) -> None:
        self.service = service
        self._kept: dict[tuple[float, int], Line] = {}

    def get(self, reach: float, terms: int) -> Line:
        if (reach, terms) not in self._kept:
            if sum(size for _, size in self._kept) > MOST_TERMS:
                self._kept.clear()
            self._kept[reach, terms] = Line(self.service, reach, terms)
        return self._kept[reach, terms]

    def settle(self, estimate: Callable[[Line, Array], Array], t: Array, most: int = MOST_TERMS) -> tuple[Array, Array]:
        """A tail at each t > 0, and whether its three estimates came to agree within `most` terms."""
        mean = self.service.mean()
        reaches = mean * 4.0 ** np.ceil(np.log2(t / mean) / 2 - 1e-9)
        tail, settled = np.zeros(t.size), np.zeros(t.size, bool)
        for reach in np.unique(reaches).tolist():
            terms, left = FEWEST_TERMS, np.flatnonzero(reaches == reach)
            while left.size and terms <= most:
                line = self.get(reach, terms)
                if terms > FEWEST_TERMS and terms * line.x.size > _MOST_WORK:
                    break
                estimates = estimate(line, t[left])
                tail[left] = estimates[0]
                settled[left] = np.ptp(estimates, axis=0) <= allowed_error(estimates[0])
                left, terms = left[~settled[left]], 2 * terms
        return tail, settled


_in_use: WeakValueDictionary[int, Lines] = WeakValueDictionary()


def lines_of(service: ServiceLaw) -> Lines:
    """Lines do not depend on the load, so queues with the same law object share them while any is using them."""
    return _in_use.setdefault(id(service), Lines(service))


def allowed_error(tail: Array) -> Array:
    """The error allowed in a tail, with a safety margin. It meets the tolerance for both the tail and the cdf."""
    return (RELATIVE * np.maximum(np.minimum(tail, 1 - tail), 0) + ABSOLUTE) / _MARGIN


def require_settled(name: str, service: ServiceLaw, t: Array, settled: Array) -> None:
    if not settled.all():
        raise AccuracyError(
            f"P({name} > t) cannot be found to {RELATIVE:g} relative plus {ABSOLUTE:g} absolute at t = "
            f"{t[~settled][0]:.12g}: with service {service} it has detail there that is too fine beside t. "
            "Try a nearby t, or simulate."
        )


def _square(terms: int) -> int:
    return 2 ** (terms.bit_length() // 2)


def _powers_less_one(first: Array, exponent: Array, count: int) -> Array:
    """Row j is (1 + first) exp(j × exponent) − 1. The rows double at each step, so `count` is a power of 2."""
    rows = np.empty((count, first.size), complex)
    rows[0], done = first, 1
    while done < count:
        factor = np.expm1(done * exponent)
        rows[done : 2 * done] = rows[:done] * (1 + factor) + factor
        done *= 2
    return rows
