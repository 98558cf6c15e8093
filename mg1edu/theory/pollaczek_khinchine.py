"""Chapters 3 and 7: the Pollaczek–Khinchine formulas for the wait W in the queue.

Each takes the arrival rate `lam` and the law of the `service` S, in one unit of time, with ρ = λ E[S] < 1.
`MG1` checks those, and offers the results as `queue.wait`. The formula for the number present is in `transform`.

>>> import mg1edu as mg
>>> from mg1edu.theory.pollaczek_khinchine import mean_wait
>>> mean_wait(0.5, mg.Deterministic(1)), mean_wait(0.5, mg.Exponential(mean=1))
(0.5, 1.0)
"""

import math

from .._helpers.checks import Array
from ..laws import ServiceLaw


def mean_wait(lam: float, service: ServiceLaw) -> float:
    """The Pollaczek–Khinchine formula, E[W] = λ E[S²] / (2 (1 − ρ))."""
    rho = lam * service.mean()
    return lam * service.moment(2) / (2 * (1 - rho)) if lam else 0.0


def wait_variance(lam: float, service: ServiceLaw) -> float:
    """Var(W) = E[W]² + λ E[S³] / (3 (1 − ρ))."""
    rho = lam * service.mean()
    return mean_wait(lam, service) ** 2 + lam * service.moment(3) / (3 * (1 - rho)) if lam else 0.0


def wait_moment(lam: float, service: ServiceLaw, order: int) -> float:
    """Takács's recursion: E[W^n] = λ / (1 − ρ) × Σ C(n, j) E[S^(j+1)] / (j + 1) × E[W^(n−j)], over j from 1 to n."""
    if lam == 0:
        return float(order == 0)
    rho, moments = lam * service.mean(), [1.0]
    for n in range(1, order + 1):
        terms = (math.comb(n, j) * service.moment(j + 1) / (j + 1) * moments[n - j] for j in range(1, n + 1))
        moments.append(lam * sum(terms) / (1 - rho))
    return moments[-1]


def wait_transform(lam: float, service: ServiceLaw, s: Array) -> Array:
    """The Pollaczek–Khinchine transform, W*(s) = (1 − ρ) / (1 − λ (1 − S*(s)) / s), for Re s > 0."""
    rho = lam * service.mean()
    return (1 - rho) / (1 - lam * service.one_minus_lst(s) / s)
