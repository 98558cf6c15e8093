"""What the wait, the time in the system and the busy period share: a law that is known by its tail."""

from abc import abstractmethod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._helpers import checks
from ..._helpers.checks import Array
from ...errors import AccuracyError
from ...laws import ServiceLaw
from ..result import Result
from .inversion import ABSOLUTE, NOISE, Lines, lines_of

_SHORTEST, _LONGEST = 1e-13, 1e60  # in mean services


class Duration(Result):
    """What M/G/1's wait, response and busy period share. See Chapter 7, "Percentiles".

    A probability p is accurate to within 1e-6 × p + 1e-9; if it cannot be, you get an AccuracyError. It comes from
    the transform, by a variant of the Fourier-series method: see Abate and Whitt, "Numerical Inversion of Laplace
    Transforms of Probability Distributions", ORSA Journal on Computing 7 (1995).

    >>> import mg1edu as mg
    >>> wait = mg.MG1(0.5, mg.Exponential(mean=1)).wait
    >>> wait.cdf(0), round(wait.sf(2), 4)
    (0.5, 0.1839)
    """

    def __init__(self, arrival_rate: float, service: ServiceLaw, lines: Lines | None = None) -> None:
        self._lam, self._service, self._lines = arrival_rate, service, lines or lines_of(service)
        self._rho = arrival_rate * service.mean()

    @abstractmethod
    def _tail(self, t: Array) -> Array:
        """P(X > t), at distinct t > 0 in increasing order."""

    def _least(self) -> float:
        """The shortest that this time can be."""
        return self._service.ppf(0)

    @abstractmethod
    def _early_tail(self, t: Array) -> Array:
        """P(X > t) for a t so short that λt can be taken as 0."""

    @abstractmethod
    def _lst(self, s: Array) -> Array:
        """E[exp(−sX)], at a flat array of s with Re s > 0."""

    def lst(self, s: ArrayLike) -> Any:
        """The Laplace–Stieltjes transform E[exp(−sX)]. `s` is per unit of time: 0, or with a positive real part.

        >>> import mg1edu as mg
        >>> queue = mg.MG1(0.5, mg.Exponential(mean=1))
        >>> [round(time.lst(1), 4) for time in (queue.wait, queue.response, queue.busy_period)]
        [0.6667, 0.3333, 0.4384]
        """
        at = checks.transform_points(s)
        transform = np.ones_like(at)
        transform[at != 0] = self._lst(at[at != 0])
        return checks.unwrap(transform)

    def _time_scale(self) -> float:
        return self._service.mean() / (1 - self._rho)

    def sf(self, t: ArrayLike) -> Any:
        """The probability of more than the time t."""
        at = checks.points("t", t)
        times, which = np.unique(at, return_inverse=True)
        unit, tail = self._service.mean(), (times < np.inf).astype(float)
        possible = (times >= self._least()) & (times < np.inf)
        early = possible & ((times < _SHORTEST * unit) | (self._lam == 0))
        tail[early] = self._early_tail(times[early])
        if (later := possible & ~early).any():
            reachable, back = np.unique(np.minimum(times[later], _LONGEST * unit), return_inverse=True)
            tail[later] = self._tail(reachable)[back]
        tail = np.minimum.accumulate(np.where(tail < NOISE, 0, np.minimum(tail, 1)))
        if (lost := times[(times > _LONGEST * unit) & (tail > 0)]).size:
            raise AccuracyError(f"a tail is followed for {_LONGEST:g} mean services, and t = {lost[0]:g} lies beyond")
        return checks.unwrap(tail[which].reshape(at.shape))

    def cdf(self, t: ArrayLike) -> Any:
        """The probability of at most the time t."""
        return 1 - self.sf(t)

    def ppf(self, q: ArrayLike) -> Any:
        """The least t with cdf(t) ≥ q, for a probability q.

        >>> import mg1edu as mg
        >>> mg.MG1(0.5, mg.Exponential(mean=1)).wait.ppf([0.5, 0.99]).round(3).tolist()
        [0.0, 7.824]
        """
        level, least = checks.levels(q), self._least()
        if self._lam == 0:
            return self._quantile_alone(level)
        reached = checks.just_below(level, 1e-13)
        quantile = np.where(level == 1, np.inf, least)
        inside = (reached > self.cdf(least)) & (level < 1)
        require_resolvable(level[inside])
        if inside.any():
            quantile[inside] = self._solve(1 - reached[inside], least)
        return checks.unwrap(quantile)

    def _quantile_alone(self, level: Array) -> Any:
        """The quantile when nobody else ever arrives."""
        return self._service.ppf(level)

    def _solve(self, tail: Array, least: float) -> Array:
        unit = self._service.mean()
        low, high = np.full(tail.size, least), np.full(tail.size, unit)
        while (short := self.sf(high) > tail).any():
            low, high = np.where(short, high, low), np.where(short, 4 * high, high)

        def overshoot(t: Array, wanted: Array) -> Array:
            # An exact 0 would stop the search anywhere on a flat stretch of the cdf, and we want its left end.
            gap = wanted - self.sf(t)
            return np.where(gap == 0, 1e-17, gap)

        limits = {"xatol": _SHORTEST * unit, "xrtol": 1e-12}
        from scipy.optimize import elementwise  # slow to import, and only percentiles need it

        low, high = elementwise.find_root(overshoot, (low, high), args=(tail,), tolerances=limits).bracket
        # A quantile that falls on an atom of the service is that very value.
        atoms = np.append(self._service.atoms()[0], np.inf)
        nearest = atoms[atoms.searchsorted(low, "right")]
        # It may also fall on a sum of atoms, so prefer a round number that is within the search's error.
        tidy = np.array([float(f"{t:.10g}") for t in high])
        high = np.where((tidy > low) & (tidy <= high * (1 + 1e-11)), tidy, high)
        return np.where(nearest <= high * (1 + 1e-11), nearest, high)


def require_resolvable(level: Array) -> None:
    if (extreme := level[np.minimum(level, 1 - level) < 9 * ABSOLUTE]).size:
        raise AccuracyError(
            f"probabilities are good to {ABSOLUTE:g}, so q must be at least {10 * ABSOLUTE:g} away from "
            f"0 and 1; got {extreme[0]}"
        )
