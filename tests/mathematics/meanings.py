"""What each chapter's symbols stand for, with values for the free variables too.

A *model* is a function that gives a list of meanings. A formula is true of a model if it is true in all of them.
"""

from dataclasses import replace
from functools import cache

import numpy as np
from scipy import stats

from . import chapter_11, chapter_12, chapter_13, exact
from .chapter_12 import _only_its_mean
from .evaluate import Law, evaluate, quadrature
from .printed import equation
from .simulated import short_run

POINTS = (
    {"z": 0.3, "s": 0.4, "x": 0.7, "t": 1.3, "i": 1, "j": 3, "k": 2, "n": 3, "m": 4},
    {"z": 0.8, "s": 1.7, "x": 2.3, "t": 0.6, "i": 3, "j": 2, "k": 3, "n": 2, "m": 5},
)


def _at_points(*meanings):
    return [point | meaning for meaning in meanings for point in POINTS]


def _law(probability, values=range(exact.LEVELS)):
    return Law(np.array(values), np.array([probability(value) for value in values]))


def _with_other_names(queue):
    """F is the cdf when it has one argument, and arrivals find what the clock sees."""

    def cdf_or_joint(*arguments):
        return queue["F"](*arguments) if len(arguments) == 2 else queue["S"].cdf(*arguments)

    return queue | {"F": cdf_or_joint, "A": _law(queue["k_"]), "a_": queue["p_"], "Y": _law(queue["pi_"])}


@cache
def general():
    return _at_points(_with_other_names(exact.general()))


@cache
def mm1():
    return _at_points(_with_other_names(exact.mm1()))


@cache
def exponential():
    """M/M/1 without c. A formula that has c is meant for every law, and c = 1 would hide a wrong power."""
    return [{name: value for name, value in meaning.items() if name != "c"} for meaning in mm1()]


@cache
def substituted():
    """The general queue, where a derivation has put s for λ − λz, and W is given as values, so as to show its atom."""
    wait = replace(exact.general()["W"], cdf=None)
    return [meaning | {"s": exact.RATE * (1 - meaning["z"]), "W": wait} for meaning in general()]


@cache
def car_wash():
    queue = exact.solved_queue(5 / 60, ((1.0, 2, 1 / 4),))
    return [meaning | {"s": queue["lambda"] * (1 - meaning["z"])} for meaning in _at_points(queue)]


@cache
def constant(d=1.4):
    service, arrivals = _only_its_mean(d), _law(stats.poisson(exact.RATE * d).pmf)
    law = {"S": service, "S_e": Law(*_uniform(d)), "tilde S": service.transform, "c": np.std(service.values) / d}
    counts = {"K": arrivals.pgf, "C": exact.served_in_a_busy_period(arrivals.weights)}
    return _at_points(law | counts | {"d": d, "lambda": exact.RATE, "rho": arrivals.mean(arrivals.values)})


def _uniform(length):
    nodes, weights = quadrature(0, length)
    return nodes, weights / length


@cache
def customers():
    """Each meaning is one customer of a run, who had to wait."""
    arrival, service, start, departure = short_run()
    waited = np.flatnonzero(start > arrival)[:2]
    return [{"W": start[i] - arrival[i], "S": service[i], "T": departure[i] - arrival[i]} for i in waited]


@cache
def classes():
    """Three classes. The means of their waits are those of the labelled results."""
    rates, sizes = {1: 0.21, 2: 0.1, 3: 0.17}, {1: (0.3, 1.9), 2: (0.4, 3.0), 3: (0.1, 2.5)}
    loads = {k: rates[k] * np.mean(sizes[k]) for k in rates}
    rate = sum(rates.values())
    meaning = {
        "classes": len(rates),
        "lambda": rate,
        "rho": sum(loads.values()),
        "S": Law(np.concatenate(list(sizes.values())), np.repeat(list(rates.values()), 2) / rate / 2),
        "lambda_": rates,
        "rho_": loads,
        "sigma_": dict(enumerate(np.cumsum([0, *loads.values()]))),
        "S_": {k: Law(np.array(sizes[k])) for k in rates},
    }

    def result(label, **more):
        return _only_its_mean(evaluate(equation(label).right, meaning | more))

    meaning |= {"R": result("mean-residual"), "V": result("mean-work")}
    return _at_points(meaning | {"W_": {k: result("priority-wait", k=k) for k in rates}})


def _room(rate, capacity, *mixture):
    room = chapter_11.room(rate, capacity, *mixture)
    return room | {"u_": lambda n: room["pi_"](n) / room["pi_"](0)}


@cache
def rooms():
    return _at_points(_room(exact.RATE, 5), _room(chapter_11.OVERLOAD, 6))


@cache
def rooms_for_one():
    return _at_points(_room(exact.RATE, 1), _room(chapter_11.OVERLOAD, 1))


@cache
def rooms_for_two():
    return _at_points(_room(exact.RATE, 2), _room(chapter_11.OVERLOAD, 2))


@cache
def batches():
    queue = chapter_12._batches()
    return _at_points(queue | {"N": _law(queue["p_"], range(chapter_12.LEVELS))})


@cache
def breakdowns():
    return _at_points(chapter_12._breakdowns())


@cache
def rework():
    """H counts the attempts."""
    queue = chapter_12._rework()
    return _at_points(queue | {"H": _law(stats.geom(1 - queue["q"]).pmf, range(1, 60))})


@cache
def gm1():
    queue = chapter_13.two_stage_gaps()
    present, completions = (_law(queue[name], chapter_13.LEVELS) for name in ("p_", "beta_"))
    served = {"lambda": queue["mu"] * queue["rho"], "S": _only_its_mean(1 / queue["mu"])}
    return _at_points(queue | served | {"N": present, "M_": lambda _: completions})


@cache
def several_servers(servers=3):
    """Their load is no whole number."""
    rate, mu = 0.3 * servers, 0.37
    births = rate * np.eye(chapter_13.LEVELS.size, k=1) + np.diag(mu * np.minimum(chapter_13.LEVELS[1:], servers), -1)
    present = chapter_13._stationary(births)
    busy = present @ np.minimum(chapter_13.LEVELS, servers)
    queue = {"lambda": rate, "mu": mu, "m": servers, "r": busy, "rho": busy / servers, "S": _only_its_mean(1 / mu)}
    return _at_points(
        queue
        | {
            "p_": exact._by_index(present),
            "q_": {servers: present[servers:].sum()},
            "b_": lambda m: chapter_13._stationary(births[: m + 1, : m + 1])[-1] if 0 <= m <= servers else np.nan,
        }
    )


def two_servers():
    return several_servers(2)


_PLAIN = (general, exponential, substituted, customers)
_BY_CHAPTER = {
    "04": (*_PLAIN, car_wash),
    "08": (classes, *_PLAIN),
    "11": (rooms, *_PLAIN),
    "12": (batches, breakdowns, rework, general),
    "13": (gm1, several_servers, *_PLAIN),
}


_BY_QUESTION = {
    "busy-spread": constant,
    "more-than-two": constant,
    "constant-k": constant,
    "room-busy-period": rooms_for_two,
    "loading-dock-a": rooms_for_two,
    "loading-dock-c": rooms_for_two,
    "two-slow-servers": two_servers,
}


def models_of(page, question=None):
    """The queues that a chapter speaks of, with its main one first, and any that one of its questions has."""
    own = (_BY_QUESTION[question],) if question in _BY_QUESTION else ()
    return *_BY_CHAPTER.get(page[:2], _PLAIN), *own
