"""Second routes for "Next door to M/G/1"."""

import numpy as np
from scipy import sparse, stats
from scipy.integrate import quad

from .departure_chain import left_behind
from .routes import route
from .small_models import mean_of, says, stationary, variance_of

LEVELS = np.arange(400)


def with_servers(load, servers, room=LEVELS[-1]):
    """The law of the number present in M/M/m, by solving its chain."""
    down = np.minimum(np.arange(1.0, room + 1), servers)
    return stationary(sparse.diags_array([np.full(room, float(load)), down], offsets=[1, -1]))


def mean_in_line(load, servers):
    return with_servers(load, servers) @ np.maximum(LEVELS - servers, 0)


def found_by_arrivals(completions):
    """The law of the number found in G/M/1, given that of the services which fit into a gap."""
    moves = np.zeros((LEVELS.size, LEVELS.size))
    for found in LEVELS:
        np.add.at(moves[found], np.clip(found + 1 - LEVELS, 0, LEVELS[-1]), completions)
    return stationary(moves)


@route
def wait_from_the_root(printed):
    """The root is printed to three figures. Confirm it, and add up the services that an arrival finds."""
    gap, mean, sigma = printed.find(r"exactly every # minutes.* mean of # minutes.*sigma = #\$.* mean wait")
    assert round(1 - found_by_arrivals(stats.poisson.pmf(LEVELS, gap / mean))[0], 3) == sigma
    return mean * stats.geom(1 - sigma, loc=-1).mean()


@route
def gaps_going_out(printed):
    load, mean, sd = printed.find(r"rho = #\$.* mean of # minutes and a standard deviation of #\.")
    rate, scv = load / mean, (sd / mean) ** 2
    empty = left_behind(stats.nbinom.pmf(np.arange(400), 1 / scv, 1 / (1 + load * scv)))[0]
    service, idle = stats.gamma(1 / scv, scale=mean * scv), stats.expon(scale=1 / rate)
    first = service.mean() + empty * idle.mean()
    second = service.moment(2) + empty * (2 * service.mean() * idle.mean() + idle.moment(2))
    return second / first**2 - 1


@route
def empty_reading_room(printed):
    """No short stayer has come within a short stay, and no long stayer within a long one."""
    rate, *stays = printed.find("# an hour.* stays for # minutes or for #, with equal probability.* is empty")
    return stats.expon(scale=120 / rate).sf(stays).prod()


@route
def charging_points(printed):
    points, rate, minutes = printed.find("has # charging points.* # an hour, and charge for exactly # minutes")
    return with_servers(rate * minutes / 60, points, int(points))[-1]


@route
def cut_then_polish(printed):
    """Solve both stations as one chain, without Burke's theorem."""
    gap, first, second = printed.find("every # minutes on average.* means of # and # minutes")
    size = 90
    up, down, stay = (sparse.eye_array(size, k=k) for k in (1, -1, 0))
    law = stationary(sparse.kron(up, stay) / gap + sparse.kron(down, up) / first + sparse.kron(stay, down) / second)
    return gap * law @ sum(np.divmod(np.arange(size**2), size))


@route
def help_line(printed):
    agents, rate, mean, limit = printed.find("has # agents.* # an hour.* mean of # minutes.* more than # min")
    return with_servers(rate * mean / 60, agents) @ stats.poisson.cdf(LEVELS - agents, agents * limit / mean)


@route
def passport_desks(printed):
    """The rule, and not a real queue: the M/M/2 wait, times the mean residual over the mean service."""
    rate, mean, sd = printed.find("Two passport.* # an hour.* mean of # minutes and a standard deviation of #")
    says(printed, "Lee–Longton")
    residual = stats.gamma((mean / sd) ** 2, scale=sd**2 / mean).moment(2) / (2 * mean)
    return mean_in_line(rate * mean / 60, 2) / (rate / 60) * residual / mean


@route
def taking_turns(printed):
    rate, mean = printed.find("# an hour, and are dealt to two printers strictly in turn.* mean of # minutes")
    arrival_first = rate / (rate + 60 / mean)
    return mean * mean_of(found_by_arrivals(stats.nbinom.pmf(LEVELS, 2, arrival_first)))


@route
def since_opening(printed):
    """Condition on how many have come. Each came at a uniform time, so those still inside are binomial."""
    rate, longest, now = printed.find("# an hour.* between 0 and # hours.* variance of the number inside, # h after")
    stays = quad(lambda came: stats.uniform(0, longest).sf(now - came), 0, now)[0] / now
    return variance_of(stats.binom.pmf(LEVELS[:, None], LEVELS, stays) @ stats.poisson.pmf(LEVELS, rate * now))


@route
def two_slow_servers(printed):
    """The arrival rate is the same, so by Little's law the times are as the numbers."""
    says(printed, "each half as fast", "with the two slow servers, divided by that with the fast one")
    return lambda point: mean_of(with_servers(2 * point["ρ"], 2)) / mean_of(with_servers(point["ρ"], 1))


@route
def lines_program(printed):
    says(printed, "fewest lines", "at most `target`")

    def by_the_poisson_law(rate, mean, target):
        lines = np.arange(10_000)
        weights = stats.poisson.logpmf(lines, rate * mean)
        return int(np.argmax(weights - np.logaddexp.accumulate(weights) <= np.log(target)))

    return by_the_poisson_law


@route
def just_one_root(printed):
    says(printed, r"g(z) = E[e^{-\mu(1 - z)G}] - z", "exactly one zero with $0 < z < 1$")
    z = np.arange(1000)[:, None] / 1000
    for gaps in ([1, 1], [0, 2], [0.1, 0.1, 2.8]):
        for load in (0.2, 0.7, 0.95):
            g = (np.exp(-(1 - z) * np.array(gaps) / load) - z).mean(axis=1)
            yield np.count_nonzero(np.diff(g > 0)), 1
