"""Busy periods, as first passages of the departure chain and as sums over their laws."""

import itertools
import math

import numpy as np
from scipy import integrate, special, stats

from .queues import COUNTS, arrivals_during, gamma_wait, services_until_empty
from .routes import route


@route
def busy_spell(printed):
    hourly, mean, sd = printed.numbers
    served, _ = services_until_empty(arrivals_during(hourly / 60, mean, (sd / mean) ** 2))
    return mean * served[1]


@route
def backlog(printed):
    one_minute_jobs, rho = printed.numbers
    minutes, _ = services_until_empty(arrivals_during(rho, 1))
    return minutes[int(one_minute_jobs)]


@route
def busy_spread(printed):
    size, rho = printed.numbers
    _, variance = services_until_empty(arrivals_during(rho / size, size))
    return size * variance[1] ** 0.5


@route
def breaks_per_shift(printed):
    hourly, mean, hours = printed.numbers
    served, _ = services_until_empty(arrivals_during(hourly / 60, mean))
    return 60 * hours / (mean * served[1] + 60 / hourly)


@route
def exactly_two(printed):
    rho = printed.find(r"rho = #\$, what")
    chance = {+1: rho / (1 + rho), -1: 1 / (1 + rho)}

    def first_empties_at_the_end(events):
        present = 1 + np.cumsum(events)
        return present[-1] == 0 and present[:-1].all()

    # Two departures and one arrival, in every order.
    paths = filter(first_empties_at_the_end, itertools.product(chance, repeat=3))
    return sum(math.prod(map(chance.get, path)) for path in paths)


@route
def mm1_busy_transform(printed):
    def transform(point):
        up, down, s = point["λ"], point["μ"], point["s"]
        root = (up * down) ** 0.5

        def discounted_density(t):
            return (down / up) ** 0.5 * special.ive(1, 2 * root * t) * np.exp((2 * root - up - down - s) * t) / t

        return integrate.quad(discounted_density, 0, np.inf)[0]

    return transform


@route
def fixed_point_program(printed):
    def over_borels_law(lam, d, s):
        n = COUNTS[1:]
        return (stats.poisson.pmf(n - 1, n * lam * d) / n) @ np.exp(-s * d * n)

    return over_borels_law


@route
def customers_variance(printed):
    for rho, scv in (0.5, 0), (0.7, 1), (0.6, 3):
        children = arrivals_during(rho, 1, scv)
        _, variance = services_until_empty(children)
        yield variance[1], children @ (COUNTS - rho) ** 2 / (1 - rho) ** 3


def ends_within(services, per_service):
    """The chance that the system has emptied, following the number present from one departure to the next."""
    present, ended = np.array([1.0]), 0
    for _ in range(services):
        left = np.convolve(present, per_service[:60])[:200]
        ended, present = ended + left[0], left[1:]
    return ended


@route
def more_than_two(printed):
    return 1 - ends_within(2, arrivals_during(printed.find(r"rho = #\$"), 1))


@route
def line_at_opening(printed):
    waiting, size, rho = printed.numbers
    _, variance = services_until_empty(arrivals_during(rho / size, size))
    return size * variance[int(waiting)] ** 0.5


@route
def ever_free_again(printed):
    return ends_within(600, arrivals_during(printed.find(r"rho = #\$"), 1, scv=1 / 2))


@route
def walk_in_on_it(printed):
    """The work that is found, which is the FIFO wait of those who wait, and the time to clear each minute of it."""
    hourly, mean, sd = printed.numbers
    rho = hourly / 60 * mean
    minutes, _ = services_until_empty(arrivals_during(rho, 1))
    return gamma_wait(hourly / 60, mean, (sd / mean) ** 2) / rho * minutes[1]
