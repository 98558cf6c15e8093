"""Homework 2 without P-K: the means come from the chain of departures."""

from functools import cache

import numpy as np
from pytest import approx

import mg1edu as mg

from .homework_models import Chain, Gamma, Sizes, root
from .homework_routes import route


@cache
def queue_with_wait(rate, mean, wait):
    scv = root(lambda scv: Chain(rate, Gamma(mean, scv)).wait - wait, 0.1, 12)
    return Chain(rate, Gamma(mean, scv))


def counter(printed):
    return queue_with_wait(
        printed.find("# an hour") / 60, printed.find("takes # minutes"), printed.find("is # minutes")
    )


@route
def forecast_a(printed):
    return counter(printed).busy


@route
def forecast_b(printed):
    return counter(printed).service.moment(2)


@route
def forecast_c(printed):
    now = counter(printed)
    return Chain(now.rate * (1 + printed.find("#% more customers") / 100), now.service).wait


def link(printed):
    tries = np.arange(1, 40)
    service = Sizes(printed.find("takes # ms") * tries, printed.find("fails with probability #") ** tries)
    return Chain(printed.find("# packets a second") / 1000, service)


@route
def resend_a(printed):
    return link(printed).service.moment(1)


@route
def resend_b(printed):
    return link(printed).service.moment(2)


@route
def resend_c(printed):
    return link(printed).stay


def two_kinds(printed):
    sizes = np.array(printed.find("exactly # s, and long ones exactly # s"))
    return sizes, printed.find("busy #% of the time") / 100 / sizes


@route
def pooling_a(printed):
    sizes, rates = two_kinds(printed)
    return Chain(rates[0], Sizes(sizes[:1])).stay


@route
def pooling_b(printed):
    assert "twice as fast" in printed.text
    sizes, rates = two_kinds(printed)
    return Chain(rates.sum(), Sizes(sizes / 2, rates)).wait + sizes[0] / 2


def before_and_after(printed, sizes):
    more, faster = printed.find("multiplied by #, and every service time is divided by #")
    return Chain(0.2, Sizes(sizes)), Chain(0.2 * more, Sizes(np.divide(sizes, faster)))


@route
def scaling_a(printed):
    before, after = before_and_after(printed, [1, 2, 7])
    return lambda point: point["t"] * after.stay / before.stay


@route
def scaling_b(printed):
    queues = [before_and_after(printed, sizes) for sizes in ([3], [1, 2, 7], [0.1, 0.1, 0.1, 9])]
    first, *others = (after.number / before.number for before, after in queues)
    if others != approx([first] * len(others)):
        return printed.option("depends")
    return printed.option("the same" if first == approx(1) else "multiplied" if first > 1 else "divided")


@route
def unlucky_wait(printed):
    mean = printed.find("mean # minutes")

    def at(point):
        queue = Chain(point["ρ"] / mean, Gamma(mean, point["c"] ** 2))
        return queue.wait / queue.busy

    return at


@route
def capacity(printed):
    def search(sizes, target):
        law = mg.Empirical(sizes)
        return root(lambda rate: mg.MG1(rate, law).wait.mean() - target, 1e-6, 0.9999 / law.mean())

    return search
