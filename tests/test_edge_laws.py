"""Laws and loads at the edge of what is allowed, and quantiles on a step."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from quick import sample
from scipy import integrate, stats

import mg1edu as mg
from mg1edu.laws import as_service_law
from mg1edu.scheduling import DISCIPLINES, class_responses, mean_response, mean_wait

EXPONENTIAL = mg.Exponential(mean=1)


def test_a_quantile_stops_on_its_step():
    weights = [0.7, 0.1, 0.2]
    assert mg.Mixture([mg.Deterministic(x) for x in (1, 2, 100)], weights).ppf([0.8, 0.8 + 1e-12]).tolist() == [2, 100]
    assert mg.Mixture([mg.Uniform(low=x, high=x + 1) for x in (0, 1, 100)], weights).ppf(0.8) == 2
    gapped = as_service_law(stats.rv_histogram(([0, 7, 1, 0, 2, 0], np.arange(7))))
    assert gapped.ppf([0, 0.8, 0.9, 1]) == approx([1, 3, 4.5, 5])
    assert mg.Discrete([1, 2], [1 - 1e-17, 1e-17]).ppf(1) == 2
    assert mg.replay(np.zeros(10), np.ones(10)).distribution("wait").ppf([0.1 + 0.2, 1 - 0.7]).tolist() == [2, 2]


@pytest.mark.parametrize("count", [10, 1000, 300_000])
def test_every_step_of_a_sample(count):
    ranks = np.arange(1, count + 1)
    for law in (mg.Empirical(ranks), mg.Discrete(ranks, np.full(count, 1 / count))):
        assert (law.ppf(ranks / count) == ranks).all()
        assert (law.ppf(1 - (count - ranks) / count) == ranks).all()


@settings(max_examples=20)
@given(st.integers(1, 99), st.sampled_from([mg.Deterministic(3), mg.LogNormal(mean=3, scv=2), EXPONENTIAL]))
def test_the_steps_of_the_queue(percent, law):
    rho = percent / 100
    queue, n = mg.MG1(rho / law.mean(), law), np.arange(3)
    assert queue.number.ppf(1 - rho) == queue.wait.ppf(1 - rho) == 0
    assert queue.number.ppf(1 - rho + 1e-9) == 1
    assert queue.number.ppf(np.cumsum(queue.number.pmf(n))).tolist() == [0, 1, 2]
    assert queue.number_waiting.ppf(np.cumsum(queue.number_waiting.pmf(n))).tolist() == [0, 1, 2]


@pytest.mark.parametrize("rho", [0.3, 0.5, 0.9])
def test_the_steps_of_borels_law(rho):
    n = np.arange(1, 7)
    assert mg.MG1(rho, mg.Deterministic(1)).busy_period.ppf(np.cumsum(stats.poisson.pmf(n - 1, rho * n) / n)) == approx(
        n
    )


@pytest.mark.parametrize(
    "law",
    [
        mg.Mixture([mg.Deterministic(0), EXPONENTIAL], [0.8, 0.2]),
        mg.Hyperexponential(probs=[0.8, 0.2], means=[0, 1]),
    ],
)
def test_cache_hits_see_the_queue_of_the_misses(law):
    queue, misses, t = mg.MG1(2.5, law), mg.MG1(0.5, EXPONENTIAL), [0, 1, 5]
    assert queue.wait.sf(t) == approx(misses.wait.sf(t))
    assert queue.response.sf(t) == approx(0.8 * misses.wait.sf(t) + 0.2 * misses.response.sf(t))
    assert queue.busy_period.sf(t) == approx(0.2 * misses.busy_period.sf(t))
    assert queue.number.pmf([1, 5], "supplementary") == approx(queue.number.pmf([1, 5]))
    assert mean_response(queue, "srpt") == approx(0.2 * mean_response(misses, "srpt"))
    assert 1 in mg.simulate(queue, 300_000, rng=1).mean_wait()


def test_a_service_cannot_be_all_zeros():
    for law in (mg.Deterministic(0), mg.Empirical([0, 0]), mg.Mixture([mg.Deterministic(0)] * 2, [0.5, 0.5])):
        with pytest.raises(ValueError, match="must be positive, but every value"):
            mg.MG1(1, law)


@pytest.mark.parametrize("law", [mg.Discrete([1, 3], [0.5, 0.5]), mg.Pareto(mean=2, shape=1.5)])
def test_with_no_arrivals_a_customer_meets_only_its_own_service(law):
    queue, q = mg.MG1(0, law), [0, 0.5, 0.9, 1]
    for nothing in (queue.wait, queue.number, queue.number_waiting):
        assert [nothing.mean(), nothing.var(), nothing.sf(0), nothing.sf(3), *nothing.ppf(q)] == [0] * 8
    for own in (queue.response, queue.busy_period):
        assert [own.mean(), own.var(), own.sf(2), own.lst(1)] == approx([2, law.var(), law.sf(2), law.lst(1)])
        assert own.ppf(q) == approx(law.ppf(q))
    assert queue.response.moment(3) == law.moment(3)
    assert (queue.number.pmf([0, 1], "transform").tolist(), queue.number.pgf(0.5)) == ([1, 0], 1)
    assert (queue.joint_density(1, 1), mean_wait(queue, setup=law)) == (0, 2)
    for discipline in DISCIPLINES:
        assert mean_response(queue, discipline) == 2
        assert mean_response([queue, mg.MG1(0.5, EXPONENTIAL)], discipline) == approx(
            mean_response(mg.MG1(0.5, EXPONENTIAL), discipline)
        )
    with pytest.raises(ValueError, match="no customer ever comes"):
        mg.simulate(queue)


@pytest.mark.parametrize("p", [0.0005, 0.00005])
def test_a_long_geometric_law(p):
    queue = mg.MG1(p / 2, stats.geom(p))
    assert queue.wait.mean() == approx((2 - p) / (2 * p), rel=1e-10)
    assert queue.service.moment(3) == approx((6 - 6 * p + p**2) / p**3, rel=1e-10)


def test_the_number_in_system_for_a_skewed_histogram_with_empty_bins():
    counts, edges = np.histogram(np.random.default_rng(1).lognormal(size=5000), 200)
    queue = mg.MG1(0.4, stats.rv_histogram((counts, edges), density=False))
    none_arrive = counts @ (-np.diff(np.exp(-0.4 * edges)) / (0.4 * np.diff(edges))) / 5000
    assert queue.number.pmf(1) == approx((1 - queue.utilization) * (1 / none_arrive - 1))


def test_a_histogram_of_200_bins():
    counts, edges = np.histogram(np.random.default_rng(0).lognormal(size=5000), 200)
    queue = mg.MG1(0.15, stats.rv_histogram((counts, edges), density=False)(loc=1, scale=2))
    low, high = 1 + 2 * edges[:-1], 1 + 2 * edges[1:]
    assert queue.service.moment(2) == approx(counts @ (low**2 + low * high + high**2) / 15_000, rel=1e-12)
    assert queue.number.pmf([1, 9], "supplementary") == approx(queue.number.pmf([1, 9]))
    run = mg.simulate(queue, 200_000, rng=1)
    for name in ("wait", "response", "busy_period"):
        assert getattr(queue, name).sf(10) == approx(run.distribution(name).sf(10), abs=0.01)
    assert mean_response(queue, "srpt") in mg.simulate(queue, 50_000, discipline="srpt", rng=1).mean_response(
        warn=False
    )


def test_srpt_on_a_truncated_normal():
    newer, older = stats.truncate(stats.Normal(mu=5, sigma=2), lb=0), stats.truncnorm(-2.5, np.inf, 5, 2)
    assert mean_response(mg.MG1(0.15, newer), "srpt") == approx(mean_response(mg.MG1(0.15, older), "srpt"), rel=1e-9)


def test_a_truncated_law_whose_logcdf_scipy_cannot_find():
    law = as_service_law(stats.truncate(stats.make_distribution(stats.gamma)(a=2), lb=1))
    assert (law.mean(), law.sf(3)) == approx((2.5, 2 * math.exp(-2)))


@pytest.mark.long
def test_a_busy_period_whose_density_is_infinite_where_it_starts():
    def takacs(t, lam=0.2):
        def term(n):  # y² is the gamma part of the n services
            def density(y):
                return stats.poisson.pmf(n - 1, lam * (2 * n + y**2)) / n * 2 * y ** (n - 1) * math.exp(-(y**2))

            return integrate.quad(density, 0, math.sqrt(t - 2 * n))[0] / math.gamma(n / 2)

        return sum(term(n) for n in range(1, math.ceil(t / 2)))

    busy, q, t = mg.MG1(0.2, stats.gamma(0.5, loc=2)).busy_period, [0.01, 0.5, 0.9], [2, 2.001, 4, 6, 8, 10]
    assert [takacs(x) for x in busy.ppf(q)] == approx(q)
    assert busy.cdf(t) == approx([takacs(x) for x in t])


CLASSES = [mg.MG1(0.3, mg.Discrete([0.5, 2], [0.8, 0.2])), mg.MG1(0.2, mg.Uniform(low=0, high=4))]


@sample(3)
@pytest.mark.parametrize("discipline", DISCIPLINES)
def test_the_classes_under_every_discipline(discipline):
    responses, run = class_responses(CLASSES, discipline), mg.simulate(CLASSES, 100_000, discipline=discipline, rng=2)
    assert responses @ [0.6, 0.4] == approx(mean_response(CLASSES, discipline), rel=1e-9)
    assert responses == approx([run.response[run.priority == k].mean() for k in (0, 1)], rel=0.04)
    assert class_responses(CLASSES, discipline, size=[0.5, 2])[0] @ [0.8, 0.2] == approx(responses[0], rel=1e-9)
