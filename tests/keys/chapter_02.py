"""Second routes for "Residual time"."""

import numpy as np
from scipy import stats
from scipy.integrate import quad
from scipy.optimize import brentq

from .routes import route
from .small_models import StagedQueue, in_series, minute_by_minute, says, with_moments


def moment_left(chances, power=1):
    """E[(time left)^power] while the server is busy, one minute of the chain at a time."""
    shares = minute_by_minute(chances)
    return sum(share * quad(lambda x: x**power, left - 1, left)[0] for (_, left), share in shares.items())


def chance_of_more_left(chances, minutes):
    return sum(share for (_, left), share in minute_by_minute(chances).items() if left > minutes)


@route
def which_job(printed):
    percent, long, short = printed.find("#% of jobs take # minutes and the rest take #")
    says(printed, "it is on a long job")
    shares = minute_by_minute({long: percent / 100, short: 1 - percent / 100})
    return sum(share for (length, _), share in shares.items() if length == long)


@route
def triangles(printed):
    longer, rarer = printed.find("# times as long, and the arrival rate is divided by #")
    before, after = StagedQueue(0.6, in_series(3, 1)), StagedQueue(0.6 / rarer, in_series(3, longer))
    return printed.option(f"multiplied by {after.residual / before.residual:.6g}.")


@route
def time_left(printed):
    mean, sd = printed.find("last # minutes on average, with a standard deviation of # minutes")
    line = StagedQueue(0.2 / mean, with_moments(mean, sd))
    return line.residual / line.busy


@route
def busy_or_not(printed):
    percent, seen = printed.find("busy #% of the time.* on average, # minutes")
    queue = StagedQueue(percent / 100, in_series(2, 1))
    minutes_in_a_service = seen / (queue.residual / queue.busy)
    return StagedQueue(percent / 100 / minutes_in_a_service, in_series(2, minutes_in_a_service)).residual


@route
def residual_tail(printed):
    length, minutes = printed.find("exactly # minutes.* more than # minutes")
    return chance_of_more_left({length: 1}, minutes)


@route
def bus_stop(printed):
    short, long = printed.find("is # minutes or # minutes, with equal probability")
    return moment_left({short: 0.5, long: 0.5})


@route
def sawtooth_mean(printed):
    hourly, mean, sd = printed.find("# jobs an hour.* mean of # minutes and a standard deviation of # minutes")
    return StagedQueue(hourly / 60, with_moments(mean, sd)).residual


@route
def sawtooth_record(printed):
    window, *sizes = printed.find("window of # minutes.* take #, #, # and # minutes")
    at_mid_minute = [left - 0.5 for size in sizes for left in range(int(size), 0, -1)]
    return np.pad(at_mid_minute, (0, int(window) - len(at_mid_minute))).mean()


@route
def two_classes(printed):
    small_gap, small, large_gap, large = printed.find("every # minutes .*? exactly # .* every # minutes .* exactly #")
    small_comes_first = quad(lambda t: stats.expon.pdf(t, scale=small_gap) * np.exp(-t / large_gap), 0, np.inf)[0]
    return moment_left({small: small_comes_first, large: 1 - small_comes_first})


@route
def erlang_residual(printed):
    says(printed, "$k$ stages", "the whole service has mean $m$", "Find $E[S_e]$")

    def mean_left(point):
        queue = StagedQueue(0.5 / point["m"], in_series(int(point["k"]), point["m"]))
        return queue.residual / queue.busy

    return mean_left


@route
def coffee_break(printed):
    percent, long, short, minutes = printed.find("#% of jobs take # minutes, and the rest take #.* more than # min")
    return chance_of_more_left({long: percent / 100, short: 1 - percent / 100}, minutes)


@route
def residual_program(printed):
    says(printed, "when a service begins, all of it remains")

    def work_begun_less_work_done(t, starts, sizes):
        starts, sizes = np.array(starts), np.array(sizes)
        return sizes[starts <= t].sum() - np.clip(t - starts, 0, sizes).sum()

    return work_begun_less_work_done


@route
def residual_moments(printed):
    says(printed, r"E[S_e^n] = \frac{E[S^{n+1}]}{(n+1)\,E[S]}", r"E[S_e] \ge E[S]/2")
    for chances in ({4: 1}, {1: 0.9, 11: 0.1}, {2: 0.3, 3: 0.5, 7: 0.2}):
        law = stats.rv_discrete(values=(list(chances), list(chances.values())))
        yield from ((moment_left(chances, n), law.moment(n + 1) / ((n + 1) * law.mean())) for n in (1, 2, 3))
        yield np.sign(round(moment_left(chances) - law.mean() / 2, 9)), int(len(chances) > 1)


@route
def pareto_residual(printed):
    """Condition on the length of the service that is met, where the key uses the area under the tail."""
    least, scale, shape = printed.find(r"shorter than # s, and \$P\(S > x\) = \(#/x\)\^\{#\}")
    assert least == scale

    def time_spent_on(length):
        return length * shape * scale**shape / length ** (shape + 1)

    def more_left_than(time):
        favourable = quad(lambda x: time_spent_on(x) * (1 - time / x), time, np.inf)[0]
        return favourable / quad(time_spent_on, least, np.inf)[0]

    return brentq(lambda time: more_left_than(time) - 0.5, least, 8 * least)
