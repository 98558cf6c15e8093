"""What the equations are held against can be trusted, and can tell quantities apart."""

from itertools import combinations

import pytest
from quick import sample

import mg1edu as mg

from .chapter_10 import erlang_wait
from .compare import TooRough, close, holds_in_simulation
from .evaluate import evaluate
from .exact import general
from .reader import Claim, read, term
from .simulated import GENERAL, QUEUE, TWO_SIZES, batches, inputs, observed, run_of

CONFUSABLE = r"1 2 \frac12 \lambda \rho 1-\rho E[S] E[S]^2 E[S^2] \operatorname{Var}(S) \operatorname{Var}(S)/E[S]^2"


@pytest.mark.parametrize("queue", [GENERAL, QUEUE, TWO_SIZES], ids=["general", "uniform", "two sizes"])
def test_no_two_quantities_coincide(queue):
    meaning = general() if queue is GENERAL else inputs(queue)
    values = {tex: evaluate(term(tex), meaning) for tex in CONFUSABLE.split()}
    assert [pair for pair in combinations(values, 2) if close(*map(values.get, pair), within=0.03)] == []


@sample(2)
@pytest.mark.parametrize("name", ["W", "T", "N", "B", "C", "R"])
def test_the_solved_chain_is_the_queue_that_is_simulated(name):
    run = run_of(GENERAL)
    periods = run.busy_periods()
    seen = {"W": run.wait, "T": run.response, "N": run.seen_by_arrivals(), "B": periods.length, "C": periods.customers}
    sample = seen[name] if name in seen else run.residual_at(run.arrival - 1e-6)
    mean = term(f"E[{name}]")
    holds_in_simulation([Claim(mean, "=", term("m"))], batches({}, **{name: sample}), m=[evaluate(mean, general())])


def test_the_wait_with_erlang_gaps_is_the_simulated_one():
    run = run_of(mg.MG1(0.5, mg.Gamma(mean=1.5, scv=1 / 2)), interarrival=mg.Gamma(mean=2, scv=1 / 3))
    holds_in_simulation(read("E[W] = m"), batches({}, W=run.wait), m=[erlang_wait(3, 2, 0.75, 1.5)])


def test_a_short_run_confirms_nothing():
    with pytest.raises(TooRough):
        holds_in_simulation(read(r"E[N] = \lambda E[T]"), observed(QUEUE, 400))
