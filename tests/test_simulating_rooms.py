"""Several servers, a limited room, batches and the N-policy, in `simulate` and `replay`."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from quick import sample

import mg1edu as mg

EXPONENTIAL = mg.Exponential(mean=1)
QUEUE = mg.MG1(0.5, EXPONENTIAL)
TICKS = st.lists(st.tuples(st.integers(0, 3), st.integers(0, 9)), min_size=1, max_size=25)


def agrees(estimate, exact):
    """Within four standard errors. The 95% interval itself is meant to miss once in twenty."""
    return estimate.caveat is None and abs(estimate - exact) < 4 * (estimate.high - estimate.low) / (2 * 2.093)


def tick_by_tick(arrival, service, servers, capacity):
    """{customer: (departure, number found)} for those who get in, by stepping a clock through whole ticks."""
    line, serving, ends, found = [], [], {}, {}

    def settle(now):
        while True:
            serving[:] = [i for i in serving if ends[i] > now]
            if not line or len(serving) == servers:
                return
            serving.append(line.pop(0))
            ends[serving[-1]] = now + service[serving[-1]]

    for now in range(arrival[-1] + sum(service) + 1):
        settle(now)
        for i in np.flatnonzero(arrival == now):
            if len(line) + len(serving) < capacity:
                found[i] = len(line) + len(serving)
                line.append(i)
                settle(now)
    return {i: (ends[i], found[i]) for i in sorted(found)}


@given(TICKS, st.integers(1, 4), st.sampled_from([0, 1, 3, math.inf]), st.sampled_from([1, 0.1, 1 / 3, 7e-9, 3600]))
def test_a_replay_is_what_a_clock_shows_in_any_unit(customers, servers, places, unit):
    gaps, service = np.array(customers).T
    arrival = np.cumsum(gaps)
    expected = tick_by_tick(arrival, service, servers, servers + places)
    run = mg.replay(arrival * unit, service * unit, servers=servers, capacity=servers + places)
    departure, found = np.array(list(expected.values())).T
    assert np.flatnonzero(run.admitted).tolist() == list(expected)
    assert run.departure / unit == approx(departure, abs=1e-9)
    assert run.response / unit == approx(departure - arrival[run.admitted], abs=1e-9)
    assert run.turned_away / unit == approx(arrival[~run.admitted])
    assert run.seen_by_arrivals().tolist() == found.tolist()
    assert sorted(run.left_by_departures()) == sorted(found)
    assert run.busy_periods().customers.size == np.count_nonzero(found == 0)


def test_a_busy_period_lasts_until_the_last_server_is_free():
    periods = mg.replay([0, 1, 10], [5, 2, 1], servers=2).busy_periods()
    assert (periods.start.tolist(), periods.length.tolist()) == ([0, 10], [5, 1])


@sample(1)
@pytest.mark.parametrize(
    ("load", "places", "loss"), [(0.8, 1, 0.1318), (0.8, 5, 0.0314), (1.5, 1, 0.4), (1.5, 5, 0.34)]
)
def test_the_losses_in_tijms_table_9_8_1(load, places, loss):
    queue = mg.MG1(5 * load, mg.Gamma(mean=1, scv=0.5))
    measured = mg.simulate(queue, 500_000, servers=5, capacity=5 + places, rng=1).loss_probability()
    assert agrees(measured, loss)
    assert measured.high - measured.low < 0.005


def test_a_room_that_never_fills_is_mg1():
    plain, roomy = (mg.simulate(QUEUE, 5000, rng=1, **room) for room in ({}, {"capacity": 10**9}))
    assert roomy.wait == approx(plain.wait, abs=1e-9)
    assert plain.admitted.all() and plain.loss_probability() == 0 and not roomy.turned_away.size


def test_endless_servers_hold_a_poisson_number():
    run = mg.simulate(mg.MG1(3, mg.Uniform(low=0, high=2)), servers=math.inf, rng=1)
    assert run.mean_wait() == 0 and run.mean_wait().caveat is None
    assert run.time_fractions()[:4] == approx(np.exp(-3) * np.array([1, 3, 4.5, 4.5]), abs=0.005)


def test_two_servers_carry_more_than_one_could():
    wait = mg.simulate(mg.MG1(1.4, EXPONENTIAL), 300_000, servers=2, rng=1).mean_wait()
    assert agrees(wait, 0.7**2 / (1 - 0.7**2))


@pytest.mark.parametrize(
    ("queue", "options", "estimate", "words"),
    [
        (mg.MG1(2.2, EXPONENTIAL), {"servers": 2}, "mean_wait", "ρ = 1.1 for each server"),
        (QUEUE, {"capacity": 30}, "loss_probability", "only 0 values"),
        (mg.MG1(1, EXPONENTIAL), {"capacity": 200}, "mean_wait", "need about"),
        (mg.MG1(0.5, mg.Discrete([1, 5000], [1 - 1e-6, 1e-6])), {"capacity": 3}, "loss_probability", "services longer"),
        (mg.BatchMG1(0.2, mg.Discrete([2, 900], [1 - 1e-5, 1e-5]), EXPONENTIAL), {}, "mean_wait", "batches longer"),
    ],
)
def test_an_interval_that_cannot_be_trusted_says_so(queue, options, estimate, words):
    with pytest.warns(mg.EstimateWarning, match=words):
        getattr(mg.simulate(queue, 30_000, rng=1, **options), estimate)()


def test_a_batch_comes_together_and_keeps_the_load():
    run = mg.simulate(mg.BatchMG1(0.1, mg.Deterministic(4), EXPONENTIAL), 40_002, rng=1)
    assert np.unique(run.arrival, return_counts=True)[1].tolist() == [4] * 10_000 + [2]
    assert len(run) / run.arrival[-1] == approx(0.4, rel=0.03)


@sample(1)
@pytest.mark.parametrize("options", [{}, {"setup": mg.Exponential(mean=3)}, {"discipline": "sjf"}])
def test_the_n_policy_agrees_with_its_formula(options):
    run = mg.simulate(QUEUE, 200_000, n_policy=4, rng=1, **options)
    assert agrees(run.mean_wait(), mg.scheduling.mean_wait(QUEUE, n_policy=4, **options))
    assert run.busy_periods().customers[:-1].min() == 4


def test_the_n_policy_adds_half_the_time_to_gather():
    assert [mg.scheduling.mean_wait(QUEUE, n_policy=n) for n in (1, 4)] == approx([1, 1 + 3 / (2 * 0.5)])
    assert mg.scheduling.mean_wait(mg.MG1(0, EXPONENTIAL), n_policy=2) == math.inf


@pytest.mark.parametrize(
    ("queue", "options", "words"),
    [
        (QUEUE, {"servers": 5, "capacity": 1}, "give capacity=6"),
        (QUEUE, {"servers": 0}, "servers must be a whole number"),
        (QUEUE, {"capacity": 2.5}, "capacity must be a whole number"),
        (QUEUE, {"servers": 2, "discipline": "srpt"}, "not with discipline 'srpt'"),
        (QUEUE, {"capacity": 2, "n_policy": 3}, "always ready"),
        (QUEUE, {"n_policy": 2, "vacation": EXPONENTIAL}, "only one"),
        (QUEUE, {"n_policy": 2, "discipline": "ps"}, "never interrupts"),
        (QUEUE, {"n_policy": 101}, "at least that many"),
        (mg.MG1K(1, EXPONENTIAL, capacity=3), {"capacity": 4}, "contradicts"),
        (mg.GM1(mg.Deterministic(2)), {"interarrival": EXPONENTIAL}, "its own arrivals"),
    ],
)
def test_options_that_do_not_go_together_are_refused(queue, options, words):
    with pytest.raises(ValueError, match=words):
        mg.simulate(queue, 100, **options)


def test_several_servers_have_no_one_sawtooth():
    with pytest.raises(ValueError, match="single server"):
        mg.replay([0, 1], [2, 2], servers=2).residual_path()


def test_time_averages_leave_out_the_filling_and_the_draining():
    flooded = mg.simulate(mg.MG1K(50, mg.Deterministic(1), capacity=300), 40_000, rng=1)
    assert flooded.time_fractions()[300] == approx(0.98, abs=0.003)
    crowd = mg.simulate(mg.MG1(1000, EXPONENTIAL), 100_000, servers=math.inf, rng=1).distribution("number")
    assert (crowd.mean(), crowd.std()) == (approx(1000, abs=20), approx(1000**0.5, rel=0.3))


def test_services_are_not_lost_in_the_rounding_of_a_long_clock():
    rare = mg.BatchMG1(1e-13, mg.Deterministic(4), mg.Deterministic(1))
    assert mg.simulate(rare, 4000, rng=1).wait.mean() == approx(1.5, rel=1e-6)
    with pytest.raises(ValueError, match="same unit of time"):
        mg.simulate(rare, 4000, servers=2, rng=1)


def test_gaps_that_have_only_a_transform_serve_at_a_high_load():
    reworked = mg.with_rework(mg.Exponential(mean=0.5), probability=0.5)  # which is exponential again
    assert mg.GM1(reworked, service_rate=1 / 0.99).sigma == approx(0.99, rel=1e-10)
