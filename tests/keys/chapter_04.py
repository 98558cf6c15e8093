"""Second routes for "Supplementary variables"."""

from fractions import Fraction

import numpy as np
from numpy.polynomial.polynomial import polyval
from pytest import approx
from scipy import stats
from scipy.integrate import quad, solve_ivp
from scipy.linalg import expm

import mg1edu as mg

from .departure_chain import left_behind
from .routes import route
from .small_models import (
    StagedQueue,
    arrivals_within,
    coefficients,
    in_series,
    one_of,
    says,
    solve_for_next_state,
    the_true_option,
    variance_of,
)

QUEUES = ((1 / 12, in_series(2, 8)), (0.2, one_of([0.9, 0.1], [1, 11])))


def share_ending_per_minute(tail, age, moment=1e-5):
    return (tail(age - moment) - tail(age + moment)) / (2 * moment) / tail(age)


@route
def markov_state(printed):
    """Arrivals cannot be foreseen, so the fact to know is the one that leaves no doubt about the next departure."""
    minutes = printed.find("exactly # minutes, and three customers")
    run = mg.simulate(mg.MG1(0.8 / minutes, mg.Deterministic(minutes)), 20_000, rng=1)
    times = np.random.default_rng(2).uniform(run.arrival[0], run.arrival[-1], 50_000)
    times = times[run.number_at(times) == 3]
    served = run.departure.searchsorted(times)
    to_go = run.departure[served] - times

    def settles_it(fact):
        alike = np.array_split(to_go[np.argsort(fact, kind="stable")], 50)
        return np.mean([group.var() for group in alike]) < 0.01 * to_go.var()

    facts = {
        "current service began": times - run.start[served],
        "last customer arrived": times - run.arrival[run.arrival.searchsorted(times) - 1],
        "served so far": served,
        "Nothing more": np.zeros(times.size),
    }
    return the_true_option(printed, {words: settles_it(fact) for words, fact in facts.items()})


@route
def uniform_hazard(printed):
    low, high, age = printed.find(r"uniform between # and # minutes.* \$x = #\$")
    return share_ending_per_minute(stats.uniform(low, high - low).sf, age)


@route
def missing_term(printed):
    says(printed, "$f_{k+1}$ does not appear in the flow equation")
    run = mg.simulate(mg.MG1(0.6, mg.Erlang(mean=1, k=2)), 100_000, rng=1)
    left = run.left_by_departures()
    into_line_2, out_of_line_2 = run.departure[left == 2], run.departure[left == 1]
    times = np.random.default_rng(2).uniform(0, into_line_2[-1], 400_000)
    until_next = into_line_2[into_line_2.searchsorted(times)] - times
    order = np.log2(np.mean(until_next < 0.1) / np.mean(until_next < 0.05))
    return the_true_option(
        printed,
        {
            "resets the elapsed time": run.elapsed_at(into_line_2 + 1e-6).max() < 1e-5,
            "chance of order": round(order) == 2,
            "cancels": into_line_2.size == approx(out_of_line_2.size, rel=0.1),
            "can be ignored": into_line_2.size < 0.01 * len(run),
        },
    )


@route
def constant_k(printed):
    says(printed, "exactly $d$ minutes", r"K(z) = \tilde S(\lambda - \lambda z)")
    return lambda point: polyval(point["z"], arrivals_within(point["λ"], point["d"]))


@route
def first_probability(printed):
    load = Fraction(printed.find(r"rho = #\$. What is the limit of \$\(1 - z\)/\(K\(z\) - z\)"))
    z = 1 - Fraction(1, 10**15)
    three_stages = (1 + load * (1 - z) / 3) ** -3
    return float((1 - z) / (three_stages - z))


@route
def hazard_from_tail(printed):
    divisor, minutes = printed.find(r"h\(x\) = x/#\$ per minute.* more than # minutes")
    return solve_ivp(lambda x, going: -x / divisor * going, (0, minutes), [1], rtol=1e-10, atol=1e-12).y[0, -1]


@route
def mixture_hazard(printed):
    percent, slow, quick, age = printed.find("#% of jobs .*? mean # minutes.* mean # min.* for # minutes")
    service = one_of([percent / 100, 1 - percent / 100], [slow, quick])
    return share_ending_per_minute(lambda x: (service.entry @ expm(service.moves * x)).sum(), age)


@route
def lone_customer_density(printed):
    """The density has the area p_1, and falls with the chance that nobody has come since the service began."""
    minutes, rate, age = printed.find(r"takes # minutes and \$\\lambda = #\$ per minute.* \$f_1\(#\)")

    def still_alone(x):
        return stats.poisson.pmf(0, rate * x)

    alone = left_behind(arrivals_within(rate, minutes))[1]
    return alone * still_alone(age) / quad(still_alone, 0, minutes)[0]


@route
def recover_mm1(printed):
    says(printed, "Let service be exponential", "Work out $P(z)$")
    return lambda point: polyval(point["z"], StagedQueue(point["ρ"], in_series(1, 1)).number)


@route
def two_stage_overflow(printed):
    hourly, stage = printed.find("# cars an hour.* two exponential stages .* mean of # minutes.* more than two cars")
    return StagedQueue(hourly / 60, in_series(2, 2 * stage)).number[3:].sum()


@route
def variance_from_pgf(printed):
    work, time, top, constant, slope = printed.find(r"rho = #/#\$ has \$P\(z\) = #/\(# - #z \+ z\^2\)")
    cars = StagedQueue(work / time, in_series(2, 1)).number
    assert coefficients(lambda z: top / (constant - slope * z + z**2))[:20] == approx(cars[:20])
    return variance_of(cars)


@route
def dwell_program(printed):
    says(printed, r"the list $d_0, \ldots, d_{n-1}$", r"returns the list $p_0, \ldots, p_n$")

    def by_the_departure_chain(rate, load, dwells):
        # A service sees more than m arrivals if one comes while it dwells at m.
        more_than = [1, *(Fraction(rate) * Fraction(dwell) for dwell in dwells)]
        return solve_for_next_state(1 - Fraction(load), list(-np.diff(more_than)), len(dwells))

    return by_the_departure_chain


@route
def start_rates_proof(printed):
    says(printed, r"r_{k+1} = \lambda p_k", r"f_1(0) = \lambda(p_0 + p_1)", r"f_k(0) = \lambda p_k")
    for rate, service in QUEUES:
        queue = StagedQueue(rate, service)
        p, departing = queue.number, queue.states @ service.ending
        yield from ((departing[k + 1], rate * p[k]) for k in range(6))
    rate, service = QUEUES[0]
    p = StagedQueue(rate, service).number
    wash = mg.MG1(rate, mg.Erlang(mean=service.mean, k=2))
    yield wash.joint_density(1, 0), rate * (p[0] + p[1])
    yield from ((wash.joint_density(k, 0), rate * p[k]) for k in (2, 3, 4))


@route
def remaining_service_proof(printed):
    says(
        printed,
        r"-u_k'(y) = \lambda u_{k-1}(y) - \lambda u_k(y) + u_{k+1}(0)\,f(y)",
        r"\sum_k u_k(y) = \lambda\bar F(y)",
    )
    for rate, service in QUEUES:
        queue = StagedQueue(rate, service)
        for y in (0.5, 3, 10):
            left = service.density_left(y)
            u, slope, at_zero = queue.states @ left, queue.states @ service.moves @ left, queue.states @ service.ending
            f, tail = service.entry @ left, (service.entry @ expm(service.moves * y)).sum()
            yield from ((-slope[k], rate * u[k - 1] - rate * u[k] + at_zero[k + 1] * f) for k in (2, 3, 4))
            yield -slope[1], -rate * u[1] + (at_zero[2] + rate * queue.number[0]) * f
            yield u.sum(), rate * tail
