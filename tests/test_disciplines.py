"""`replay` under each discipline, against a slow server that reconsiders everybody at every event."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from quick import sample
from test_simulation import quarters

import mg1edu as mg
from mg1edu.scheduling import DISCIPLINES

INTERRUPTING = ("plifo", "ps", "psjf", "srpt", "preemptive-priority")
sizes = quarters.map(lambda size: size + 0.25)
logs = st.lists(st.tuples(quarters, sizes, st.integers(0, 2)), min_size=1, max_size=20).map(np.transpose)


def slow_server(arrival, service, priority, discipline):
    """When each job begins and ends, in exact fractions."""
    comes, left = list(map(Fraction, arrival)), dict(enumerate(map(Fraction, service)))
    ranks = {"fifo": range(len(comes)), "lifo": range(0, -len(comes), -1), "sjf": service, "priority": priority}
    rank = left if discipline == "srpt" else next((ranks[name] for name in ranks if name in discipline), None)
    clock, served, start, end = comes[0], [], {}, {}
    while left:
        present = [job for job in left if comes[job] <= clock]
        if discipline == "ps" or not present:
            served = present
        elif discipline in INTERRUPTING or not any(job in left for job in served):
            served = [min(present, key=lambda job: (rank[job], job))]
        step = min([t - clock for t in comes if t > clock] + [left[job] * len(served) for job in served])
        for job in served:
            start.setdefault(job, clock)
            left[job] -= step / len(served)
            if not left[job]:
                end[job] = clock + step
                del left[job]
        clock += step
    return ([float(times[job]) for job in range(len(comes))] for times in (start, end))


@sample(5)
@pytest.mark.parametrize("discipline", sorted(set(DISCIPLINES) - {"random"}))
@given(logs)
def test_replay_customer_by_customer(discipline, log):
    arrival = np.cumsum(log[0])
    run = mg.replay(arrival, log[1], discipline=discipline, priority=log[2])
    start, departure = slow_server(arrival, log[1], log[2], discipline)
    assert run.start == approx(start, abs=1e-12)
    assert run.departure == approx(departure, abs=1e-12)
    assert run.response == approx(run.departure - arrival, abs=1e-12)


@sample(2)
@pytest.mark.parametrize("discipline", DISCIPLINES)
def test_every_order_keeps_the_busy_periods_and_the_three_views(discipline):
    classes = [mg.MG1(0.35, mg.Exponential(mean=1))] * 2
    fifo, run = (mg.simulate(classes, 100_000, discipline=name, rng=1) for name in ("fifo", discipline))
    for ours, theirs in zip(run.busy_periods(), fifo.busy_periods(), strict=True):
        np.testing.assert_allclose(ours, theirs, rtol=1e-12)
    found = np.bincount(run.seen_by_arrivals())
    assert found.tolist() == np.bincount(run.left_by_departures()).tolist()
    assert found[:5] / len(run) == approx(run.time_fractions()[:5], abs=0.005)
    assert np.trapezoid(*run.number_path()[::-1]) == approx(run.response.sum())
    if discipline in INTERRUPTING:
        with pytest.raises(ValueError, match="never interrupted"):
            run.residual_at(1)
    else:
        assert np.trapezoid(*run.residual_path()[::-1]) == approx((run.service**2 / 2).sum())
        assert run.residual_at(run.start + run.service / 2)[:999] == approx(run.service[:999] / 2, abs=1e-9)


@pytest.mark.parametrize("discipline", ["fifo", "sjf", "srpt", "ps", "priority"])
def test_very_short_services_late_in_a_run_keep_their_order(discipline):
    """At time 1e9 the clock moves in steps of 1e-7, and these services take 1e-10."""
    service = np.append(1, 1e-10 * np.arange(1, 6))
    run = mg.replay([0, *[1e9] * 5], service, discipline=discipline, priority=np.zeros(6))
    assert (np.diff(run.departure) >= 0).all()
    assert run.left_by_departures()[0] == 0
    expected = [5, 9, 12, 14, 15] if discipline == "ps" else [1, 3, 6, 10, 15]
    assert run.response[1:] * 1e10 == approx(expected, rel=1e-9)


def test_a_long_fifo_run_of_very_unequal_services_keeps_its_order():
    run = mg.simulate(mg.MG1(0.9, mg.Gamma(mean=1, scv=50)), 2_000_000, rng=1)
    assert (run.service[-1000:] < 1e-20).any()
    assert (np.diff(run.departure) >= 0).all()
    assert (run.departure >= run.start).all()
    assert run.wait.min() == 0


def test_vacations_and_set_up_by_hand():
    log = [1, 2, 9.5], [1, 2, 1]
    away = mg.replay(*log, vacation=mg.Deterministic(3))
    assert away.start.tolist() == [3, 4, 12]
    assert [column.tolist() for column in away.busy_periods()] == [[3, 12], [3, 1], [2, 1]]
    assert mg.replay(*log, setup=mg.Deterministic(3), discipline="lifo").start.tolist() == [6, 4, 12.5]


@pytest.mark.long
def test_arrivals_that_are_not_poisson():
    """D/M/1: an arrival finds the server busy with the probability σ = exp(−(1 − σ)/ρ), and not ρ."""
    run = mg.simulate(mg.MG1(0.5, mg.Exponential(mean=1)), 2_000_000, interarrival=mg.Deterministic(2), rng=1)
    sigma = 0.2031878699
    assert (run.seen_by_arrivals() > 0).mean() == approx(sigma, abs=0.003)
    assert run.time_fractions()[0] == approx(0.5, abs=0.003)
    assert sigma / (1 - sigma) in run.mean_wait()


@pytest.mark.parametrize("law", [mg.Exponential(mean=1.7), mg.Gamma(mean=1.7, scv=0.3)])
def test_a_seed_draws_the_gaps_and_then_the_services(law):
    rng, run = np.random.default_rng(5), mg.simulate(mg.MG1(0.3, law), 50, rng=5)
    assert run.arrival.tolist() == np.cumsum(rng.exponential(1 / 0.3, 50)).tolist()
    assert run.service.tolist() == law._distribution.rvs(size=50, random_state=rng).tolist()


QUEUE = mg.MG1(0.5, mg.Deterministic(1))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: mg.replay([1], [1], discipline="priority"), "needs priority="),
        (lambda: mg.replay([1], [1], priority=[0, 1]), "1 arrival_times and 2 priority"),
        (lambda: mg.replay([1.7e9], [1], vacation=mg.Deterministic(0.01)), "at most 1,000,000,000 vacations"),
        (lambda: mg.simulate(QUEUE, 10**8, discipline="ps"), "at most 20,000,000"),
        (lambda: mg.simulate(QUEUE, 10, interarrival=mg.Deterministic(3)), "= 2, but Deterministic.3. has 3"),
        (lambda: mg.simulate(QUEUE, 10).mean_wait(warm_up=10), "leave none of 10"),
        (lambda: mg.simulate(QUEUE, 10).mean_wait(where=[0, 1]), "True or False for each"),
        (lambda: mg.simulate(QUEUE, 10).distribution("queue"), "got 'queue'"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(ValueError, match=words):
        call()
