"""What a queue and a run look like in a notebook."""

import warnings

import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx
from quick import sample

import mg1edu as mg

QUEUE = mg.MG1(1 / 6, mg.Gamma(mean=5.5, sd=4))


def test_a_queue_shows_its_means_or_why_it_has_none():
    assert 'E[T]</th><td style="text-align: right">51.75<' in QUEUE._repr_html_()
    assert "∞" in mg.MG1(0.5, mg.Pareto(mean=1, shape=1.5))._repr_html_()
    overloaded = mg.MG1(2, mg.Moments(mean=1, sd=1))._repr_html_()
    assert "needs ρ &lt; 1" in overloaded
    assert "E[W]" not in overloaded


@pytest.mark.parametrize("customers", [1, 1000])
def test_a_run_shows_its_caveat_and_does_not_warn(customers):
    run = mg.simulate(QUEUE, customers, discipline="srpt", rng=1)
    with warnings.catch_warnings(action="error"):
        shown = run._repr_html_()
    assert repr(run.mean_wait(warn=False)) in shown
    assert "too short" in shown


@sample(2)
@pytest.mark.parametrize("name", ["wait", "response", "busy_period", "residual", "number", "number_waiting"])
@pytest.mark.parametrize("queue", [QUEUE, mg.MG1(0.5, mg.Pareto(mean=1, shape=1.5))], ids=["gamma", "no mean"])
def test_a_plot_draws_the_distribution(queue, name):
    law, (body, tail) = getattr(queue, name), Figure().subplots(2)
    x, y = law.plot(body, label="exact").lines[0].get_data()
    assert y == approx(law.pmf(x) if "number" in name else law.cdf(x))
    assert law.sf(x[-1]) < 0.05
    x, y = law.plot(tail, tail=True, upto=30).lines[0].get_data()
    assert (x[-1], tail.get_yscale()) == (30, "log")
    assert y == approx(law.sf(x))


@sample(1)
@pytest.mark.parametrize("name", ["wait", "response", "busy_period", "number"])
def test_a_run_plots_on_top_of_the_theory(name):
    queue = mg.MG1(0.6, mg.Uniform(low=0.5, high=1.5))
    run, axes = mg.simulate(queue, 300_000, rng=1), Figure().subplots()
    getattr(queue, name).plot(axes, upto=10)
    exact, observed = (line.get_ydata() for line in run.plot(name, axes, upto=10).lines)
    assert np.abs(exact - observed).max() < 0.01
    assert run.distribution(name).mean() == approx(getattr(queue, name).mean(), rel=0.03)
    assert run.distribution(name).ppf(0.9) == approx(getattr(queue, name).ppf(0.9), rel=0.03)
