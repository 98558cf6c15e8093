"""Departure points."""

import numpy as np

from .algebra import derivative, lam, put, rho, same, service_transform, slope_at, solved, using, z
from .compare import holds, holds_in_simulation
from .evaluate import evaluate
from .exact import general, mm1
from .printed import BY_LABEL, equation
from .reader import Claim, term
from .registry import check, checks
from .simulated import (
    BATCHES,
    QUEUE,
    TWO_SIZES,
    batches,
    inputs,
    is_the_condition_for_a_steady_state,
    moments_of,
    run_of,
    short_run,
)

POINTS = (0.35, 0.8)
EMPTY = term(r"\pi_0")


@checks("arrivals-pgf", "k-derivatives", "step-matrix", "step-sums-swapped")
def in_a_general_queue(claims):
    holds(claims, general(), z=POINTS)


@checks("arrivals-law", "stationary", "step-plain-recursion", "stable-recursion")
def for_each_count(claims):
    holds(claims, general(), i=range(4), j=range(4), n=range(1, 5))


@checks("step-geometric-arrivals", "step-mm1-pgf")
def in_mm1(claims):
    holds(claims, mm1(), i=range(4), z=POINTS)


@check
def chain_step(claims):
    arrival, _, start, departure = short_run()
    left_behind = arrival.searchsorted(departure) - np.arange(1, len(arrival) + 1)
    during = arrival.searchsorted(departure) - arrival.searchsorted(start, "right")
    holds(claims, {"Y_": left_behind.item, "A_": during.item}, m=range(1, 100))


@check
def transitions(claims):
    holds(claims, {**general(), "p_": general()["mathbf P"]}, i=range(5), j=range(5))


@check
def step_chain_pgf(claims):
    holds(claims, general(), z=POINTS)
    same(claims[0].right, EMPTY * term("K") + equation("step-sums-swapped").right)


@check
def cleared(claims):
    holds(claims, general(), z=POINTS)
    same(solved(claims[0].difference, r"\Pi"), solved(equation("step-chain-pgf").difference, r"\Pi"))


@check
def differentiated(claims):
    holds(claims, general(), z=POINTS)
    same(claims[0].difference, derivative(equation("cleared").difference, z))


def _at_one(difference):
    known = {claim.left: claim.right for claim in BY_LABEL["k-derivatives"].claims}
    return difference.subs(z, 1).subs({**known, term(r"\Pi(1)"): 1})


def _empty_share():
    return solved(_at_one(equation("differentiated").difference), r"\pi_0")


@check
def departure_transform(claims):
    """It solves the chain's equation, and is the transform that Chapter 4 finds."""
    holds(claims, general(), z=POINTS)
    same(claims[0].right, solved(equation("cleared").difference, r"\Pi").subs(EMPTY, _empty_share()))
    same(claims[0].right, equation("pk-transform").right)


@check
def thm_departure_transform(prose):
    (premise,) = prose
    is_the_condition_for_a_steady_state(premise)
    known = inputs(TWO_SIZES)
    seen = batches({**known, "tilde S": known["S"].transform}, Y=run_of(TWO_SIZES).left_by_departures())
    transform = using(equation("departure-transform").right, "k-from-transform")
    holds_in_simulation([Claim(term("E[z^Y]"), "=", transform)], seen, z=POINTS)


@check
def step_second_derivative(claims):
    holds(claims, general(), z=POINTS)
    same(claims[0].difference, derivative(equation("differentiated").difference, z))


@check
def step_at_one(claims):
    holds(claims, general())
    same(claims[0].difference, _at_one(equation("step-second-derivative").difference).subs(EMPTY, _empty_share()))


@check
def departure_mean(claims):
    """It follows from the step before, from differentiating the transform, and from Chapter 3 by Little's law."""
    holds(claims, general())
    mean = claims[0].right
    same(mean, solved(equation("step-at-one").difference, r"\Pi'(1)"))
    transform = put(using(equation("departure-transform").right, "k-from-transform"), {"tilde S": service_transform})
    same(mean, slope_at(transform.subs(term("E[S]"), rho / lam), z, 1))
    same(mean, rho + lam * equation("pk").right)


def _three_views(queue):
    run = run_of(queue)
    views = {"a_": run.seen_by_arrivals(), "p_": run.number_at(moments_of(run)), "pi_": run.left_by_departures()}
    shares = {name: [np.bincount(part) / len(part) for part in np.split(seen, BATCHES)] for name, seen in views.items()}
    return [{name: shares[name][i].item for name in views} for i in range(BATCHES)]


@check
def three_views(claims):
    holds_in_simulation(claims, _three_views(QUEUE), n=range(4))


@check
def thm_three_views(prose):
    premise, count = prose
    is_the_condition_for_a_steady_state(premise)
    assert count == Claim(term("n"))
    holds_in_simulation(BY_LABEL["three-views"].claims, _three_views(TWO_SIZES), n=range(3))


def _crossings():
    """Counts from a moment at which the system is not empty, and is about to change."""
    arrival, _, _, departure = short_run()
    served = np.arange(len(arrival))
    found, left = served - departure.searchsorted(arrival), arrival.searchsorted(departure) - served - 1
    origin = arrival[np.argmax(found == 2)] - 1e-6

    def between(times, t):
        return int(((origin < times) & (times <= origin + t)).sum())

    return {
        "U": lambda t: between(arrival, t),
        "D": lambda t: between(departure, t),
        "U_": lambda n, t: between(arrival[found == n], t),
        "D_": lambda n, t: between(departure[left == n], t),
        "N": lambda t: int((arrival <= origin + t).sum() - (departure <= origin + t).sum()),
    }


@check
def step_crossings(claims):
    (claim,) = claims
    meaning, times = _crossings(), range(20, 200, 7)
    holds(claims, meaning, n=range(4), t=times)
    assert any(evaluate(claim.left - claim.right, {**meaning, "n": 0, "t": t}) == 0 for t in times), "a slack bound"


@check
def step_crossing_ratio(claims):
    holds(claims, _crossings(), n=range(4), t=range(20, 200, 17))
