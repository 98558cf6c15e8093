"""Queues solved as Markov chains, and some calculus. Nothing here knows P-K, or even that p₀ = 1 − ρ."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy import integrate, optimize, special, stats

from .departure_chain import stationary, transitions
from .small_models import mean_of


def integral(function, *edges):
    """From the first edge to the last. Those between are where the function jumps or bends."""
    return sum(integrate.quad(function, low, high, epsabs=1e-12, epsrel=1e-10)[0] for low, high in pairwise(edges))


def root(function, low, high):
    return optimize.brentq(function, low, high, rtol=1e-10)


def gamma_tail(mean, scv):
    return lambda x: special.gammaincc(1 / scv, x / (mean * scv))


@dataclass(frozen=True)
class Sizes:
    """A time that takes these values, in proportion to these weights."""

    values: list[float]
    weights: list[float] | None = None

    def moment(self, power):
        return np.average(np.power(self.values, power), weights=self.weights)

    def arrivals(self, rate, terms):
        counts, means = np.arange(terms)[:, None], rate * np.array(self.values)
        poisson = np.exp(special.xlogy(counts, means) - means - special.gammaln(counts + 1))
        return np.average(poisson, weights=self.weights, axis=1)


def exponential_sizes(mean):
    """Gauss–Laguerre nodes, which stand in for the exponential law in a smooth average."""
    nodes, weights = special.roots_laguerre(80)
    return Sizes(mean * nodes, weights)


@dataclass(frozen=True)
class Gamma:
    mean: float
    scv: float

    def moment(self, power):
        return special.poch(1 / self.scv, power) * (self.mean * self.scv) ** power

    def arrivals(self, rate, terms):
        return stats.nbinom.pmf(np.arange(terms), 1 / self.scv, 1 / (1 + rate * self.mean * self.scv))


@dataclass(frozen=True)
class Chain:
    """An M/G/1 queue, from its departures and Little's law.

    `opening(terms)` is the law of the number present when a busy period's first service starts.
    """

    rate: float
    service: Sizes | Gamma
    opening: object = lambda terms: (0, 1)

    @cached_property
    def law(self):
        return stationary(lambda size: transitions(self.service.arrivals(self.rate, size), size, self.opening(size)))

    @property
    def busy(self):
        return 1 - self.law[0]

    @property
    def number(self):
        return mean_of(self.law)

    @property
    def stay(self):
        return self.number / self.rate

    @property
    def wait(self):
        return self.stay - self.service.moment(1)
