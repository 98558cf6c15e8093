"""Rules of thumb, each held to what the chapter promises of it."""

from functools import cache

import numpy as np
from numpy.polynomial import Polynomial
from scipy import sparse, stats
from scipy.sparse.linalg import splu

from .compare import close, holds, holds_in_simulation
from .evaluate import Law, evaluate
from .exact import STAGES, Chain, general
from .reader import Claim, term
from .registry import check
from .simulated import batches


@cache
def _customers_per_independent_value(load, states=3000):
    """The sum of the autocorrelations, over all lags, of the number that departures leave behind."""
    arrivals = Chain(load * general()["mu"], STAGES).arrivals_in_a_service()[:50]
    before, joining = (grid.ravel() for grid in np.indices((states, len(arrivals))))
    after = np.minimum(np.maximum(before - 1, 0) + joining, states - 1)
    step = sparse.csc_array((arrivals[joining], (before, after)))
    until_empty = splu(sparse.eye_array(states - 1, format="csc") - step[1:, 1:])
    law = np.append(1, until_empty.solve(step[[0], 1:].toarray()[0], "T"))
    law /= law.sum()
    deviation = np.arange(states) - law @ np.arange(states)
    future = np.append(0, until_empty.solve(deviation[1:]))
    return 2 * (law @ (deviation * future)) / (law @ deviation**2) - 1


@check
def relaxation(claims):
    """A run has one independent value for every 2 n₀ customers, the more exactly the higher the load."""
    (claim,) = claims
    assert claim.relation == "="
    for load in (0.97, 0.99):
        meaning = {"rho": load, "c": general()["c"], "n_": {0: _customers_per_independent_value(load) / 2}}
        assert close(evaluate(claim.left, meaning), evaluate(claim.right, meaning), within=2 * (1 - load))


@check
def batch_means(claims):
    """Its two ends hold the true mean of independent normal batch means 95% of the time."""
    (claim,) = claims
    assert claim.relation is None
    truth, count = 3.7, 4
    means = np.random.default_rng(6).normal(truth, 0.6, (400_000, count))
    meaning = {
        "b": count,
        "mean": means.mean(axis=1),
        "st. dev. of the batch means": means.std(axis=1, ddof=1),
        "t_": lambda freedom: stats.t.ppf(0.975, freedom),
    }
    low, high = (evaluate(claim.left, {**meaning, "±": sign}) for sign in (-1, 1))
    missed = batches({}, m=(truth < low) | (high < truth))
    holds_in_simulation([Claim(term("E[m]"), "=", term("0.05"))], missed)


def erlang_wait(gap_stages, service_stages, load, mean_service):
    """The exact mean wait when gaps and services are both Erlang, from the Wiener–Hopf factorization.

    The wait's transform has a pole at each root of E[exp(r (S − G))] = 1 in the right half-plane, and a zero
    for each stage of the service.
    """
    gap = Polynomial([1, mean_service / load / gap_stages]) ** gap_stages
    service = Polynomial([1, -mean_service / service_stages]) ** service_stages
    roots = Polynomial((gap * service).coef[1:]).roots()
    return np.sum(1 / roots[roots.real > 0]).real - mean_service


@check
def kingman(claims):
    """It is exact for Poisson arrivals, and its relative error vanishes as the load nears 1."""
    (claim,) = claims
    assert claim.relation == "≈"
    holds([Claim(claim.left, "=", claim.right)], {**general(), "c_a": 1, "c_s": general()["c"]})
    for load in (0.99, 0.9999):
        times = {"W": Law(np.array([erlang_wait(3, 2, load, 1.5)])), "S": Law(np.array([1.5]))}
        meaning = {**times, "rho": load, "c_a": 3**-0.5, "c_s": 2**-0.5}
        assert close(evaluate(claim.left, meaning), evaluate(claim.right, meaning), within=1 - load)
