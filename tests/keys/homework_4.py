"""Homework 4, from the whole transition matrix, or from arrival times with no chain at all."""

from math import exp, inf

import numpy as np
from numpy.polynomial import Polynomial

import mg1edu as mg

from .departure_chain import padded, stationary, transitions
from .homework_models import Sizes, exponential_sizes, integral
from .homework_routes import route
from .small_models import mean_of


def barber(printed):
    k = np.divide(printed.find("In #% of haircuts nobody comes; in #% one customer, in #% two, and in #% three"), 100)
    return stationary(lambda size: transitions(k, size))


@route
def tallies_a(printed):
    return 1 - barber(printed)[0]


@route
def tallies_b(printed):
    return barber(printed)[1]


@route
def tallies_c(printed):
    return mean_of(barber(printed))


def size_and_rate(printed):
    size, load = printed.find(r"take # minutes and \$\\rho = #")
    return size, load / size


@route
def two_steps_a(printed):
    """The second customer comes `gap` after the first, and must be gone before the third comes."""
    size, rate = size_and_rate(printed)

    def second_stays(gap):
        return max(size - gap, 0) + size

    return integral(lambda gap: rate * exp(-rate * gap) * exp(-rate * second_stays(gap)), 0, size, inf)


@route
def two_steps_b(printed):
    size, rate = size_and_rate(printed)

    def over_a_gap(function):
        return integral(lambda gap: rate * exp(-rate * gap) * function(gap), 0, size, inf)

    return over_a_gap(lambda first_comes: first_comes) + over_a_gap(lambda gap: max(gap, size) + size)


def replayed_pairs(printed):
    period, size = printed.find("every # minutes"), printed.find("takes exactly # minutes")
    arrivals = period * np.repeat(np.arange(10), 2) + np.tile([0, 1e-9], 10)
    return mg.replay(arrivals, np.full(20, size)), 10 * period


@route
def pairs_a(printed):
    run, _ = replayed_pairs(printed)
    return np.mean([np.sum((run.arrival < leaves) & (run.departure > leaves)) == 1 for leaves in run.departure])


@route
def pairs_b(printed):
    run, minutes = replayed_pairs(printed)
    return np.mean(run.number_at(np.arange(0.5, minutes)))


@route
def two_part_service(printed):
    work = exponential_sizes(printed.find("with mean # minutes"))
    service = Sizes(printed.find("exactly # minutes") + work.values, work.weights)
    return lambda point: Polynomial(service.arrivals(point["λ"], 80))(point["z"])


@route
def cache_hits(printed):
    hit = printed.find("with probability #")
    before, after = map(int, printed.find("leaves # is followed by one which leaves #"))

    def at(point):
        miss = exponential_sizes(1 / point["μ"])
        service = Sizes([0, *miss.values], [hit, *(1 - hit) * miss.weights])
        return transitions(service.arrivals(point["λ"], 10), 10)[before, after]

    return at


@route
def one_step(printed):
    def by_generating_functions(law, k, n):
        still_there = Polynomial(law) // Polynomial([0, 1]) + law[0]
        return padded((still_there * Polynomial(k)).coef, n)

    return by_generating_functions
