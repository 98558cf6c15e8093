"""Chapter 5: the Markov chain of the number left behind by each departure.

A is the number of arrivals during one service, k_i = P(A = i) and a_i = P(A > i).
"""

from functools import partial

import numpy as np
import scipy
from scipy import special

from .._helpers.checks import Array
from .._helpers.quadrature import batches
from ..laws import ServiceLaw, counts
from ..laws.base import is_stretched
from ..laws.stretched import Stretched
from .numerics.poisson import poisson_edges, poisson_pmf


def arrivals_pmf(lam: float, service: ServiceLaw, terms: int) -> Array:
    """k_i = ∫ exp(−λx) (λx)^i / i! dF(x), for i < terms."""
    if is_stretched(service):
        return arrivals(lam, service, terms)[0]
    # Neighbouring integrands are alike, so nodes that suit i = 0, 1, 4, 9, … suit every i.
    edges, squares = poisson_edges(lam, terms), np.arange(np.sqrt(terms) + 1) ** 2
    x, weights = service.nodes(edges[-1], edges, like=lambda x: poisson_pmf(np.minimum(squares, terms), lam * x))

    def block(i: Array) -> Array:
        matters = poisson_pmf(np.clip(np.floor(lam * x), i[0], i[-1]), lam * x) > 0
        m, w = lam * x[matters, None], weights[matters]
        return sum((w[rows] @ poisson_pmf(i, m[rows]) for rows in batches(w.size, 256)), np.zeros(i.size))

    return np.concatenate([block(np.arange(rows.start, rows.stop)) for rows in batches(terms)])


def arrivals_sf(lam: float, service: ServiceLaw, terms: int) -> Array:
    """a_i = P(A > i), for i < terms. Summed from the far end, since 1 − k_0 − … − k_i would cancel."""
    if is_stretched(service):
        return arrivals(lam, service, terms)[1]
    edges = poisson_edges(lam, terms)
    last = service.expect(lambda x: special.gammainc(terms, lam * x), edges[-1], edges)
    return _sum_from_the_end(arrivals_pmf(lam, service, terms), last)


def arrivals_excess(lam: float, service: ServiceLaw, a: Array) -> Array:
    """b_n = a_(n+1) + a_(n+2) + … = E[max(A − n − 1, 0)], for each of the tails a_n that `arrivals_sf` gave."""
    terms = a.size
    if is_stretched(service):
        return arrivals(lam, service, terms)[2]
    edges = poisson_edges(lam, terms)

    def overflow(x: Array) -> Array:  # E[max(A − terms, 0) | S = x]
        return lam * x * special.gammainc(terms, lam * x) - terms * special.gammainc(terms + 1, lam * x)

    last = service.expect(overflow, edges[-1], edges) + lam * service.excess(edges[-1])
    return _sum_from_the_end(a, np.maximum(last, 0))


def arrivals(lam: float, service: ServiceLaw, terms: int) -> Array:
    """k_i, a_i and b_i as three rows. With breakdowns or rework there is no F, so they come from the parts' rows."""
    counts.require_few(terms)
    if isinstance(service, Stretched):
        return service.arrivals(lam, partial(arrivals, terms=terms))
    if is_stretched(service):
        return np.sum([share * arrivals(lam, part, terms) for share, part in service.components()], axis=0)
    a = arrivals_sf(lam, service, terms)
    return np.array([arrivals_pmf(lam, service, terms), a, arrivals_excess(lam, service, a)])


def transition_matrix(lam: float, service: ServiceLaw, size: int) -> Array:
    """The top left corner of P: p_0j = k_j, and p_ij = k_(j−i+1) when j ≥ i − 1 ≥ 0."""
    k = arrivals_pmf(lam, service, size)
    return np.vstack([k, np.triu(scipy.linalg.toeplitz(k))[:-1]])


def stationary_pmf(lam: float, service: ServiceLaw, terms: int) -> Array:
    """π_n for n < terms, since the chain crosses between n − 1 and n as often upwards as downwards:

        π_n k_0 = π_0 a_(n−1) + π_1 a_(n−1) + π_2 a_(n−2) + … + π_(n−1) a_1.

    Nothing is subtracted, so even a probability of 1e-78 keeps its leading digits.
    """
    a = arrivals_sf(lam, service, terms)
    pi = np.empty(terms)
    pi[0] = 1 - lam * service.mean()
    pi[1:] = _solve_crossings(a, pi[0] * a[:-1])
    return pi


def stationary_sf(lam: float, service: ServiceLaw, terms: int) -> Array:
    """P(N > n) for n < terms, again without subtracting.

    With b_n = a_(n+1) + a_(n+2) + …, the generating function of these tails,
    (1 − Π(z)) / (1 − z), works out as (b(z) + (1 − ρ) a(z)) / (1 − a(z)).
    """
    a = arrivals_sf(lam, service, terms)
    rho = lam * service.mean()
    tails = _solve_crossings(a, arrivals_excess(lam, service, a) + (1 - rho) * a)
    tails[0] = rho  # known exactly, so it need not carry the integrals' rounding
    return tails


def _sum_from_the_end(terms: Array, beyond: Array) -> Array:
    """Entry i is terms[i + 1] + terms[i + 2] + …, where `beyond` stands for all that are not listed."""
    return np.cumsum(np.append(terms[1:], beyond)[::-1])[::-1]


def _solve_crossings(a: Array, source: Array) -> Array:
    """Solve y_n k_0 = source_n + y_0 a_n + y_1 a_(n−1) + … + y_(n−1) a_1."""
    k_0 = 1 - a[0]  # at least 1/e, so this subtraction is harmless
    backwards = a[:0:-1].copy()
    y = np.empty(source.size)
    for n in range(source.size):
        y[n] = (source[n] + y[:n] @ backwards[backwards.size - n :]) / k_0
    return y
