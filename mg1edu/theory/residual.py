"""Chapter 2: the remaining service time S_e seen by an observer who finds the server busy."""

import math
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from .._helpers import checks
from .._helpers.checks import Array
from .._helpers.quadrature import batches
from ..laws import ServiceLaw
from .result import Result


class Residual(Result):
    """S_e, the time left of the service in progress, given that there is one. The elapsed time has the same law.

    See Chapter 2, "The whole distribution".

    >>> import mg1edu as mg
    >>> left = mg.MG1(0.1, mg.Deterministic(4)).residual
    >>> left.mean(), left.pdf(1), left.sf(1)
    (2.0, 0.25, 0.75)
    """

    symbol = "S_e"

    def __init__(self, service: ServiceLaw) -> None:
        self._service = service

    def mean(self) -> float:
        """E[S_e] = E[S²] / (2 E[S])."""
        return self._service.moment(2) / (2 * self._service.mean())

    def var(self) -> float:
        """Var(S_e) = E[S³] / (3 E[S]) − E[S_e]²."""
        second = self._service.moment(3) / (3 * self._service.mean())
        return second - self.mean() ** 2 if second < math.inf else math.inf

    def pdf(self, x: ArrayLike) -> Any:
        """The density (1 − F(x)) / E[S], per unit of time."""
        at = checks.points("x", x)
        return checks.unwrap(np.where(at < 0, 0.0, self._service.sf(at) / self._service.mean()))

    def cdf(self, x: ArrayLike) -> Any:
        """P(S_e ≤ x) = E[min(S, x)] / E[S]."""
        return self._area(x, left=True)

    def sf(self, x: ArrayLike) -> Any:
        """P(S_e > x) = E[max(S − x, 0)] / E[S]."""
        return self._area(x, left=False)

    def ppf(self, q: ArrayLike) -> Any:
        """The x with P(S_e ≤ x) = q."""
        return checks.unwrap(np.vectorize(self._quantile, otypes=[float])(checks.levels(q)))

    def _time_scale(self) -> float:
        return self._service.mean()

    def _quantile(self, q: float) -> float:
        if q in (0, 1):
            return self._service.ppf(1) if q else 0.0

        def overshoot(x: float) -> float:
            return self.cdf(x) - q if q < 0.5 else 1 - q - self.sf(x)

        low = high = q * self._service.mean() / 2
        while overshoot(high) < 0:
            low, high = high, high * 16
        return scipy.optimize.brentq(overshoot, low, high, xtol=1e-13 * low)

    def _area(self, x: ArrayLike, *, left: bool) -> Any:
        """The share of the area under 1 − F that lies on one side of x."""
        at = checks.points("x", x)
        share = np.array((at > 0) == left, dtype=float)
        inside = (at > 0) & np.isfinite(at)
        cuts, which = np.unique(at[inside], return_inverse=True)

        def areas(group: Array) -> Array:
            if left:
                return self._service.expect(lambda s: np.minimum(s, group), group[-1], group)
            nearer = self._service.expect(lambda s: np.maximum(s - group, 0), group[-1], group)
            return nearer + self._service.excess(group[-1])

        if cuts.size:
            area = np.concatenate([areas(cuts[rows]) for rows in batches(cuts.size)])
            share[inside] = np.minimum(area / self._service.mean(), 1)[which]
        return checks.unwrap(share)
