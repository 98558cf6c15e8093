import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import mg1edu as mg
from mg1edu.laws import as_service_law

NAN = math.nan


@pytest.mark.parametrize(
    ("make", "value", "rule"),
    [
        (lambda: mg.MG1(-2, mg.Deterministic(1)), "-2", "arrival_rate must be positive"),
        (lambda: mg.MG1(NAN, mg.Deterministic(1)), "nan", "arrival_rate must be positive"),
        (lambda: mg.Exponential(rate=-3), "-3", "rate must be positive"),
        (lambda: mg.MG1(0.1, stats.norm(5, 1)), "norm(5, 1)", "cannot be negative"),
        (lambda: mg.MG1(0.1, stats.Normal(mu=5, sigma=1)), "-inf", "cannot be negative"),
        (lambda: mg.MG1(0.1, stats.uniform(-1, 4)), "-1", "cannot be negative"),
        (lambda: mg.Discrete([1, -2], [0.5, 0.5]), "values[1] is -2", "not negative"),
        (lambda: mg.Empirical([1, NAN]), "samples[1] is nan", "finite"),
        (lambda: mg.Uniform(mean=1, scv=0.5), "0.5", "could be negative"),
        (lambda: mg.MG1(0.1, stats.pareto(0.9)), "pareto(0.9)", "must be finite"),
        (lambda: mg.MG1(0.1, stats.halfcauchy()), "infinite mean", "must be finite"),
        (lambda: mg.MG1(0.1, stats.invweibull(0.7)), "infinite mean", "must be finite"),
        (lambda: mg.Pareto(mean=1, shape=1), "shape = 1", "mean is infinite"),
        (lambda: mg.Moments(mean=math.inf, sd=1), "inf", "finite"),
        (lambda: mg.Moments(mean=2, sd=-1), "-1", "sd must be finite and not negative"),
        (lambda: mg.Moments(mean=2, scv=-0.5), "-0.5", "scv must be finite and not negative"),
        (lambda: mg.Moments(mean=2, second_moment=3), "3", "at least mean² = 4"),
        (lambda: mg.Hyperexponential(mean=1, scv=0.5), "0.5", "scv ≥ 1"),
        (lambda: mg.Erlang(mean=1, scv=0.4), "0.4", "1/k"),
        (lambda: mg.Gamma(mean=1, sd=0), "0", "Deterministic"),
        (lambda: mg.Discrete([1, 2], [0.5, 0.4]), "0.9", "must sum to 1"),
        (lambda: mg.Mixture([stats.expon(), stats.expon()], [0.7, 0.7]), "1.4", "weights must sum to 1"),
        (lambda: mg.Mixture([stats.expon(), stats.expon()], [1.5, -0.5]), "-0.5", "not negative"),
        (lambda: mg.MG1(0.1, stats.gamma(-1)), "gamma(-1)", "valid parameters"),
        pytest.param(lambda: mg.MG1(0.1, stats.zipf(2.5)), "zipf(2.5)", "must end within", marks=pytest.mark.long),
    ],
)
def test_bad_input_names_the_value_and_the_rule(make, value, rule):
    with pytest.raises(ValueError) as caught:
        make()
    assert value in str(caught.value)
    assert rule in str(caught.value)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: mg.MG1(0.1, 5), "Deterministic"),
        (lambda: mg.MG1("0.1", mg.Deterministic(1)), "single number"),
        (lambda: mg.MG1(0.1, stats.gamma), "needs its parameters"),
        (lambda: mg.Gamma(mean=1), "exactly one of"),
        (lambda: mg.Gamma(mean=1, sd=1, scv=1), "exactly one of"),
        (lambda: mg.Exponential(5), "positional"),
    ],
)
def test_the_wrong_kind_of_argument(make, words):
    with pytest.raises(TypeError, match=words):
        make()


@pytest.mark.parametrize(
    ("family", "scv"),
    [
        (mg.Gamma, 0.3),
        (mg.Erlang, 0.25),
        (mg.Uniform, 0.2),
        (mg.LogNormal, 1.5),
        (mg.Weibull, 2.5),
        (mg.Pareto, 0.05),
        (mg.Hyperexponential, 5),
    ],
)
def test_a_named_law_has_the_moments_it_was_given(family, scv):
    law = family(mean=3, sd=3 * scv**0.5)
    by_quadrature = law.expect(lambda x: x ** np.array([1, 2, 3]), upper=1e12)
    assert by_quadrature[:2] == approx([3, 9 * (1 + scv)], rel=1e-10)
    assert by_quadrature == approx([law.moment(k) for k in (1, 2, 3)], rel=1e-10)
    assert law.scv() == approx(scv)
    assert law.cdf(law.ppf([0.1, 0.5, 0.99])) == approx([0.1, 0.5, 0.99])
    assert stats.kstest(law.rvs(5000, rng=1), law.cdf).pvalue > 0.001


@pytest.mark.parametrize(
    ("law", "finite"),
    [
        (stats.pareto(3), 2),
        (stats.lomax(2), 1),
        (stats.lomax(1.05), 1),
        (stats.invweibull(1.5), 1),
        (stats.fisk(2.5), 2),
    ],
)
def test_a_moment_that_does_not_exist_is_inf(law, finite):
    ours = as_service_law(law)
    assert ours.moment(finite) == approx(law.moment(finite), rel=1e-9)
    assert ours.moment(finite + 1) == math.inf


def test_a_mixture_adds_the_spread_between_its_parts():
    assert mg.Mixture([mg.Deterministic(1), mg.Deterministic(11)], [0.9, 0.1]).var() == approx(9)


def test_quantiles_land_on_atoms():
    law = mg.Mixture([mg.Deterministic(2), mg.Uniform(low=0, high=4)], [0.5, 0.5])
    assert law.ppf([0, 0.125, 0.3, 0.7, 1]) == approx([0, 1, 2, 2, 4], rel=1e-15)
    assert mg.Discrete([1, 2, 3], [0.7, 0.1, 0.2]).ppf(0.8) == 2


def test_transform_and_hazard_against_closed_forms():
    law, s = mg.Gamma(mean=2, scv=0.5), np.array([0, 1e-9, 0.3, 2 + 5j, 1e6])
    assert law.lst(s) == approx((1 + s) ** -2.0, rel=1e-10, abs=0)
    assert law.one_minus_lst(1e-12) == approx(2e-12, rel=1e-9, abs=0)
    assert law.hazard([1, 3]) == approx([1 / 2, 3 / 4])
    with pytest.raises(ValueError, match="no density"):
        mg.Deterministic(1).hazard(0.5)


def test_two_moments_give_the_means_and_say_why_no_more():
    queue = mg.MG1(0.1, mg.Moments(mean=5, scv=1))
    assert queue.number_waiting.mean() == approx(0.5)
    for more in (queue.wait.var, lambda: queue.number.pmf(1), lambda: mg.simulate(queue, 10)):
        with pytest.raises(ValueError, match="only two moments"):
            more()


def test_a_density_that_does_not_integrate_to_one_is_refused():
    class Broken(stats.rv_continuous):
        def _pdf(self, x):
            return 0.9 * np.exp(-x)

        def _cdf(self, x):
            return -np.expm1(-x)

    with pytest.raises(mg.AccuracyError, match="not 1"):
        mg.MG1(0.5, Broken(a=0))
