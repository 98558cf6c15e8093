"""The Poisson probabilities that weight every integral over a service time."""

import math

import numpy as np
from scipy import special

from ..._helpers.checks import Array

LARGEST_COUNT = 100_000
"""The recursions' work grows as n², so a larger count is refused."""


def poisson_pmf(count: Array, mean: Array) -> Array:
    """exp(−mean) mean^count / count!, by logarithms so that nothing overflows."""
    return np.exp(count * np.log(np.maximum(mean, 1e-320)) - mean - special.gammaln(count + 1))


def poisson_edges(arrival_rate: float, largest: int) -> Array:
    """Panel edges, three Poisson standard deviations apart, up to a time all but sure to see over `largest` arrive."""
    last = math.sqrt(largest + 1) + 9
    return np.arange(0, last + 1.5, 1.5) ** 2 / arrival_rate


def require_reachable(name: str, count: float, limit: int = LARGEST_COUNT) -> None:
    if count > limit:
        raise ValueError(f"{name} must be at most {limit:,}, as all earlier terms are needed; got {count:,.0f}")
