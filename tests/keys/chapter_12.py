"""Batches, breakdowns and rework, from Markov chains and from the law of the arrivals in a completion time."""

import numpy as np
from scipy import integrate, stats

import mg1edu as mg

from .queues import COUNTS, arrivals_during, left_behind, mean_stay
from .routes import route

SOME = 400


def summed(number, each):
    """The law of a sum of `number` counts, each with the law `each`."""
    total = np.zeros(SOME)
    for chance in number[: np.flatnonzero(number > 1e-18)[-1] + 1][::-1]:
        total = np.convolve(total, each[:SOME])[:SOME]
        total[0] += chance
    return np.pad(total, (0, COUNTS.size - SOME))


def left_by_batches(rate, sizes, mean, scv=0):
    """`sizes` is the law of a batch's size, from 0. After an idle period, service resumes with a whole batch."""
    return left_behind(summed(arrivals_during(rate, mean, scv), sizes), sizes)


def number_with_batches(rate, sizes, mean, scv=0):
    """The time average, by crossings: a departure leaves n as often as a batch carries the count past n."""
    left, above = left_by_batches(rate, sizes, mean, scv), 1 - np.cumsum(np.pad(sizes, (0, SOME)))
    p = np.zeros(SOME)
    for n in range(SOME):
        p[n] = left[n] * above.sum() - p[:n] @ above[n:0:-1]
    return p


def stay_with_rework(rate, mean, scv, q):
    return mean_stay(rate, summed(stats.geom.pmf(COUNTS, 1 - q), arrivals_during(rate, mean, scv)))


@route
def ahead_in_the_batch(printed):
    return np.mean([ahead for size in printed.numbers for ahead in range(int(size))])


@route
def completion_spread(printed):
    work, between, repair = printed.numbers
    return stats.poisson.pmf(COUNTS, work / between) @ (work + repair * COUNTS) ** 2


@route
def back_of_the_line(printed):
    """The chain of the number left after each attempt, in which the failed job is one more arrival."""
    hourly, work, q = printed.numbers
    rate = hourly / 60
    after = left_behind(np.convolve(arrivals_during(rate, work), [1 - q, q])[: COUNTS.size])
    # An attempt begins with at least one present, and half of its arrivals are there on average.
    present = after @ np.maximum(COUNTS, 1) + rate * work / 2
    return present * work / (work + after[0] / rate) / rate


@route
def gathering_delay(printed):
    hourly, rho, m = printed.find(r"# arrivals an hour.* = #\$.* until # customers")
    rate, per_service = hourly / 60, arrivals_during(1, rho)
    # With a threshold, Little's law still applies to the number that departures leave.
    return mean_stay(rate, per_service, np.eye(int(m) + 1)[-1]) - mean_stay(rate, per_service)


@route
def packets_of_a_message(printed):
    rate, size, d = printed.find(r"# messages a second.* with mean #\..* exactly # ms")
    p = number_with_batches(rate / 1000, stats.geom.pmf(COUNTS[:SOME], 1 / size), d)
    return p @ COUNTS[:SOME] / (rate / 1000 * size) - d


@route
def failed_inspection(printed):
    hourly, mean, sd, failing = printed.numbers
    q = failing / 100
    return stay_with_rework(hourly / 60, mean, (sd / mean) ** 2, q) - mean / (1 - q)


@route
def jamming_machine(printed):
    """While the machine works, the next event is an arrival, a failure or the end of the job."""
    hourly, mean, hours, repair = printed.numbers
    rate, alpha = hourly / 60, 1 / (60 * hours)
    event = (alpha * arrivals_during(rate, repair, 1) + rate * (COUNTS == 1)) / (alpha + rate)
    per_job = summed(arrivals_during(alpha + rate, mean, 1), event)
    return mean_stay(rate, per_job) - per_job @ COUNTS / rate


@route
def cheapest_threshold(printed):
    hourly, mean, start, holding = printed.find(r"gets # jobs.* of # minutes.* costs €#,.* costs €# an hour")
    per_service = arrivals_during(hourly / 60, mean, 1)
    laws = (left_behind(per_service, np.eye(m + 1)[-1]) for m in range(1, 16))
    return 1 + np.argmin([start * hourly * law[0] + holding * law @ COUNTS for law in laws])


@route
def pairs_at_a_kiosk(printed):
    hourly, d = printed.numbers
    return number_with_batches(hourly / 60, np.array([0, 0, 1.0]), d)[1]


@route
def batch_wait_program(printed):
    def by_replay(arrivals, batches):
        return mg.replay(np.repeat(arrivals, list(map(len, batches))), np.concatenate(batches)).wait.mean()

    return by_replay


@route
def tagged_in_a_batch(printed):
    for batch_rate, mean, scv in (0.1, 2, 0), (0.2, 0.9, 1.5):
        sizes, members = np.array([0, 0.5, 0, 0, 0.5]), [0, 0, 1, 2, 3]
        rate = batch_rate * len(members) / 2
        wait = number_with_batches(batch_rate, sizes, mean, scv) @ COUNTS[:SOME] / rate - mean
        yield (1 - rate * mean) * wait, rate * mean**2 * (1 + scv) / 2 + np.mean(members) * mean


@route
def start_from_scratch(printed):
    """Condition on the first failure: if it comes at x < d, then x and a repair are lost and all begins again."""

    def mean_time(point):
        failure, d = stats.expon(scale=1 / point["a"]), point["d"]
        lost = integrate.quad(lambda x: (x + point["r"]) * failure.pdf(x), 0, d)[0]
        return (lost + d * failure.sf(d)) / failure.sf(d)

    return mean_time
