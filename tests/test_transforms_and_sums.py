"""Transforms, higher moments and sums of laws, each against a closed form or mpmath."""

import math

import mpmath
import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx
from quick import sample
from scipy import special, stats

import mg1edu as mg

S = np.array([0, 1e-12, 1e-4, 0.3, 2 + 5j, 0.01 + 1j, 1e5])
each_unit = pytest.mark.parametrize("unit", [1e-6, 3600])


@each_unit
@pytest.mark.parametrize("rho", [0.01, 0.5, 0.999])
def test_the_transforms_and_moments_of_mm1(rho, unit):
    queue, spare = mg.MG1(rho / unit, mg.Exponential(mean=unit)), 1 - rho
    assert queue.wait.lst(S / unit) == approx(spare + rho * spare / (spare + S), rel=1e-9, abs=0)
    assert queue.response.lst(S / unit) == approx(spare / (spare + S), rel=1e-9, abs=0)
    root = np.sqrt(S + (1 - rho**0.5) ** 2) * np.sqrt(S + (1 + rho**0.5) ** 2)
    assert queue.busy_period.lst(S / unit) == approx(2 / (1 + rho + S + root), rel=1e-9, abs=0)
    for n in (1, 2, 3, 8):
        assert queue.response.moment(n) / unit**n == approx(math.factorial(n) / spare**n)
        assert queue.wait.moment(n) / unit**n == approx(rho * math.factorial(n) / spare**n)


def test_the_busy_period_of_md1_is_lamberts_function():
    busy = mg.MG1(0.9, mg.Deterministic(1)).busy_period
    assert busy.lst(S) == approx(-special.lambertw(-0.9 * np.exp(-0.9 - S)) / 0.9, rel=1e-10, abs=0)
    assert isinstance(busy.lst(1), float)
    with pytest.raises(ValueError, match="positive real part"):
        busy.lst(-1)


def test_moments_are_the_derivatives_of_the_transform():
    def service(s):
        return (1 + 4 * s) ** -0.5

    def wait(s):
        return 0.4 * s / (s - 0.3 * (1 - service(s)))

    queue = mg.MG1(0.3, stats.gamma(0.5, scale=4))
    with mpmath.workdps(40):
        for ours, transform in ((queue.wait, wait), (queue.response, lambda s: wait(s) * service(s))):
            exact = [abs(mpmath.diff(transform, 0, n, singular=True)) for n in range(1, 6)]
            assert [ours.moment(n) for n in range(6)] == approx([1, *map(float, exact)], rel=1e-9)


def test_moments_that_are_infinite_or_unknown():
    queue = mg.MG1(0.5, mg.Pareto(mean=1, shape=3.5))
    for time in (queue.wait, queue.response):
        assert time.moment(2) == approx(time.var() + time.mean() ** 2)
        assert time.moment(3) == time.moment(6) == math.inf
    with pytest.raises(ValueError, match="only two moments"):
        mg.MG1(0.5, mg.Moments(mean=1, sd=1)).wait.moment(2)
    with pytest.raises(ValueError, match="whole number"):
        queue.wait.moment(1.5)


SUMS = {
    "stages": lambda u: (sum([mg.Exponential(mean=u)] * 3), stats.gamma(3, scale=u)),
    "infinite densities": lambda u: (
        mg.Gamma(mean=0.3 * u, scv=1 / 0.3) + stats.gamma(0.4, 0, u),
        stats.gamma(0.7, 0, u),
    ),
    "triangle": lambda u: (mg.Uniform(low=u, high=2 * u) + stats.uniform(0, u), stats.triang(0.5, u, 2 * u)),
    "shift": lambda u: (2 * u + mg.LogNormal(mean=u, scv=3), stats.lognorm(math.log(4) ** 0.5, 2 * u, u / 2)),
}


@sample(1)
@pytest.mark.parametrize(("name", "unit"), list(zip(SUMS, [1e-6, 3600] * 2, strict=True)))
def test_a_sum_with_a_closed_form(name, unit):
    (ours, exact), q = SUMS[name](unit), np.array([1e-4, 0.3, 0.9, 1 - 1e-6])
    x = exact.ppf(q)
    assert [ours.mean(), ours.var(), ours.moment(3)] == approx(
        [exact.mean(), exact.var(), exact.moment(3)], abs=0, rel=1e-6
    )
    assert ours.sf(x) == approx(1 - q, rel=1e-7)
    assert ours.pdf(x) == approx(exact.pdf(x), rel=1e-7, abs=0)
    assert ours.ppf([0, *q, 1]) == approx(exact.ppf([0, *q, 1]), rel=1e-7, abs=0)
    assert stats.kstest(ours.rvs(2000, rng=1), exact.cdf).pvalue > 0.001
    queue, same = (mg.MG1(0.7 / exact.mean(), law) for law in (ours, exact))
    assert queue.response.sf(9 * unit) == approx(same.response.sf(9 * unit))
    assert queue.number.sf(20) == approx(same.number.sf(20))


@pytest.mark.long
def test_a_heavy_sum_against_mpmath():
    law = mg.Pareto(mean=3, shape=1.5) + mg.Exponential(mean=2)
    for x in (1.5, 10, 1e4):
        tail = x**-1.5 + mpmath.quad(lambda y, x=x: 1.5 * y**-2.5 * mpmath.exp((y - x) / 2), [1, max(x - 99, 1), x])
        assert law.sf(x) == approx(float(tail), rel=1e-8)
    assert (law.mean(), law.var()) == (approx(5), math.inf)
    assert law.excess(0) == approx(5, rel=1e-10)


def test_sums_of_atoms_mixtures_and_moments():
    total = mg.Discrete([0.1, 0.15], [0.5, 0.5]) + mg.Discrete([0.15, 0.2], [0.5, 0.5])
    assert [array.tolist() for array in total.atoms()] == [[0.25, 0.3, 0.35], [0.25, 0.5, 0.25]]
    first, second = mg.Mixture([mg.Deterministic(0), stats.expon()], [0.8, 0.2]), mg.Discrete([0, 2], [0.4, 0.6])
    assert (first + second).lst(S[:5]) == approx(first.lst(S[:5]) * second.lst(S[:5]))
    assert (mg.Moments(mean=2, var=3) + second).moment(2) == approx(3.2**2 + 3.96)
    with pytest.raises(ValueError, match="not negative, got -1"):
        second + -1


def test_a_law_plots_its_cdf_past_its_step():
    t, height = mg.Deterministic(2).plot(Figure().gca(), color="k").lines[0].get_data()
    assert t[-1] > 2 and (height == (t >= 2)).all()
    axes = mg.Exponential(mean=1).plot(Figure().gca(), tail=True, upto=5)
    assert (axes.get_yscale(), axes.lines[0].get_ydata()[-1]) == ("log", approx(math.exp(-5)))
