"""The laws of the wait, the response and the busy period: against exact values, and as distributions."""

import gc
import itertools
import math
import weakref

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from quick import sample
from scipy import integrate, special, stats
from test_theory import LAWS, each_law, loads, queue_of

import mg1edu as mg


def assert_within_tolerance(ours, exact):
    exact = np.array(exact, dtype=float)
    assert np.max(np.abs(ours - exact) / (1e-6 * exact + 1e-9)) <= 1


def erlang_wait_tail(lam, values, probs, t):
    """P(W > t) for one or two job sizes, by Erlang's alternating sum in enough digits to survive it."""
    with mpmath.workdps(40 + int(lam * t)):
        lam, total = mpmath.mpf(lam), 0
        for counts in itertools.product(*(range(int(t / value) + 1) for value in values)):
            left = mpmath.mpf(t) - mpmath.fdot(counts, values)
            if left >= 0:
                ways = ((-lam * p * left) ** k / mpmath.factorial(k) for k, p in zip(counts, probs, strict=True))
                total += mpmath.exp(lam * left) * mpmath.fprod(ways)
        return float(1 - (1 - lam * mpmath.fdot(values, probs)) * total)


@sample(2)
@pytest.mark.parametrize("rho", [0.01, 0.5, 0.99])
@pytest.mark.parametrize(
    ("values", "probs"), [([1], [1]), ([1, math.sqrt(8)], [0.75, 0.25]), ([1, 25], [0.96875, 0.03125])]
)
def test_atoms_on_and_beside_their_kinks(values, probs, rho):
    queue = mg.MG1(rho / np.dot(values, probs), mg.Discrete(values, probs))
    t = np.outer([0.3, 1, 2, 3, values[-1], 1 + values[-1], 40], [1 - 1e-3, 1 - 1e-6, 1, 1 + 1e-5]).ravel()

    def exact(at):
        return erlang_wait_tail(queue.arrival_rate, values, probs, at) if at >= 0 else 1

    assert_within_tolerance(queue.wait.sf(t), [exact(at) for at in t])
    assert_within_tolerance(queue.response.sf(t), [np.dot(probs, [exact(at - x) for x in values]) for at in t])


@sample(1)
@pytest.mark.parametrize("rho", [0.01, 0.5, 0.99])
def test_mm1(rho):
    queue, t = mg.MG1(rho, mg.Exponential(mean=1)), np.geomspace(1e-9, 1e4, 40)
    assert_within_tolerance(queue.wait.sf(t), rho * np.exp(-(1 - rho) * t))
    assert_within_tolerance(queue.response.sf(t), np.exp(-(1 - rho) * t))
    assert queue.response.ppf(0.99) == approx(math.log(100) / (1 - rho), rel=1e-7)

    def bessel(log_x):
        x = math.exp(log_x)
        return special.ive(1, 2 * x * rho**0.5) * math.exp(-x * (1 - rho**0.5) ** 2) / rho**0.5

    exact = [integrate.quad(bessel, math.log(at), 16, epsabs=1e-13, epsrel=1e-11, limit=200)[0] for at in t]
    assert_within_tolerance(queue.busy_period.sf(t), exact)


@pytest.mark.parametrize("rho", [0.01, 0.5, 0.99])
def test_the_borel_law(rho):
    n = np.arange(1, 501)
    exact = np.cumsum(stats.poisson.pmf(n - 1, rho * n) / n)
    busy = mg.MG1(rho / 0.1, mg.Deterministic(0.1)).busy_period
    assert busy.cdf(n / 10) == approx(exact, abs=1e-11)
    assert busy.cdf(n / 10 + 0.099) == approx(exact, abs=1e-11)
    assert (busy.cdf(0.099), busy.ppf(0.2)) == (0, 0.1)


def takacs_tail(lam, atom, share, shape, scale, t):
    """P(B > t) when S is `atom` with probability `share`, and gamma otherwise. Every integral is a gamma cdf."""
    total = 0.0
    for n in range(1, int(lam * t + 8 * math.sqrt(lam * t)) + 16):
        total += share**n * stats.poisson.pmf(n - 1, lam * n * atom) / n * (n * atom <= t)
        for k in range(1, n + 1) if share else [n]:
            base, j = (n - k) * atom, np.arange(n) if share else np.array([n - 1])
            if base < t:  # expand (base + y)^(n−1) in powers y^j
                logs = stats.poisson.logpmf(n - 1 - j, lam * base) + stats.nbinom.logpmf(
                    j, k * shape, 1 / (1 + lam * scale)
                )
                below = special.gammainc(k * shape + j, (t - base) * (lam + 1 / scale))
                total += stats.binom.pmf(k, n, 1 - share) * np.exp(logs) @ below / n
    return 1 - total


@sample(2)
@pytest.mark.parametrize(("share", "scv"), [(0, 1e-5), (0, 0.01), (0, 30), (0.5, 1), (0.9, 0.25)])
@pytest.mark.parametrize("rho", [0.1, 0.95])
def test_the_busy_period_against_takacs(share, scv, rho):
    law = mg.Mixture([mg.Deterministic(1), mg.Gamma(mean=1, scv=scv)], [share, 1 - share])
    t = [0.4, 0.9995, 1, 1.002, 2, 2.5, 7, 12.003]
    assert_within_tolerance(
        mg.MG1(rho, law).busy_period.sf(t), [takacs_tail(rho, 1, share, 1 / scv, scv, x) for x in t]
    )


@pytest.mark.parametrize("decimals", [1, 15])
def test_the_busy_period_of_measured_times(decimals):
    """No more than three services fit into t, so every period can be listed."""
    samples, lam, t = np.random.default_rng(1).uniform(1, 2, 150).round(decimals), 0.6, np.array([1.55, 2.95, 3.95])
    sums, exact = np.zeros(1), 0
    for n in (1, 2, 3):
        sums = np.add.outer(sums, samples).ravel()
        chance = np.exp(-lam * sums) * (lam * sums) ** (n - 1) / math.factorial(n) / sums.size
        exact = exact + np.array([chance[sums <= at].sum() for at in t])
    assert_within_tolerance(mg.MG1(lam, mg.Empirical(samples)).busy_period.sf(t), 1 - exact)


@sample(1)
@pytest.mark.parametrize("rho", [0.05, 0.95])
def test_uniform_service_against_its_delay_equation(rho):
    """For S uniform on (0, 2), W*(s)/s expands in powers of exp(−2s), and each rational term inverts exactly."""
    queue, t = mg.MG1(rho, mg.Uniform(low=0, high=2)), [0.5, 1.999, 2, 4, 4.01, 9]

    def exact(at, served):
        def term(k):
            return lambda s: s * (rho / 2) ** k / (s**2 - rho * s + rho / 2) ** (k + 1) / (2 * s) ** served

        def inverse(k, x):
            return mpmath.invertlaplace(term(k), x, method="talbot") if x > 0 else 0

        with mpmath.workdps(25):
            parts = (inverse(k, at - 2 * k) - served * inverse(k, at - 2 * k - 2) for k in range(5))
            return float(1 - (1 - rho) * sum(parts))

    assert_within_tolerance(queue.wait.sf(t), [exact(at, 0) for at in t])
    assert_within_tolerance(queue.response.sf(t), [exact(at, 1) for at in t])


@pytest.mark.long
@pytest.mark.parametrize("rho", [0.01, 0.99])
def test_a_very_heavy_tail_far_out(rho):
    shape, t = 1.1, [1e-3, 1, 1e3, 1e8, 1e20]
    lam = rho * (shape - 1)

    def transform(s):
        load = lam * mpmath.exp(s) * mpmath.expint(shape, s)
        return (1 - (1 - rho) / (1 - load)) / s

    with mpmath.workdps(30):
        exact = [mpmath.invertlaplace(transform, at, method="stehfest") for at in t]
    assert_within_tolerance(mg.MG1(lam, stats.lomax(shape)).wait.sf(t), exact)


def test_a_nearly_constant_service_is_nearly_md1():
    t = [0.5, 1, 2, 3, 20]
    ours = mg.MG1(0.9, mg.Gamma(mean=1, scv=1e-14)).wait.sf(t)
    assert_within_tolerance(ours, [erlang_wait_tail(0.9, [1], [1], at) for at in t])


@pytest.mark.parametrize("scv", [9e-6, 1e-9])
def test_a_narrow_gamma_against_high_precision_arithmetic(scv):
    law, x = mg.Gamma(mean=1, scv=scv), 1 + math.sqrt(scv) * np.array([-6, 0, 2])
    with mpmath.workdps(40):
        a = 1 / mpmath.mpf(scv)

        def density(y):
            return mpmath.exp(a * mpmath.log(a * y) - a * y - mpmath.loggamma(a)) / y

        exact = [float(mpmath.quad(density, mpmath.linspace(1 - 14 * math.sqrt(scv), at, 8))) for at in x]
    assert law.cdf(x) == approx(exact, rel=1e-10, abs=0)
    assert law.ppf(exact) == approx(x, rel=1e-12)


@sample(1)
@each_law
@settings(max_examples=2)
@given(rho=loads, decades=st.floats(-6, 5))
def test_every_law_gives_distributions_in_any_unit(name, rho, decades):
    unit = 1.0 if name == "shifted Poisson" else 10**decades  # SciPy cannot scale a discrete law
    plain, scaled = queue_of(name, rho), queue_of(name, rho, unit)
    t = plain.service.mean() * np.array([-1, 0, 0.21, 0.73, 1.37, 3.1, 11.3, np.inf])
    for result in ("wait", "response", "busy_period"):
        # One point at a time, since a single call puts its own answers in order.
        tail = np.array([getattr(plain, result).sf(at) for at in t])
        assert (tail[0], tail[-1]) == (1, 0)
        assert (np.diff(tail) <= 1e-9).all()
        assert [getattr(scaled, result).cdf(at * unit) for at in t] == approx(1 - tail, abs=1e-8)
        assert_within_tolerance(getattr(scaled, result).sf(t * unit), tail)
    assert plain.wait.cdf(0) == approx(1 - rho, rel=1e-12)
    assert (plain.response.sf(t) >= plain.wait.sf(t) - 1e-9).all()
    for law in (scaled.wait, scaled.response):
        q = np.array([0.3, 0.99])
        x = law.ppf(q)
        assert (law.cdf(x) >= q - 1e-8).all()
        assert (law.cdf(x * (1 - 1e-9) - 1e-12 * unit) <= q + 1e-8).all()


@sample(1)
@each_law
def test_tails_integrate_to_the_means_and_obey_littles_law(name):
    queue = queue_of(name, 0.6)
    t = queue.service.mean() * np.append(0, np.geomspace(1e-6, 1e6, 1500))
    for time, count in ((queue.wait, queue.number_waiting), (queue.response, queue.number)):
        tail = time.sf(t)
        if time.mean() < math.inf:
            # A falling function lies between its two staircases, whatever its jumps.
            assert tail[1:] @ np.diff(t) < time.mean() < tail[:-1] @ np.diff(t)
        # Little's law for distributions: nobody is left behind if no arrival falls within the time.
        weights = -np.diff(np.exp(-queue.arrival_rate * t))
        assert tail[1:] @ weights < count.sf(0) < tail[:-1] @ weights
        assert count.mean() == approx(queue.arrival_rate * time.mean())


@sample(1)
@pytest.mark.parametrize("name", sorted(LAWS.keys() - {"nearly constant", "arcsine", "infinite variance"}))
def test_the_busy_tail_integrates_to_its_mean(name):
    busy = queue_of(name, 0.3).busy_period
    t = busy.mean() * np.append(0, np.geomspace(1e-3, 3e3, 120))
    tail = busy.sf(t)
    assert tail[1:] @ np.diff(t) < busy.mean() < tail[:-1] @ np.diff(t)


def test_queues_that_share_a_law_keep_their_own_answers_and_let_the_law_go():
    def tails(queue):
        return [time.sf([0.5, 3, 20]).tolist() for time in (queue.wait, queue.response, queue.busy_period)]

    law, rates = mg.Gamma(mean=1, scv=2), (0.3, 0.8)
    queues = [mg.MG1(rate, law) for rate in rates]
    assert list(map(tails, queues)) == [tails(mg.MG1(rate, mg.Gamma(mean=1, scv=2))) for rate in rates]
    still_there = weakref.ref(law)
    del law, queues
    gc.collect()
    assert still_there() is None


def test_arguments_and_edges():
    queue = mg.MG1(0.5, mg.Deterministic(1))
    assert isinstance(queue.wait.sf(1), float)
    assert queue.wait.sf([[0, 1e-300], [1e300, -3]]).tolist() == [[0.5, 0.5], [0, 1]]
    assert queue.wait.cdf([]).shape == queue.wait.ppf([]).shape == (0,)
    assert queue.wait.ppf([0, 0.2, 0.5, 1]).tolist() == [0, 0, 0, math.inf]
    assert queue.response.ppf([0, 0.2, 0.5]).tolist() == [1, 1, 1]
    assert mg.MG1(0.01, mg.Discrete([1, 3], [0.5, 0.5])).response.ppf(0.7) == 3


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: queue_of("constant", 0.5).wait.sf(math.nan), ValueError, "got nan"),
        (lambda: queue_of("constant", 0.5).wait.ppf(99), ValueError, "between 0 and 1, got 99"),
        (lambda: queue_of("constant", 0.5).wait.ppf(1 - 1e-12), mg.AccuracyError, "0.999999999999"),
        (lambda: mg.MG1(0.5, mg.Pareto(mean=1, shape=1.05)).wait.sf(1e90), mg.AccuracyError, r"1e\+90"),
        (lambda: mg.MG1(0.5, mg.Moments(mean=1, sd=1)).wait.sf(1), ValueError, "only two moments"),
        (lambda: mg.MG1(0.5, mg.Moments(mean=1, sd=1)).busy_period.cdf(1), ValueError, "only two moments"),
        (
            lambda: mg.MG1(0.4, mg.Empirical(np.sqrt([2, 3, 5, 6, 7, 10, 11, 0.13]))).busy_period.cdf(60),
            mg.AccuracyError,
            "at t = 60",
        ),
    ],
)
def test_what_cannot_be_answered_is_refused(call, error, words):
    with pytest.raises(error, match=words):
        call()
