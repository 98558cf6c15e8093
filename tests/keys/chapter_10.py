"""Runs and logs, by building the data that each question describes."""

import numpy as np
from scipy import integrate, optimize, stats

import mg1edu as mg

from .queues import COUNTS, arrivals_during, heavy_traffic_wait, left_behind
from .routes import Estimate, route


@route
def warm_up_length(printed):
    """The number of steps after which the walk's drift has caught up with its spread."""
    rho, scv = printed.numbers
    step_variance = 2 * heavy_traffic_wait(1, scv)
    return optimize.brentq(lambda n: n * (1 - rho) - (n * step_variance) ** 0.5, 1, 1e6)


@route
def batch_interval(printed):
    batches, sd, level = printed.find(r"into # batches.* batch means one of # ms.* the #% interval")
    means = sd * stats.zscore(np.arange(batches), ddof=1)
    return stats.ttest_1samp(means, 0).confidence_interval(level / 100).high


@route
def which_gap(printed):
    """Build a log with each fault, and see which one shows the symptom."""
    predicted, measured = printed.find(r"about # ms.* is # ms")
    rng, count = np.random.default_rng(1), 100_000
    gaps, sizes = rng.exponential(2 * predicted, count), rng.exponential(predicted, count)
    logs = {
        "just chance": (gaps, sizes, 0),
        "bursty": (rng.gamma(1 / 4, 8 * predicted, count), sizes, 0),
        "clumps": (gaps, np.sort(sizes.reshape(-1, 50)).ravel(), 0),
        "loses time": (gaps, sizes, 0.4 * predicted),
    }

    def shows_the_symptom(gaps, sizes, lost):
        replayed, seen = (mg.replay(np.cumsum(gaps), sizes + extra).wait.mean() for extra in (0, lost))
        pk = mg.MG1(1 / gaps.mean(), mg.Empirical(sizes)).wait.mean()
        return np.allclose([pk, replayed, seen], [predicted, predicted, measured], rtol=0.2)

    (fault,) = (name for name, log in logs.items() if shows_the_symptom(*log))
    return printed.option(fault)


@route
def kingman_check(printed):
    rho, mean, gap_scv, service_scv = printed.numbers
    mm1_wait = left_behind(arrivals_during(rho, 1, 1)) @ COUNTS * mean
    return mm1_wait * heavy_traffic_wait(gap_scv, service_scv) / heavy_traffic_wait(1, 1)


@route
def how_many_more(printed):
    now, wanted = printed.numbers

    def error_of_the_mean(n):
        """For waits whose correlation falls by a tenth with each customer between them."""
        lags = COUNTS[1:]
        return ((n + 2 * (n - lags) @ 0.9**lags) / n**2) ** 0.5

    return optimize.brentq(lambda times: error_of_the_mean(times * 1e9) / error_of_the_mean(1e9) - wanted / now, 1, 1e4)


@route
def gaps_by_hand(printed):
    bursts = np.random.default_rng(1).exponential(size=(20, 10_000)).cumsum(axis=1)
    gaps = np.diff(bursts.repeat(int(printed.find("exactly #")), axis=1))
    scv = gaps.var(axis=1) / gaps.mean(axis=1) ** 2
    return Estimate(scv.mean(), 4 * stats.sem(scv))


@route
def appointments(printed):
    scv, wait = printed.numbers
    return wait * heavy_traffic_wait(0, scv) / heavy_traffic_wait(1, scv)


@route
def two_shifts(printed):
    """The area under the number waiting, over the number who come."""
    mean, *loads = printed.find(r"service of # ms. Its load is # for twelve hours a day, and # for the other twelve")
    in_line = [left_behind(arrivals_during(rho, 1, 1)) @ np.maximum(COUNTS - 1, 0) for rho in loads]
    return sum(in_line) / (sum(loads) / mean)


@route
def lunch_rush(printed):
    """Serve a stream of tiny, evenly spaced jobs, and find the first after the rush that does not wait."""
    peak, minutes, after = printed.numbers
    step = 0.01
    arrival = np.arange(0, 20 * minutes, step)
    waits = mg.replay(arrival, step * np.where(arrival < minutes, peak, after)).wait
    return Estimate(arrival[(waits == 0) & (arrival > minutes)][0] - minutes, 2 * step)


@route
def closed_loop(printed):
    rho, rng = printed.find("is #% busy") / 100, np.random.default_rng(1)

    def tester_sees_a_wait(sizes):
        sent = np.cumsum(sizes + (1 - rho) / rho)
        return mg.replay(np.append(0, sent[:-1]), sizes).wait.any()

    users_wait = mg.simulate(mg.MG1(rho, mg.Deterministic(1)), 10_000, rng=rng).wait.any()
    varied, longer = tester_sees_a_wait(rng.exponential(size=1000)), tester_sees_a_wait(rng.exponential(size=10**6))
    holds = {
        "will not wait either": not users_wait,
        "must be constant": varied,
        "too short": longer,
        "cannot make a queue": not (varied or longer),
    }
    (conclusion,) = filter(holds.get, holds)
    return printed.option(conclusion)


@route
def batch_program(printed):
    return lambda waits, b: stats.sem(np.reshape(waits, (b, -1)).mean(axis=1))


@route
def kingman_bound(printed):
    """With constant gaps and exponential services of mean 1, the stay is exponential, so all is known exactly."""
    for gap in 1.05, 1.5, 3:
        finds_busy = optimize.brentq(lambda p, gap: np.exp(-gap * (1 - p)) - p, 0, 0.999, args=gap)
        stay = stats.expon(scale=1 / (1 - finds_busy))
        wait, spare = stay.mean() - 1, 1 - 1 / gap
        idle, idle_square = (
            integrate.quad(lambda t, n, gap, stay: (gap - t) ** n * stay.pdf(t), 0, gap, args=(n, gap, stay))[0]
            for n in (1, 2)
        )
        yield idle, spare * gap
        yield wait, (1 + (1 - gap) ** 2 - idle_square) / (2 * spare * gap)
        yield wait, min(wait, 1 / (2 * spare * gap))
