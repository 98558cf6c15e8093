"""Homework 1, by counting heads, walking along a timeline, and integrating tails."""

from functools import cache

import numpy as np

import mg1edu as mg

from .homework_models import Gamma, gamma_tail, integral, root
from .homework_routes import route


def classes(printed):
    seminars, small, lectures, large = map(int, printed.find("# seminars of # students each, and # lectures of #"))
    return [small] * seminars + [large] * lectures


@route
def class_sizes_a(printed):
    return np.mean(classes(printed))


@route
def class_sizes_b(printed):
    return np.mean([size for size in classes(printed) for _student in range(size)])


@route
def class_sizes_c(printed):
    return np.var(classes(printed)) / np.mean(classes(printed)) ** 2


def mean_left(tail, *edges):
    """The mean of a density that has the tail's shape."""
    return integral(lambda x: x * tail(x), *edges) / integral(tail, *edges)


@cache
def inspected_law(printed_mean, printed_left):
    """A gamma law that would give the inspector her figure."""
    scv = root(lambda scv: mean_left(gamma_tail(printed_mean, scv), 0, np.inf) - printed_left, 0.1, 8)
    return Gamma(printed_mean, scv)


def users(printed):
    return inspected_law(printed.find("take # minutes each"), printed.find("still needs: # minutes"))


@route
def spot_checks_a(printed):
    return users(printed).moment(2)


@route
def spot_checks_b(printed):
    law = users(printed)
    return law.mean * law.scv**0.5


@route
def spot_checks_c(printed):
    law = users(printed)
    tail = gamma_tail(law.mean, law.scv)
    # Each user who needs more than x takes the time left down through x once.
    return printed.find("# users an hour") / 60 * integral(lambda x: x * tail(x), 0, np.inf)


def urgent_wait(printed, pieces):
    """Look at the printer in the middle of every second, for as long as 100 jobs take to come."""
    hourly, long_jobs, long, short = printed.find("# jobs an hour. #% of them take # minutes, and the rest take # min")
    jobs = [long / pieces] * round(long_jobs * pieces) + [short] * round(100 - long_jobs)
    seconds_left = np.concatenate([np.arange(60 * job - 0.5, 0, -1) for job in jobs])
    seconds_watched = 100 * 3600 / hourly
    assert len(seconds_left) < seconds_watched
    return seconds_left.sum() / seconds_watched / 60


@route
def split_jobs_a(printed):
    return urgent_wait(printed, pieces=1)


@route
def split_jobs_b(printed):
    return urgent_wait(printed, pieces=printed.find("as # equal jobs"))


@route
def overhead(printed):
    check = printed.find("exactly # minutes")

    def at(point):
        job_tail = gamma_tail(point["m"], point["v"] / point["m"] ** 2)
        return mean_left(lambda x: job_tail(max(x - check, 0)), 0, check, check + point["m"], np.inf)

    return at


@route
def uniform_residual(printed):
    low, high = printed.find("uniform between # and # minutes")

    def at(point):
        # Meet a service in proportion to its length, and land anywhere in it.
        early_enough = integral(lambda size: size * (1 - point["x"] / size), point["x"], high)
        return early_enough / integral(lambda size: size, low, high)

    return at


@route
def long_delay(printed):
    return lambda sizes, x: mg.MG1(0.5 / max(sizes), mg.Empirical(sizes)).residual.sf(x)
