"""Second routes for "A finite waiting room"."""

from bisect import bisect_left
from fractions import Fraction

import numpy as np
from scipy import stats

from .routes import Estimate, route
from .small_models import arrivals_within, mean_of, says, stationary, with_moments


def births_and_deaths(rate, speeds):
    """The law of the number present, when with n there a service ends at the rate speeds[n − 1]."""
    return stationary(np.diag([rate] * len(speeds), 1) + np.diag(speeds, -1))


def next_departure(arrivals, capacity):
    """For each number left behind: the law of the next such number, and the mean number lost on the way."""
    moves, lost = np.zeros((capacity, capacity)), np.zeros(capacity)
    for before in range(capacity):
        for newcomers, chance in enumerate(arrivals):
            wanting = max(before, 1) + newcomers
            moves[before, min(wanting, capacity) - 1] += chance
            lost[before] += chance * max(wanting - capacity, 0)
    return moves, lost


def share_lost(arrivals, capacity):
    moves, lost = next_departure(arrivals, capacity)
    for_each_served = stationary(moves) @ lost
    return for_each_served / (1 + for_each_served)


@route
def busy_with_losses(printed):
    """Count the minutes of work in a thousand hours."""
    rate, mean, lost = printed.find("at # an hour, and a wash takes # minutes on average. #%")
    cars = 1000 * rate
    return (cars - cars * lost / 100) * mean / (1000 * 60)


@route
def one_line(printed):
    rate, mean, sd = printed.find("# an hour.* mean of # minutes and a standard deviation of # minutes")
    call = with_moments(mean, sd)
    return stationary(np.block([[0, rate / 60 * call.entry], [call.ending[:, None], call.moves]]))[1:].sum()


@route
def up_to_the_ceiling(printed):
    load, capacity, before, after = printed.find(r"rho = #\$ and room for \$K = #\$.* leaves # behind.* leaves #\?")
    return next_departure(arrivals_within(load, 1), int(capacity))[0][int(before), int(after)]


@route
def loss_from_departures(printed):
    """Solve the queue itself. The printed shares are rounded, and so the key is."""
    capacity, load, *shares = printed.find(r"M/D/1/# queue.* = #\$.* are #, # and #\.")
    arrivals = arrivals_within(load, 1)
    assert np.allclose(stationary(next_departure(arrivals, int(capacity))[0]), shares, atol=1e-4)
    return Estimate(share_lost(arrivals, int(capacity)), 1e-4)


@route
def barber_shop(printed):
    chairs, rate, mean = printed.find("has # chairs for waiting, besides.* # an hour.* mean of # minutes")
    law = births_and_deaths(rate, [60 / mean] * int(chairs + 1))
    return rate - 60 / mean * (1 - law[0])


@route
def admitted_stay(printed):
    """Follow one customer through a queue whose speeds are chosen to give these shares of time."""
    rate, *shares = printed.find(r"# an hour.* are #, #, # and #\.")
    rate, shares = rate / 60, np.array(shares)
    speeds = rate * shares[:-1] / shares[1:]
    assert np.allclose(births_and_deaths(rate, speeds), shares)

    def stay(place, present):
        if place == 0:
            return 0
        comes, ends = rate * (present < speeds.size), speeds[present - 1]
        onward = ends * stay(place - 1, present - 1) + (comes and comes * stay(place, present + 1))
        return (1 + onward) / (comes + ends)

    return np.average([stay(found + 1, found + 1) for found in range(speeds.size)], weights=shares[:-1])


@route
def loss_from_tail(printed):
    load, low, tail, high, beyond, capacity = printed.find(
        r"rho = #\$ has \$P\(N > #\) = #\$ and \$P\(N > #\) = #\$.* limited to #,"
    )
    arrivals = arrivals_within(load, 1)
    unlimited = stationary(next_departure(arrivals, 150)[0])
    assert np.allclose([unlimited[int(n) + 1 :].sum() for n in (low, high)], [tail, beyond], atol=5e-5)
    return Estimate(share_lost(arrivals, int(capacity)), 2e-5)


@route
def smallest_room(printed):
    load, one_in = printed.find(r"exponential, and \$\\rho = #\$.* one request in #")
    return bisect_left(range(200), True, lo=1, key=lambda size: births_and_deaths(load, [1.0] * size)[-1] <= 1 / one_in)


@route
def room_for_three(printed):
    rate, short, long, capacity = printed.find("# a minute. Half of them take # min, and half take # min.* room for #")
    return share_lost((arrivals_within(rate, short) + arrivals_within(rate, long)) / 2, int(capacity))


@route
def room_program(printed):
    says(printed, "the loss probability", "counts the one in service")

    def in_exact_arithmetic(arrivals, capacity):
        """The plain stationary equations, and the server's idle time. Fractions can afford to subtract."""
        total = sum(map(Fraction, arrivals))
        arrivals = [Fraction(chance) / total for chance in arrivals] + [0] * capacity
        law = [Fraction(1)]
        for state in range(capacity - 1):
            from_below = sum(chance * arrivals[state - max(before - 1, 0)] for before, chance in enumerate(law))
            law.append((law[state] - from_below) / arrivals[0])
        offered = law[0] / sum(law) + sum(newcomers * chance for newcomers, chance in enumerate(arrivals))
        return float((offered - 1) / offered)

    return in_exact_arithmetic


@route
def room_busy_period(printed):
    says(printed, "every service takes a time $d$", "room for two", "mean length of a busy period")

    def mean_length(point):
        """A busy period runs from one departure that leaves nobody to the next."""
        moves, _ = next_departure(arrivals_within(point["λ"], point["d"]), 2)
        return point["d"] / stationary(moves)[0]

    return mean_length


@route
def loss_floor(printed):
    says(printed, r"\rho \ge 1", r"tends to $1 - 1/\rho$")
    for load, shape in ((1.2, 4), (1.5, 1), (3, 0.5)):
        arrivals = stats.nbinom.pmf(np.arange(200), shape, shape / (shape + load))
        moves, lost = next_departure(arrivals, 80)
        law = np.linalg.matrix_power(moves, 2**14)[0]
        yield law @ lost / (1 + law @ lost), 1 - 1 / load
        yield mean_of(arrivals), load
