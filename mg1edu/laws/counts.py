"""Chapter 12: random sums. Nothing here subtracts, so a tiny probability keeps its leading digits.

The law of a count A is kept as three rows, for i = 0, 1, 2, …:

    k_i = P(A = i),    a_i = P(A > i),    b_i = a_(i+1) + a_(i+2) + ….

Their generating functions are K(z), a(z) = (1 − K(z)) / (1 − z) and b(z) = (E[A] − a(z)) / (1 − z).
"""

import math
from collections.abc import Callable

import numpy as np

from .._helpers.checks import Array

MOST_TERMS = 2**14
"""The work for n terms of a random sum grows as fast as n^2.5, so more terms than this are refused."""

_NOTHING = 1e-300


def require_few(terms: int) -> None:
    if terms > MOST_TERMS:
        raise ValueError(
            f"with batches, breakdowns or rework, probabilities are worked out for fewer than {MOST_TERMS:,} "
            "customers, and this needs more; use simulate"
        )


def listed(values: Array, probs: Array, terms: int) -> Array:
    """The three rows of a count that takes the whole numbers `values` with the probabilities `probs`."""
    k = np.bincount(np.minimum(values, terms).astype(int), probs, terms + 1)
    a = np.cumsum(k[:0:-1])[::-1]
    b = np.cumsum(np.append(a[1:], probs @ np.maximum(values - terms, 0))[::-1])[::-1]
    return np.array([k[:-1], a, b])


def product(first: Array, second: Array) -> Array:
    """The product of two power series, to as many terms as the first has. Zeros at either end cost nothing."""
    result, (i, j) = np.zeros(first.size), (np.flatnonzero(series > _NOTHING) for series in (first, second))
    if i.size and j.size and (room := first.size - i[0] - j[0]) > 0:
        terms = np.convolve(first[i[0] : i[-1] + 1][:room], second[j[0] : j[-1] + 1][:room])[:room]
        result[-room:][: terms.size] = terms
    return result


def random_sum(number: Array, each: Array) -> Array:
    """The rows of a sum of `number` independent copies of `each`, which is at least 1. K(z) = K_number(K_each(z))."""
    k, a, b = _compose(number, each[0])
    mean_number = number[1, 0] + number[2, 0]
    return np.array([k, product(a, each[1]), mean_number * each[2] + product(product(b, each[1]), each[1])])


def _compose(outer: Array, inner: Array) -> Array:
    """Substitute the power series `inner` into each row of `outer`, by the Paterson–Stockmeyer method."""
    length = np.flatnonzero(outer.max(axis=0) > _NOTHING).max() + 1
    step = math.isqrt(length)
    powers = np.zeros((step + 1, inner.size))
    powers[0, 0] = 1
    for n in range(step):
        powers[n + 1] = product(powers[n], inner)
    total, reached = np.zeros(outer.shape), powers[0]
    for start in range(0, length, step):
        block = outer[:, start : start + step]
        total += [product(row, reached) for row in block @ powers[: block.shape[1]]]
        reached = product(reached, powers[step])
    return total


def chain_rule(outer: Callable[[int], float], inner: Callable[[int], float], order: int) -> float:
    """A derivative of f(g(x)), given those of f and of g by their order: Faà di Bruno's formula.

    It gives a moment of a random sum, if `outer` gives the factorial moments of the number of terms, and `inner`
    the moments of one term.
    """
    bell = {(0, 0): 1.0}
    for n in range(1, order + 1):
        for k in range(1, n + 1):
            pairs = [(j, inner(j), bell.get((n - j, k - 1), 0.0)) for j in range(1, n - k + 2)]
            bell[n, k] = sum(math.comb(n - 1, j - 1) * x * y for j, x, y in pairs if x and y)  # 0 × ∞ counts as 0
    return sum(outer(k) * bell[order, k] for k in range(1, order + 1) if outer(k) and bell[order, k])
