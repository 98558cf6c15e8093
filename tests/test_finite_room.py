"""The finite room against high-precision values, closed forms, and the queue with unlimited room."""

import json
import re
from pathlib import Path

import mpmath as mp
import numpy as np
import pytest
from pytest import approx
from quick import sample
from scipy import stats
from support import ROOT

import mg1edu as mg
from mg1edu import explorers, predictions
from mg1edu.theory.departure import arrivals_pmf, arrivals_sf, transition_matrix

VALUES = json.loads((Path(__file__).parent / "reference" / "further_finite.json").read_text())


def close(expected, rel=1e-9):
    return approx(expected, rel=rel, abs=1e-290)


@pytest.mark.parametrize("case", VALUES, ids=lambda case: f"{case['service']['kind']}-{case['capacity']}")
@pytest.mark.parametrize("unit", [1, 1 / 1440, 6e7])
def test_reference_values(case, unit):
    spec = {name: value * unit if name in ("value", "scale") else value for name, value in case["service"].items()}
    kind = spec.pop("kind")
    law = mg.Deterministic(**spec) if kind == "deterministic" else getattr(stats, kind)(**spec)
    room = mg.MG1K(case["arrival_rate"] / unit, law, capacity=case["capacity"])
    n, chances = np.transpose(case["number.pmf"])
    assert room.loss_probability == close(case["loss_probability"])
    assert room.number.pmf(n) == close(chances)
    assert room.number.mean() == close(case["number.mean"])
    # Nobody waits in a room for one. The reference's 5e-91 there is the rounding of its 90 digits.
    assert room.wait.mean() / unit == close(case["wait.mean"] if case["capacity"] > 1 else 0)


def poisson(i, mean):
    return mp.exp(-mean) * mean**i / mp.factorial(i)


def gamma_arrivals(i, lam):
    return mp.binomial(i - 0.875, i) * (8 * lam) ** i / (1 + 8 * lam) ** (i + 0.125)


def pareto_arrivals(i, lam):
    return 1.5 * lam**1.5 * mp.gammainc(i - 1.5, lam) / mp.factorial(i)


LAWS = {
    "constant": (mg.Deterministic(1), poisson),
    "atoms": (
        mg.Discrete([0, 1, 20], [0.25, 0.625, 0.125]),
        lambda i, lam: (2 * (i == 0) + 5 * poisson(i, lam) + poisson(i, 20 * lam)) / 8,
    ),
    "infinite density": (stats.gamma(0.125, scale=8), gamma_arrivals),
    "infinite variance": (stats.pareto(1.5), pareto_arrivals),
    "uniform": (stats.Uniform(a=1, b=3), lambda i, lam: mp.gammainc(i + 1, lam, 3 * lam, regularized=True) / (2 * lam)),
}


def by_subtraction(arrivals, lam, mean, capacity):
    """p_n from the plain stationary equations, with digits enough to afford their subtractions."""
    with mp.workdps(200):
        k = [arrivals(i, mp.mpf(lam)) for i in range(capacity)]
        pi = [mp.mpf(1)]
        for j in range(capacity - 1):
            pi.append((pi[j] - pi[0] * k[j] - mp.fdot(pi[1:], k[j:0:-1])) / k[0])
        p = [x / (pi[0] + mp.mpf(lam) * mean * mp.fsum(pi)) for x in pi]
        return np.array([*p, 1 - mp.fsum(p)], dtype=float)


@sample(6)
@pytest.mark.parametrize("name", LAWS)
@pytest.mark.parametrize(("load", "capacity"), [(1e-6, 12), (0.5, 2), (0.7, 25), (1, 15), (3, 20), (1000, 4)])
def test_other_laws_at_any_load(name, load, capacity):
    law, arrivals = LAWS[name]
    mean = float(law.mean())
    room = mg.MG1K(load / mean, law, capacity=capacity)
    p = by_subtraction(arrivals, load / mean, mean, capacity)
    assert room.number.pmf(np.arange(capacity + 1)) == close(p)
    assert room.throughput == close(p[1:].sum() / mean)
    assert room.response.mean() == close(p @ np.arange(capacity + 1) / (p[1:].sum() / mean))


@pytest.mark.parametrize("load", [1e-6, 0.6, 1, 1.01, 1000, 1e12])
def test_exponential_service_in_a_room_for_hundreds(load):
    n = np.arange(701)
    p = float(load) ** (n - 700 * (load > 1))
    p /= p.sum()
    room = mg.MG1K(load, mg.Exponential(mean=1), capacity=700)
    assert room.number.pmf(n) == close(p)
    assert room.number.cdf(n) == close(np.cumsum(p))
    assert room.number.sf(n - 1) == close(np.cumsum(p[::-1])[::-1])
    assert room.number.var() == close(p @ (n - p @ n) ** 2)
    assert room.utilization == close(p[1:].sum())
    assert room.wait.mean() == close(p[:-1] @ n[:-1] / p[:-1].sum())  # each of those found takes a mean service


@pytest.mark.parametrize(
    "law", [mg.Deterministic(1), mg.Weibull(mean=1, scv=2), mg.Empirical([0.2, 0.3, 2.5])], ids=str
)
def test_a_large_room_is_the_unlimited_queue(law):
    room, queue = mg.MG1K(0.6, law, capacity=500), mg.MG1(0.6, law)
    n, levels = [-1, 0, 0.5, 1, 7, np.inf], [0, 0.1, 0.4, 0.9, 1 - 1e-9]
    for name in ("number", "number_waiting"):
        finite, unlimited = getattr(room, name), getattr(queue, name)
        for method, at in [("pmf", n), ("cdf", n), ("sf", n), ("ppf", levels), ("pgf", [0.5, -0.3j])]:
            assert getattr(finite, method)(at) == close(getattr(unlimited, method)(at)), (name, method)
        assert (finite.mean(), finite.std()) == close((unlimited.mean(), unlimited.std()))
    assert (room.wait.mean(), room.response.mean()) == close((queue.wait.mean(), queue.response.mean()))


def test_quantiles_on_the_steps_and_at_the_ends():
    even = mg.MG1K(1, mg.Exponential(mean=1), capacity=9).number
    assert even.ppf(np.arange(11) / 10).tolist() == [0, *range(10)]
    assert even.ppf(0.3001) == 3
    assert mg.MG1K(1e-6, mg.Deterministic(1), capacity=300).number.ppf(1) == 300
    assert mg.MG1K(10, mg.Exponential(mean=1), capacity=100).number.ppf(2e-50) == 51


def test_without_arrivals():
    room = mg.MG1K(0, mg.Gamma(mean=2, scv=3), capacity=5)
    assert (room.loss_probability, room.throughput, room.wait.mean(), room.response.mean()) == (0, 0, 0, 2)
    assert (room.number.pmf(0), room.number.ppf(1)) == (1, 0)


def test_two_moments_settle_only_a_room_for_one():
    law = mg.Moments(mean=2, scv=3)
    assert mg.MG1K(1.5, law, capacity=1).loss_probability == 0.75
    with pytest.raises(ValueError, match=r"even the means depend on the whole law.*simulate"):
        mg.MG1K(1.5, law, capacity=2).wait.mean()
    assert "whole law" in mg.MG1K(1.5, law, capacity=2)._repr_html_()


@pytest.mark.parametrize("method", ["var", "std", "cdf", "sf", "ppf", "plot"])
def test_a_time_says_that_it_has_only_a_mean(method):
    room = mg.MG1K(1, mg.Deterministic(1), capacity=3)
    for time in (room.wait, room.response):
        with pytest.raises(ValueError, match=r"cannot give.*mg\.simulate"):
            getattr(time, method)()


@pytest.mark.parametrize(
    ("rate", "capacity", "words"),
    [(1, 0, "at least 1"), (1, 2.5, "whole"), (1, np.inf, "whole"), (1, 10**9, "at most 10,000"), (-1, 3, "negative")],
)
def test_bad_input(rate, capacity, words):
    with pytest.raises(ValueError, match=words):
        mg.MG1K(rate, mg.Deterministic(1), capacity=capacity)


def test_display():
    room = mg.MG1K(2, mg.Exponential(mean=1), capacity=2)
    assert repr(room) == "MG1K(arrival_rate=2, service=Exponential(mean=1), capacity=2)"
    assert all(text in room._repr_html_() for text in ("M/G/1/2", "Loss probability", "0.5714"))


def test_the_chapters_table_is_the_old_matrix_with_each_row_swept_into_its_last_column():
    lam, law = 0.9, mg.Gamma(mean=1, scv=2)
    text = (ROOT / "book" / "11-finite-room.md").read_text(encoding="utf-8")
    values = {"0": 0} | {f"k_{i}": k for i, k in enumerate(arrivals_pmf(lam, law, 4))}
    values |= {rf"\bar k_{i}": tail for i, tail in enumerate(arrivals_sf(lam, law, 4))}
    rows = re.findall(r"^\| \d \|(.*)", text, re.M)
    table = np.array([[values[entry] for entry in re.findall(r"\$(.+?)\$", row)] for row in rows])
    assert table[:, :-1] == close(transition_matrix(lam, law, 4)[:, :-1])
    assert table.sum(axis=1) == close(np.ones(4))


def test_the_predictions():
    erratic = mg.Hyperexponential(mean=1, scv=4)
    enough = int(predictions.room_for_variability().result)
    too_much, met = (mg.MG1K(0.8, erratic, capacity=size).loss_probability for size in (enough - 1, enough))
    assert met <= 0.01 < too_much
    assert predictions.room_in_overload().result.startswith("The loss changes little")


def test_the_explorer_shows_the_wait_of_the_library():
    room = mg.MG1K(1.2 / 3, mg.Deterministic(3), capacity=10)
    assert explorers.loss_and_delay(room.service).picture().readouts["Mean wait"] == f"{room.wait.mean():.3g} min"
