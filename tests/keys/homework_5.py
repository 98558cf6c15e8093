"""Homework 5, by first passages, and by building the wait from the number that an arrival finds."""

from functools import cache
from itertools import accumulate, product
from math import prod

import numpy as np
from scipy import linalg, special, stats

from .homework_models import Chain, Gamma, Sizes, exponential_sizes, root
from .homework_routes import route


def until_empty(rate, mean, reward_rate=1):
    """What an M/M/1 queue earns on average before it first empties, from 1, 2, … present."""
    bands = np.repeat([[-rate], [rate + 1 / mean], [-1 / mean]], 1000, axis=1)
    bands[1, -1] -= rate  # the last state turns arrivals away
    return linalg.solve_banded((1, 1), bands, np.full(1000, float(reward_rate)))


def doctor(printed):
    on, off = printed.find("on for # minutes at a time, and off for #")
    rate = 1 / off  # the lamp is off until the next arrival
    return rate, root(lambda mean: until_empty(rate, mean)[0] - on, 0.01 * off, 0.99 * off)


@route
def door_lamp_a(printed):
    rate, mean = doctor(printed)
    return Chain(rate, Gamma(mean, 1)).busy


@route
def door_lamp_b(printed):
    return doctor(printed)[1]


@route
def door_lamp_c(printed):
    rate, mean = doctor(printed)
    return until_empty(rate, mean, reward_rate=1 / mean)[0]


@route
def outage(printed):
    mean = 1.7  # any will do
    rate = printed.find("load #") / mean
    waiting = Sizes([printed.find("for # minutes")]).arrivals(rate, 200)
    return waiting[1:] @ until_empty(rate, mean)[:199]


@route
def three_served(printed):
    def empties_at_the_last(arrivals):
        *before, last = accumulate((count - 1 for count in arrivals), initial=1)
        return last == 0 and min(before) > 0

    def at(point):
        k = [point["k₀"], point["k₁"], printed.find("chance of two be #")]
        return sum(
            prod(k[count] for count in path) for path in product(range(3), repeat=3) if empties_at_the_last(path)
        )

    return at


def wait_tail(stages, mean, t):
    """P(W > t), if the wait is n exponential stages with probability stages[n]."""
    return stages[1:] @ special.gammaincc(np.arange(1, len(stages)), t / mean)


@cache
def found_and_mean_service(delayed, late, t):
    found = Chain(delayed, Gamma(1, 1)).law
    return found, root(lambda mean: wait_tail(found, mean, t) - late, 0.01, 1000)


def readings(printed):
    delayed, late, t = printed.find("#% of requests have to wait, and #% of all requests wait more than # ms")
    return found_and_mean_service(delayed / 100, late / 100, t)


@route
def two_readings_a(printed):
    found, mean = readings(printed)
    return np.average(mean * np.arange(1, len(found)), weights=found[1:])


@route
def two_readings_b(printed):
    found, mean = readings(printed)
    return root(lambda t: 1 - wait_tail(found, mean, t) - printed.find("#th percentile") / 100, 0, 1e4)


@route
def two_readings_c(printed):
    return readings(printed)[1]


@route
def free_jobs(printed):
    """Keep the free jobs in the queue. The job in service is a real one, and each in line may be."""
    real, mean = printed.find("#% of them") / 100, printed.find("mean # ms")
    work = exponential_sizes(mean)
    service = Sizes([0, *work.values], [1 - real, *real * work.weights])

    def at(point):
        found = Chain(point["λ"], service).law
        counts = np.arange(len(found) - 1)
        real_in_line = stats.binom.pmf(counts[:, None], counts, real) @ found[1:]
        return wait_tail(np.append(found[0], real_in_line), mean, point["t"])

    return at


@route
def delayed_spread(printed):
    def from_those_left_behind(lam, sizes):
        queue = Chain(lam, Sizes(sizes))
        left = np.arange(len(queue.law))
        stay_squared = queue.law @ (left * (left - 1)) / lam**2  # they are the Poisson arrivals during a stay
        wait_squared = stay_squared - 2 * queue.wait * queue.service.moment(1) - queue.service.moment(2)
        mean = queue.wait / queue.busy
        return [mean, (wait_squared / queue.busy - mean**2) ** 0.5]

    return from_those_left_behind


@route
def md1_load(printed):
    """Whoever finds n present leaves after more than n services, and at most n + 1."""
    size, load = printed.find(r"take # ms and \$\\rho = #")
    services = printed.find("within # ms") / size
    assert services.is_integer()
    return Chain(load / size, Sizes([size])).law[: int(services)].sum()
