"""Batches, breakdowns and rework: against reference values, equivalent models and simulation."""

import json
import math

import numpy as np
import pytest
from pytest import approx
from quick import sample
from scipy import stats
from test_reference import FOLDER, build, each_unit

import mg1edu as mg
from mg1edu import predictions
from mg1edu.theory.departure import arrivals

CASES = json.loads((FOLDER / "further_batches.json").read_text())
N = np.arange(120)
SIZES = mg.Discrete([1, 2, 7], [0.5, 0.3, 0.2])
BROKEN = mg.with_breakdowns(mg.Uniform(low=0.2, high=1), failure_rate=0.3, repair=mg.Discrete([0.5, 4], [0.8, 0.2]))
STRETCHED = {
    "breakdowns": BROKEN,
    "rework": mg.with_rework(mg.Deterministic(0.7), probability=0.35),
    "nested": mg.with_rework(
        mg.with_breakdowns(stats.gamma(2, scale=0.2), failure_rate=1, repair=BROKEN), probability=0.1
    ),
    "sum": 0.3 + BROKEN,
    "mixture": mg.Mixture([BROKEN, mg.Deterministic(2)], [0.7, 0.3]),
}
each_stretched = pytest.mark.parametrize("law", STRETCHED.values(), ids=STRETCHED)


def law_of(spec, unit=1):
    return build({"arrival_rate": 1, "service": spec}, unit).service


@each_unit
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["model"])
def test_reference_values(case, unit):
    service = law_of(case["service"], unit)
    if case["model"] == "breakdowns":
        law = mg.with_breakdowns(service, failure_rate=case["failure_rate"] / unit, repair=law_of(case["repair"], unit))
        queue = mg.MG1(case["arrival_rate"] / unit, law)
    else:
        queue = mg.BatchMG1(case["batch_rate"] / unit, law_of(case["batch_size"]), service)
        counts, probabilities = np.transpose(case["number.pmf"])
        assert queue.number.pmf(counts) == approx(probabilities, rel=1e-9)
        assert queue.number.mean() == approx(case["number.mean"], rel=1e-9)
    assert queue.wait.mean() / unit == approx(case["wait.mean"], rel=1e-9)


def test_van_foreests_machine():
    job = mg.with_breakdowns(mg.Deterministic(1 / 6), failure_rate=1 / 3, repair=mg.Exponential(mean=0.5))
    assert mg.MG1(4, job).wait.mean() == approx(0.59028, abs=5e-6)


@pytest.mark.parametrize("service", [mg.Deterministic(1), mg.LogNormal(mean=1, scv=2), BROKEN])
def test_batches_of_one_are_mg1(service):
    batch, plain = mg.BatchMG1(0.7, mg.Deterministic(1), service), mg.MG1(0.7, service)
    asked = {"number": {"pmf": N, "sf": N, "ppf": [0, 0.5, 0.99, 1], "pgf": [-1, 0, 0.3j, 1]}}
    asked["wait"] = asked["response"] = {"lst": [0, 1e-9, 2 + 1j, 1e4]}
    for name, methods in asked.items():
        ours, theirs = getattr(batch, name), getattr(plain, name)
        assert (ours.mean(), ours.var()) == approx((theirs.mean(), theirs.var()), rel=1e-10)
        for method, at in methods.items():
            assert getattr(ours, method)(at) == approx(getattr(theirs, method)(at), rel=1e-8, abs=0)


def test_geometric_batches_of_exponential_jobs_have_a_geometric_tail():
    rho, mean_size = 0.3, 2.5
    queue = mg.BatchMG1(rho / mean_size, stats.geom(1 / mean_size), mg.Exponential(mean=1))
    n = np.arange(400)
    assert queue.number.sf(n) == approx(rho * (1 - (1 - rho) / mean_size) ** n, rel=1e-8, abs=0)
    # The whole stay is exponential, like that of an M/M/1 queue whose jobs are the batches.
    stay = mg.Exponential(mean=mean_size / (1 - rho))
    assert (queue.response.var(), queue.response.lst(0.4)) == approx((stay.var(), stay.lst(0.4)))


@pytest.mark.parametrize("size", [SIZES, stats.poisson(2, loc=1), stats.randint(2, 6), mg.Deterministic(40)])
@pytest.mark.parametrize("service", [mg.Weibull(mean=1, shape=0.8), mg.Deterministic(1), BROKEN])
def test_the_law_of_the_number_has_the_moments_and_the_transform(size, service):
    number = mg.BatchMG1(0.4 / (size.mean() * service.mean()), size, service).number
    n = np.arange(900)
    p = number.pmf(n)
    assert (p.sum(), p @ n, p @ n**2) == approx((1, number.mean(), number.var() + number.mean() ** 2), rel=1e-7)
    assert number.sf(n).sum() == approx(number.mean(), rel=1e-7)
    assert [p @ z**n for z in (-1.0, 0.6, 0.5j)] == approx(number.pgf([-1, 0.6, 0.5j]), abs=1e-9)


def test_batches_agree_with_a_simulation():
    queue, rng = mg.BatchMG1(0.2, SIZES, mg.Gamma(mean=1, scv=0.5)), np.random.default_rng(1)
    run = mg.simulate(queue, 500_000, rng=rng)
    assert (run.wait.mean(), run.response.std()) == approx((queue.wait.mean(), queue.response.std()), rel=0.02)
    assert np.exp(-0.3 * run.wait).mean() == approx(queue.wait.lst(0.3), rel=0.01)
    present = run.number_at(rng.uniform(0, run.arrival[-1], 200_000)).astype(int)
    assert np.bincount(present)[:12] / present.size == approx(queue.number.pmf(N[:12]), abs=0.004)


def test_a_lone_batch_and_an_overloaded_queue():
    lone = mg.BatchMG1(0, mg.Deterministic(5), mg.Deterministic(2))
    assert (lone.wait.mean(), lone.wait.var(), lone.number.pmf(0), lone.number.ppf(0.9)) == approx((4, 8, 1, 0))
    full = mg.BatchMG1(0.3, mg.Deterministic(5), mg.Deterministic(2))
    assert (full.stable, full.arrival_rate, "Overloaded" in full._repr_html_()) == (False, 1.5, True)
    for name in ("wait", "response", "number"):
        with pytest.raises(mg.UnstableQueueError, match="ρ = 3 "):
            getattr(full, name)


def test_counts_off_the_support():
    number = mg.BatchMG1(0.2, SIZES, mg.Deterministic(1)).number
    assert number.pmf([-1, 0.5, np.inf]).tolist() == [0, 0, 0]
    assert number.cdf([-np.inf, -0.5, 0.5, np.inf]) == approx([0, 0, 0.5, 1])


@pytest.mark.parametrize(
    "size",
    [4, [1, 2], stats.poisson(3), mg.Deterministic(2.5), mg.Exponential(mean=3), mg.Moments(mean=3, sd=1)],
)
def test_a_batch_size_must_be_a_law_on_the_positive_whole_numbers(size):
    with pytest.raises((TypeError, ValueError), match=r"batch_size must be a law on 1, 2, 3.*loc=1"):
        mg.BatchMG1(0.1, size, mg.Deterministic(1))


@pytest.mark.parametrize("rate", [0.1, 0.9, 30])
def test_rework_of_an_exponential_is_exponential(rate):
    law, same = mg.with_rework(mg.Exponential(mean=0.25), probability=0.75), mg.Exponential(mean=1)
    assert [law.moment(n) for n in range(8)] == approx([same.moment(n) for n in range(8)])
    assert arrivals(rate, law, 120) == approx(arrivals(rate, same, 120), rel=1e-9, abs=0)


def test_exponential_breakdowns_are_hyperexponential():
    """With all three rates 1, the transform is (1 + s) / (1 + 3s + s²)."""
    law = mg.with_breakdowns(mg.Exponential(mean=1), failure_rate=1, repair=mg.Exponential(mean=1))
    rates = (3 + np.array([1, -1]) * math.sqrt(5)) / 2
    same = mg.Hyperexponential(probs=(1 - rates) / (rates * (rates[::-1] - rates)), means=1 / rates)
    assert [law.moment(n) for n in range(8)] == approx([same.moment(n) for n in range(8)])
    assert law.lst([0, 0.3, 2 + 5j]) == approx(same.lst([0, 0.3, 2 + 5j]))
    assert mg.MG1(0.1, law).number.sf(N) == approx(mg.MG1(0.1, same).number.sf(N), rel=1e-9, abs=0)
    for rate, capacity in (0.1, 80), (0.5, 300), (40, 6):
        ours, theirs = (mg.MG1K(rate, each, capacity=capacity) for each in (law, same))
        assert ours.loss_probability == approx(theirs.loss_probability, rel=1e-8, abs=0)


@each_stretched
def test_samples_moments_and_transform_agree(law):
    x = law.rvs(300_000, rng=1)
    for exact, drawn in (law.mean(), x), (law.moment(3), x**3), (law.lst(0.8), np.exp(-0.8 * x)):
        assert drawn.mean() == approx(exact, abs=4 * drawn.std() / math.sqrt(x.size))
    assert law.var() == approx(law.moment(2) - law.mean() ** 2)
    assert law.lst(0.8) + law.one_minus_lst(0.8) == approx(1)
    assert sum(n * part.mean() for n, part in law.ingredients()) == approx(law.mean())


@sample(2)
@each_stretched
def test_a_queue_agrees_with_its_transform_and_its_simulation(law):
    queue = mg.MG1(0.5 / law.mean(), law)
    assert queue.number.pmf(N[:20]) == approx(queue.number.pmf(N[:20], "transform"), abs=1e-9)
    assert queue.number.sf(np.arange(300)).sum() == approx(queue.number.mean(), rel=1e-8)
    estimate = mg.simulate(queue, 300_000, rng=2).mean_wait()
    assert estimate.value == approx(queue.wait.mean(), abs=estimate.high - estimate.low)


def test_a_finite_room_agrees_with_its_simulation():
    room = mg.MG1K(1.5, STRETCHED["nested"], capacity=4)
    assert 1 - mg.simulate(room, 100_000, rng=1).admitted.mean() == approx(room.loss_probability, rel=0.02)
    assert mg.simulate(room, 100_000, rng=1).mean_wait().value == approx(room.wait.mean(), rel=0.04)


def test_a_run_that_has_met_too_few_repairs_says_so():
    job = mg.with_breakdowns(mg.Deterministic(1), failure_rate=1e-5, repair=mg.Deterministic(500))
    with pytest.warns(mg.EstimateWarning, match="too short"):
        mg.simulate(mg.MG1(0.5, job), 20_000, rng=3).mean_wait()


def test_nothing_added_gives_the_service_itself():
    job = mg.Gamma(mean=1, sd=1)
    assert mg.with_rework(job, probability=0) is job
    assert mg.with_breakdowns(job, failure_rate=0, repair=job) is job
    assert mg.with_breakdowns(job, failure_rate=1, repair=mg.Deterministic(0)) is job


def test_two_moments_and_infinite_moments():
    job = mg.with_breakdowns(mg.Moments(mean=1, sd=1), failure_rate=0.1, repair=mg.Moments(mean=2, sd=2))
    assert mg.MG1(0.5, job).wait.mean() == approx(0.5 * (1.44 * 2 + 0.8) / 0.8)
    heavy = mg.Pareto(mean=1, shape=1.5)
    for law in mg.with_rework(heavy, probability=0.1), mg.with_breakdowns(job, failure_rate=0.1, repair=heavy):
        assert mg.MG1(0.1, law).wait.mean() == math.inf
    queue = mg.BatchMG1(0.1, mg.Deterministic(1), heavy)
    assert queue.wait.mean() == queue.wait.var() == queue.number.var() == math.inf


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda: BROKEN.cdf(1), "simulate"),
        (lambda: mg.MG1(0.5, BROKEN).wait.ppf(0.9), "simulate"),
        (lambda: mg.MG1(0.5, STRETCHED["mixture"]).response.sf(3), "simulate"),
        (lambda: mg.MG1(0.5, BROKEN).number.pmf(50_000), "16,384 customers.*simulate"),
        (lambda: mg.BatchMG1(0.1, SIZES, BROKEN).response.ppf(0.9), "simulate"),
        (lambda: mg.BatchMG1(0.1, SIZES, BROKEN).number.sf(1e30), "16,384 customers.*simulate"),
        (lambda: mg.BatchMG1(-1, SIZES, BROKEN), "batch_rate"),
        (lambda: mg.with_rework(BROKEN, probability=1), "below 1"),
        (lambda: mg.with_rework(BROKEN, probability=math.nan), "probability"),
        (lambda: mg.with_breakdowns(BROKEN, failure_rate=-1, repair=BROKEN), "failure_rate"),
        (lambda: mg.with_breakdowns(BROKEN, failure_rate=1, repair=30), "repair.*Deterministic"),
        (lambda: mg.with_rework(BROKEN, probability=1 - 1e-12).rvs(10, rng=1), "room to draw"),
    ],
)
def test_what_cannot_be_given_is_refused(ask, words):
    with pytest.raises((TypeError, ValueError), match=words):
        ask()


def test_the_chapters_predictions_are_those_worked_out_by_hand():
    assert predictions.guests_in_pairs().result == approx(0.15 * 4**2 / (2 * 0.4) + 0.5 * 2)
    assert predictions.dearer_start().result == math.sqrt(2 * 80 * 3 * 0.4 / 3)


def test_a_batch_size_is_shown_as_it_was_given():
    queue = mg.BatchMG1(0.1, stats.geom(0.25), mg.Deterministic(2))
    assert repr(queue) == "BatchMG1(batch_rate=0.1, batch_size=geom(0.25), service=Deterministic(2))"
    assert "geom(0.25)" in queue._repr_html_()
