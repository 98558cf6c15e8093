"""The model, Little's law, transforms, and residual time."""

from functools import cache

import numpy as np
from scipy import stats

import mg1edu as mg

from .algebra import same, using
from .compare import holds, holds_in_simulation
from .evaluate import Law, evaluate, quadrature
from .exact import RATE, general, mm1
from .printed import BY_LABEL, equation
from .reader import Claim, call, term
from .registry import check, checks
from .simulated import (
    QUEUE,
    TWO_SIZES,
    batches,
    inputs,
    is_the_condition_for_a_steady_state,
    moments_of,
    observed,
    run_of,
    short_run,
)

PIECES = 10**10
"""The Poisson process is taken as Chapter 1 builds it: a coin tossed in each of very many pieces of time."""


@checks("utilization", "pgf-moments", "lst-moments", "step-pgf", "step-lst")
@checks("mean-residual", "step-second-moment", "step-scv", "mean-excess", "two-residuals")
def in_a_general_queue(claims):
    holds(claims, general(), z=(0.3, 0.8), s=(0.4, 1.7))


@checks("step-mm1-balance", "mm1-law", "mm1-wait")
def in_mm1(claims):
    holds(claims, mm1(), n=range(5))


@check
def poisson_counts(claims):
    def arrivals(x):
        return Law(np.arange(30), stats.binom.pmf(np.arange(30), PIECES, RATE * x / PIECES))

    holds(claims, {"lambda": RATE, "arrivals": arrivals}, i=range(5), x=(0.7, 3.1))


@checks("exponential-gap", "step-memoryless")
def for_the_gap_between_arrivals(claims):
    gap = Law(np.array([]), cdf=lambda x: stats.geom.cdf(np.floor(x * PIECES), RATE / PIECES))
    holds(claims, {"lambda": RATE, "gap": gap}, x=(0.7, 3.1), u=(0.4, 1.9))


@check
def lindley(claims):
    arrival, service, start, _ = short_run()
    meaning = {"W_": (start - arrival).item, "S_": service.item, "G_": np.diff(arrival).item}
    holds(claims, meaning, i=range(1, 100))


@check
def little(claims):
    holds(claims, general())
    holds_in_simulation(claims, observed(QUEUE))


@check
def thm_little(prose):
    """It asks for neither Poisson arrivals nor any order of service."""
    assert not prose
    regular = mg.Gamma(mean=1 / QUEUE.arrival_rate, scv=0.5)
    holds_in_simulation(BY_LABEL["little"].claims, observed(QUEUE, 100_000, discipline="lifo", interarrival=regular))


@checks("step-triangles", "step-three-factors")
def on_a_sawtooth(claims):
    arrival, service, start, departure = (times[:40] for times in short_run())

    def remaining(u):
        return ((departure - u[:, None]) * ((start <= u[:, None]) & (u[:, None] < departure))).sum(axis=1)

    # The clock starts with the first service, so that no stretch at the start is without area.
    meaning = {
        "R": lambda u: remaining(u + start[0]),
        "M": lambda t: int((departure <= t + start[0]).sum()),
        "S_": dict(enumerate(service, 1)),
        "kinks": np.append(start, departure) - start[0],
    }
    empty = ((departure[:-1] + arrival[1:]) / 2)[departure[:-1] < arrival[1:]]
    holds(claims, meaning, t=empty[-3:] - start[0])


@cache
def _remaining_at_random_moments():
    run = run_of(TWO_SIZES)
    remaining = run.residual_at(moments_of(run))
    known = {**inputs(TWO_SIZES), "c": np.sqrt(TWO_SIZES.service.scv())}
    return batches(known, R=remaining, S_e=remaining[remaining > 0])


@check
def thm_mean_residual(prose):
    (premise,) = prose
    is_the_condition_for_a_steady_state(premise)
    holds_in_simulation(BY_LABEL["mean-residual"].claims, _remaining_at_random_moments())


@check
def length_biased(claims):
    """The service that covers a random moment has the printed density, tested through three of its tails."""
    (claim,) = claims
    assert claim.left == term("f^*(x)") and claim.relation == "="
    run = run_of(QUEUE)
    moments = moments_of(run)
    met = (run.residual_at(moments) + run.elapsed_at(moments))[run.residual_at(moments) > 0]
    for length in (0.5, 1.5, 2.3):
        nodes, weights = quadrature(length, QUEUE.service.ppf(1))
        tail = weights @ evaluate(claim.right, {**inputs(QUEUE), "f": QUEUE.service.pdf, "x": nodes})
        longer = Claim(term("P(S^* > y)"), "=", term("q"))
        holds_in_simulation([longer], batches({"y": length, "q": tail}, **{"S*": met}))


@check
def step_half_biased(claims):
    def biased(x):
        return evaluate(equation("length-biased").right, {**general(), "x": x})

    holds(claims, {**general(), "f*": biased})


@check
def thm_excess(prose):
    assert not prose
    first, second = BY_LABEL["mean-excess"].claims
    holds_in_simulation([first], _remaining_at_random_moments())
    same(using(second.left, "step-second-moment"), using(second.right, "step-scv"))


@check
def excess_density(claims):
    holds(claims, general(), x=(-0.5, 0, 0.6, 3.1))


@check
def thm_excess_density(prose):
    """It holds for a law with no density, and for the variable that the prose names."""
    (named,) = prose
    service = TWO_SIZES.service
    for time in (0.3, 2.5):
        nodes, weights = quadrature(time, max(service.values), service.values)
        tail = weights @ evaluate(
            equation("excess-density").right, {**inputs(TWO_SIZES), "bar F": service.sf, "x": nodes}
        )
        longer = Claim(call("Pr", call(">", named.left, time)), "=", term("q"))
        holds_in_simulation([longer], _remaining_at_random_moments(), q=[tail])
