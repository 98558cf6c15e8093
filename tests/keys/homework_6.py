"""Homework 6, from Markov chains that have the priorities, vacations and set-ups built into them."""

from collections import Counter
from functools import cache
from itertools import product

import numpy as np
from scipy import optimize, sparse
from scipy.sparse.linalg import spsolve

import mg1edu as mg

from .homework_models import Chain, Gamma, Sizes, root
from .homework_routes import route


@cache
def two_lines(load, share):
    """P(busy), and the mean waits with and without a pass, if services are exponential with mean 1."""
    rates = load * share, load * (1 - share)
    lines = list(product(range(22), range(200)))  # how many of each kind wait, while the server is busy
    index = {state: at for at, state in enumerate(["idle", *lines])}
    moves = [("idle", (0, 0), load)]
    for fast, slow in lines:
        served = (fast - 1, slow) if fast else (0, slow - 1) if slow else "idle"
        onward = ((fast + 1, slow), rates[0]), ((fast, slow + 1), rates[1]), (served, 1)
        moves += [((fast, slow), target, rate) for target, rate in onward if target in index]
    sources, targets, speeds = zip(*((index[old], index[new], rate) for old, new, rate in moves), strict=True)
    inflow = sparse.csc_array((speeds, (targets, sources)))
    balance = (inflow - sparse.diags(inflow.sum(axis=0))).tocsc()
    busy = spsolve(balance[1:, 1:], -balance[1:, [0]].toarray().ravel())  # relative to the idle state
    busy /= 1 + busy.sum()
    return busy.sum(), *(busy @ np.array(lines) / rates)


def fast_lane(printed):
    """The mean residual time and the two mean waits, in minutes."""
    load, wait = printed.find("load of # and a mean wait of # minutes")
    mean_service = wait / Chain(load, Gamma(1, 1)).wait
    return mean_service * np.array(two_lines(load, printed.find("pass to #%") / 100))


@route
def fast_lane_a(printed):
    return fast_lane(printed)[0]


@route
def fast_lane_b(printed):
    return fast_lane(printed)[1]


@route
def fast_lane_c(printed):
    return fast_lane(printed)[2]


@route
def sharing_threshold(printed):
    mean = printed.find("mean size of # s")

    def at(point):
        rate, scv = point["ρ"] / mean, point["c"] ** 2
        fifo_wait, queue = Chain(rate, Gamma(mean, scv)).wait, mg.MG1(rate, mg.Gamma(mean=mean, scv=scv))
        return root(lambda size: mg.scheduling.mean_response(queue, "ps", size=size) - fifo_wait - size, 0.01, 1000)

    return at


def added_wait(tasks):
    """The wait with these tasks, {length: how many}, less the wait without. Any queue will do."""
    rate, service, vacation = 0.1, Sizes([1, 6]), Sizes(list(tasks), list(tasks.values()))

    def after_the_last_task(terms):
        came = vacation.arrivals(rate, terms)
        return np.append(0, came[1:] / came[1:].sum())

    return Chain(rate, service, after_the_last_task).wait - Chain(rate, service).wait


def chores(printed):
    percent, long, short = printed.find("#% of these tasks take # ms, and the rest take # ms")
    return {long: percent, short: 100 - percent}


@route
def housekeeping_a(printed):
    return added_wait(chores(printed))


@route
def housekeeping_b(printed):
    piece, pieces = printed.find("pieces of # ms"), Counter()
    for length, count in chores(printed).items():
        for done in np.arange(0, length, piece):
            pieces[min(piece, length - done)] += count
    return added_wait(chores(printed)) / added_wait(pieces)


def kingman(printed, service_sd):
    """Kingman feels only the sum of the two variabilities, and is exact if the gaps' part of it is Poisson's 1."""
    mean = printed.find("mean of # ms")
    total = printed.find("# times their mean") ** 2 + (service_sd / mean) ** 2
    return Chain(printed.find("load is #") / mean, Gamma(mean, total - 1)).wait


@route
def log_summary_a(printed):
    return kingman(printed, printed.find("standard deviation of # ms"))


@route
def log_summary_b(printed):
    return kingman(printed, 0) / log_summary_a(printed)


@route
def start_up(printed):
    """One set-up follows each departure that leaves the system empty."""
    set_up = Sizes([printed.find("set-up of # s")])

    def at(point):
        rate = point["λ"]
        queue = Chain(rate, Sizes([point["ρ"] / rate]), lambda terms: np.append(0, set_up.arrivals(rate, terms)))
        return rate * queue.law[0]

    return at


@route
def best_order(printed):
    def by_linear_programme(rates, sizes):
        """No order is chosen: no set of classes can have less work in line than if that set always went first."""
        loads = np.multiply(rates, sizes)
        sets = np.array(list(product((0, 1), repeat=len(rates)))) * loads
        least_work = np.dot(loads, sizes) / 2 * sets.sum(axis=1) / (1 - sets.sum(axis=1))
        return optimize.linprog(np.divide(rates, sum(rates)), A_ub=-sets, b_ub=-least_work).fun

    return by_linear_programme
