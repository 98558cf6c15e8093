"""Homework 7, from chains solved as matrices and from integrals over one service or one gap."""

from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np
from scipy import linalg, stats

from .homework_models import Chain, Gamma, Sizes, exponential_sizes, integral, root
from .homework_routes import route


def balanced(flows):
    """The stationary law of a finite chain, from its rates or probabilities of going from a row to a column."""
    (law,) = linalg.null_space((flows - np.diag(flows.sum(axis=1))).T).T
    return law / law.sum()


def dock(printed):
    """The arrival rate, and the law of a service. Every service starts with the yard free."""
    unloading = exponential_sizes(printed.find("mean of # min"))
    return printed.find("# an hour") / 60, Sizes(printed.find("exactly # min") + unloading.values, unloading.weights)


@route
def loading_dock_a(printed):
    rate, service = dock(printed)
    return service.arrivals(rate, 1)[0]


@route
def loading_dock_b(printed):
    """For each van served, all but the first of those that come meanwhile are lost."""
    rate, service = dock(printed)
    lost = service.arrivals(rate, 100)[1:] @ np.arange(99)
    return lost / (1 + lost)


@route
def loading_dock_c(printed):
    """For each van served, the yard is taken from the first arrival until that service ends."""
    rate, service = dock(printed)
    taken = [integral(lambda t, end=end: (end - t) * rate * np.exp(-rate * t), 0, end) for end in service.values]
    return np.average(taken, weights=service.weights)


def orders(printed):
    """The queue whose jobs are whole orders, and how long each item of each size of order waits within it."""
    each, sizes = printed.find("exactly # minutes"), np.arange(1, printed.find("from 1 to #") + 1)
    within = [each * ahead for size in sizes for ahead in np.arange(size)]
    return Chain(1 / printed.find("one every # minutes"), Sizes(each * sizes)), within


@route
def whole_order_a(printed):
    queue, within = orders(printed)
    return queue.wait + np.mean(within)


@route
def whole_order_b(printed):
    return orders(printed)[0].stay


@dataclass(frozen=True)
class Interrupted:
    """Work with a Poisson number of repairs in it. `repairs(n)` is the law of n of them together."""

    work: list[float]
    failure_rate: float
    repairs: object

    def arrivals(self, rate, terms):
        during_repairs = np.array([np.eye(1, terms)[0], *(self.repairs(n).arrivals(rate, terms) for n in range(1, 14))])
        laws = [
            np.convolve(Sizes([x]).arrivals(rate, terms), Sizes([x]).arrivals(self.failure_rate, 14) @ during_repairs)
            for x in self.work
        ]
        return np.mean(laws, axis=0)[:terms]


@route
def steady_repairs(printed):
    """The time at the machine has the same mean either way, so the wait falls by as much as the stay."""
    mean, failure_rate = printed.find("mean of # minutes of work"), 1 / printed.find("once in # minutes")

    def at(point):
        erratic, steady = (
            Chain(point["λ"], Interrupted([mean / 2, 3 * mean / 2], failure_rate, repairs)).stay
            for repairs in (lambda n: Gamma(n * point["r"], 1 / n), lambda n: Sizes([n * point["r"]]))
        )
        return erratic - steady

    return at


def after_an_arrival(time, states=40):
    """From the number that a patient finds to the number present a time later, in mean consultations."""
    served = np.arange(1, states + 1)[:, None] - np.arange(states + 1)
    moves = stats.poisson.pmf(served, time)
    moves[:, 0] = stats.poisson.sf(served[:, 0] - 1, time)
    return moves


def found_by_patients(gap):
    return balanced(after_an_arrival(gap)[:, :-1])


@cache
def gap_for(percent_waiting):
    return root(lambda gap: 1 - found_by_patients(gap)[0] - percent_waiting / 100, 1.2, 3)


@route
def booking_gap_a(printed):
    return printed.find("mean of # minutes") * gap_for(printed.find("#% of them"))


@route
def booking_gap_b(printed):
    gap = gap_for(printed.find("#% of them"))
    found = found_by_patients(gap)
    return integral(lambda time: found @ after_an_arrival(time) @ np.arange(len(found) + 1), 0, gap) / gap


@route
def reserve_boat(printed):
    """A trip is two exponential legs, since any law should do. The state is the legs that each boat has left."""
    leg_rate, states = 2 / printed.find("mean of # hours"), list(product(range(3), repeat=2))

    def at(point):
        flows = np.zeros((9, 9))
        for old, (main, reserve) in enumerate(states):
            called = (2, reserve) if not main else (main, reserve or 2)
            for new, rate in (called, point["λ"]), ((main - 1, reserve), leg_rate), ((main, reserve - 1), leg_rate):
                if new in states:
                    flows[old, states.index(new)] += rate
        return balanced(flows) @ [reserve > 0 for _, reserve in states]

    return at


@route
def on_hold(printed):
    def by_following_a_caller(rate, mean, agents, lines):
        """A caller who gets in waits for enough calls to end, while every agent is busy."""
        ending = np.minimum(np.arange(1, lines + 1), agents) / mean
        found = balanced(np.diag(np.full(lines, rate), 1) + np.diag(ending, -1))[:-1]
        return np.average(np.maximum(np.arange(lines) - agents + 1, 0), weights=found) * mean / agents

    return by_following_a_caller
