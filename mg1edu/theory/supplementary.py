"""Chapter 4: the Markov process of the number in the system and the elapsed service.

f_k(x) is the density of k present and a service that has lasted x, p_k = P(N = k), and h is the hazard rate.
The flow equations f_k' + (λ + h) f_k = λ f_(k−1) have the solution

    f_k(x) = (1 − F(x)) Σ_j f_j(0) exp(−λx) (λx)^(k−j) / (k−j)!,

and the boundary conditions reduce to f_1(0) = λ (p_0 + p_1) and f_j(0) = λ p_j for j ≥ 2.
Only 1 − F appears, so the service law needs no density.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .._helpers import checks
from .._helpers.checks import Array
from .._helpers.quadrature import batches, integrate, panel_edges
from ..laws import Discrete, ServiceLaw
from .numerics.poisson import poisson_edges, poisson_pmf, require_reachable


def dwell_times(lam: float, service: ServiceLaw, terms: int) -> Array:
    """d_m = ∫ (1 − F(x)) exp(−λx) (λx)^m / m! dx: the mean time in a service with exactly m arrivals so far."""

    def block(m: Array) -> Array:
        times = poisson_edges(lam, m[-1])
        if isinstance(service, Discrete):  # 1 − F is a sum of steps, and each integrates exactly
            return service.expect(lambda x: special.gammainc(m + 1, lam * x), times[-1]) / lam
        edges = panel_edges(0, times[-1], times, service.breakpoints(times[-1]))
        # Some SciPy laws form 1 − F by subtracting, which leaves rounding noise in their tails.
        return integrate(lambda x: poisson_pmf(m, lam * x), lambda x, dx: service.sf(x) * dx, edges, noise=1e-15 / lam)

    return np.concatenate([block(np.arange(rows.start, rows.stop)) for rows in batches(terms)])


def solve(lam: float, service: ServiceLaw, terms: int) -> tuple[Array, Array]:
    """p_k and f_k(0) for k < terms, from p_k = ∫ f_k(x) dx = Σ_j f_j(0) d_(k−j)."""
    d = dwell_times(lam, service, terms)
    p, starts = np.zeros(terms), np.zeros(terms)
    p[0] = 1 - lam * service.mean()
    for k in range(1, terms):
        from_idle = lam * p[0] if k == 1 else 0.0
        # f_k(0) = from_idle + λ p_k holds the unknown, which is moved to the left-hand side.
        p[k] = (starts[:k] @ d[k:0:-1] + from_idle * d[0]) / (1 - lam * d[0])
        starts[k] = from_idle + lam * p[k]
    return p, starts


def state_pmf(lam: float, service: ServiceLaw, terms: int) -> Array:
    """p_k for k < terms."""
    return solve(lam, service, terms)[0]


def joint_density(lam: float, service: ServiceLaw, k: ArrayLike, x: ArrayLike) -> Any:
    """f_k(x), with k and x broadcast together."""
    count, age = np.broadcast_arrays(checks.points("k", k), checks.points("x", x))
    bad = count[(count < 1) | (count != np.floor(count))]
    if bad.size:
        raise ValueError(
            f"k must be a whole number, at least 1, got {bad[0]:g}; an empty system has no elapsed "
            "service, and its probability is number.pmf(0)"
        )
    require_reachable("k", count.max(initial=1))
    if lam == 0:
        return checks.unwrap(np.zeros(count.shape))
    _, starts = solve(lam, service, int(count.max(initial=1)) + 1)
    density = np.zeros(count.shape)
    for level in np.unique(count).astype(int):
        chosen = (count == level) & (age >= 0) & np.isfinite(age)
        newcomers = np.arange(level)
        g = poisson_pmf(newcomers, lam * age[chosen][:, None]) @ starts[level - newcomers]
        density[chosen] = service.sf(age[chosen]) * g
    return checks.unwrap(density)
