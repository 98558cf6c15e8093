"""Queues solved as Markov chains, state by state, with none of the book's closed formulas or its library."""

import numpy as np
from scipy import linalg, optimize, stats

from . import departure_chain

COUNTS = np.arange(4000)


def arrivals_during(rate, mean, scv=0):
    """The law of the number of Poisson arrivals in a gamma time, or in a constant one if `scv` is 0."""
    if scv == 0:
        return stats.poisson.pmf(COUNTS, rate * mean)
    return stats.nbinom.pmf(COUNTS, 1 / scv, 1 / (1 + rate * mean * scv))


def after_vacations(during_one):
    """The number present when service resumes: vacations repeat until someone has come."""
    return np.append(0, during_one[1:]) / during_one[1:].sum()


def after_setup(during_it):
    """The number present when service resumes: the one who woke the server, and those who came since."""
    return np.append(0, during_it[:-1])


def left_behind(per_service, opening=(0, 1)):
    """The law at departures, over `COUNTS`. `opening` is the law of the number present when service resumes."""
    return departure_chain.padded(departure_chain.left_behind(per_service, opening), COUNTS.size)


def mean_stay(rate, per_service, opening=(0, 1)):
    """Under FIFO, those left behind are the arrivals during the stay."""
    return left_behind(per_service, opening) @ COUNTS / rate


def gamma_wait(rate, mean, scv=0, opening=(0, 1)):
    return mean_stay(rate, arrivals_during(rate, mean, scv), opening) - mean


def gamma_wait_variance(rate, mean, scv=0):
    law = left_behind(arrivals_during(rate, mean, scv))
    stay_variance = (law @ (COUNTS * (COUNTS - 1)) - (law @ COUNTS) ** 2) / rate**2
    return stay_variance - scv * mean**2


def services_until_empty(per_service, states=500):
    """The mean and the variance of the number of services, indexed by the number present at the start."""
    steps = linalg.toeplitz(np.pad(per_service[1::-1], (0, states - 2)), per_service[1 : states + 1])
    factors = linalg.lu_factor(np.eye(states) - steps)
    mean = linalg.lu_solve(factors, np.ones(states))
    square = linalg.lu_solve(factors, 2 * mean - 1)
    return np.append(0, mean), np.append(0, square - mean**2)


def mm1_tail(rate, mean, t, own_services=0):
    """P(W > t), or P(T > t) with one's own service: each customer found is one exponential stage."""
    found = left_behind(arrivals_during(rate, mean, 1))
    return found @ stats.poisson.cdf(COUNTS + own_services - 1, t / mean)


def md1_cdf(rho, t):
    """P(W <= t) for services of length 1, as a sum of positive terms.

    Look at the line 1 - frac(t) before the arrival. Those in it, and those who join before the arrival,
    must number at most floor(t).
    """
    present = left_behind(arrivals_during(rho, 1))
    waiting = np.append(present[:2].sum(), present[2:])
    whole = int(t)
    return waiting[: whole + 1] @ stats.poisson.cdf(whole - COUNTS[: whole + 1], rho * (whole + 1 - t))


def heavy_traffic_wait(gap_scv, service_scv):
    """The limit of (1 - ρ) E[W]/E[S], from the rate θ at which E[exp(θ(S - G))] = 1, for gamma laws."""

    def log_mgf(theta, mean, scv):
        return -np.log1p(-theta * mean * scv) / scv if scv else theta * mean

    def scaled(spare):
        def growth(theta):
            return log_mgf(theta, 1, service_scv) + log_mgf(-theta, 1 / (1 - spare), gap_scv)

        return spare / optimize.brentq(growth, spare / 100, 100 * spare, xtol=1e-18)

    return 2 * scaled(1e-5) - scaled(2e-5)  # cancels the error that is linear in 1 - ρ
