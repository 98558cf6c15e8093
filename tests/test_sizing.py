"""The highest arrival rate that meets a target."""

import math

import pytest
from pytest import approx
from scipy import special

import mg1edu as mg


@pytest.mark.parametrize("unit", [1e-6, 1, 3600])
def test_against_the_closed_forms_of_mm1(unit):
    def rate(**target):
        return mg.max_arrival_rate(mg.Exponential(mean=unit), **target) * unit

    assert rate(response=5 * unit) == approx(0.8)
    assert rate(wait=3 * unit) == approx(0.75)
    assert rate(response=10 * unit, q=0.99) == approx(1 - math.log(100) / 10, rel=1e-7)
    # ρ exp(−(1 − ρ) t) = 1 − q
    assert rate(wait=4 * unit, q=0.9) == approx(special.lambertw(0.4 * math.exp(4)).real / 4, rel=1e-7)
    assert rate(wait=0, q=0.8) == approx(0.2)
    assert 1 - rate(response=1e5 * unit, q=0.5) == approx(math.log(2) / 1e5, rel=1e-5)


@pytest.mark.parametrize("law", [mg.Deterministic(1), mg.Discrete([1, 11], [0.9, 0.1]), mg.Pareto(mean=1, shape=2.5)])
def test_the_target_is_just_met(law):
    assert mg.MG1(mg.max_arrival_rate(law, response=7), law).response.mean() == approx(7)
    assert mg.MG1(mg.max_arrival_rate(law, response=14.5, q=0.95), law).response.ppf(0.95) == approx(14.5)


def test_targets_at_the_edge():
    assert mg.max_arrival_rate(mg.Moments(mean=1, scv=0), wait=0.5) == 0.5
    assert mg.max_arrival_rate(mg.Pareto(mean=1, shape=1.5), wait=100) == 0
    assert mg.max_arrival_rate(mg.Deterministic(2), response=2) == 0
    assert mg.max_arrival_rate(mg.Deterministic(2), response=2, q=0.9) == approx(0.05)


@pytest.mark.parametrize(
    ("target", "error", "words"),
    [
        ({"response": 0.5}, ValueError, "mean of the service alone is 1"),
        ({"response": 2, "q": 0.99}, ValueError, "0.99 quantile of the service alone is 4.605"),
        ({"wait": 2, "q": 99}, ValueError, "0.99 does for the 99th"),
        ({"wait": 2, "response": 3}, TypeError, "exactly one of"),
        ({"wait": 50, "q": 1 - 1e-12}, mg.AccuracyError, "away from"),
    ],
)
def test_a_target_that_cannot_be_used(target, error, words):
    with pytest.raises(error, match=words):
        mg.max_arrival_rate(mg.Exponential(mean=1), **target)
