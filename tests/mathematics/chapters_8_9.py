"""Other disciplines, vacations and set-up times. The left sides are measured in simulated runs."""

from dataclasses import replace
from functools import cache

import numpy as np

import mg1edu as mg

from .algebra import rho, same, solved, using
from .compare import holds, holds_in_simulation
from .printed import BY_LABEL, equation, in_prose
from .reader import Claim, call, term
from .registry import check, checks
from .simulated import (
    LONGEST,
    QUEUE,
    RATE,
    SHORTEST,
    TWO_SIZES,
    batches,
    inputs,
    is_the_condition_for_a_steady_state,
    law_of,
    moments_of,
    observed,
    run_of,
)

CUSTOMERS = 400_000
CLASSES = (
    mg.MG1(0.21, mg.Uniform(low=0.3, high=1.9)),
    mg.MG1(0.10, mg.Uniform(low=0.4, high=3.0)),
    mg.MG1(0.17, mg.Uniform(low=0.1, high=2.5)),
)
"""Their loads are 0.23, 0.17 and 0.22."""

SIZES, BAND = (1.2, 2.4), 0.1
ABSENCE = mg.Uniform(low=0.5, high=6.1)
SLOTTED = mg.MG1(0.45, mg.Deterministic(1.4))


@check
def mean_work(claims):
    """The work is added up from what each job has left, under an order that is not FIFO."""
    run = run_of(QUEUE, CUSTOMERS, discipline="sjf")
    moments, order = moments_of(run), np.argsort(run.start)
    arrived = np.append(0, np.cumsum(run.service))[run.arrival.searchsorted(moments)]
    begun = np.append(0, np.cumsum(run.service[order]))[run.start[order].searchsorted(moments)]
    holds_in_simulation(claims, batches(inputs(QUEUE), V=arrived - begun + run.residual_at(moments)))


@check
def lifo_second_moment(claims):
    # At a low load, since the second moment of a LIFO wait settles slowly.
    queue = mg.MG1(0.24, QUEUE.service)
    waits = {order.upper(): {"W": run_of(queue, CUSTOMERS, discipline=order).wait} for order in ("lifo", "fifo")}
    holds_in_simulation(claims, batches(inputs(queue), **waits))


@cache
def _classes(discipline):
    run = run_of(CLASSES, CUSTOMERS, discipline=discipline)
    loads = [each.utilization for each in CLASSES]
    known = {
        "classes": len(CLASSES),
        "rho": sum(loads),
        "rho_": dict(enumerate(loads, 1)),
        "sigma_": dict(enumerate(np.cumsum([0, *loads]))),
        "lambda_": {k: each.arrival_rate for k, each in enumerate(CLASSES, 1)},
        "S_": {k: law_of(each.service) for k, each in enumerate(CLASSES, 1)},
    }
    members = {k + 1: run.priority == k for k in range(len(CLASSES))}
    samples = {
        "W_": {k: run.wait[chosen] for k, chosen in members.items()},
        "T_": {k: run.response[chosen] for k, chosen in members.items()},
    }
    if discipline == "priority":
        samples |= {"R": run.residual_at(moments_of(run)), "FIFO": {"W": run_of(CLASSES, CUSTOMERS).wait}}
    else:  # the work that a set of classes finds is their wait, if they are served alone and in order
        above = {k: run.priority < k for k in members}
        samples["V_"] = {k: mg.replay(run.arrival[chosen], run.service[chosen]).wait for k, chosen in above.items()}
    return batches(known, **samples)


@checks("step-class-residual", "step-top-class", "step-second-class", "conservation-law")
def with_priorities(claims):
    holds_in_simulation(claims, _classes("priority"))


@check
def priority_wait(claims):
    """It is measured for three classes, and for the first two it solves the steps before."""
    holds_in_simulation(claims, _classes("priority"), k=(1, 2, 3))
    second = using(solved(equation("step-second-class").difference, "E[W_2]"), "step-top-class")
    for k, wait in enumerate((equation("step-top-class").right, second), 1):
        printed = claims[0].right.subs(term("k"), k)
        same(printed.subs({call("sigma_", n): sum(call("rho_", i + 1) for i in range(n)) for n in range(3)}), wait)


@check
def thm_priority(prose):
    """Its σ are those with which the formula is true."""
    holds(prose, _classes("priority")[0], k=(1, 2, 3))


def _with_its_residual(claim):
    residual = in_prose("preemptive-priority", "E[R_k] =")
    return replace(claim, right=claim.right.subs(residual.left, residual.right))


@check
def step_class_work(claims):
    holds_in_simulation(list(map(_with_its_residual, claims)), _classes("preemptive-priority"), k=(1, 2, 3))


@check
def preemptive_priority(claims):
    """It is measured, and is the backlog of the step before, stretched by the more urgent classes."""
    (claim,) = claims
    holds_in_simulation([_with_its_residual(claim)], _classes("preemptive-priority"), k=(1, 2, 3))
    backlog = using(term("E[V_k] + E[S_k]"), "step-class-work")
    same(claim.right, equation("clearing-time").right.subs({term("x"): backlog, rho: term(r"\sigma_{k-1}")}))


def _load_below(x):
    """The work that the jobs up to each size bring in a minute, added up over a fine list of sizes."""
    edges = np.linspace(SHORTEST, LONGEST, 26_001)
    work = RATE * (edges[1:] + edges[:-1]) / 2 / (len(edges) - 1)
    return np.interp(x, edges, np.append(0, np.cumsum(work)))


@check
def step_load_below(claims):
    meaning = {"lambda": RATE, "rho": _load_below, "f": QUEUE.service.pdf, "kinks": [SHORTEST, LONGEST]}
    holds(claims, meaning, x=(*SIZES, LONGEST))


@cache
def _by_size(discipline, queue=QUEUE, sizes=SIZES):
    """The jobs of size x are those within `BAND` of it."""
    run = run_of(queue, CUSTOMERS, discipline=discipline)
    near = {size: np.abs(run.service - size) < BAND for size in sizes}
    samples = {
        "W": {size: run.wait[chosen] for size, chosen in near.items()},
        "T": {size: run.response[chosen] for size, chosen in near.items()},
    }
    if discipline == "sjf":
        samples["R"] = run.residual_at(moments_of(run))
    return batches({**inputs(queue), "kinks": [SHORTEST]}, **samples)


def loads_by_size(queue):
    """ρ(x) and ρ(x⁻), for a law that takes only certain values."""
    law = law_of(queue.service)
    loads = queue.arrival_rate * law.weights * law.values
    return {
        "rho": lambda x: np.greater_equal.outer(x, law.values) @ loads,
        "rho-": lambda x: np.greater.outer(x, law.values) @ loads,
        "kinks": law.values,
    }


def _with_and_without_a_density(claims, discipline):
    smooth = {"rho": _load_below, "rho-": _load_below}
    holds_in_simulation(claims, [batch | smooth for batch in _by_size(discipline)], x=SIZES)
    sizes, lumpy = tuple(TWO_SIZES.service.values), loads_by_size(TWO_SIZES)
    holds_in_simulation(claims, [batch | lumpy for batch in _by_size(discipline, TWO_SIZES, sizes)], x=sizes)


@check
def sjf_wait(claims):
    _with_and_without_a_density(claims, "sjf")


@check
def ps_response(claims):
    for discipline in ("plifo", "ps"):
        holds_in_simulation(claims, _by_size(discipline), x=SIZES)


@checks("step-stack", "stack-law")
def under_preemptive_lifo_and_sharing(claims):
    for discipline in ("plifo", "ps"):
        seen = [
            {**batch, "p_": dict(enumerate(np.bincount(batch["N"].values.astype(int)) / batch["N"].values.size))}
            for batch in observed(QUEUE, CUSTOMERS, discipline=discipline)
        ]
        holds_in_simulation(claims, seen, n=(1, 2, 3))


@check
def srpt_response(claims):
    _with_and_without_a_density(claims, "srpt")


@cache
def _with_vacations():
    run = run_of(QUEUE, CUSTOMERS, vacation=ABSENCE)
    # A vacation during which someone arrives ends with the start of a service.
    changes = np.sort(np.append(run.start, run.departure))
    remaining = changes[changes.searchsorted(run.arrival, "right")] - run.arrival
    return batches({**inputs(QUEUE), "V": law_of(ABSENCE)}, W=run.wait, R=remaining)


@checks("step-vacation-residual", "step-vacation-line")
def with_vacations(claims):
    holds_in_simulation(claims, _with_vacations())


@check
def vacation_wait(claims):
    holds_in_simulation(claims, _with_vacations())
    same(claims[0].right, equation("step-vacation-residual").right / (1 - rho))


@check
def thm_vacations(prose):
    """The vacations may have any law, and the load may be low."""
    (premise,) = prose
    is_the_condition_for_a_steady_state(premise)
    queue, vacation = mg.MG1(0.2, QUEUE.service), mg.Discrete([0.9, 7.0], [0.75, 0.25])
    seen = batches({**inputs(queue), "V": law_of(vacation)}, W=run_of(queue, 100_000, vacation=vacation).wait)
    holds_in_simulation(BY_LABEL["vacation-wait"].claims, seen)


@check
def vacation_decomposition(claims):
    """The two sides have the same distribution function, when the parts on the right are drawn independently."""
    (claim,) = claims
    assert claim.remark == ("in law",)
    generator = np.random.default_rng(5)
    ends = np.cumsum(ABSENCE.rvs(CUSTOMERS, rng=generator))
    moments = generator.uniform(0, ends[-1], CUSTOMERS)
    seen = batches(
        {},
        W=run_of(QUEUE, CUSTOMERS, vacation=ABSENCE).wait,
        W_={0: run_of(QUEUE).wait[-CUSTOMERS:]},
        V_e=ends[ends.searchsorted(moments)] - moments,
    )
    left, right = (call("Pr", call("<=", side, term("t"))) for side in (claim.left, claim.right))
    holds_in_simulation([Claim(left, claim.relation, right)], seen, t=(1.5, 4, 8))


@check
def slotted_wait(claims):
    """A link that sends at most one packet at each tick, with no word of vacations."""
    slot, arrival = SLOTTED.service.mean(), run_of(SLOTTED, CUSTOMERS).arrival
    earlier = np.arange(CUSTOMERS)
    tick = earlier + np.maximum.accumulate(np.ceil(arrival / slot) - earlier)
    known = {"rho": SLOTTED.utilization, "d": slot}
    measured, simplified = claims
    holds_in_simulation([measured], batches(known, W=tick * slot - arrival))
    holds([simplified], known)


@check
def setup_wait(claims):
    run = run_of(QUEUE, CUSTOMERS, setup=ABSENCE)
    holds_in_simulation(claims, batches({**inputs(QUEUE), "U": law_of(ABSENCE)}, W=run.wait))
