"""A log in whole ticks is exact. The same log in any other unit must tell the same story."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from quick import sample
from test_simulation import one_by_one

import mg1edu as mg
from mg1edu.scheduling import DISCIPLINES
from mg1edu.scheduling.disciplines import NON_PREEMPTIVE

EPOCH = 1_700_000_000_000
WRITTEN = {  # a unit, and how gaps and sizes in ticks become arrival and service times
    "tenths": (0.1, lambda gaps, sizes: (np.cumsum(gaps) / 10, sizes / 10)),
    "summed gaps": (1 / 60, lambda gaps, sizes: (np.cumsum(gaps / 60), sizes * (1 / 60))),
    "tiny": (1e-9, lambda gaps, sizes: (np.cumsum(gaps) * 1e-9, sizes * 1e-9)),
    "huge": (np.pi * 1e7, lambda gaps, sizes: (np.cumsum(gaps) * (np.pi * 1e7), sizes * (np.pi * 1e7))),
    "end less start": (0.1, lambda gaps, sizes: (t := np.cumsum(gaps) / 10, (t + sizes / 10) - t)),
}
CLOCKS = {
    "since 1970": (1e-3, lambda gaps, sizes: ((EPOCH + np.cumsum(gaps)) / 1000, sizes / 1000)),
    "shifted from 1970": (1e-3, lambda gaps, sizes: ((EPOCH + np.cumsum(gaps)) / 1000 - EPOCH / 1000, sizes / 1000)),
    "float32": (0.1, lambda gaps, sizes: (np.float32(np.cumsum(gaps) / 10), np.float32(sizes / 10))),
}
logs = st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6), st.integers(0, 2)), min_size=2, max_size=25)


def assert_same_story(log, unit, write, discipline, away=None, within=1e-6):
    def run(arrival, service, tick):
        options = {away: mg.Discrete([tick, 3 * tick], [0.5, 0.5])} if away else {}
        return mg.replay(arrival, service, discipline=discipline, priority=classes, rng=1, **options)

    gaps, sizes, classes = np.transpose(log)
    exact, other = run(np.cumsum(gaps), sizes, 1), run(*write(gaps, sizes), unit)
    np.testing.assert_allclose(other.wait / unit, exact.wait, atol=within, rtol=0)
    np.testing.assert_allclose((other.start - other.arrival) / unit, exact.start - exact.arrival, atol=within, rtol=0)
    assert ((other.wait == 0) == (exact.wait == 0)).all()
    assert other.busy_periods().customers.tolist() == exact.busy_periods().customers.tolist()
    assert other.seen_by_arrivals().tolist() == exact.seen_by_arrivals().tolist()
    assert other.left_by_departures().tolist() == exact.left_by_departures().tolist()
    ticks = np.arange(40)
    assert (other.number_at(other.arrival[0] + ticks * unit) == exact.number_at(exact.arrival[0] + ticks)).all()
    assert (other.distribution("wait").cdf(ticks * unit) == exact.distribution("wait").cdf(ticks)).all()


def test_a_departure_that_rounds_past_an_arrival():
    assert mg.replay([0.1, 0.3], [0.2, 5], discipline="plifo").wait.tolist() == [0, 0]
    run = mg.replay([0.1, 0.3], [0.2, 5])
    assert (run.busy_periods().customers.tolist(), run.number_at(0.3), run.residual_at(0.3)) == ([1, 1], 1, 5)


@sample(3)
@pytest.mark.parametrize("discipline", DISCIPLINES)
@given(logs, st.sampled_from(list(WRITTEN)))
def test_ties_in_any_unit(discipline, log, name):
    assert_same_story(log, *WRITTEN[name], discipline)


@pytest.mark.parametrize("away", ["vacation", "setup"])
@settings(max_examples=60)
@given(logs, st.sampled_from(list(WRITTEN)), st.sampled_from(NON_PREEMPTIVE))
def test_ties_with_a_server_that_is_away(away, log, name, discipline):
    assert_same_story(log, *WRITTEN[name], discipline, away)


@sample(3)
@pytest.mark.parametrize("discipline", DISCIPLINES)
def test_a_long_log_on_any_clock(discipline):
    log = np.random.default_rng(1).integers(0, [12, 10, 3], (3000, 3))
    for unit, write in WRITTEN.values():
        assert_same_story(log, unit, write, discipline)
    for unit, write in CLOCKS.values():
        assert_same_story(log[:300], unit, write, discipline, within=0.01)


def test_busy_periods_against_whole_numbers():
    gaps, sizes = np.random.default_rng(2).integers(0, [[60], [50]], (2, 50_000))
    arrival = EPOCH + np.cumsum(gaps)
    exact = np.array(one_by_one(arrival.tolist(), sizes.tolist())) == 0
    for unit in (1, 1000, 60_000):
        assert ((mg.replay(arrival / unit, sizes / unit).wait == 0) == exact).all()


@pytest.mark.parametrize("discipline", ["fifo", "plifo", "sjf"])
def test_a_server_that_is_exactly_full_never_drifts_into_a_queue(discipline):
    tenth = mg.Deterministic(0.1)
    run = mg.simulate(mg.MG1(10, tenth), 50_000, interarrival=tenth, discipline=discipline)
    assert not run.wait.any()
    assert not run.seen_by_arrivals().any()


@pytest.mark.parametrize(("origin", "second"), [(0, 1e6), (1.7e15, 1e6), (1.7e9, 1)])
def test_a_microsecond_is_no_tie(origin, second):
    run = mg.replay([origin, origin + second], [second * 1.000001, 5 * second], discipline="plifo")
    assert run.wait[0] == pytest.approx(5 * second)
