"""The gamma law when it is nearly constant.

With a shape of 1e8, SciPy's density has lost half its digits and its cdf is a third too low at five standard
deviations below the mean. Temme's expansion, which corrects the normal approximation, improves as the shape grows.
For the expansion, and for η, see the NIST Digital Library of Mathematical Functions, §8.12: https://dlmf.nist.gov/8.12
"""

import math

import numpy as np
from scipy import special

from .._helpers.checks import Array


class NarrowGamma:
    """Stands in for SciPy's gamma when c² is below 1e-5. It has only the methods that `Continuous` calls."""

    def __init__(self, mean: float, scv: float) -> None:
        self._mean, self._scv = mean, scv

    def support(self) -> tuple[float, float]:
        return 0.0, math.inf

    def logpdf(self, x: Array) -> Array:
        constant = math.log(2 * math.pi * self._scv) / 2 + self._scv / 12
        return -(self._eta(x) ** 2) / (2 * self._scv) - np.log(x) - constant

    def cdf(self, x: Array) -> Array:
        return special.ndtr(self._score(x))

    def ccdf(self, x: Array) -> Array:
        return special.ndtr(-self._score(x))

    def icdf(self, q: Array) -> Array:
        score = special.ndtri(q)
        x = self._mean * (1 + score * math.sqrt(self._scv))
        for _ in range(12):  # each step multiplies the error by about score × c
            x = x + self._mean * math.sqrt(self._scv) * (score - self._score(x))
        return np.where(q == 0, 0.0, np.where(q == 1, np.inf, x))

    def _eta(self, x: Array) -> Array:
        """η²/2 = d − log(1 + d), with the sign of d = x/mean − 1."""
        d = (x - self._mean) / self._mean
        series = d * np.sqrt(sum(2 * (-d) ** k / (k + 2) for k in range(8)))
        return np.where(np.abs(d) < 0.01, series, np.sign(d) * np.sqrt(2 * (d - np.log1p(d))))

    def _score(self, x: Array) -> Array:
        """The z with F(x) = Φ(z), to order c³."""
        eta = self._eta(x)
        near = np.clip(eta, -0.2, 0.2)  # further out, F has underflowed to 0 or 1
        shift = 1 / 3 - near / 36 - near**2 / 1620 + 7 * near**3 / 6480 + 13 * self._scv / 1620
        return eta / math.sqrt(self._scv) + math.sqrt(self._scv) * shift
