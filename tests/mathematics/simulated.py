"""Seeded runs, cut into batches that each give the book's symbols a measured meaning."""

from functools import cache

import numpy as np

import mg1edu as mg

from . import exact
from .evaluate import Law, evaluate, quadrature

BATCHES = 40
RATE, SHORTEST, LONGEST = 0.44, 0.2, 2.8
QUEUE = mg.MG1(RATE, mg.Uniform(low=SHORTEST, high=LONGEST))
"""E[S] = 1.5, c² = 0.25 and ρ = 0.66. Bounded services keep a short run's noise low."""

TWO_SIZES = mg.MG1(0.28, mg.Discrete([0.6, 4.0], [0.8, 0.2]))
"""A law with no density: E[S] = 1.28, c² = 1.13 and ρ = 0.36."""

GENERAL = mg.MG1(
    exact.RATE,
    mg.Mixture([mg.Gamma(mean=n / rate, scv=1 / n) for _, n, rate in exact.STAGES], [part[0] for part in exact.STAGES]),
)
"""The queue that `exact.general` solves."""


@cache
def run_of(queue, customers=1_000_000, **options):
    return mg.simulate(queue, customers, rng=1, **options)


def moments_of(run):
    """Times at which to look at a run, as many as it has customers, chosen without regard to it."""
    return np.sort(np.random.default_rng(2).uniform(0, run.arrival[-1], len(run)))


def batches(known, **samples):
    """A meaning for each batch: what is `known`, and a stretch of each sample. A dict holds samples by index."""

    def stretch(sample, i):
        if isinstance(sample, dict):
            return {key: stretch(each, i) for key, each in sample.items()}
        size = len(sample) // BATCHES
        return Law(np.asarray(sample[i * size : (i + 1) * size], float))

    return [{**known, **stretch(samples, i)} for i in range(BATCHES)]


def law_of(service):
    if isinstance(service, mg.Uniform):
        nodes, weights = quadrature(service.ppf(0), service.ppf(1), np.arange(0, 10, 0.1))
        return Law(nodes, weights / weights.sum())
    values = np.array(service.values)
    return Law(values, np.diff(service.cdf(values), prepend=0))


def inputs(queue):
    """What is put into a run, as opposed to measured in it."""
    return {"lambda": queue.arrival_rate, "rho": queue.utilization, "S": law_of(queue.service)}


@cache
def observed(queue, customers=1_000_000, **options):
    """Times are taken over customers, and counts over random moments."""
    run = run_of(queue, customers, **options)
    present = run.number_at(moments_of(run))
    return batches(inputs(queue), W=run.wait, T=run.response, N=present, N_Q=np.maximum(present - 1, 0))


@cache
def short_run():
    """300 customers served in order by the clock, with no recursion for the waits."""
    generator = np.random.default_rng(3)
    arrival, service = np.cumsum(generator.exponential(2, 300)), generator.gamma(0.8, 1.9, 300)
    start, free = [], 0.0
    for comes, needs in zip(arrival, service, strict=True):
        start.append(max(comes, free))
        free = start[-1] + needs
    return arrival, service, np.array(start), np.array(start) + service


@cache
def _settles(load):
    run = mg.simulate(mg.MG1(load / QUEUE.service.mean(), QUEUE.service), 200_000, rng=4)
    return bool((run.wait[len(run) // 2 :] == 0).any())


def is_the_condition_for_a_steady_state(claim):
    """The premise is met by a queue that keeps emptying, and not by one that never does again."""
    assert claim.relation in ("<", ">"), f"{claim} must leave out the load at which the queue only just fails"
    for load in (0.3, 0.97, 1.03):
        meaning = {"lambda": load / QUEUE.service.mean(), "rho": load, "S": law_of(QUEUE.service)}
        left, right = evaluate(claim.left, meaning), evaluate(claim.right, meaning)
        assert (left < right if claim.relation == "<" else left > right) == _settles(load), f"{claim} at load {load}"
