"""Each discipline's formula, against integrals done another way and against its simulation."""

import math

import mpmath
import numpy as np
import pytest
from pytest import approx
from quick import sample
from scipy import stats
from test_theory import each_law, queue_of

import mg1edu as mg
from mg1edu.scheduling import DISCIPLINES, class_responses, mean_response, mean_wait

SMOOTH, ATOMS = mg.Gamma(mean=1, scv=2), mg.Discrete([0.5, 1, 4], [0.5, 0.375, 0.125])
CLASSES = [mg.MG1(0.25, SMOOTH), mg.MG1(0.1, mg.Deterministic(2)), mg.MG1(0.25, ATOMS)]


def assert_agrees(estimate, formula):
    """Twice the interval, which chance alone leaves about once in a thousand; and the interval is tight."""
    assert abs(estimate.value - formula) < estimate.high - estimate.low < 0.1 * formula


@sample(2)
@pytest.mark.parametrize("discipline", DISCIPLINES)
def test_formula_and_simulation_agree_overall_and_by_size(discipline):
    run = mg.simulate(CLASSES, 400_000, discipline=discipline, rng=1)
    assert_agrees(run.mean_response(), mean_response(CLASSES, discipline))
    assert_agrees(run.mean_wait(), mean_wait(CLASSES, discipline))
    if "priority" in discipline:
        for k, formula in enumerate(class_responses(CLASSES, discipline)):
            assert_agrees(run.mean_response(where=run.priority == k), formula)
        chosen = (run.priority == 2) & (run.service == 4)
        assert_agrees(run.mean_response(where=chosen), class_responses(CLASSES, discipline, size=4)[2])
    else:
        for size in (0.5, 2, 4):
            assert_agrees(run.mean_response(where=run.service == size), mean_response(CLASSES, discipline, size=size))


@sample(1)
@pytest.mark.parametrize("discipline", ["fifo", "lifo", "sjf", "priority"])
@pytest.mark.parametrize("away", [{"vacation": mg.Deterministic(3)}, {"setup": stats.expon(scale=2)}], ids=list)
def test_vacations_and_set_up_agree_with_simulation(discipline, away):
    run = mg.simulate(CLASSES, 300_000, discipline=discipline, rng=2, **away)
    assert_agrees(run.mean_wait(), mean_wait(CLASSES, discipline, **away))


def test_the_decompositions():
    queue = mg.MG1(0.5, mg.Moments(mean=1, scv=1))
    assert mean_wait(queue, vacation=mg.Deterministic(3)) == approx(1 + 1.5)
    assert mean_wait(queue, setup=mg.Exponential(mean=2)) == approx(1 + 2)


@pytest.mark.long
def test_orders_that_share_a_mean_differ_in_spread():
    queue = mg.MG1(0.6, SMOOTH)
    second = queue.wait.var() + queue.wait.mean() ** 2
    for discipline, factor in (("random", 1 / (1 - 0.3)), ("lifo", 1 / (1 - 0.6))):
        wait = mg.simulate(queue, 10**6, discipline=discipline, rng=3).wait
        assert (wait**2).mean() == approx(second * factor, rel=0.06)


@sample(1)
@pytest.mark.parametrize(("shape", "rho"), [(1.2, 0.5), (2.5, 0.99), (2.5, 0.01)])
def test_size_based_means_against_closed_partial_moments(shape, rho):
    lam = rho * (shape - 1) / shape
    queue = mg.MG1(lam, stats.pareto(shape))

    def free(x):
        return 1 - rho * (1 - x ** (1 - shape))

    def second(x):
        return shape * (x ** (2 - shape) - 1) / (2 - shape)

    def over(g, top=200):  # ∫ g dx from 1, in log x
        return float(
            mpmath.quad(lambda y: g(mpmath.exp(y)) * mpmath.exp(y), [0] + [top * 2.0**-k for k in range(9, -1, -1)])
        )

    def srpt_wait(x):
        return lam * (second(x) + x ** (2 - shape)) / 2 / free(x) ** 2

    def mean(g):
        return over(lambda x: g(x) * shape * x ** (-shape - 1))

    psjf = mean(lambda x: lam * second(x) / 2 / free(x) ** 2 + x / free(x))
    assert mean_response(queue, "psjf") == approx(psjf, rel=1e-8)
    assert mean_response(queue, "srpt") == approx(mean(srpt_wait) + 1 + over(lambda x: x**-shape / free(x)), rel=1e-8)
    at_nine = srpt_wait(9) + 1 + over(lambda x: 1 / free(x), math.log(9))
    assert mean_response(queue, "srpt", size=[0, 0.5, 9]) == approx([0, 0.5 + lam / 8, at_nine], rel=1e-9)
    sjf = shape / (shape - 1) + lam * shape / (shape - 2) / 2 * mean(lambda x: free(x) ** -2) if shape > 2 else math.inf
    assert mean_response(queue, "sjf") == approx(sjf, rel=1e-8)


@sample(1)
@each_law
def test_srpt_is_best_in_any_unit(name):
    queue = queue_of(name, 0.95)
    means = {discipline: mean_response(queue, discipline) for discipline in DISCIPLINES}
    assert queue.service.mean() < means["srpt"] <= min(means.values()) * (1 + 1e-9)
    assert means["sjf"] <= means["fifo"] * (1 + 1e-9)
    if name != "shifted Poisson":
        assert mean_response(queue_of(name, 0.95, 1e-6), "srpt") == approx(1e-6 * means["srpt"], rel=1e-8, abs=0)


def test_equal_jobs_go_in_order_of_arrival():
    queue = mg.MG1(0.8, mg.Deterministic(1))
    for discipline in ("sjf", "psjf", "srpt"):
        assert mean_response(queue, discipline) == approx(3, rel=1e-12)
        assert mean_response(queue, discipline, size=1) == approx(3, rel=1e-12)


def test_priority_conserves_work():
    waits = class_responses(CLASSES) - [each.service.mean() for each in CLASSES]
    loads = np.array([each.utilization for each in CLASSES])
    assert loads @ waits == approx(loads.sum() * mean_wait(CLASSES))


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: mean_response(CLASSES, "SRTP"), ValueError, "'srpt'.*'SRTP'"),
        (lambda: mean_response(CLASSES, "ps", size=-2), ValueError, "not negative, got -2"),
        (lambda: mean_response(CLASSES, "priority", size=1), ValueError, "class_responses"),
        (lambda: mean_response(CLASSES * 2, "ps"), mg.UnstableQueueError, "ρ = 1.46"),
        (lambda: mean_response([], "ps"), TypeError, "must be an MG1"),
        (lambda: mean_response(CLASSES, "ps", setup=SMOOTH), ValueError, "never interrupts.*'ps'"),
        (lambda: mean_response(CLASSES, setup=SMOOTH, vacation=SMOOTH), TypeError, "exactly one of"),
        (lambda: mean_response(CLASSES, vacation=3), TypeError, "vacation.*got 3"),
        (lambda: mean_response(mg.MG1(0.5, mg.Moments(mean=1, sd=1)), "srpt"), ValueError, "only two moments"),
        (lambda: mean_response(mg.MG1(0.5, mg.Pareto(mean=1, shape=1.01)), "srpt"), mg.AccuracyError, "too heavy"),
        (lambda: class_responses(CLASSES, "first"), ValueError, "got 'first'"),
    ],
)
def test_bad_input(call, error, words):
    with pytest.raises(error, match=words):
        call()
