"""G/M/1 and Erlang's formulas, against high-precision values and the queues that they must reduce to."""

import json
import math
from itertools import accumulate
from pathlib import Path

import mpmath as mp
import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx
from quick import sample
from scipy import stats

import mg1edu as mg
from mg1edu import explorers, predictions
from mg1edu.predictions._results import read_out
from mg1edu.theory.servers import approximate_wait, approximation_error

CASES = json.loads((Path(__file__).parent / "reference/further_neighbours.json").read_text())


def close(value, rel=1e-9):
    return approx(value, rel=rel, abs=0)


@pytest.mark.parametrize("unit", [1e-9, 1, 3600e3])
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["interarrival"]["kind"])
def test_reference_values(case, unit):
    law = case["interarrival"]
    gap = mg.Deterministic(law["value"] * unit) if "value" in law else stats.gamma(law["a"], scale=law["scale"] * unit)
    queue = mg.GM1(gap, service_rate=case["service_rate"] / unit)
    assert queue.sigma == close(case["sigma"])
    assert queue.wait.mean() == close(case["wait.mean"] * unit)
    assert queue.number.mean() == close(case["number.mean"])
    for t, tail in case["wait.sf"]:
        assert queue.wait.sf(t * unit) == close(tail)


def test_the_uniform_gaps_of_the_wuerzburg_course():
    assert mg.GM1(stats.uniform(0, 10 / 3)).sigma == approx(0.4684, abs=5e-5)


def pareto(shape):
    shape = mp.mpf(shape)
    return lambda s: shape * mp.expint(shape + 1, s * (shape - 1) / shape)


# Each has mean 1, and comes with its transform.
GAPS = {
    "constant": (mg.Deterministic(1), lambda s: mp.exp(-s)),
    "zero gaps": (mg.Discrete([0, 8], [0.875, 0.125]), lambda s: (7 + mp.exp(-8 * s)) / 8),
    "bursts": (mg.Gamma(mean=1, scv=64), lambda s: (1 + 64 * s) ** (-1 / mp.mpf(64))),
    "uniform": (mg.Uniform(low=0, high=2), lambda s: -mp.expm1(-2 * s) / (2 * s)),
    "no variance": (mg.Pareto(mean=1, shape=1.5), pareto(1.5)),
    "a sum": (mg.Deterministic(0.5) + mg.Exponential(mean=0.5), lambda s: mp.exp(-s / 2) / (1 + s / 2)),
    "scipy's": (stats.poisson(1), lambda s: mp.exp(mp.expm1(-s))),
}


@sample(7)
@pytest.mark.parametrize("rho", [2**-30, 2**-7, 0.5, 0.9375, 1 - 2**-20])
@pytest.mark.parametrize("name", GAPS)
def test_sigma_and_its_distance_from_one_keep_their_digits(name, rho):
    gap, transform = GAPS[name]
    queue = mg.GM1(gap, service_rate=1 / rho)
    with mp.workdps(40):
        mu = mp.mpf(queue.service_rate)
        log_slack = mp.findroot(
            lambda u: (1 - transform(mu * mp.exp(u))) / mp.exp(u) - 1,
            (-40, 1),
            solver="bisect",
            tol=1e-22,
            verify=False,
        )
        slack = mp.exp(log_slack)
        sigma = transform(mu * slack)
    assert queue.sigma == close(float(sigma), 1e-8)
    assert queue.response.mean() == close(float(1 / (mu * slack)), 1e-8)
    assert queue.wait.cdf(0) == close(float(slack), 1e-8)


@pytest.mark.parametrize("rho", [1e-6, 0.95])
def test_exponential_gaps_give_mm1(rho):
    ours, mm1 = mg.GM1(mg.Exponential(rate=4 * rho), service_rate=4), mg.MG1(4 * rho, mg.Exponential(rate=4))
    assert (ours.sigma, ours.utilization, ours.arrival_rate) == close((rho, rho, 4 * rho))
    shared = {"mean": (), "var": (), "std": (), "ppf": ([0, 0.04, 0.7, 0.99, 1],)}
    at = ([-math.inf, -1, 0, 0.5, 1, 2, 7, math.inf],)
    counts = shared | {"pmf": at, "sf": at, "cdf": at, "pgf": ([-1, 0, 0.5j, 1],)}
    times = shared | {"sf": at, "cdf": at, "lst": ([0, 2, 1 + 1j],), "moment": (3,)}
    for name, theirs, methods in [
        ("number", mm1.number, counts),
        ("number_at_arrival", mm1.number, counts),
        ("number_waiting", mm1.number_waiting, counts),
        ("wait", mm1.wait, times),
        ("response", mm1.response, times),
    ]:
        for method, arguments in methods.items():
            got, expected = (getattr(law, method)(*arguments) for law in (getattr(ours, name), theirs))
            assert got == approx(expected, rel=1e-6, abs=1e-9), (name, method)


def test_a_simulation_agrees_on_what_arrivals_and_the_clock_see():
    queue, rng = mg.GM1(mg.Discrete([0, 1, 5], [0.3, 0.4, 0.3]), service_rate=1), np.random.default_rng(1)
    arrival = np.cumsum(queue.interarrival.rvs(300_000, rng=rng))
    run = mg.replay(arrival, rng.exponential(1, arrival.size))
    found = np.arange(arrival.size) - np.searchsorted(run.departure, arrival)
    clock = rng.uniform(0, arrival[-1], arrival.size)
    present = np.searchsorted(arrival, clock) - np.searchsorted(run.departure, clock)
    n = np.arange(5)
    for seen, law in (found, queue.number_at_arrival), (present, queue.number):
        assert np.bincount(seen)[n] / seen.size == approx(law.pmf(n), abs=0.005)
        assert seen.var() == close(law.var(), 0.05)
    assert np.maximum(present - 1, 0).mean() == close(queue.number_waiting.mean(), 0.03)
    assert run.wait.mean() == close(queue.wait.mean(), 0.03)
    assert np.quantile(run.departure - arrival, 0.9) == close(queue.response.ppf(0.9), 0.03)


def test_gaps_so_long_that_nobody_waits():
    queue = mg.GM1(mg.Deterministic(1e4))
    assert (queue.sigma, queue.wait.mean(), queue.wait.ppf(0.999), queue.response.mean()) == (0, 0, 0, 1)
    assert queue.number.pmf([0, 1, 2]).tolist() == [1 - 1e-4, 1e-4, 0]
    assert queue.number.ppf([0.5, 0.99999]).tolist() == [0, 1]


@pytest.mark.parametrize("result", ["sigma", "number", "number_at_arrival", "number_waiting", "wait", "response"])
@pytest.mark.parametrize("gap", [49, 20])
def test_an_overloaded_queue_has_no_steady_state(gap, result):
    queue = mg.GM1(mg.Deterministic(gap), service_rate=1 / 49)
    assert not queue.stable and "Overloaded" in queue._repr_html_()
    with pytest.raises(mg.UnstableQueueError, match=f"ρ = {49 / gap:.6g} "):
        getattr(queue, result)


def test_what_cannot_be_found_is_refused_and_the_table_says_why():
    for queue, error, reason in [
        (mg.GM1(mg.Moments(mean=2, scv=3)), ValueError, "only two moments"),
        (mg.GM1(mg.Pareto(mean=1.001, shape=1.01)), mg.AccuracyError, "too near"),
    ]:
        assert reason in queue._repr_html_()
        with pytest.raises(error, match=reason):
            queue.wait.mean()


@pytest.mark.parametrize(
    ("gap", "rate", "reason"),
    [
        (0.5, 1, "interarrival must be a distribution"),
        (mg.Deterministic(0), 1, "mean gap must be positive"),
        (stats.norm(5), 1, "a gap cannot be negative"),
        (stats.pareto(0.9), 1, "mean gap must be finite"),
        (mg.Deterministic(2), 0, "service_rate must be positive"),
        (mg.Deterministic(2), mg.Exponential(mean=1), "service_rate must be a single number"),
    ],
)
def test_bad_arguments_are_named(gap, rate, reason):
    with pytest.raises((TypeError, ValueError), match=reason):
        mg.GM1(gap, rate)


def test_a_queue_shows_itself():
    queue = mg.GM1(mg.Deterministic(1.25))
    assert repr(queue) == "GM1(interarrival=Deterministic(1.25), service_rate=1)"
    assert "0.6286" in queue._repr_html_()
    assert queue.wait.plot(Figure().gca(), tail=True).lines[0].get_ydata()[0] == close(queue.sigma)
    assert queue.number.plot(Figure().gca()).lines[0].get_ydata()[0] == close(0.2)


@pytest.mark.parametrize(
    ("servers", "load"), [(1, 0.3), (5, 4), (150, 1), (3, 1e-60), (5000, 4000), (5000, 4999.999), (20, 1e9)]
)
def test_erlangs_formulas_against_their_sums(servers, load):
    with mp.workdps(40):
        a = mp.mpf(load)
        terms = list(accumulate(range(1, servers + 1), lambda term, n: term * a / n, initial=1))
        waiting = terms[-1] * servers / (servers - a)
        loss, delay = terms[-1] / sum(terms), waiting / (sum(terms[:-1]) + waiting)
    assert mg.erlang_b(servers=servers, load=load) == close(float(loss), 1e-12)
    if load < servers:
        assert mg.erlang_c(servers=servers, load=load) == close(float(delay), 1e-12)


def test_erlangs_formulas_at_their_edges_and_on_arrays():
    assert mg.erlang_b(servers=[[0], [1]], load=[0, 1, 3]).tolist() == [[1, 1, 1], [0, 0.5, 0.75]]
    assert mg.erlang_c(servers=1, load=[0, 0.25]) == close([0, 0.25])
    assert mg.erlang_b(servers=100_000, load=60_000) == 0
    assert type(mg.erlang_c(servers=2, load=1)) is float
    with pytest.raises(mg.UnstableQueueError, match="ρ = 1 "):
        mg.erlang_c(servers=[4, 3], load=3)


@pytest.mark.parametrize("formula", [mg.erlang_b, mg.erlang_c])
@pytest.mark.parametrize(
    ("servers", "load", "reason"),
    [
        (2.5, 1, "whole number"),
        (-1, 1, "whole number"),
        (10**12, 1, "at most 1,000,000"),
        (math.inf, 1, "at most 1,000,000"),
        (2, -1, "load must be finite and not negative"),
        (2, math.inf, "load must be finite"),
        (2, math.nan, "load must be a number"),
    ],
)
def test_erlangs_formulas_refuse(formula, servers, load, reason):
    with pytest.raises(ValueError, match=reason):
        formula(servers=servers, load=load)


@pytest.mark.parametrize(("scv", "servers"), [(0, 1), (4, 1), (1, 4)])
def test_the_chains_find_no_error_where_the_approximation_is_exact(scv, servers):
    for rho in (0.3, 0.9):
        assert approximation_error(scv, servers, rho) == approx(0, abs=1e-6)


@sample(1)
@pytest.mark.parametrize("law", [mg.Deterministic(1), mg.Hyperexponential(mean=1, scv=4)], ids=["constant", "erratic"])
def test_the_measured_error_is_the_one_that_a_simulation_shows(law):
    wait = mg.simulate(mg.MG1(1.6, law), 1_000_000, servers=4, rng=5).mean_wait()
    approximate, margin = approximate_wait(1.6, law, 4), wait.high - wait.low
    assert approximate / (1 + approximation_error(law.scv(), 4, 0.4)) == approx(wait.value, abs=margin)
    assert abs(approximate - wait.value) > 2 * margin


def test_what_the_chapter_says_of_its_explorers():
    def best(law, load):
        return read_out(explorers.fast_or_slow(), "Best number shown", {"Service time": law, "Utilization ρ": load})

    loads = explorers.fast_or_slow().controls[1].captions
    assert {best(law, load) for law in ("Constant", "Exponential") for load in loads} == {1}
    wild = [best("Very variable, c² = 16", load) for load in loads]
    assert wild == sorted(wild) and wild[0] < wild[-1]
    assert predictions.fast_or_many().result == "Four slow servers"
    assert 36 < predictions.after_a_steady_desk().result <= 40
