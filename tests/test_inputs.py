"""Data as people pass it: each kind is read rightly, or refused with a hint, at every way in."""

import datetime
import math
import tomllib
import warnings
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats
from support import ROOT

import mg1edu as mg
from mg1edu.scheduling import class_responses, mean_response, mean_wait

LAW = mg.Exponential(mean=1)
QUEUE = mg.MG1(0.25, LAW)
RUN = mg.replay([0, 1], [2, 1])
TAKE_A_NUMBER = [
    lambda x: mg.Deterministic(x).mean(),
    lambda x: mg.Exponential(rate=x).mean(),
    lambda x: mg.Gamma(mean=3, sd=x).var(),
    lambda x: mg.Erlang(mean=x, k=2).var(),
    lambda x: mg.Uniform(low=x, high=9).mean(),
    lambda x: mg.Moments(mean=x, scv=1).var(),
    lambda x: mg.MG1(x, LAW).utilization,
    lambda x: mg.MG1(0.1, stats.expon(scale=x)).utilization,
    lambda x: mg.max_arrival_rate(LAW, wait=x),
    lambda x: (LAW + x).mean(),
    lambda x: QUEUE.wait.sf(x),
    lambda x: mean_response(QUEUE, "ps", size=x),
]
TAKE_AN_ARRAY = [
    lambda x: mg.Discrete(x, [0.5, 0.5]).mean(),
    lambda x: mg.Hyperexponential(probs=[0.5, 0.5], means=x).mean(),
    lambda x: mg.replay(x, [3, 1]).wait,
    lambda x: mg.replay([0, 1], x).wait,
    lambda x: mg.replay([0, 1], [1, 1], discipline="priority", priority=x).wait,
    lambda x: mean_wait(QUEUE, "sjf", size=x),
    lambda x: class_responses([QUEUE], size=x),
    lambda x: QUEUE.joint_density(1, x),
    *(LAW.cdf, LAW.sf, LAW.pdf, LAW.hazard, LAW.lst, QUEUE.wait.cdf, QUEUE.wait.lst, QUEUE.residual.sf),
    *(QUEUE.number.pmf, RUN.number_at, RUN.residual_at, RUN.distribution("wait").cdf),
]
DELTAS = pd.to_timedelta([1, 2], unit="s")
STAMPS = pd.Timestamp("2026-03-01") + DELTAS
TIMED = {
    "timedelta": [
        *(DELTAS, pd.Series(DELTAS), pd.Series(DELTAS, dtype="category"), list(DELTAS), DELTAS.to_pytimedelta()),
        *(np.array([1, 2], "m8[ns]"), [np.timedelta64(1, "s"), 2.0], [np.timedelta64(1, "s"), np.timedelta64(2, "m")]),
    ],
    "timestamp": [
        *(STAMPS, pd.Series(STAMPS), pd.Series(STAMPS.tz_localize("Europe/Rome")), STAMPS.tz_localize("UTC")),
        *(STAMPS.to_numpy(), STAMPS.to_pydatetime(), [datetime.time(9, 35), datetime.time(9, 40)]),
    ],
}


@pytest.mark.parametrize("kind", TIMED)
def test_times_with_a_unit_are_never_read_as_ticks(kind):
    for values in TIMED[kind]:
        for call in [*TAKE_AN_ARRAY, mg.Empirical, LAW.ppf]:
            with pytest.raises(TypeError, match=f"got a {kind}. For seconds"):
                call(values)
        for call in TAKE_A_NUMBER:
            with pytest.raises(TypeError, match=f"got a {kind}. For seconds"):
                call(next(iter(values)))


def test_the_hints_work():
    second = np.timedelta64(1, "s")
    for stamps in TIMED["timestamp"][:5]:
        assert mg.replay((stamps - stamps.min()) / second, 3 * DELTAS / second).wait.tolist() == [0, 2]


def test_masks_are_never_ignored():
    masked = np.ma.array([1.0, 2.0], mask=[False, True])
    assert mg.Empirical(masked).mean() == 1
    for call in TAKE_AN_ARRAY:
        assert call(np.ma.array([1, 2])) == approx(call([1, 2]))
        for values in (masked, list(masked)):
            with pytest.raises(ValueError, match="masked entries"):
                call(values)
        with pytest.raises((TypeError, ValueError), match=r"nan|NA"):
            call(pd.Series([1, None], dtype="Float64"))
    for call in TAKE_A_NUMBER:
        with pytest.raises(ValueError, match="masked entries"):
            call(np.ma.masked)
    with pytest.raises(ValueError, match="where has masked entries"):
        RUN.mean_wait(where=masked > 0)


@pytest.mark.parametrize("exact", [Decimal, Fraction])
def test_decimals_and_fractions(exact):
    for call in TAKE_A_NUMBER:
        assert call(exact("1.5")) == call(1.5)
    for call in TAKE_AN_ARRAY:
        assert call([exact("1.5"), exact(2)]) == approx(call([1.5, 2]))
    assert mg.Mixture([LAW, mg.Deterministic(3)], [exact("0.5")] * 2).ppf(exact("0.9")) == 3
    assert len(mg.simulate(QUEUE, exact(10))) == 10


def test_a_bare_number_is_questioned():
    with pytest.raises(TypeError, match=r"Is 2 a mean or a rate\? Write Exponential\(mean=2\)"):
        mg.Exponential(2)
    for family in (mg.Gamma, mg.Erlang, mg.Uniform, mg.LogNormal, mg.Weibull, mg.Pareto, mg.Moments):
        with pytest.raises(TypeError, match=f"{family.__name__} .*Is 2 the mean"):
            family(2, 3)


def test_priorities_with_no_discipline_draw_a_warning():
    log = [0, 1, 2], [3, 2, 1]
    with pytest.warns(UserWarning, match='Add discipline="priority"') as caught:
        run = mg.replay(*log, priority=[0, 1, 0])
    assert caught[0].filename == __file__
    with warnings.catch_warnings(action="error"):
        assert mg.replay(*log, priority=[0, 1, 0], discipline="fifo").wait.tolist() == run.wait.tolist() == [0, 2, 3]


@pytest.mark.parametrize(
    ("typed", "name"),
    [("FIFO", "fifo"), ("FCFS", "fifo"), ("Srpt", "srpt"), ("Preemptive priority", "preemptive-priority")],
)
def test_a_discipline_in_capitals(typed, name):
    assert mean_wait(QUEUE, typed) == mean_wait(QUEUE, name)
    assert class_responses(QUEUE, typed) == class_responses(QUEUE, name)
    assert mg.simulate(QUEUE, 5, discipline=typed).discipline == name
    assert mg.replay([0], [1], discipline=typed, priority=[0]).discipline == name


def test_an_estimate_stands_for_its_value():
    first, second = mg.Estimate(4.26, 4, 4.5), mg.Estimate(1.0, 0, 2)
    assert (f"{first:6.2f}", f"{first}") == ("  4.26", "4.26 (95% interval 4 to 4.5)")
    assert (round(first), round(first, 1), np.round(first, 1), int(first), abs(-first)) == (4, 4.3, 4.3, 4, 4.26)
    assert second < 2 < first <= 4.26 <= first and np.float64(5) > first > second
    assert sorted([first, second])[0] is second
    assert [first - second, first - 4, 5 - first, 2 * first, 1 / second, sum([first, second])] == approx(
        [3.26, 0.26, 0.74, 8.52, 1, 5.26]
    )
    assert first == 4.26 and first == mg.Estimate(4.26, 4, 4.5) != mg.Estimate(4.26, 4, 5)
    assert len({first, second, mg.Estimate(4.26, 4, 4.5)}) == 2
    assert math.isclose(first, 4.26)


def test_the_version_is_the_projects():
    assert mg.__version__ == tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]
