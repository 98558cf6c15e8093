"""Second routes for "Departure points"."""

from fractions import Fraction

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy import stats
from scipy.integrate import quad, quad_vec
from scipy.optimize import brentq

from .departure_chain import left_behind
from .routes import route
from .small_models import (
    StagedQueue,
    arrivals_within,
    coefficients,
    departures,
    in_series,
    mean_of,
    one_of,
    present,
    says,
    solve_for_next_state,
    time_with_each_number,
    variance_of,
)


def during_a_gamma_service(load, scv):
    """The law of the number of arrivals, which is negative binomial."""
    return stats.nbinom.pmf(np.arange(400), 1 / scv, 1 / (1 + load * scv))


@route
def step_the_chain(printed):
    """Act it out on a clock, with services of one minute."""
    left, *counts = printed.find("leaves # customer behind.* there are #, then #, then # arrivals")
    came, free = [0] * int(left), 0
    for customer, count in enumerate(counts):
        if customer == len(came):
            came.append(free + 5)
        start = max(free, came[customer])
        came += [start + 0.5] * int(count)
        free = start + 1
    went = departures(came, [1] * len(came))
    return present(went[2], came, went)


@route
def no_arrivals(printed):
    """Condition on the time of the first arrival, where the key conditions on the service."""
    rate, short, long = printed.find(r"lambda = #\$ per minute. A service takes # min or # min, with equal")
    gap = stats.expon(scale=1 / rate).pdf
    return quad(gap, short, long)[0] / 2 + quad(gap, long, np.inf)[0]


@route
def leave_one(printed):
    """Build a queue with these two numbers, which also shows that one exists, and solve its whole chain."""
    load, none = printed.find(r"rho = #\$ and \$k_0 = #\$.* find \$\\pi_1")
    scv = brentq(lambda scv: during_a_gamma_service(load, scv)[0] - none, 0.01, 3)
    return left_behind(during_a_gamma_service(load, scv))[1]


@route
def which_views(printed):
    gap, minutes = printed.find("exactly every # minutes, and each takes exactly #")
    came = gap * np.arange(20)
    went = departures(came, [minutes] * 20)
    find_empty = np.mean([present(time, came, went) == 1 for time in came])
    leave_empty = np.mean([present(time, came, went) == 0 for time in went])
    assert find_empty == leave_empty
    clock = time_with_each_number(came, went, 0, 20 * gap)[0]
    return printed.option(rf"$a_0 = \pi_0 = {find_empty:g}$ and $p_0 = {clock:.3g}$")


@route
def matrix_entry(printed):
    load, before, after = printed.find(r"M/D/1 queue with \$\\rho = #\$, a departure leaves # .* leaves #\?")
    return sum(chance for came, chance in enumerate(arrivals_within(load, 1)) if before + came - 1 == after)


@route
def two_size_arrivals(printed):
    rate, percent, long, short = printed.find("at # a minute. #% of them take # minutes, and the rest take # min")
    says(printed, "exactly two jobs")

    def comes_in_time(arrival):
        return np.dot([percent / 100, 1 - percent / 100], stats.gamma.cdf([long, short], arrival, scale=1 / rate))

    return comes_in_time(2) - comes_in_time(3)


@route
def mean_from_k(printed):
    top, constant, power = printed.find(r"K\(z\) = \(#/\(# - z\)\)\^#")
    return mean_of(left_behind(coefficients(lambda z: (top / (constant - z)) ** power, terms=32)))


@route
def find_two(printed):
    """Look at the queue once every service time: whoever was in service has gone, and the arrivals are new."""
    load = printed.find(r"M/D/1 queue with \$\\rho = #\$, what share of arrivals find exactly two")
    law, arrivals = np.eye(300)[0], arrivals_within(load, 1)
    for _ in range(5000):
        law = np.convolve(np.append(law[0] + law[1], law[2:]), arrivals)[:300]
    return law[2]


@route
def uniform_k(printed):
    says(printed, "uniform between 0 and $b$", "Find $K(z)$")

    def generating_function(point):
        chances = quad_vec(lambda x: stats.poisson.pmf(np.arange(40), point["λ"] * x), 0, point["b"])[0] / point["b"]
        return polyval(point["z"], chances)

    return generating_function


@route
def arrivals_variance(printed):
    says(printed, "the variance of $A$", "coefficient of variation $c$")
    return lambda point: variance_of(during_a_gamma_service(point["ρ"], point["c"] ** 2))


@route
def chain_program(printed):
    says(printed, r"returns $\pi_0, \ldots, \pi_n$")

    def in_exact_arithmetic(arrivals, last):
        total = sum(map(Fraction, arrivals))  # not quite 1 in floating point, which subtracting would magnify
        arrivals = [Fraction(chance) / total for chance in arrivals]
        return solve_for_next_state(Fraction(left_behind(np.array(arrivals, dtype=float))[0]), arrivals, last)

    return in_exact_arithmetic


@route
def mean_by_squaring(printed):
    says(printed, r"\pi_0 = 1 - \rho", "the P-K formula for $E[Y]$")
    for load, scv in ((0.5, 0.2), (0.8, 1), (0.6, 3)):
        law = left_behind(during_a_gamma_service(load, scv))
        yield law[0], 1 - load
        yield mean_of(law), load + load**2 * (1 + scv) / (2 * (1 - load))


@route
def response_transform(printed):
    says(
        printed,
        r"\Pi(z) = \tilde T(\lambda - \lambda z)",
        r"\tilde W(s) = \frac{(1-\rho)\,s}{s - \lambda + \lambda\tilde S(s)}",
    )
    for rate, service in ((0.3, in_series(3, 2)), (0.2, one_of([0.9, 0.1], [1, 11]))):
        queue = StagedQueue(rate, service)
        leaving = queue.states[1:] @ service.ending
        for s in (0.2 * rate, 0.9 * rate, 1.7 * rate):
            left = service.transform_left(s)
            whole = service.entry @ left
            wait = queue.number[0] + polyval(whole, queue.states[1:] @ left)
            yield polyval(1 - s / rate, leaving / leaving.sum()), wait * whole
            yield wait, (1 - rate * service.mean) * s / (s - rate + rate * whole)
