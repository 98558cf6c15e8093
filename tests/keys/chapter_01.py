"""Second routes for "A queue from scratch"."""

import numpy as np
from scipy import stats
from scipy.integrate import quad
from scipy.optimize import brentq

from mg1edu.simulation import replay

from .routes import route
from .small_models import (
    StagedQueue,
    arrivals_within,
    coefficients,
    departures,
    in_series,
    mean_of,
    present,
    says,
    stationary,
    the_true_option,
    time_with_each_number,
)


@route
def first_utilization(printed):
    hourly, mean = printed.find("# customers an hour .* takes # minutes")
    return StagedQueue(hourly, in_series(2, mean / 60)).busy


@route
def overdue(printed):
    hourly, waited = printed.find("# an hour. You have waited # min")

    def no_taxi(minutes):
        return stats.poisson.pmf(0, hourly * minutes / 60)

    return quad(no_taxi, waited, np.inf)[0] / no_taxi(waited)


@route
def lindley_by_hand(printed):
    *came, first, second = printed.find("minutes #, # and #. The first needs # minutes, and the second #")
    needs, minute = [first, second], 0
    while any(needs):
        in_service = 0 if needs[0] else 1
        needs[in_service] -= came[in_service] <= minute
        minute += 1
    return max(minute - came[2], 0)


@route
def first_little(printed):
    hourly, wait, service = printed.find("# customers arrive each hour.* wait # minutes .* served for # minutes")
    came = np.arange(3 * hourly) * 60 / hourly
    return mean_of(time_with_each_number(came, came + wait + service, 60, 120))


@route
def first_pasta(printed):
    load, claimed = np.divide(printed.find("busy #% of the time.* that #% of customers"), 100)
    rng, customers = np.random.default_rng(1), 200_000
    random, even = rng.exponential(1, (2, customers)), np.ones(customers)

    def holds(gaps, sizes):
        return abs(np.mean(replay(np.cumsum(gaps), load * sizes).wait > 0) - claimed) < 0.01

    poisson = [holds(random[0], sizes) for sizes in (random[1], even)]
    timetable = [holds(even, sizes) for sizes in (random[1], even)]
    # All four queues are stable, so each is a test of "steady state" as well as of "always".
    return the_true_option(
        printed,
        {
            "arrivals are Poisson": all(poisson),
            "service times are exponential": poisson[0] and timetable[0],
            "steady state": all(poisson + timetable),
            "always true": all(poisson + timetable),
        },
    )


@route
def first_generating_function(printed):
    top, constant, slope = printed.find(r"P\(z\) = #/\(# - #z\)")
    return mean_of(coefficients(lambda z: top / (constant - slope * z)))


@route
def quiet_spell(printed):
    visitors, calls, minutes = printed.find("# visitors and # phone calls an hour.* at most one .* in # minutes")
    both = np.convolve(arrivals_within(visitors, minutes / 60), arrivals_within(calls, minutes / 60))
    return both[:2].sum()


@route
def ward_beds(printed):
    weekly, beds = printed.find("# patients a week, and on average # of its beds")

    def occupied(days):
        return mean_of(stationary(weekly / 7 * np.eye(150, k=1) + np.diag(np.arange(1, 150) / days, k=-1)))

    return brentq(lambda days: occupied(days) - beds, 1, 12)


@route
def mm1_crowd(printed):
    load, crowd = printed.find(r"rho = #\$, what share of arrivals find # or more")
    return StagedQueue(load, in_series(1, 1)).number[int(crowd) :].sum()


@route
def mm1_speed(printed):
    says(printed, "M/M/1", "mean time in the system equal to $t$")

    def speed(point):
        def stay(mu):
            return StagedQueue(point["λ"], in_series(1, 1 / mu)).work + 1 / mu

        return brentq(lambda mu: stay(mu) - point["t"], 1.02 * point["λ"], 10)

    return speed


@route
def coach_party(printed):
    size, each, found = printed.find("once an hour, # people .* exactly # minutes. An arrival finds # others")
    came = np.arange(size) * 1e-9
    went = departures(came, [each] * int(size))
    assert np.mean([present(time, came, went) - 1 for time in came]) == found
    return mean_of(time_with_each_number(came, went, 0, 60))


@route
def transform_variance(printed):
    delay, mean = printed.find(r"e\^\{-#s\}/\(1 \+ #s\)\$. Find \$E\[S\^2\]")
    return 2 * coefficients(lambda s: np.exp(-delay * s) / (1 + mean * s), radius=0.5 / mean, terms=64)[2]


@route
def area_program(printed):
    says(printed, "time-average number in the system up to time `t`")
    return lambda came, went, t: mean_of(time_with_each_number(came, went, 0, t))


@route
def only_memoryless(printed):
    """In each family, the member that is memoryless at one pair of times must be exponential at all times."""
    says(printed, "if $X$ is memoryless, then it is exponential")

    def memory(shape, family):
        tail = family(shape, scale=2).sf
        return tail(1 + 3) - tail(1) * tail(3)

    for family in (stats.gamma, stats.weibull_min):
        law = family(brentq(memory, 0.4, 2.5, args=(family,)), scale=2)
        yield from ((law.sf(x), np.exp(-x / law.mean())) for x in (0.3, 2, 9))


@route
def tea_or_coffee(printed):
    """By Bayes's rule over the total, with no word of splitting."""
    hourly, tea, minutes, coffees = printed.numbers
    totals = np.arange(coffees, 100)
    chances = stats.poisson.pmf(totals, hourly * minutes / 60) * stats.binom.pmf(coffees, totals, 1 - tea / 100)
    return chances[0] / chances.sum()
