"""The numbers that the chapters draw from their formulas, by other routes."""

import numpy as np
import pytest
from pytest import approx

import mg1edu as mg
from mg1edu import explorers, predictions
from mg1edu.plots.examples import PRINTER

from .chapters_8_9 import loads_by_size
from .evaluate import Law, evaluate
from .printed import equation
from .simulated import inputs

FOUR_SIZES = mg.MG1(0.3, mg.Discrete([0.25, 2, 3, 9], [0.3, 0.4, 0.2, 0.1]))


def mean_over_sizes(label, queue):
    meaning = inputs(queue) | loads_by_size(queue) | {"R": Law(np.array([queue.utilization * queue.residual.mean()]))}
    return meaning["S"].mean([evaluate(equation(label).right, {**meaning, "x": x}) for x in meaning["S"].values])


def test_the_printed_srpt_formula_gives_the_printers_stay():
    letter, report = 0.15 / 0.73 + 1, 1.95 / (0.73 * 0.4) + 10 / 0.73 + 1
    assert mean_over_sizes("srpt-response", PRINTER) == approx(0.9 * letter + 0.1 * report)


@pytest.mark.parametrize("queue", [PRINTER, FOUR_SIZES, mg.MG1(0.4, mg.Discrete([2], [1]))])
def test_the_printed_formulas_by_size_hold_where_jobs_tie(queue):
    assert mean_over_sizes("sjf-wait", queue) == approx(mg.scheduling.mean_wait(queue, "sjf"))
    assert mean_over_sizes("srpt-response", queue) == approx(mg.scheduling.mean_response(queue, "srpt"))


@pytest.mark.parametrize(("rho", "too_low"), [(0.5, 1.9), (0.9, 31)])
def test_one_big_job_misses_the_lognormals_99th_percentile(rho, too_low):
    """Waits are drawn as geometric sums. A residual is a uniform share of a length-biased lognormal."""
    queue, generator, spread = mg.MG1(rho, mg.LogNormal(mean=1, scv=2)), np.random.default_rng(1), np.log(3)
    t, heads = queue.wait.ppf(0.99), generator.geometric(1 - rho, 400_000) - 1
    residuals = generator.random(heads.sum()) * generator.lognormal(spread / 2, spread**0.5, heads.sum())
    waits = np.bincount(np.repeat(np.arange(heads.size), heads), residuals, heads.size)
    assert np.mean(waits > t) / (rho / (1 - rho) * queue.residual.sf(t)) == approx(too_low, rel=0.07)


def test_the_explorer_finds_the_least_root_of_the_mm1_quadratic():
    explorer = explorers.which_root()
    law, loads, rates = explorer.controls
    for i, rho in enumerate(loads.values):
        for j, s in enumerate(rates.values):
            shown = explorer.picture([law.start, i, j]).readouts["Least root"]
            assert float(shown) == approx(np.roots([rho, -(rho + 1 + s), 1]).real.min(), abs=6e-4)
    assert predictions.break_in_overload().result == approx(100 / 1.25)
