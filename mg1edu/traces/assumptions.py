"""One test for each assumption of M/G/1. None of them depends on the service law or the unit of time."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from .._helpers.checks import Array

FALSE_ALARM_RATE = 0.05
"""At most this share of true M/G/1 logs is said not to fit: the sum of the levels of the four tests."""

FEWEST_ROWS = 100
"""Below this the tests have little power, and their approximate p-values cannot be trusted."""

_LEVEL = 0.015
_LOAD_LEVEL = FALSE_ALARM_RATE - 3 * _LEVEL
_RUN = 20
_PARTS = 10
# In a long log, even a tiny difference from Poisson is significant. So the gaps' c² may differ from 1 by this much,
# which moves Kingman's wait by a tenth at most.
_SCV_ALLOWANCE = 0.1


@dataclass(frozen=True)
class Check:
    """One test of one assumption. See Chapter 10, "Testing the assumptions".

    `passed` is True or False, or None if the log cannot settle the matter. `message` says so in words. `p_value` is
    the chance of evidence this strong if the assumption holds, or None if there is no such figure.

    >>> from mg1edu.traces import analyze
    >>> poisson = analyze([0, 4, 8], [2, 2, 2]).checks["poisson"]
    >>> poisson.passed, poisson.message[:12]
    (None, 'Too few rows')
    """

    passed: bool | None
    message: str
    p_value: float | None = None


def check_assumptions(arrival: Array, service: Array) -> dict[str, Check]:
    """Test sorted arrival times, which start at 0, and their service times."""
    tick, which = clock_tick(arrival), ""
    if tick * arrival.size > 2 * arrival[-1]:
        # The clock is coarse, and the log covers only part of its first and last ticks. That would look like a drift.
        inside = (arrival > 0) & (arrival < arrival[-1])
        arrival, service, which = arrival[inside], service[inside], " between the clock's first and last ticks"
    if arrival.size < FEWEST_ROWS:
        untested = Check(None, f"Too few rows: the test needs {FEWEST_ROWS}, and there are {arrival.size}{which}.")
        return dict.fromkeys(("poisson", "steady", "independent"), untested)
    # Only ties are broken at random, and a fixed seed gives a log the same verdict every time.
    generator = np.random.default_rng(1930_1932)
    if tick:
        # Poisson arrivals are uniform within a tick, so this undoes the clock's rounding.
        arrival = np.sort(arrival + tick * generator.random(arrival.size))
    gaps = np.diff(arrival)
    scv, p_value = local_scv(gaps)
    return {
        "poisson": _poisson(scv, p_value),
        "steady": _steady(arrival, scv),
        "independent": _independent(gaps, service, generator),
    }


def clock_tick(arrival: Array) -> float:
    """The smallest step of the clock if some arrivals share a time, and otherwise 0."""
    gaps = np.diff(arrival)
    # A smaller step than this would be lost in the rounding of the latest times.
    return float(max(gaps[gaps > 0].min(), 1e-12 * arrival[-1])) if (gaps == 0).any() else 0.0


def local_scv(gaps: Array) -> tuple[float, float]:
    """The SCV within runs of 20 gaps, scaled to average 1 for Poisson arrivals, and its two-sided p-value.

    For Poisson arrivals at any rate, a run's gaps divided by its length have the same (Dirichlet) law. The sum of
    their squares is Greenwood's statistic. Its average over the runs is tested against a Pearson III law with the
    same first three moments.
    """
    k = _RUN
    runs = gaps[: gaps.size // k * k].reshape(-1, k)
    greenwood = float(np.square(runs / runs.sum(axis=1, keepdims=True)).sum(axis=1).mean())
    mean = 2 / (k + 1)
    variance = 4 * (k - 1) / ((k + 1) ** 2 * (k + 2) * (k + 3))
    third = (720 * k + 144 * k * (k - 1) + 8 * k * (k - 1) * (k - 2)) / math.prod(range(k, k + 6))
    skew = (third - 3 * mean * variance - mean**3) / variance**1.5 / math.sqrt(len(runs))
    z = (greenwood - mean) / math.sqrt(variance / len(runs))
    shape = 4 / skew**2  # Pearson III is a gamma law, shifted and scaled
    at = max(shape + z * math.sqrt(shape), 0)
    p_value = 2 * min(special.gammainc(shape, at), special.gammaincc(shape, at))
    return max(round((greenwood - 1 / k) / (mean - 1 / k), 12), 0.0), float(p_value)


def _poisson(scv: float, p_value: float) -> Check:
    figure = f"within runs of {_RUN}, the gaps have an SCV of {scv:.2f}, where Poisson arrivals give 1."
    if p_value >= _LEVEL or abs(scv - 1) <= _SCV_ALLOWANCE:
        return Check(True, f"Arrivals look Poisson over short spans: {figure}", p_value)
    if scv > 1:
        return Check(False, f"Arrivals are bursty, which lengthens waits: {figure}", p_value)
    return Check(False, f"Arrivals are too regular, which shortens waits: {figure}", p_value)


def _steady(arrival: Array, scv: float) -> Check:
    """Chi-square tests of the counts in 10, 100, … equal windows: a cycle can hide inside long ones."""
    results, windows = [], _PARTS
    while windows == _PARTS or arrival.size >= _RUN * windows:
        # The first and last arrivals define the span, so only the others are free to fall anywhere.
        counts = np.histogram(arrival[1:-1], np.linspace(arrival[0], arrival[-1], windows + 1))[0]
        # Bursts alone make counts vary more, by about the SCV of the gaps. `_poisson` reports those, so divide it out.
        spread = windows * counts.var() / counts.mean() / max(scv, 1)
        results.append((float(special.chdtrc(windows - 1, spread)), counts))
        windows *= 10
    level = _LEVEL / len(results)
    counts = next((counts for p, counts in results if p < level), results[0][1])
    p_value = min(len(results) * min(p for p, _ in results), 1.0)
    low, high = counts.min() / counts.mean(), counts.max() / counts.mean()
    figure = f"in {counts.size:,} equal windows it runs from {low:.2f} to {high:.2f} times its average"
    if p_value >= _LEVEL:
        return Check(True, f"The rate looks steady: {figure}, which chance can explain.", p_value)
    return Check(False, f"The rate drifts: {figure}. Busy spells add more waiting than quiet ones save.", p_value)


def _independent(gaps: Array, service: Array, generator: np.random.Generator) -> Check:
    """Three rank correlations, and the Kruskal–Wallis test across ten parts of the log."""
    if service.min() == service.max():
        return Check(True, "Every service takes the same time, so none depends on anything.", 1.0)
    sizes, spaces = _scores(service, generator), _scores(gaps, generator)
    findings = []
    for what, products in (
        ("the next one", sizes[:-1] * sizes[1:]),
        ("the gap before it", sizes[1:] * spaces),
        ("the gap after it", sizes[:-1] * spaces),
    ):
        r = products.mean()
        p = 2 * special.ndtr(-abs(r) * math.sqrt(products.size))
        findings.append((p, f"A service time depends on {what}: their rank correlation is {r:.2g}."))
    spread = sum(part.size * part.mean() ** 2 for part in np.array_split(sizes, _PARTS))
    means = [part.mean() / service.mean() for part in np.array_split(service, _PARTS)]
    figure = f"in {_PARTS} parts of the log their mean runs from {min(means):.2f} to {max(means):.2f} times its average"
    findings.append((special.chdtrc(_PARTS - 1, spread), f"Service times change over the log: {figure}."))
    p_value = min(len(findings) * float(min(findings)[0]), 1.0)
    if p_value >= _LEVEL:
        return Check(True, "Service times look independent of each other and of the arrivals.", p_value)
    return Check(False, " ".join(text for p, text in findings if len(findings) * p < _LEVEL), p_value)


def _scores(values: Array, generator: np.random.Generator) -> Array:
    """Ranks with mean 0 and variance 1. Ties are broken at random, so that they cannot look like correlation."""
    shuffle = generator.permutation(values.size)
    ranks = np.empty(values.size)
    ranks[shuffle[values[shuffle].argsort(kind="stable")]] = np.arange(values.size)
    return (ranks - ranks.mean()) / ranks.std()


def check_load(utilization: float, standard_error: float, servers: int = 1) -> Check:
    """A short log of a stable queue can show a load above 1 by chance."""
    if servers > 1:
        each = f"a load of {utilization:.3g} keeps each busy for {utilization / servers:.3g} of the time"
        if utilization < servers:
            return Check(True, f"The {servers} servers keep up: {each}.")
        return Check(None, f"The {servers} servers may be overloaded: {each}.")
    if utilization < 1:
        return Check(True, f"The server keeps up: its utilization is {min(utilization, 0.999):.3g}.")
    load = f"its utilization is {utilization:.3g}"
    if utilization - 1 < -special.ndtri(_LOAD_LEVEL) * standard_error:
        return Check(None, f"The server may be overloaded: {load}, too close to 1 for this log to tell.")
    return Check(False, f"The server is overloaded: {load}, so the queue grows and has no steady state.")
