"""The density of a sum of two times, f(x) = ∫ f_1(y) f_2(x − y) dy.

Each value costs an integral, and the queue asks for thousands. So log f is worked out once, when it is
first needed, and kept in a table: one polynomial for each interval, or panel, of x.
"""

import math
from functools import cached_property

import numpy as np
from numpy.polynomial import legendre

from .._helpers.checks import Array
from .._helpers.quadrature import panel_edges
from ..errors import AccuracyError
from .base import invert_increasing
from .continuous import Continuous

_NODES, _WEIGHTS = legendre.leggauss(16)
_FIT = np.linalg.inv(legendre.legvander(_NODES, _NODES.size - 1))
_LEVELS = np.array([1e-9, 1e-3, 0.5, 0.999, 1 - 1e-9])
_MOST_PANELS, _LAST_TAIL = 5000, 1e-30


class Convolution:
    """Stands in for a SciPy random variable. It has only the methods that `Continuous` calls."""

    def __init__(self, first: Continuous, second: Continuous) -> None:
        self._parts = first, second
        self._low, self._high = first._low + second._low, first._high + second._high
        self._unit = first.mean() + second.mean()

    def support(self) -> tuple[float, float]:
        return self._low, self._high

    def corners(self) -> Array:
        return self._table[0]

    @cached_property
    def end(self) -> float:
        """Where the table stops. The probability beyond it is negligible."""
        x = self._unit
        while self._high == math.inf and sum(part.beyond(x / 2) for part in self._parts) > _LAST_TAIL:
            x *= 4
        return x if self._high == math.inf else self._high

    def logpdf(self, x: Array) -> Array:
        panel, place = self._locate(x)
        inside = (x >= self._low) & (x <= self.end)
        return np.where(inside, legendre.legval(place, self._table[1][:, panel], tensor=False), -np.inf)

    def cdf(self, x: Array) -> Array:
        panel, place = self._locate(x)
        return np.append(0, np.cumsum(self._masses))[panel] + self._mass(panel, -1.0, place)

    def ccdf(self, x: Array) -> Array:
        panel, place = self._locate(x)
        above = np.append(np.cumsum(self._masses[::-1])[::-1], 0)[panel + 1] + self._mass(panel, place, 1.0)
        return np.where(x <= self._low, 1.0, above)

    def icdf(self, q: Array) -> Array:
        x = np.where(q < 0.5, invert_increasing(self.cdf, q), invert_increasing(lambda x: -self.ccdf(x), q - 1))
        return np.where(q == 1, self._high, np.maximum(x, self._low))

    def _locate(self, x: Array) -> tuple[Array, Array]:
        """The panel of each x, and its place there from −1 to 1."""
        edges = self._table[0]
        panel = np.clip(edges.searchsorted(x, "right") - 1, 0, edges.size - 2)
        return panel, np.clip(2 * (x - edges[panel]) / (edges[panel + 1] - edges[panel]) - 1, -1, 1)

    def _mass(self, panel: Array, start: Array | float, stop: Array | float) -> Array:
        edges, coefficients = self._table
        half = np.asarray((stop - start) / 2)
        places = np.asarray(start + half)[..., None] + half[..., None] * _NODES
        density = np.exp(legendre.legval(places, coefficients[:, panel, None], tensor=False))
        return density @ _WEIGHTS * half * (edges[panel + 1] - edges[panel]) / 2

    @cached_property
    def _masses(self) -> Array:
        masses = self._mass(np.arange(self._table[0].size - 1), -1.0, 1.0)
        if not abs(masses.sum() - 1) < 1e-9:
            raise self._too_rough()
        return masses

    @cached_property
    def _table(self) -> tuple[Array, Array]:
        """The edges of the panels, and a column of Legendre coefficients of log f for each."""
        a, b = self._parts
        sliver = 100 * sum(part._interior[0] - part._low for part in self._parts)
        outwards = self._low + sliver * 16.0 ** np.arange(math.log((self.end - self._low) / sliver, 16))
        kinks = np.add.outer(*(np.append(part.corners(), [part._low, part._high]) for part in self._parts)).ravel()
        if kinks.size > _MOST_PANELS / 10:  # too many to list; the large ones are found by halving
            kinks = kinks[:0]
        cuts = panel_edges(self._low + sliver, self.end, outwards, kinks, a.ppf(_LEVELS) + b.ppf(_LEVELS))
        # The density may be infinite at the very start, so the first sliver gets a constant one, of equal probability.
        least = a._integral(lambda y: b._cdf(cuts[0] - y), 0.0, a._low + sliver, noise=1e-13).item()
        edges, columns = [self._low, cuts[0]], [_flat(least / (cuts[0] - self._low))]
        todo = cuts[:0:-1].tolist()
        while todo:
            if (column := self._fit(edges[-1], todo[-1])) is None:
                todo.append((edges[-1] + todo[-1]) / 2)
            else:
                edges.append(todo.pop())
                columns.append(column)
            if len(edges) > _MOST_PANELS:
                raise self._too_rough()
        return np.array(edges), np.transpose(columns)

    def _fit(self, left: float, right: float) -> Array | None:
        """The coefficients for one panel, or None if it must be halved."""
        width = right - left
        # Far out, even a small probability adds to the mean, so less can be neglected there. On a panel that is
        # narrow beside its distance from 0, x itself is coarsely rounded, so the tests below allow more error.
        negligible = 1e-13 * min(1, self._unit / right)
        density = self._density(left + width * (_NODES + 1) / 2, noise=1e-2 * negligible / width)
        mass = density.max() * width
        if mass < 1e-5 * negligible or width < 1e-13 * right:
            return _flat(float(density @ _WEIGHTS) / 2)
        if density.min() < 1e-5 * density.max():
            return None
        column = _FIT @ np.log(density)
        error = np.abs(column[-2:]).sum()
        return column if error < max(1e-11, 1e-15 * right / width, min(negligible / mass, 1e-2)) else None

    def _density(self, x: Array, noise: float) -> Array:
        """f(x) in two halves. In each, y is the part nearer its own start, so x − y avoids the other part's start."""

        def half(near: Continuous, far: Continuous) -> Array:
            stop = near._low + (x - self._low) / 2
            bends = np.append(far._landmarks[::5], [far._high, *([] if far.corners().size > 500 else far.corners())])

            def integrand(y: Array) -> Array:
                # The limits are set on y, so that rounding cannot move a jump off the edge of its panel.
                return _finite(far._pdf(np.minimum(x - y, far._interior[1]))) * ((x - far._high < y) & (y <= stop))

            return near._integral(integrand, 0.0, stop[-1], np.append(stop, np.subtract.outer(x, bends)), noise)

        return half(*self._parts) + half(*self._parts[::-1])

    def _too_rough(self) -> AccuracyError:
        return AccuracyError(
            f"the density of {self._parts[0]} + {self._parts[1]} is too rough to work out. "
            "Its moments, the means of a queue and simulation still work."
        )


def _flat(density: float) -> Array:
    return np.append(math.log(max(density, 1e-300)), np.zeros(_NODES.size - 1))


def _finite(density: Array) -> Array:
    return np.where(np.isfinite(density), density, 0.0)
