"""Chapter 6: the values that a busy period takes exactly, when the service law has atoms.

An atom is a value that has positive probability.
Takács's formula gives the chance that a busy period holds n customers and lasts x:

    exp(−λx) (λx)^(n−1) / n! × P(S_1 + … + S_n = x).

For a constant service this is the Borel law.
"""

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np
import scipy

from ..._helpers.checks import Array
from .poisson import poisson_pmf

SLACK = 1 + 1e-12
"""0.1 + 0.1 + 0.1 is just over 0.3 in floating point, and must count as at most 0.3."""

_MOST_AT_ONCE, _MOST_WORK, _WORK_OF_A_STEP = 2_000_000, 1e8, 500
_NEGLIGIBLE, _FEW, _MOST_KEPT = 1e-20, 16, 10_000


def takacs_weight(lam: float, n: int | Array, x: float | Array) -> Array:
    """exp(−λx) (λx)^(n−1) / n!."""
    return poisson_pmf(np.asarray(n - 1), np.asarray(lam * x)) / n


class AtomicPeriods:
    """The busy periods, up to the largest of the times t, in which every service is one of the atoms."""

    def __init__(self, lam: float, values: Array, probs: Array, t: Array) -> None:
        self.chance = chance_of_only_atoms(lam, values, probs)
        self.cdf = np.zeros(t.size)
        """P(B ≤ t, and only atoms are served), where `complete`."""
        self.sums: list[tuple[Array, Array]] = []
        """The law of S_1 + … + S_n for the first few n."""
        self.short_sums: list[tuple[Array, Array]] = []
        """The same laws, for n = 1, 2, … until they have too many atoms in all to keep."""
        self.largest = 1.0
        """The largest atom of the last sum that was formed."""
        self.complete = np.ones(t.size, bool)
        unlisted, kept = self.chance, 0
        # If S has a density too, a series is needed, and a jump just after t disturbs it at t. So list further.
        upper = t[-1] * (SLACK if self.chance == 1 else 1.25)
        for n, (x, p) in enumerate(_sums(values, probs, upper), start=1):
            running = np.append(0, np.cumsum(p * takacs_weight(lam, n, x)))
            reached = x.searchsorted(t * SLACK, "right")
            self.cdf += running[reached]
            if n <= _FEW:
                self.sums.append((x, p))
            if (kept := kept + x.size) <= _MOST_KEPT:
                self.short_sums.append((x, p))
            self.listed, self.largest, unlisted = n, p.max(initial=0), unlisted - running[-1]
            if (
                not x.size
                or (unlisted < 1e-12 and (self.chance == 1 or p.sum() < 1e-13))
                or n > _most_customers(lam * t[-1])
            ):
                return
        self.complete = (reached == 0) | (self.listed > _most_customers(lam * t))


def _most_customers(arrivals: Array) -> Array:
    """A busy period of length t with more customers than this needs a Poisson count 8 standard deviations high."""
    return arrivals + 8 * np.sqrt(arrivals) + 16


def chance_of_only_atoms(lam: float, values: Array, probs: Array) -> float:
    """The chance c that every service of a busy period is an atom.

    The first must be an atom x, and each arrival during it starts such a period: c = Σ p exp(−λx (1 − c)).
    """
    if probs.sum() > 1 - 1e-14:
        return 1.0
    return scipy.optimize.brentq(lambda c: probs @ np.exp(-lam * values * (1 - c)) - c, 0, 1, xtol=1e-16)


def _sums(values: Array, probs: Array, upper: float) -> Iterator[tuple[Array, Array]]:
    """The atoms of S_1, S_1 + S_2, … up to `upper`, for as long as there are few enough to list."""
    values, probs = values[values <= upper], probs[values <= upper]
    span = _lattice_span(values, upper)
    x, p, work = values, probs, 0
    while work < _MOST_WORK:
        yield x, p
        pairs = x.size * values.size
        if span and pairs > (x[-1] - x[0] + values[-1]) / span:
            first, second = (
                np.bincount(np.rint((a - a[0]) / span).astype(int), b) for a, b in ((x, p), (values, probs))
            )
            size = scipy.fft.next_fast_len(first.size + second.size, real=True)
            p = scipy.fft.irfft(scipy.fft.rfft(first, size) * scipy.fft.rfft(second, size), size)
            x = span * (round((x[0] + values[0]) / span) + np.arange(size))
            keep, work = (x <= upper) & (p > 1e-15 * p.max()), work + size + _WORK_OF_A_STEP
        elif pairs <= _MOST_AT_ONCE:
            x, p = np.add.outer(values, x).ravel(), np.outer(probs, p).ravel()
            order = np.argsort(x, kind="stable")
            x = span * np.rint(x[order] / span) if span else x[order]
            distinct = np.flatnonzero(np.append(True, x[1:] > x[:-1] * (1 + 1e-13)))
            x, p = x[distinct], np.add.reduceat(p[order], distinct)
            keep, work = (x <= upper) & (p > _NEGLIGIBLE), work + 3 * pairs + _WORK_OF_A_STEP
        else:
            return
        x, p = x[keep], p[keep]


def _lattice_span(values: Array, upper: float) -> float:
    """The step of which every value is a multiple, as in times rounded to a millisecond; 0 if it is too fine."""
    if not values.any():
        return 0.0
    steps = 1
    while (off := np.abs((places := values / values[-1] * steps) - np.rint(places)) > 1e-13 * places).any():
        finer = math.lcm(steps, Fraction(values[off][0] / values[-1]).limit_denominator(_MOST_AT_ONCE).denominator)
        if finer == steps or finer * upper / values[-1] > _MOST_AT_ONCE:
            return 0.0
        steps = finer
    return values[-1] / steps
