"""Chapter 6: the tail of the busy period, from its transform equation B*(s) = S*(s + λ − λ B*(s)).

The equation need not be solved. Call its inner argument u. Then B* = S*(u) and s = ψ(u), where
ψ(u) = u − λ (1 − S*(u)), and the inversion integral can run over u instead of s:

    P(B > t) = 1/(2πi) ∫ exp(ψ(u) t) (1 − S*(u)) ψ'(u) / ψ(u) du.

As for the wait, the jumps and the sharpest kinks are worked out directly and only the rest is inverted.
"""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy.polynomial.polynomial import polyval

from .._helpers.checks import Array
from ..errors import AccuracyError
from ..laws import ServiceLaw
from .numerics.busy_atoms import SLACK, AtomicPeriods, chance_of_only_atoms, takacs_weight
from .numerics.inversion import FEWEST_TERMS, NOISE, Line, Lines, allowed_error, require_settled

Term = tuple[float, Array]
"""A part of P(B > t) that is known without inversion, and the transform of that part."""


_FEW_SERVICES = 4


def busy_lst(lam: float, service: ServiceLaw, s: Array) -> Array:
    """B*(s) = S*(u), where Newton's method solves ψ(u) = s. Only one root has Re u > 0."""
    u = s * np.minimum(1 / (1 - lam * service.mean()), 1 + lam / np.abs(s))
    for _ in range(100):
        miss = u - lam * service.one_minus_lst(u) - s
        slope = 1 + lam * service._transform(u, lambda exponent: exponent * np.exp(exponent)) / u
        newton = u - miss / slope
        # If Newton's step leaves the region Re u ≥ Re s, take the slower but safe step u = s + λ (1 − S*(u)).
        u = np.where(newton.real >= s.real, newton, u - miss)
        if (np.abs(miss) <= 1e-12 * np.abs(u)).all():
            return service.lst(u)
    raise AccuracyError(f"the transform equation of the busy period does not settle for service {service}")


def busy_tail(lam: float, lines: Lines, t: Array) -> Array:
    """P(B > t), at t > 0 in increasing order."""
    values, probs = lines.service.atoms()
    periods = AtomicPeriods(lam, values, probs, t) if values.size else None
    tail, todo, jump = np.zeros(t.size), np.ones(t.size, bool), np.zeros(t.size)
    if periods:
        jump = np.where(periods.complete, 0, _unlisted_jump(lam, periods, probs, t))
        if periods.chance == 1:
            tail, todo = 1 - periods.cdf, ~periods.complete
    elif (least := lines.service.ppf(0)) > 0 and lines.service.pdf(least) == math.inf:
        # The density is infinite at the shortest service, so B's cdf rises too steeply for the series just after
        # 1, 2 and 3 times that length. For such a small t, few services fit, so we sum over their number instead.
        todo = t >= _FEW_SERVICES * least
        tail[~todo] = 1 - _by_takacs(lam, lines.service, t[~todo])
    tail[todo], settled = lines.settle(_Integral(lam, lines.service, t, periods).estimate, t[todo])
    settled &= (jump <= allowed_error(tail))[todo] | (tail[todo] < NOISE)
    require_settled("B", lines.service, t[todo], settled)
    return tail


def _by_takacs(lam: float, service: ServiceLaw, t: Array) -> Array:
    """P(B ≤ t) as a sum over the number of customers, when only a few fit in t."""
    cdf = np.zeros(t.size)
    for n in range(1, math.ceil(t.max(initial=0) / service.ppf(0))):
        x, w = _total_of(service, n).nodes(t[-1], t)
        order = np.argsort(x)
        cdf += np.append(0, np.cumsum((w * takacs_weight(lam, n, x))[order]))[x[order].searchsorted(t, "right")]
    return cdf


@lru_cache(maxsize=2 * _FEW_SERVICES)
def _total_of(service: ServiceLaw, n: int) -> ServiceLaw:
    return service if n == 1 else _total_of(service, n - 1) + service


class _Integral:
    """The inversion integral at the times t.

    An atom is a value that S takes with positive probability. A(u) is the atoms' part of S*(u), and C(u) the rest.
    """

    def __init__(self, lam: float, service: ServiceLaw, t: Array, periods: AtomicPeriods | None) -> None:
        self.lam, self.service, self.t, self.periods = lam, service, t, periods
        self.values, self.probs = service.atoms()
        self.smooth = [(share, law) for share, law in service.components() if not law.atoms()[0].size]
        quartiles = [(share, *law.ppf([0.25, 0.75])) for share, law in self.smooth]
        self.peaks = [(share, high - low) for share, low, high in quartiles if high - low < high / 4]

    def estimate(self, line: Line, times: Array) -> Array:
        """Three estimates for each time. They are made to disagree while the series is too short to be believed."""
        too_short = np.array([line.s[-1].imag < self._ripple(t) for t in times])
        tried = ~too_short | (line.s.size == FEWEST_TERMS)  # try once anyway: the tail may already be 0
        estimates = np.ones((3, times.size))
        if tried.any():
            estimates[:, tried] = self._sum_series(line, times[tried])
        estimates[1, too_short & (estimates[0] > NOISE)] = np.inf
        return estimates

    def _sum_series(self, line: Line, times: Array) -> Array:
        lam, u, fades, whole = self.lam, line.s, line.fades(), line.one_minus_lst
        factor = self._factor(line, line.x, line.w, whole)
        atomic = line.transform(np.minimum(self.values, line.cap), self.probs)
        a, smooth = self.probs.sum() - atomic, whole - atomic
        only_atoms = self._only_atoms(line, a) if self.periods and self.periods.chance < 1 else None
        estimates = np.empty((3, times.size))
        for column, (index, t) in enumerate(zip(self.t.searchsorted(times), times, strict=True)):
            terms = [self._one_smooth_service(t, u, a, smooth)]
            if self.periods and self.periods.complete[index] and only_atoms:
                terms.append(only_atoms(t, self.periods.cdf[index]))
            elif self.periods:
                terms.append(self._few_atoms(self.periods, t, u, a))
            rest = np.exp(-lam * t * whole) * factor - sum(transform for _, transform in terms)
            estimates[:, column] = sum(value for value, _ in terms) + fades @ (rest * np.exp(u * t)).real
        return estimates

    def _factor(self, line: Line, x: Array, w: Array, one_minus_lst: Array) -> Array:
        """(1 − S*(u)) ψ'(u) / ψ(u), for the law with weights w at the points x."""
        slope = 1 - self.lam * (w @ x - line.transform(x, w * x))
        return one_minus_lst * slope / (line.s - self.lam * one_minus_lst)

    def _one_smooth_service(self, t: float, u: Array, a: Array, smooth: Array) -> Term:
        """The kinks: periods of n atoms and one service that is not an atom. `smooth` is C(0) − C(u)."""
        alone, mass = math.exp(-self.lam * t), self.probs.sum()
        value = alone * sum(share * law.sf(t) for share, law in self.smooth)
        transform = alone * smooth
        for n, (x, p) in enumerate(self.periods.short_sums if self.periods and self.smooth else [], start=1):
            if (weight := (n + 1) * takacs_weight(self.lam, n + 1, t)) * mass**n > 1e-13:
                value -= weight * sum(share * p @ law.cdf(t - x) for share, law in self.smooth)
                transform -= weight * a**n * (1 - mass - smooth)
        return value, transform / u

    def _only_atoms(self, line: Line, a: Array) -> Callable[[float, float], Term] | None:
        """All the cdf's jumps: the integral with A in place of S*, less its pole at the root of u = λ (1 − A(u))."""
        capped = np.minimum(self.values, line.cap)
        chance = chance_of_only_atoms(self.lam, capped, self.probs)
        root = self.lam * (1 - chance)
        if abs(line.s[0] - root) < 1e-4 * root:  # too close to cancel
            return None
        factor = self._factor(line, capped, self.probs, 1 - a)

        def term(t: float, cdf: float) -> Term:
            pole = (1 - chance) * math.exp(-root * t) / (line.s - root)
            return chance - cdf, np.exp(-self.lam * t * (1 - a)) * factor - pole

        return term

    def _few_atoms(self, periods: AtomicPeriods, t: float, u: Array, a: Array) -> Term:
        """The largest jumps, if there are too many to list: periods of n atoms, for n up to len(periods.sums) + 1."""
        x, p = periods.sums[-1]
        one_more = self.probs @ np.append(0, np.cumsum(p))[x.searchsorted(t * SLACK - self.values, "right")]
        below = [*(p[x <= t * SLACK].sum() for x, p in periods.sums), one_more]
        n = np.arange(1, len(below) + 1)
        weights, masses = takacs_weight(self.lam, n, t), self.probs.sum() ** n
        return weights @ (masses - below), (weights @ masses - polyval(a, [0, *weights])) / u

    def _ripple(self, t: float) -> float:
        """The frequency that the series must reach before agreement among its estimates can be trusted.

        A nearly constant service makes the cdf a staircase with rounded steps. Short series all miss the steps, and
        agree on a smooth ramp instead. The n-th step is √n times as wide as the peak of the service's density.
        """
        count = t / self.service.mean()
        return max((20 / (width * math.sqrt(max(share * count, 1))) for share, width in self.peaks), default=0.0)


def _unlisted_jump(lam: float, periods: AtomicPeriods, probs: Array, t: Array) -> Array:
    """About the largest step of the cdf near t that is not worked out directly."""
    first = len(periods.sums) + 2
    likeliest = np.maximum(first, np.floor(lam * t))
    # n unrelated atoms give one sum in at most n! ways, and further services only spread a sum out.
    largest = min(math.factorial(first) * probs.max() ** first, periods.sums[-1][1].max(initial=0))
    largest = np.where(likeliest > periods.listed, min(largest, periods.largest), largest)
    return largest * takacs_weight(lam, likeliest, t)
