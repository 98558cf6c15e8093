"""Properties that must hold for every law, load and unit of time."""

import subprocess
import sys

import mpmath
import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from pytest import approx
from quick import sample
from scipy import integrate, stats

import mg1edu as mg
from mg1edu.laws import as_service_law
from mg1edu.theory import departure, number, supplementary, transform

LAWS = {
    "constant": lambda u: mg.Deterministic(u),
    "atom at zero": lambda u: mg.Discrete([0, u, 40 * u], [0.3, 0.69, 0.01]),
    "empirical": lambda u: mg.Empirical(u * np.random.default_rng(0).lognormal(size=300)),
    "nearly constant": lambda u: mg.Gamma(mean=u, scv=1e-6),
    "very skewed": lambda u: mg.Gamma(mean=u, scv=50),
    "lognormal": lambda u: mg.LogNormal(mean=u, scv=20),
    "infinite variance": lambda u: mg.Pareto(mean=u, shape=1.2),
    "mixed": lambda u: mg.Mixture([mg.Deterministic(u), stats.expon(2 * u, u)], [0.5, 0.5]),
    "triangular": lambda u: stats.triang(0.3, loc=u, scale=2 * u),
    "arcsine": lambda u: stats.beta(0.5, 0.5, scale=u),
    "log-logistic": lambda u: stats.fisk(3.5, scale=u),
    "newer SciPy": lambda u: stats.exp(stats.Normal(mu=0, sigma=0.5)) * u,
    "newer mixture": lambda u: stats.Mixture([stats.Uniform(a=0, b=u), stats.Uniform(a=5 * u, b=6 * u)]),
    "shifted Poisson": lambda u: stats.poisson(3, loc=0.1),
}
each_law = pytest.mark.parametrize("name", LAWS)
loads = st.floats(0.01, 0.99)


def queue_of(name, rho, unit=1.0):
    law = as_service_law(LAWS[name](unit))
    return mg.MG1(rho / law.mean(), law)


@sample(3)
@each_law
@pytest.mark.parametrize("rho", [0.05, 0.99])
def test_the_three_routes_agree(name, rho):
    count, n = queue_of(name, rho).number, np.arange(120)
    default = count.pmf(n)
    assert default.min() >= 0
    assert default.sum() + count.sf(n[-1]) == approx(1, abs=1e-9)
    for route in ("supplementary", "transform"):
        assert count.pmf(n, method=route) == approx(default, rel=1e-6, abs=1e-10)


@pytest.mark.parametrize("route", number.ROUTES)
def test_each_route_works_with_the_others_broken(route, monkeypatch):
    parts = {
        "departure": (departure, "arrivals_pmf"),
        "supplementary": (supplementary, "dwell_times"),
        "transform": (transform, "pgf"),
    }
    for other in parts.keys() - {route}:
        monkeypatch.setattr(*parts[other], None)
    queue = mg.MG1(0.5, mg.Exponential(mean=1))
    assert queue.number.pmf(3, method=route) == approx(1 / 16)
    for other in parts.keys() - {route}:
        with pytest.raises(TypeError):
            queue.number.pmf(3, method=other)


@given(st.sampled_from(list(LAWS)[:-1]), loads, st.floats(-6, 5))
def test_the_unit_of_time_changes_nothing(name, rho, decades):
    unit = 10**decades
    plain, scaled = queue_of(name, rho), queue_of(name, rho, unit)
    assert scaled.number.pmf([1, 7, 25]) == approx(plain.number.pmf([1, 7, 25]), rel=1e-8, abs=0)
    assert scaled.wait.mean() / unit == approx(plain.wait.mean(), rel=1e-9)
    assert scaled.response.var() / unit**2 == approx(plain.response.var(), rel=1e-9)
    assert scaled.joint_density(2, 0.3 * unit) * unit == approx(plain.joint_density(2, 0.3), rel=1e-6)


@given(st.sampled_from(["constant", "mixed", "triangular", "arcsine"]), st.floats(0.05, 0.9))
@example("mixed", 0.5)
def test_the_pmf_has_the_stated_moments_tails_and_transform(name, rho):
    queue, n = queue_of(name, rho), np.arange(400)
    for count in (queue.number, queue.number_waiting):
        p = count.pmf(n)
        assert p @ n == approx(count.mean(), rel=1e-9)
        assert p @ (n - p @ n) ** 2 == approx(count.var(), rel=1e-9)
        assert count.sf(20) == approx(p[21:].sum(), rel=1e-8, abs=0)
        for z in (1, 1 - 1e-12, 0, -1, 0.6j, np.exp(0.5j)):
            assert count.pgf(z) == approx(p @ np.power(z, n), abs=1e-9)
        median = count.ppf(0.5)
        assert count.cdf(median - 1) < 0.5 <= count.cdf(median)


def test_a_far_tail_against_high_precision_arithmetic():
    """Uniform service, by the subtracting recursion at 120 digits: no step is shared with the library."""
    with mpmath.workdps(120):
        lam, low, high = mpmath.mpf(1) / 10, 1, 3
        k = [mpmath.gammainc(i + 1, lam * low, lam * high, regularized=True) / (lam * 2) for i in range(41)]
        pi = [1 - 2 * lam]
        for j in range(40):
            pi.append((pi[j] - pi[0] * k[j] - sum(pi[i] * k[j - i + 1] for i in range(1, j + 1))) / k[0])
    assert pi[40] < 1e-40
    ours = mg.MG1(0.1, stats.uniform(1, 2)).number.pmf(np.arange(41))
    assert ours == approx([float(p) for p in pi], rel=1e-10, abs=0)


def test_the_joint_density_solves_the_flow_equations():
    queue = mg.MG1(0.4, mg.Weibull(mean=2, shape=1.5))
    f, h, lam, x, step = queue.joint_density, queue.service.hazard, 0.4, 1.3, 1e-5
    slope = (f(3, x + step) - f(3, x - step)) / (2 * step)
    assert slope == approx(lam * f(2, x) - (lam + h(x)) * f(3, x), rel=1e-7)
    ages = np.linspace(0, 5, 4001) ** 2
    departures = integrate.simpson(f([[1], [2], [3]], ages) * h(ages), x=ages)
    empty = lam * queue.number.pmf(0)
    assert departures == approx([empty, f(1, 0) - empty, f(2, 0)], rel=1e-7)


@sample(2)
@each_law
def test_the_residual_is_a_distribution(name):
    queue = queue_of(name, 0.5)
    residual, q = queue.residual, np.array([0.001, 0.5, 0.9])
    x = residual.ppf(q)
    assert residual.cdf(x) == approx(q, rel=1e-9)
    assert residual.sf(x) == approx(1 - q, rel=1e-9)
    assert (residual.cdf(x[0] * 1.001) - q[0]) / (0.001 * x[0]) == approx(residual.pdf(x[0]), rel=1e-3)
    assert (residual.cdf(-1), residual.pdf(-1), residual.sf(0), residual.sf(np.inf)) == (0, 0, 1, 0)


def test_residual_variances():
    assert mg.MG1(0.1, mg.Deterministic(6)).residual.var() == approx(3)
    assert mg.MG1(0.1, mg.Exponential(mean=6)).residual.var() == approx(36)


def test_the_stationary_law_is_unchanged_by_the_matrix():
    queue = queue_of("mixed", 0.7)
    pi = queue.number.pmf(np.arange(30))
    assert (pi @ departure.transition_matrix(queue.arrival_rate, queue.service, 30))[:-1] == approx(pi[:-1])


@pytest.mark.parametrize(("rate", "mean", "quoted"), [(0.25, 5, "1.25"), (0.2, 5, "1 "), (1 / 49, 49, "1 ")])
def test_an_overloaded_queue_has_no_steady_state(rate, mean, quoted):
    queue = mg.MG1(rate, mg.Exponential(mean=mean))
    for result in ("wait", "response", "number", "number_waiting", "residual", "busy_period"):
        with pytest.raises(mg.UnstableQueueError, match=f"needs ρ < 1, but ρ = {quoted}"):
            getattr(queue, result)
    with pytest.raises(ValueError, match="ρ < 1"):
        queue.joint_density(1, 0.5)
    assert len(mg.simulate(queue, 100, rng=1)) == 100


def test_arguments_behave_as_in_scipy():
    count = mg.MG1(0.5, mg.Exponential(mean=1)).number
    assert isinstance(count.pmf(1), float)
    assert count.pmf([[-1, 0.5], [np.inf, 1]]) == approx(np.array([[0, 0], [0, 0.25]]))
    assert count.sf([-1, 0.5, np.inf]) == approx([1, 0.5, 0])
    assert count.pmf([]).shape == (0,)
    for bad, words in [
        (lambda: count.pmf(np.nan), "got nan"),
        (lambda: count.pmf(10**9), "at most 100,000"),
        (lambda: count.pmf(1, method="guess"), "'departure'"),
        (lambda: count.pgf(1.5), "1.5"),
    ]:
        with pytest.raises(ValueError, match=words):
            bad()


def test_importing_the_library_loads_no_heavy_extras():
    extras = "{'matplotlib', 'plotly', 'ipywidgets', 'sphinx', 'nbformat'}"
    code = f"import sys; from mg1edu import *; print(sorted({extras} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
