import warnings
from dataclasses import replace

import numpy as np
import pytest
from quick import sample

import mg1edu as mg

EXPONENTIAL = mg.Exponential(mean=1)


@pytest.mark.long
@pytest.mark.parametrize("rho", [0.5, 0.9])
def test_intervals_cover_the_true_mean(rho):
    queue = mg.MG1(rho, EXPONENTIAL)
    with warnings.catch_warnings(action="error"):
        covered = sum(queue.wait.mean() in mg.simulate(queue, 200_000, rng=seed).mean_wait() for seed in range(500))
    assert 0.92 <= covered / 500 <= 0.98


@pytest.mark.parametrize(
    ("queue", "customers", "options", "words"),
    [
        (mg.MG1(0.9, EXPONENTIAL), 5000, {}, "too short.*need about"),
        (mg.MG1(0.01, EXPONENTIAL), 5000, {}, "too short.*values above 0"),
        (mg.MG1(0.5, EXPONENTIAL), 1, {}, "too short"),
        (mg.MG1(1.2, EXPONENTIAL), 5000, {}, "ρ = 1.2 is not below 1"),
        (mg.MG1(0.5, mg.Pareto(mean=1, shape=1.5)), 10**5, {}, "true mean is infinite"),
        (mg.MG1(0.5, mg.Pareto(mean=1, shape=3.5)), 10**5, {}, "average has infinite variance"),
        (mg.MG1(0.5, mg.Pareto(mean=1, shape=1.5)), 10**4, {"discipline": "ps"}, "average has infinite variance"),
        (mg.MG1(0.5, EXPONENTIAL), 10**4, {"vacation": mg.Pareto(mean=1, shape=2)}, "true mean is infinite"),
    ],
)
def test_a_doubtful_interval_says_why(queue, customers, options, words):
    run = mg.simulate(queue, customers, rng=1, **options)
    with pytest.warns(mg.EstimateWarning, match=words) as caught:
        loud = run.mean_wait()
    assert caught[0].filename == __file__
    with warnings.catch_warnings(action="error"):
        assert run.mean_wait(warn=False) == loud
    assert loud.caveat == str(caught[0].message)


RARE = mg.Discrete([1, 1000], [1 - 1e-5, 1e-5])


@sample(1)
@pytest.mark.parametrize(
    ("law", "customers"),
    [(RARE, 50_000), (mg.LogNormal(mean=1, scv=10), 20_000), (mg.Discrete([1, 60], [1 - 1e-5, 1e-5]), 30_000)],
)
def test_intervals_without_a_caveat_cover(law, customers):
    queue = mg.MG1(0.5 / law.mean(), law)
    estimates = [mg.simulate(queue, customers, rng=seed).mean_wait(warn=False) for seed in range(100)]
    assert sum(queue.wait.mean() not in estimate for estimate in estimates) > 10  # so caveats are needed
    trusted = [estimate for estimate in estimates if estimate.caveat is None]
    assert sum(queue.wait.mean() in estimate for estimate in trusted) >= 0.9 * len(trusted)


@pytest.mark.parametrize("unit", [1e-3, 60])
def test_a_run_knows_what_it_has_not_seen(unit):
    def caveat(queue, **options):
        return mg.simulate(queue, 20_000, rng=1, **options).mean_response(warn=False).caveat

    rare = mg.Discrete([unit, 1e5 * unit], [1 - 1e-6, 1e-6])
    plain = mg.MG1(0.5 / unit, mg.Exponential(mean=unit))
    for discipline in ("fifo", "ps"):
        assert "only 0.02 services longer than" in caveat(mg.MG1(0.5 / unit, rare), discipline=discipline)
        assert caveat(plain, discipline=discipline) is None
    assert "services longer" in caveat([plain, mg.MG1(1e-7 / unit, mg.Deterministic(1e4 * unit))])
    light = mg.MG1(1e-4 / unit, mg.Discrete([unit, 20 * unit], [1 - 5e-6, 5e-6]))
    assert "services longer" in caveat(light)
    assert "absences longer" in caveat(plain, vacation=rare)
    assert "absences longer" in caveat(plain, setup=rare)
    assert "gaps longer" in caveat(mg.MG1(1 / rare.mean(), mg.Exponential(mean=unit / 2)), interarrival=rare)
    assert caveat(plain, vacation=plain.service) is caveat(plain, setup=plain.service) is None


def test_a_glut_of_long_jobs_does_not_clear_a_run():
    queue = mg.MG1(0.5 / RARE.mean(), RARE)
    service = np.ones(500_000)
    service[::40_000] = 1000  # 13 of them, where 5 are expected
    replayed = mg.replay(mg.simulate(queue, service.size, rng=1).arrival, service)
    assert replayed.mean_wait(warn=False).caveat is None
    assert "18% of the ΣS² to be expected" in replace(replayed, queue=queue).mean_wait(warn=False).caveat


def test_a_heavy_tail_is_noticed_in_a_log():
    run = mg.simulate(mg.MG1(0.2, mg.Pareto(mean=1, shape=1.8)), 10**6, rng=1)
    assert "may even be infinite" in mg.replay(run.arrival, run.service).mean_wait(warn=False).caveat


def test_warm_up_leaves_out_the_first_customers():
    arrival = np.append(np.zeros(100), 1000 + np.arange(100))
    run = mg.replay(arrival, np.ones(200))
    assert run.mean_wait(warn=False).value == 49.5 / 2
    assert run.mean_wait(warm_up=100, warn=False).high == 0
