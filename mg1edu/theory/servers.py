"""Chapter 13: the Lee–Longton approximation for M/G/m, and the exact waits that its error is measured by."""

import math

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from .._helpers.checks import Array
from ..laws import Moments, ServiceLaw
from .erlang import erlang_c
from .numerics.poisson import poisson_pmf


def approximate_wait(arrival_rate: float, service: ServiceLaw, servers: int) -> float:
    """The mean wait of M/M/m, times (1 + c²)/2. It is exact only for one server, or for exponential services."""
    load = arrival_rate * service.mean()
    return (1 + service.scv()) / 2 * erlang_c(servers=servers, load=load) * service.mean() / (servers - load)


def exact_wait(scv: float, servers: int, rho: float) -> float:
    """E[W] / E[S], for constant services if `scv` is 0, and otherwise for `Hyperexponential` ones."""
    if not (scv == 0 or 1 <= scv <= 20) or not 0 < rho <= 0.96:
        raise ValueError(f"the chains need scv = 0 or from 1 to 20, and 0 < rho ≤ 0.96; got {scv} and {rho}")
    load = servers * rho
    levels = servers + math.ceil(12 * (1 + 2 * scv * rho) / (1 - rho))  # far enough for the tail to have died away
    law = _constant(load, servers, levels) if scv == 0 else _hyperexponential(load, servers, levels, scv)
    return float(law @ np.maximum(np.arange(levels) - servers, 0)) / load  # Little's law


def approximation_error(scv: float, servers: int, rho: float) -> float:
    """The relative error: approximate wait / exact wait − 1."""
    return approximate_wait(servers * rho, Moments(mean=1, scv=scv), servers) / exact_wait(scv, servers, rho) - 1


def _constant(load: float, servers: int, levels: int) -> Array:
    """The law of N. One service time from now, those in service will have left, and nobody else will."""
    n = np.arange(levels)
    arrivals = n - np.maximum(n - servers, 0)[:, None]
    return _stationary(sparse.csr_array((arrivals >= 0) * poisson_pmf(np.maximum(arrivals, 0), np.array(load))))


def _hyperexponential(load: float, servers: int, levels: int, scv: float) -> Array:
    """The law of N. A service has a quick stage and perhaps a slow one. The state is (N, number in the slow one)."""
    share = (1 - math.sqrt((scv - 1) / (scv + 1))) / 2  # of the slow services, which bring half of the work
    quick, slow = 2 * (1 - share), 2 * share
    goes_on = share * (1 - slow / quick)
    width = servers + 1
    state = np.arange(levels * width)
    n, in_slow = np.divmod(state, width)
    in_quick = np.maximum(np.minimum(n, servers) - in_slow, 0)
    jumps = {
        width: load * (n < levels - 1),
        1: in_quick * quick * goes_on,
        -width: in_quick * quick * (1 - goes_on),
        -width - 1: in_slow * slow * (n > 0),
    }
    rates = np.concatenate(list(jumps.values()))
    origin, target = np.tile(state, len(jumps)), np.concatenate([state + jump for jump in jumps])
    moves = sparse.csr_array((rates[rates > 0], (origin[rates > 0], target[rates > 0])), shape=(state.size,) * 2)
    return _stationary(moves).reshape(levels, width).sum(axis=1)


def _stationary(moves: sparse.csr_array) -> Array:
    """Balance the flows of a chain, given its rates or its transition probabilities."""
    balance = (moves - sparse.diags_array(moves.sum(axis=1))).T.tocsc()
    weights = np.append(1, spsolve(balance[1:, 1:], -balance[1:, [0]].toarray().ravel()))
    return weights / weights.sum()
