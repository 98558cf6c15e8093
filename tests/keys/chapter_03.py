"""Second routes for "The Pollaczek–Khinchine mean"."""

from itertools import product

import numpy as np
from scipy.optimize import brentq

from mg1edu.simulation import replay

from .departure_chain import left_behind
from .routes import route
from .small_models import (
    StagedQueue,
    arrivals_within,
    departures,
    in_series,
    mean_of,
    one_of,
    says,
    the_true_option,
    with_moments,
)


@route
def what_you_see(printed):
    found, left, mean = printed.find("find # customers in the system.* has # min to go.* takes # minutes")
    futures = product([mean / 2, 3 * mean / 2], repeat=int(found) - 1)
    return np.mean([departures([0] * int(found), [left, *sizes])[-1] for sizes in futures])


@route
def first_wait(printed):
    hourly, mean, sd = printed.find("# customers an hour.* mean of # minutes and a standard deviation of # minutes")
    return StagedQueue(hourly / 60, with_moments(mean, sd)).work


@route
def four_means(printed):
    """Build a queue that has this wait, which also shows that one exists, and count heads in it."""
    rate, mean, wait = printed.find(r"lambda = #\$ per minute, \$E\[S\] = #\$ min and \$E\[W\] = #\$ min")
    sd = brentq(lambda sd: StagedQueue(rate, with_moments(mean, sd)).work - wait, 0.3 * mean, 8 * mean, xtol=1e-8)
    return mean_of(StagedQueue(rate, with_moments(mean, sd)).number)


@route
def which_order(printed):
    says(printed, "No service is ever interrupted", "differ from P-K")
    rng, customers, rate = np.random.default_rng(1), 100_000, 0.6
    came, sizes = np.cumsum(rng.exponential(1 / rate, customers)), rng.exponential(1, customers)
    rules = {
        "look quick": {"discipline": "priority", "priority": sizes * rng.lognormal(0, 0.5, customers)},
        "birthdays": {"discipline": "priority", "priority": rng.integers(365, size=customers)},
        "lottery": {"discipline": "random", "rng": 1},
        "latest arrival": {"discipline": "lifo"},
    }
    in_order = StagedQueue(rate, in_series(1, 1)).work
    changes = {words: replay(came, sizes, **rule).wait.mean() / in_order - 1 for words, rule in rules.items()}
    return the_true_option(printed, {words: abs(change) > 0.1 for words, change in changes.items()})


@route
def packet_link(printed):
    per_second, milliseconds = printed.find("# packets a second.* exactly # ms to send")
    says(printed, "until it has been sent")
    return 1000 * mean_of(left_behind(arrivals_within(per_second, milliseconds / 1000))) / per_second


@route
def machine_swap(printed):
    rate, speed, spread = printed.find("# parts an hour reach.* finishes # parts an hour.* is # times the mean")
    return StagedQueue(rate, with_moments(1 / speed, spread / speed)).waiting


@route
def rush_hour(printed):
    seconds, per_minute = printed.find("exactly # seconds for each car.* # a minute")
    came = np.cumsum(np.random.default_rng(1).exponential(60 / per_minute, 40_000))
    waits = replay(came, np.full(came.size, seconds)).wait
    quarters = waits.reshape(4, -1).mean(axis=1)
    keeps_growing = all(np.diff(quarters) > 100 * seconds)
    return printed.option("without limit" if keeps_growing else f"{waits.mean():.3g} seconds")


@route
def break_even_variance(printed):
    hourly, number, mean = printed.find(r"# customers an hour, and \$E\[N\] = #\$.* service time to # minutes")
    sd = brentq(lambda sd: mean_of(StagedQueue(hourly / 60, with_moments(mean, sd)).number) - number, 1.5, 7, xtol=1e-8)
    return sd**2


@route
def mixed_traffic(printed):
    hourly, percent, loan, cash = printed.find("# customers an hour.* #% of them.*? mean # minutes.* mean # min")
    return StagedQueue(hourly / 60, one_of([percent / 100, 1 - percent / 100], [loan, cash])).work


@route
def highest_load(printed):
    says(printed, r"E[W] \le w\,E[S]", "coefficient of variation $c$")

    def load(point):
        service = with_moments(1, point["c"])
        return brentq(lambda rate: StagedQueue(rate, service).work - point["w"], 0.05, 0.95, xtol=1e-8)

    return load


@route
def lindley_program(printed):
    says(printed, "returns the list of their waits")

    def worst_backlog(came, sizes):
        """A wait is the most by which the work since some earlier arrival exceeds the time since then."""
        return [max(sum(sizes[j:i]) - (came[i] - came[j]) for j in range(i + 1)) for i in range(len(came))]

    return worst_backlog


@route
def work_in_system(printed):
    says(printed, r"E[V] = \lambda\left(E[S]\,E[W] + \tfrac12 E[S^2]\right)")
    for rate, service in ((0.3, in_series(3, 2)), (0.2, one_of([0.9, 0.1], [1, 11]))):
        queue = StagedQueue(rate, service)
        wait = queue.waiting / rate
        yield queue.work, rate * (service.mean * wait + service.second_moment / 2)
        yield wait, rate * service.second_moment / (2 * (1 - rate * service.mean))
