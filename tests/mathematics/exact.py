"""Queues solved without any formula from the book.

A service made of exponential stages turns the queue into a Markov chain in (number present, stage), which
linear algebra solves to rounding error. Every quantity that the chapters name is read off that chain.
"""

from functools import cache, lru_cache

import numpy as np
from scipy import linalg, sparse, special

from .evaluate import HORIZON, Law, quadrature

LEVELS = 160
RATE = 0.55
STAGES = ((0.7, 2, 4.0), (0.3, 2, 0.7))
"""Erlang laws to mix, as (weight, stages, rate). They give E[S] = 1.21, c² = 1.70 and ρ = 0.66."""


def _poisson(mean, count):
    n, mean = np.arange(count), np.asarray(mean, float)[..., None]
    return np.exp(special.xlogy(n, mean) - mean - special.gammaln(n + 1))


def _uniformized(generator):
    """A rate, and the step that takes the chain's row vector on by one tick of a Poisson clock with that rate."""
    rate = -generator.diagonal().min()
    return rate, sparse.csr_array(np.eye(len(generator)) + generator.T / rate)


def _time_to_absorption(start, generator):
    """Its law and its density. What `start` lacks of 1 is an atom at zero."""
    rate, step = _uniformized(generator)
    alive, state = [start.sum()], start
    while alive[-1] > 1e-16:
        state = step @ state
        alive.append(state.sum())
    ending = -np.diff(alive) * rate

    def density(x):
        return (np.asarray(x) >= 0) * (_poisson(rate * np.abs(x), len(ending)) @ ending)

    def cdf(x):
        return 1 - _poisson(rate * x, len(alive)) @ alive if x >= 0 else 0

    nodes, weights = quadrature(0, 10 + 1.5 * len(alive) / rate)
    return Law(np.append(0, nodes), np.append(1 - alive[0], weights * density(nodes)), cdf), density


def _by_index(values):
    return lambda i: values[i] if 0 <= i < len(values) else 0.0


def _count(probabilities):
    return Law(np.arange(len(probabilities)), probabilities)


def served_in_a_busy_period(arrivals):
    """The law of C, by following the number present from one departure to the next until it is zero."""
    present, ends = np.array([1.0]), [0.0]
    while present.sum() > 1e-15:
        left = np.convolve(present, arrivals)[:LEVELS]
        ends.append(left[0])
        present = left[1:]
    return _count(np.array(ends))


class Chain:
    def __init__(self, rate, mixture):
        self.rate, self.mixture = rate, mixture
        self.first_stage = np.concatenate([weight * np.eye(n)[0] for weight, n, _ in mixture])
        self.stages = linalg.block_diag(*(speed * (np.eye(n, k=1) - np.eye(n)) for _, n, speed in mixture))
        self.finish = -self.stages.sum(axis=1)
        up = np.eye(LEVELS, k=1)
        self.arrive = rate * np.kron(up - np.diag(up.sum(axis=1)), np.eye(len(self.stages)))
        self.serve = np.kron(np.eye(LEVELS), self.stages)
        self.hand_over = np.kron(up.T, np.outer(self.finish, self.first_stage))
        self.busy = self.arrive + self.serve + self.hand_over
        # One cycle is an idle period and a busy one, and shares of time are shares of a cycle.
        stay = linalg.solve(-self.busy.T, self.starting_with(1))
        cycle = 1 / rate + stay.sum()
        self.empty, self.state = 1 / rate / cycle, stay / cycle
        self.one_service = linalg.lu_factor(-(self.arrive + self.serve).T)

    def starting_with(self, present):
        return np.kron(np.eye(LEVELS)[present - 1], self.first_stage)

    def by_level(self, state):
        return state.reshape(LEVELS, -1)

    def during_a_service(self, present):
        """The mean time spent at each level and stage."""
        return self.by_level(linalg.lu_solve(self.one_service, self.starting_with(present)))

    def arrivals_in_a_service(self):
        return self.during_a_service(1) @ self.finish

    def density(self, x):
        return sum(weight * speed * _poisson(speed * x, n)[..., -1] for weight, n, speed in self.mixture)

    def tail(self, x):
        return sum(weight * special.gammaincc(n, speed * np.maximum(x, 0)) for weight, n, speed in self.mixture)

    def joint_density(self):
        """A function of x, whose last axis runs over k = 1, 2, …: services that began x ago, and have not ended."""
        rate, step = _uniformized(self.arrive + self.serve)
        state = self.state @ self.hand_over + self.empty * self.rate * self.starting_with(1)
        ticks = []
        for _ in range(int(2 * rate * HORIZON) + 50):
            ticks.append(self.by_level(state).sum(axis=1))
            state = step @ state
        ticks = np.array(ticks)

        @lru_cache(256)
        def at(ages):
            return _poisson(rate * np.array(ages), len(ticks)) @ ticks

        return lambda x: at(tuple(x)) if np.ndim(x) else at(x)


def _service_and_counts(chain):
    nodes, weights = quadrature(0, 4 * HORIZON)
    service = Law(nodes, weights * chain.density(nodes), lambda x: 1 - chain.tail(x))
    p = np.append(chain.empty, chain.by_level(chain.state).sum(axis=1))
    mean = service.mean(nodes)
    return {
        "lambda": chain.rate,
        "mu": 1 / mean,
        "rho": chain.state.sum(),
        "sigma": np.sqrt(service.mean((nodes - mean) ** 2)),
        "c": np.sqrt(service.mean((nodes / mean - 1) ** 2)),
        "S": service,
        "tilde S": service.transform,
        "f": chain.density,
        "bar F": chain.tail,
        "N": _count(p),
        "N_Q": Law(np.maximum(np.arange(len(p)) - 1, 0), p),
        "p_": _by_index(p),
        "P": _count(p).pgf,
    }


def _times(chain):
    """An arrival finds the chain in its stationary state, and waits until those present have left."""
    in_service, draining = chain.by_level(chain.state).sum(axis=0), chain.serve + chain.hand_over
    excess, excess_density = _time_to_absorption(in_service / in_service.sum(), chain.stages)
    joined = np.append(chain.empty * chain.first_stage, chain.state[: -len(chain.stages)])
    laws = {
        "S_e": excess,
        "R": _time_to_absorption(in_service, chain.stages)[0],
        "W": _time_to_absorption(chain.state, draining)[0],
        "T": _time_to_absorption(joined, draining)[0],
        "B": _time_to_absorption(chain.starting_with(1), chain.busy)[0],
    }
    return {**laws, **{f"tilde {name}": law.transform for name, law in laws.items()}, "f_e": excess_density}


def _ages(chain):
    joint = chain.joint_density()

    def f(k, x):
        return joint(x)[..., k - 1] if 1 <= k <= LEVELS else 0.0 * x

    def pgf(z, x):
        return joint(x) @ np.float_power(z, np.arange(1, LEVELS + 1))

    def hazard(x):
        """The rate of finishing, averaged over the stage that a service of this age has reached."""
        reached = [weight * _poisson(speed * x, n) for weight, n, speed in chain.mixture]
        reached = np.concatenate(reached, axis=-1)
        return reached @ chain.finish / reached.sum(axis=-1)

    return {
        "f_": f,
        "F": pgf,
        "g_": lambda k, x: f(k, x) / chain.tail(x),
        "G": lambda z, x: pgf(z, x) / chain.tail(x),
        "h": hazard,
        "d_": _by_index(chain.during_a_service(1).sum(axis=1)),
    }


def _departures(chain):
    arrivals, leaving = chain.arrivals_in_a_service(), chain.by_level(chain.state) @ chain.finish
    left_behind = leaving / leaving.sum()
    return {
        "k_": _by_index(arrivals),
        "bar k_": lambda i: arrivals[max(i + 1, 0) :].sum(),
        "K": _count(arrivals).pgf,
        "pi_": _by_index(left_behind),
        "Pi": _count(left_behind).pgf,
        "mathbf P": lambda i, j: chain.during_a_service(max(i, 1))[j] @ chain.finish,
        "C": served_in_a_busy_period(arrivals),
    }


@cache
def solved_queue(rate, mixture):
    """The meaning of the book's symbols in this queue."""
    chain = Chain(rate, mixture)
    return {**_service_and_counts(chain), **_times(chain), **_ages(chain), **_departures(chain)}


def general():
    """A queue in which no two quantities coincide, so that none can stand in for another."""
    return solved_queue(RATE, STAGES)


def mm1():
    return solved_queue(RATE, ((1.0, 1, 0.8),))
