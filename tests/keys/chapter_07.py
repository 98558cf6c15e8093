"""The law of the wait, from the number of customers or stages that an arrival finds."""

import numpy as np
from scipy import integrate, optimize, stats

import mg1edu as mg

from .queues import COUNTS, gamma_wait, gamma_wait_variance, md1_cdf, mm1_tail
from .routes import route


@route
def mm1_late(printed):
    rho, mean, t = printed.find(r"rho = #\$ and a mean service of # minutes.* more than # minutes")
    return mm1_tail(rho / mean, mean, t)


@route
def wait_spread(printed):
    size, rho = printed.find(r"take # minutes and \$\\rho = #")
    return gamma_wait_variance(rho / size, size)


@route
def mm1_percentile_check(printed):
    rho, mean, rank = printed.find(r"rho = #\$ and a mean service of # ms. Find the #th")
    return optimize.brentq(lambda t: mm1_tail(rho / mean, mean, t) - (1 - rank / 100), 0, 100 * mean)


@route
def which_tail(printed):
    """Take each suspected cause away from the longest wait of a run, and see which of them it needed."""
    rho = printed.find(r"rho = #")
    run = mg.simulate(mg.MG1(rho, mg.Pareto(mean=1, shape=2.1)), 1_000_000, rng=1)
    victim = run.wait.argmax()
    spell = slice(np.flatnonzero(run.wait[:victim] == 0)[-1], victim + 1)
    arrival, sizes = run.arrival[spell], run.service[spell]
    place = np.arange(sizes.size)
    is_biggest = place == sizes[:-1].argmax()
    without = {
        "One enormous job": (arrival, np.where(is_biggest, 1, sizes)),
        "Their own job": (arrival, np.append(sizes[:-1], 1)),
        "A long run": (arrival, np.where(is_biggest, sizes, 1)),
        "A sudden rush": (place / rho, sizes),
    }
    (cause,) = (name for name, log in without.items() if mg.replay(*log).wait[-1] < run.wait[victim] / 2)
    return printed.option(cause)


@route
def short_md1_wait(printed):
    size, rho, t = printed.find(r"take # minutes and \$\\rho = #.* at most # min")
    return md1_cdf(rho, t / size)


@route
def rule_of_thumb(printed):
    rho, mean, scv, rank = printed.find(r"rho = #.*E\[S\] = #\$ ms and \$c\^2 = #.* the #th")
    return stats.expon.ppf(rank / 100, scale=gamma_wait(rho / mean, mean, scv))


@route
def mm1_response_tail(printed):
    return lambda point: mm1_tail(point["λ"], 1 / point["μ"], point["t"], own_services=1)


@route
def mm1_capacity(printed):
    mean, share, target = printed.find(r"takes # ms.* #% of requests.* within # ms")

    def too_many_late(rho):
        return mm1_tail(rho / mean, mean, target, own_services=1) - (1 - share / 100)

    return 1000 * optimize.brentq(too_many_late, 0.01, 0.95) / mean


@route
def pareto_wait(printed):
    scale, shape, mean, rho, t = printed.find(r"x/#\)\^\{-#\}.*E\[S\] = #.*rho = #.*W > #")
    law = stats.lomax(shape, scale=scale)
    assert law.mean() == mean
    # A job of size x keeps the work above t for (x - t)/(1 - ρ), and such jobs come at the rate λ f(x) dx.
    return integrate.quad(lambda x: rho / mean * law.pdf(x) * (x - t) / (1 - rho), t, np.inf, epsabs=0)[0]


@route
def two_stage_wait(printed):
    stage, rho = printed.find(r"each of mean # min, and \$\\rho = #")
    stages_found = [0, 1]  # not normalized, and with a place for -1 stages
    while len(stages_found) <= COUNTS.size:
        stages_found.append(rho / 2 * sum(stages_found[-2:]))
    far, further = (stats.poisson.cdf(COUNTS - 1, t / stage) @ stages_found[1:] for t in (100 * stage, 100 * stage + 1))
    return np.log(far / further)


@route
def erlang_program(printed):
    return lambda rho, t: 1 - md1_cdf(rho, t)


@route
def mean_from_transform(printed):
    for rate, mean, scv in (0.3, 2, 0.5), (0.1, 7, 2):
        service, spare = stats.gamma(1 / scv, scale=mean * scv), 1 - rate * mean
        a, b = rate * service.moment(2) / (2 * spare), rate * service.moment(3) / (6 * spare)
        yield gamma_wait(rate, mean, scv), a
        yield gamma_wait_variance(rate, mean, scv), a**2 + 2 * b
