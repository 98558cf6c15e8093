"""Chapters 4 and 5: the Pollaczek–Khinchine transform, and probabilities read off it."""

import numpy as np

from .._helpers.checks import Array
from ..laws import ServiceLaw
from .numerics.poisson import require_reachable

LARGEST_COUNT = 10_000
_ALIASING = 1e-13


def pgf(lam: float, service: ServiceLaw, z: Array, *, waiting_only: bool = False) -> Array:
    """P(z) = (1 − ρ) (1 − z) K(z) / (K(z) − z), where K(z) = E[exp(−λ (1 − z) S)].

    Without the factor K(z) on top it is the generating function of the number waiting.
    """
    if lam == 0:
        return np.ones_like(z)
    at_one = z == 1
    # K − z is formed as (1 − z) − (1 − K), which stays accurate as both approach 0.
    s = lam * (1 - z)
    s = np.where(at_one, 0, s + np.maximum(np.abs(s) ** 2 / (2 * lam) - s.real, 0))  # undo rounding at |z| = 1
    one_minus_k = service.one_minus_lst(s)
    waiting = (1 - lam * service.mean()) / (1 - one_minus_k / np.where(at_one, 1, 1 - z))
    return np.where(at_one, 1, waiting if waiting_only else waiting * (1 - one_minus_k))


def inverted_pmf(lam: float, service: ServiceLaw, terms: int) -> Array:
    """p_n for n < terms, by a discrete Fourier transform of P on a circle of radius r < 1.

    M equally spaced points give p_n r^n + p_(n+M) r^(n+M) + …, and r^M is made negligible.
    The error is absolute, so a probability below about 1e-12 is lost in rounding.
    """
    require_reachable("n, for method='transform',", terms - 1, LARGEST_COUNT)
    points = 8 * max(terms, 8)
    radius = _ALIASING ** (1 / points)
    half_circle = radius * np.exp(-2j * np.pi * np.arange(points // 2 + 1) / points)
    damped = np.fft.irfft(pgf(lam, service, half_circle), points)[:terms]
    return np.maximum(damped / radius ** np.arange(terms), 0)
