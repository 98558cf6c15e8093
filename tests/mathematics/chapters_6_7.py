"""Busy periods, and the distribution of the wait."""

from itertools import pairwise

import numpy as np
import sympy as sp
from scipy import optimize, stats

import mg1edu as mg

from .algebra import as_function, derivative, lam, put, rho, s, same, service_transform, slope_at, solved, using, z
from .compare import close, holds, holds_in_simulation
from .evaluate import Law, evaluate
from .exact import general, mm1, served_in_a_busy_period
from .printed import BY_LABEL, equation, in_prose
from .reader import Claim, call, term
from .registry import check, checks
from .simulated import (
    GENERAL,
    TWO_SIZES,
    batches,
    inputs,
    is_the_condition_for_a_steady_state,
    observed,
    run_of,
    short_run,
)

RATES = (0.3, 1.7)
CONSTANT = mg.MG1(0.5, mg.Deterministic(1.4))


@checks("step-cycle", "busy-customers", "busy-transform", "step-left-behind", "step-excess-transform")
@checks("busy-second-moment", "geometric-sum", "step-random-sum-variance")
def in_a_general_queue(claims):
    holds(claims, general(), s=RATES, z=(0.35, 0.8))


@checks("step-mm1-wait-transform", "mm1-tail")
def in_mm1(claims):
    holds(claims, mm1(), s=RATES, t=(0, 0.7, 6))


@check
def empty_share(claims):
    holds([*claims, Claim(claims[0].left, "=", term("p_0"))], general(), n=(7, 1000))


@check
def busy_period(claims):
    holds(claims, general())
    same(using(claims[0].right, "utilization"), using(solved(equation("step-cycle").difference, "E[B]"), "utilization"))


@check
def busy_branching(claims):
    """Each busy period of a run, by the clock, against the service of its first customer's families."""
    arrival, service, start, departure = short_run()

    def children(i):
        return np.flatnonzero((start[i] < arrival) & (arrival < departure[i]))

    def family(i):
        return service[i] + sum(map(family, children(i)))

    firsts = np.flatnonzero(start == arrival)
    for first, following in pairwise(firsts):
        families = np.array([family(child) for child in children(first)])
        meaning = {"B": departure[following - 1] - arrival[first], "S": service[first], "A": len(families)}
        holds(claims, {**meaning, "B_": lambda n, families=families: families[n - 1 : n].sum()})


@check
def clearing_time(claims):
    """A backlog of one service takes a busy period to clear."""
    holds(claims, general(), x=(0.4, 3))
    holds([Claim(claims[0].right.subs(term("x"), term("E[S]")), "=", term("E[B]"))], general())


@check
def step_given_service(claims):
    """Averaged over the first service, it is the transform of the busy period."""
    (claim,) = claims
    assert claim.relation is None
    holds([Claim(call("E", claim.left.subs(term("x"), term("S"))), "=", term(r"\tilde B"))], general(), s=RATES)


@check
def thm_busy(prose):
    (premise,) = prose
    is_the_condition_for_a_steady_state(premise)
    known = inputs(TWO_SIZES)
    seen = batches({**known, "tilde S": known["S"].transform}, B=run_of(TWO_SIZES).busy_periods().length)
    seen = [{**batch, "tilde B": batch["B"].transform} for batch in seen]
    holds_in_simulation(BY_LABEL["busy-transform"].claims, seen, s=RATES)


@check
def busy_iteration(claims):
    """In order of arrival, a generation ends when the last of those who came during the one before has left."""
    run, known = run_of(TWO_SIZES), inputs(TWO_SIZES)
    periods = run.busy_periods()
    lasts = np.cumsum(periods.customers) - 1
    reached, over = lasts - periods.customers + 1, {0: np.zeros(lasts.size)}
    for generations in (1, 2, 3):
        over[generations] = reached == lasts
        reached = run.arrival.searchsorted(run.departure[reached]) - 1
    for rate in (0, 0.3):
        counted = {n: ended * np.exp(-rate * periods.length) for n, ended in over.items()}
        seen = [
            {**batch, "b_": {n: law.values.mean() for n, law in batch["b_"].items()}}
            for batch in batches({**known, "tilde S": known["S"].transform}, b_=counted)
        ]
        holds_in_simulation(claims, seen, s=[rate], n=(0, 1, 2))


@check
def step_busy_second_derivative(claims):
    (claim,) = claims
    busy = equation("busy-transform")
    (argument,) = busy.right.args
    slope = in_prose("busy-transform", r"u' = 1 - ")
    same(slope.right, derivative(argument, s))
    written_out = claim.difference.subs({term("u"): argument, slope.left: slope.right})
    same(written_out, derivative(derivative(busy.difference, s), s))


@check
def step_busy_collected(claims):
    (claim,) = claims
    assert claim.left == term(r"\tilde B''")
    same(claim.right, solved(equation("step-busy-second-derivative").difference, r"\tilde B''"))


@check
def busy_variance(claims):
    """It follows from the first two derivatives of the busy-period equation at zero."""
    holds(claims, general())
    first, second = term("E[B]"), term("E[B^2]")
    series = {"tilde B": lambda s: 1 - first * s + second * s**2 / 2, "tilde S": service_transform}
    curvature = sp.diff(put(equation("busy-transform").difference, series), s, 2).subs(s, 0)
    variance = using(solved(curvature, "E[B^2]") - first**2, "busy-period", "step-second-moment", "utilization")
    same(using(claims[0].right, "utilization"), variance)


@check
def busy_count_law(claims):
    """The busy periods of a run, against the arrivals during services that are drawn afresh."""
    generator, served = np.random.default_rng(6), run_of(TWO_SIZES).busy_periods().customers
    children = {
        i: generator.poisson(TWO_SIZES.arrival_rate * TWO_SIZES.service.rvs(served.size, rng=generator))
        for i in (1, 2, 3)
    }
    holds_in_simulation(claims, batches({}, C=served, A_=children), n=(1, 2, 3))


@check
def borel(claims):
    load = CONSTANT.utilization
    holds(claims, {"rho": load, "C": served_in_a_busy_period(stats.poisson.pmf(range(30), load))}, n=range(1, 7))


@check
def step_response_transform(claims):
    holds(claims, general(), s=RATES)
    same(
        claims[0].right, using(equation("departure-transform").right, "k-from-transform").subs(z, 1 - s / lam).expand()
    )


@check
def wait_transform(claims):
    holds(claims, general(), s=RATES)
    same(claims[0].right * term(r"\tilde S(s)"), equation("step-response-transform").right)
    same(-_wait_transform_at_zero(1), equation("pk").right)


def _wait_transform_at_zero(order):
    transform = put(equation("wait-transform").right, {"tilde S": service_transform})
    return slope_at(transform.subs(term("E[S]"), rho / lam), s, 0, order)


@check
def thm_wait_transform(prose):
    (premise,) = prose
    is_the_condition_for_a_steady_state(premise)
    seen = [
        {**batch, "tilde S": batch["S"].transform, "tilde W": batch["W"].transform} for batch in observed(TWO_SIZES)
    ]
    holds_in_simulation(BY_LABEL["wait-transform"].claims, seen, s=RATES)


@check
def wait_variance(claims):
    holds(claims, general())
    same(using(claims[0].right, "pk"), _wait_transform_at_zero(2) - _wait_transform_at_zero(1) ** 2)


@check
def mm1_percentile(claims):
    def exceeded_by(share):
        return optimize.brentq(lambda t: 1 - mm1()["W"].cdf(t) - share, 0, 100, xtol=1e-12)

    holds(claims, {**mm1(), "t_": exceeded_by}, varepsilon=(0.01, 0.3))


@check
def erlang_sum(claims):
    (claim,) = claims
    written_out = put(claim.right, {"y_": as_function(in_prose("erlang-sum", "y_k ="))})
    known = {"lambda": CONSTANT.arrival_rate, "rho": CONSTANT.utilization, "d": CONSTANT.service.mean()}
    seen = batches(known, W=run_of(CONSTANT).wait)
    holds_in_simulation([Claim(claim.left, claim.relation, written_out)], seen, t=(0, 0.9, 2.3, 5.1))


def _sides(claim, queue, **meaning):
    """The tail of the wait is the library's, which inverts the transform numerically."""
    assert claim.relation == "≈"
    mean = np.array([queue.wait.mean()])
    meaning |= {"W": Law(mean, cdf=queue.wait.cdf), "S_e": Law(np.array([]), cdf=queue.residual.cdf)}
    return (evaluate(side, {**meaning, "rho": queue.utilization}) for side in (claim.left, claim.right))


@check
def heavy_traffic(claims):
    (claim,) = claims
    assert claim.remark[:2] == ("as", rho) and 0 < claim.remark[2] <= 1, "no queue has that limit"
    for distance in (1e-2, 1e-3):
        queue = mg.MG1((float(claim.remark[2]) - distance) / GENERAL.service.mean(), GENERAL.service)
        for multiple in (0.4, 2.5):
            assert close(*_sides(claim, queue, t=multiple * queue.wait.mean()), within=3 * distance)


@check
def heavy_tail(claims):
    (claim,) = claims
    assert claim.remark == ("as", term("t"), sp.oo)
    queue = mg.MG1(0.55, mg.Pareto(mean=1.2, shape=2.5))
    for t in (1e3, 1e4):
        assert close(*_sides(claim, queue, t=t), within=20 / t)
